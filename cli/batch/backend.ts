/** One back end for all the cases of a batch, since reports hold their times against each other. */
import type { Backend, BackendChoice } from "../../core/config.ts";
import { buildFor, isWorthCompiling, PATIENCE } from "../../core/engine/backends.ts";
import { Layout, shapeOf } from "../../core/engine/layout.ts";
import type { Build } from "../../core/engine/native/build.ts";
import { findCompiler, findCompilerWithin } from "../../core/engine/native/compiler.ts";
import { NativeUnavailable } from "../../core/engine/native/host.ts";
import { METHOD } from "../../core/schemes/methods.ts";
import { type Case, costOf } from "../../verify/batch/cases.ts";
import { Interrupt } from "../terminal/interrupt.ts";
import { noteCompiling, noteFallback } from "../terminal/warnings.ts";

/** What WebAssembly takes for a unit of a case's cost, about, by which faces are limited. */
const WASM_SECONDS = { none: 50e-9, some: 70e-9, all: 250e-9 };

/** Kernels are kept, and a batch is seldom run only once. So they need repay their compiling only over this many runs. */
const EXPECTED_RUNS = 2;

/** A sweep over a function's constant may need thousands. Those past this many are compiled by their own cases. */
const MOST_IN_ADVANCE = 128;

async function* uncachedBuilds(cases: Case[]): AsyncGenerator<Build> {
  const seen = new Set<string>();
  for (const { problem, scheme, meshes } of cases) {
    const build = await buildFor(problem.law, new Layout(shapeOf(problem.config(scheme.scheme, meshes[0])), 1));
    if (!seen.has(build.key) && !build.cached()) yield build;
    seen.add(build.key);
  }
}

function wasmSecondsOf(cases: Case[]): number {
  return cases.reduce(
    (total, each) => total + costOf(each) * WASM_SECONDS[METHOD[each.scheme.scheme.method].limits],
    0,
  );
}

/** Those to compile in advance, or nothing if work of `wasmSeconds` would not repay compiling all that it needs. */
async function buildsWorthMaking(cases: Case[], wasmSeconds: number): Promise<Build[] | undefined> {
  const builds: Build[] = [];
  let compileSeconds = 0;
  for await (const build of uncachedBuilds(cases)) {
    if (!isWorthCompiling(compileSeconds += build.expectedSeconds, EXPECTED_RUNS * wasmSeconds)) return undefined;
    if (builds.length < MOST_IN_ADVANCE) builds.push(build);
    else if (wasmSeconds === Infinity) break;
  }
  return builds;
}

/** Waits for each build as long as work of `wasmSeconds` warrants, and starts none after one has failed. */
async function compileAll(builds: Build[], threads: number, wasmSeconds: number): Promise<void> {
  if (builds.length === 0) return;
  noteCompiling(builds[0].compiler.name, builds.length);
  using interrupt = new Interrupt();
  const waiting = builds.values(), failed = new AbortController();
  const signal = AbortSignal.any([interrupt.signal, failed.signal]);
  const compilers = Array.from({ length: Math.min(threads, builds.length) }, async () => {
    try {
      for (const build of waiting) await build.compiledWithin(PATIENCE.forBuild(build, wasmSeconds), signal);
    } catch (error) {
      failed.abort(error);
    }
  });
  await Promise.all(compilers);
  interrupt.check("No case had started.");
  failed.signal.throwIfAborted();
}

/** Chooses by `all` the cases, as every shard does, and compiles what `own` need before any is timed. */
export async function prepareBackend(
  { backend = "auto", threads = navigator.hardwareConcurrency }: { backend?: BackendChoice; threads?: number },
  all: Case[],
  own = all,
): Promise<Backend> {
  if (backend === "wasm") return backend;
  try {
    const wasmSeconds = backend === "auto" ? wasmSecondsOf(all) : Infinity;
    // Even a shard with no cases names the compiler.
    await (backend === "auto" ? findCompilerWithin(PATIENCE.forAnswer(wasmSeconds)) : findCompiler());
    const ofAll = backend === "auto" ? await buildsWorthMaking(all, wasmSeconds) : [];
    if (!ofAll) return "wasm";
    const isWhole = backend === "auto" && own.length === all.length;
    await compileAll(isWhole ? ofAll : (await buildsWorthMaking(own, Infinity))!, threads, wasmSeconds);
    return "native";
  } catch (error) {
    if (backend === "native" || !(error instanceof NativeUnavailable)) throw error;
    noteFallback(error.reason);
    return "wasm";
  }
}
