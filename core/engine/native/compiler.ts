/** The system's C compiler: `CC`, else `cc`. */
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { discard } from "./cache.ts";
import { environment, isGranted, messageOf, NativeUnavailable } from "./host.ts";

interface Invocation {
  /** As the user wrote it. */
  given: string;
  /** The program, and all its flags. */
  command: string[];
}

export interface Compiler extends Invocation {
  /** Such as "GCC 12.2.0". */
  name: string;
  /** The doubles in a vector. */
  lanes: number;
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

/** Under a scoped --allow-run, Deno starts nothing that would inherit a variable of the dynamic loader. */
function childEnvironment(): Pick<Deno.CommandOptions, "env" | "clearEnv"> {
  if (isGranted({ name: "run" }) || !isGranted({ name: "env" })) return {};
  const kept = Object.entries(Deno.env.toObject()).filter(([name]) => !/^(LD|DYLD)_/i.test(name));
  return { clearEnv: true, env: Object.fromEntries(kept) };
}

/** A linker says what is missing on a line before the one that says "error". */
function complaintIn(errors: string): string {
  const lines = errors.split("\n").filter((line) => line.trim());
  const telling = lines.filter((line) => /error|cannot|not found|no such/i.test(line) && !/^\s*\d* \|/.test(line));
  return (telling.length > 0 ? telling : lines).slice(0, 2).join("; ").replace(/\S+\.c:\S* error: (#error )?/g, "")
    .slice(0, 400);
}

/** Returns what the compiler printed. */
async function run(
  { given, command: [program, ...args] }: Invocation,
  seconds: number,
  signal?: AbortSignal,
): Promise<string> {
  let child: Deno.ChildProcess;
  try {
    const pipes = { stdin: "null", stdout: "piped", stderr: "piped" } as const;
    child = new Deno.Command(program, { args, ...pipes, ...childEnvironment() }).spawn();
  } catch (error) {
    const missing = error instanceof Deno.errors.NotFound;
    throw new NativeUnavailable(
      missing ? `there is no C compiler "${program}"; install one, or set CC` : messageOf(error),
    );
  }
  // The pipes are let go too, since the compiler's own children may hold them open.
  const stop = new AbortController(), abort = () => stop.abort();
  const timer = setTimeout(abort, 1000 * seconds);
  signal?.addEventListener("abort", abort);
  const read = (stream: ReadableStream<Uint8Array>) =>
    new Response(stream.pipeThrough(new TransformStream(), stop)).text();
  try {
    const [output, errors] = await Promise.all([read(child.stdout), read(child.stderr)]);
    const { success, code, signal: killedBy } = await child.status;
    if (success) return output;
    // Ctrl-C reaches the compiler too, and may end it before our own signal is heard.
    if (killedBy) await sleep(SIGNAL_MS);
    throw new NativeUnavailable(`the compiler "${given}" failed: ${complaintIn(errors) || `exit code ${code}`}`);
  } catch (error) {
    if (!stop.signal.aborted) throw error;
    try {
      child.kill();
    } catch { /* It has ended already. */ }
    throw new NativeUnavailable(
      `the compiler "${given}" ${signal?.aborted ? "was stopped" : `took over ${seconds} s`}`,
    );
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
  }
}

function nameFrom(macros: Map<string, string>): string | undefined {
  const version = (...parts: string[]) => parts.map((part) => macros.get(part)).join(".");
  if (macros.has("__clang__")) return `Clang ${version("__clang_major__", "__clang_minor__", "__clang_patchlevel__")}`;
  return macros.has("__GNUC__") ? `GCC ${version("__GNUC__", "__GNUC_MINOR__", "__GNUC_PATCHLEVEL__")}` : undefined;
}

/** The macros that a compiler defines name its version, and each feature of the processor that it will use. */
async function describe({ given, command }: Invocation): Promise<Compiler> {
  const lines = (await run({ given, command: [...command, "-dM", "-E", "-x", "c", "-"] }, PROBE_SECONDS)).split("\n")
    .sort();
  const macros = new Map(lines.map((line) => line.split(" ").slice(1, 3) as [string, string]));
  const name = nameFrom(macros);
  if (!name) throw new NativeUnavailable(`"${given}" does not answer as GCC or Clang would`);
  const lanes = macros.has("__AVX512F__") ? 8 : macros.has("__AVX__") ? 4 : 2;
  const fingerprint = createHash("sha256").update(JSON.stringify([command, lines])).digest("hex");
  return { given, command, name, lanes, fingerprint };
}

async function probe(given: string): Promise<Compiler> {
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
      return await describe({ given, command: [...words, ...target, ...level, ...FLAGS] });
    } catch (error) {
      failure = error;
    }
  }
  throw failure;
}

const probes = new Map<string, Promise<Compiler>>();

/** Rejects with {@link NativeUnavailable}. */
export function findCompiler(): Promise<Compiler> {
  const given = environment("CC")?.trim() || "cc";
  if (!probes.has(given)) probes.set(given, probe(given));
  return probes.get(given)!;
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
