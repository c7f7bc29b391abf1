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

function wasmSecondsOf(cases: Case[]): number {
  return cases.reduce(
    (total, each) => total + costOf(each) * WASM_SECONDS[METHOD[each.scheme.scheme.method].limits],
    0,
  );
}

/** Those of `own` to compile in advance, or nothing if work of `wasmSeconds` would not repay compiling for `all`. */
async function buildsWorthMaking(all: Case[], own: Set<Case>, wasmSeconds: number): Promise<Build[] | undefined> {
  const isCached = new Map<string, boolean>(), chosen = new Map<string, Build>();
  let compileSeconds = 0;
  for (const each of all) {
    const { problem, scheme, meshes } = each;
    const build = await buildFor(problem.law, new Layout(shapeOf(problem.config(scheme.scheme, meshes[0])), 1));
    const isNew = !isCached.has(build.key);
    if (isNew) isCached.set(build.key, Boolean(build.cached()));
    if (isCached.get(build.key)) continue;
    if (isNew) compileSeconds += build.expectedSeconds;
    if (!isWorthCompiling(compileSeconds, EXPECTED_RUNS * wasmSeconds)) return undefined;
    if (own.has(each) && chosen.size < MOST_IN_ADVANCE) chosen.set(build.key, build);
    if (chosen.size === MOST_IN_ADVANCE && wasmSeconds === Infinity) break;
  }
  return [...chosen.values()];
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
    const builds = await buildsWorthMaking(backend === "auto" ? all : own, new Set(own), wasmSeconds);
    if (!builds) return "wasm";
    await compileAll(builds, threads, wasmSeconds);
    return "native";
  } catch (error) {
    if (backend === "native" || !(error instanceof NativeUnavailable)) throw error;
    noteFallback(error.reason);
    return "wasm";
  }
}
