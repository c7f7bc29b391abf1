/** The system's C compiler: `CC`, else `cc`. */
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { discard } from "./cache.ts";
import type { Target } from "./emit.ts";
import { CompilerLate, environment, isGranted, messageOf, NativeUnavailable } from "./host.ts";
import { runProgram } from "./process.ts";
import { TimeLimit } from "./time_limit.ts";

interface Invocation {
  /** As the user wrote it. */
  given: string;
  /** The program, and all its flags. */
  command: string[];
}

export interface Compiler extends Invocation, Target {
  /** Such as "GCC 12.2.0". */
  name: string;
  /** Changes with the command, the compiler's version and the processor's features. */
  fingerprint: string;
}

/** They come after any flags in `CC`, and so overrule those. */
const FLAGS = [
  "-fPIC",
  "-fno-fast-math",
  "-fno-unsafe-math-optimizations",
  "-ffp-contract=off",
  "-fno-math-errno",
];

/** The ways to ask for this processor, tried in turn. Compilers for ARM and POWER may know only the second. */
const TARGETS = [["-march=native"], ["-mcpu=native"], []];

const PROBE_SECONDS = 30;
const COMPILE_SECONDS = 600;
const SIGNAL_MS = 100;

/** A linker says what is missing on a line before the one that says "error". */
function complaintIn(errors: string): string {
  const lines = errors.split("\n").filter((line) => line.trim());
  const telling = lines.filter((line) => /error|cannot|not found|no such/i.test(line) && !/^\s*\d* \|/.test(line));
  return (telling.length > 0 ? telling : lines).slice(0, 2).join("; ").replace(/\S+\.c:\S* error: (#error )?/g, "")
    .slice(0, 400);
}

/** Returns what the compiler printed. */
async function run({ given, command }: Invocation, seconds: number, signal?: AbortSignal): Promise<string> {
  using limit = new TimeLimit(seconds, signal);
  const outcome = await runProgram(command, limit.signal).catch((error) => {
    const missing = error instanceof Deno.errors.NotFound;
    throw new NativeUnavailable(
      missing ? `there is no C compiler "${command[0]}"; install one, or set CC` : messageOf(error),
    );
  });
  if (!outcome) {
    throw new CompilerLate(`the compiler "${given}" ${limit.isPast ? `took over ${seconds} s` : "was stopped"}`);
  }
  const { status, output, errors } = outcome;
  if (status.success) return output;
  // A signal may reach the compiler too, and end it before our own is heard.
  if (status.signal) await sleep(SIGNAL_MS);
  throw new NativeUnavailable(`the compiler "${given}" failed: ${complaintIn(errors) || `exit code ${status.code}`}`);
}

function nameFrom(macros: Map<string, string>): string | undefined {
  const version = (...parts: string[]) => parts.map((part) => macros.get(part)).join(".");
  if (macros.has("__clang__")) return `Clang ${version("__clang_major__", "__clang_minor__", "__clang_patchlevel__")}`;
  return macros.has("__GNUC__") ? `GCC ${version("__GNUC__", "__GNUC_MINOR__", "__GNUC_PATCHLEVEL__")}` : undefined;
}

/** The macros that a compiler defines name its version, and each feature of the processor that it will use. */
async function describe({ given, command }: Invocation, signal: AbortSignal): Promise<Compiler> {
  const asking = { given, command: [...command, "-dM", "-E", "-x", "c", "-"] };
  const lines = (await run(asking, PROBE_SECONDS, signal)).split("\n").sort();
  const macros = new Map(lines.map((line) => line.split(" ").slice(1, 3) as [string, string]));
  const name = nameFrom(macros);
  if (!name) throw new NativeUnavailable(`"${given}" does not answer as GCC or Clang would`);
  const lanes = macros.has("__AVX512F__") ? 8 : macros.has("__AVX__") ? 4 : 2;
  const fingerprint = createHash("sha256").update(JSON.stringify([command, lines])).digest("hex");
  // A build for debugging stays plain C, which a sanitizer can watch.
  const writesAvx2 = lanes === 4 && ["__x86_64__", "__AVX2__", "__OPTIMIZE__"].every((each) => macros.has(each));
  return { given, command, name, lanes, writesAvx2, fingerprint };
}

async function probe(given: string, signal: AbortSignal): Promise<Compiler> {
  if (Deno.build.os === "windows") throw new NativeUnavailable("it does not run on Windows");
  // As in make, CC may hold flags and quoted words. A path with blanks in it is one word even so.
  const isPath = given.includes("/") && isGranted({ name: "read", path: given }) && existsSync(given);
  const words = isPath ? [given] : [...given.matchAll(/"([^"]*)"|'([^']*)'|(\S+)/g)].map(([, a, b, c]) => a ?? b ?? c);
  const lacking = [
    !isGranted({ name: "ffi" }) && "--allow-ffi",
    !isGranted({ name: "run", command: words[0] }) && "--allow-run",
  ];
  if (lacking.some(Boolean)) throw new NativeUnavailable(`Deno was not given ${lacking.filter(Boolean).join(" and ")}`);
  // A lower level may be asked for. -Ofast is overruled, since merely loading its code can change how the process rounds.
  const level = /^-O[01g]$/.test(words.findLast((word) => word.startsWith("-O")) ?? "") ? [] : ["-O2"];
  let failure: unknown;
  for (const target of words.some((word) => /^-m(arch|cpu)=/.test(word)) ? [[]] : TARGETS) {
    try {
      return await describe({ given, command: [...words, ...target, ...level, ...FLAGS] }, signal);
    } catch (error) {
      // Other flags do not cure a hang.
      if (error instanceof CompilerLate) throw error;
      failure = error;
    }
  }
  throw failure;
}

/** One question to the compiler, for all who want the answer. It is withdrawn when the last of them gives up. */
interface Inquiry {
  answer: Promise<Compiler>;
  /** Those that have not given up. */
  callers: number;
  stop: AbortController;
}

const inquiries = new Map<string, Inquiry>();
/** The compilers that have kept this thread waiting, and have not answered since. */
const slow = new Set<string>();

function compilerGiven(): string {
  return environment("CC")?.trim() || "cc";
}

/** Rejects with {@link NativeUnavailable}. */
export async function findCompiler(signal?: AbortSignal): Promise<Compiler> {
  const given = compilerGiven(), stopped = new CompilerLate(`the compiler "${given}" was stopped`);
  if (signal?.aborted) throw stopped;
  if (!inquiries.has(given)) {
    const stop = new AbortController();
    inquiries.set(given, { answer: probe(given, stop.signal), callers: 0, stop });
  }
  const inquiry = inquiries.get(given)!, abandoned = Promise.withResolvers<never>();
  const giveUp = () => {
    abandoned.reject(stopped);
    if (--inquiry.callers > 0) return;
    inquiries.delete(given);
    inquiry.stop.abort();
  };
  inquiry.callers++;
  signal?.addEventListener("abort", giveUp);
  try {
    const compiler = await Promise.race([inquiry.answer, abandoned.promise]);
    slow.delete(given);
    return compiler;
  } finally {
    signal?.removeEventListener("abort", giveUp);
  }
}

/** For work that can do without. A compiler that is late rejects with {@link CompilerLate}, and from then on at once. */
export async function findCompilerWithin(seconds: number, signal?: AbortSignal): Promise<Compiler> {
  const given = compilerGiven(), late = new CompilerLate(`the compiler "${given}" is slow to answer`);
  if (slow.has(given)) throw late;
  using limit = new TimeLimit(seconds, signal);
  try {
    return await findCompiler(limit.signal);
  } catch (error) {
    if (!limit.isPast) throw error;
    slow.add(given);
    throw late;
  }
}

export async function compileLibrary(
  compiler: Compiler,
  source: string,
  path: string,
  signal?: AbortSignal,
): Promise<void> {
  // Not through a pipe: a write that a stopped compiler never reads would keep the process from ending.
  const file = `${path}.c`;
  try {
    Deno.writeTextFileSync(file, source);
    await run({ ...compiler, command: [...compiler.command, "-shared", "-o", path, file] }, COMPILE_SECONDS, signal);
  } finally {
    discard(file);
  }
}
