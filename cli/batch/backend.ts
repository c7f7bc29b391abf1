/** One back end for all the cases of a batch, since reports hold their times against each other. */
import type { Backend, BackendChoice } from "../../core/config.ts";
import { buildFor, isWorthCompiling } from "../../core/engine/backends.ts";
import { Layout, shapeOf } from "../../core/engine/layout.ts";
import type { Build } from "../../core/engine/native/build.ts";
import { findCompiler } from "../../core/engine/native/compiler.ts";
import { NativeUnavailable } from "../../core/engine/native/host.ts";
import { METHOD } from "../../core/schemes/methods.ts";
import { type Case, costOf } from "../../verify/batch/cases.ts";
import { Interrupt } from "../terminal/interrupt.ts";
import { noteCompiling, noteFallback } from "../terminal/warnings.ts";

/** What WebAssembly takes for a unit of a case's cost, about, by which faces are limited. */
const WASM_SECONDS = { none: 25e-9, some: 35e-9, all: 150e-9 };

/** A sweep over a function's constant may need thousands. Those past this many are compiled by their own cases. */
const MOST_IN_ADVANCE = 64;

async function* uncachedBuilds(cases: Case[]): AsyncGenerator<Build> {
  const seen = new Set<string>();
  for (const { problem, scheme, meshes } of cases) {
    const build = await buildFor(problem.law, new Layout(shapeOf(problem.config(scheme.scheme, meshes[0])), 1));
    if (!seen.has(build.key) && !build.cached()) yield build;
    seen.add(build.key);
  }
}

async function repaysCompiling(cases: Case[]): Promise<boolean> {
  let wasmSeconds = 0, compileSeconds = 0;
  for (const each of cases) wasmSeconds += costOf(each) * WASM_SECONDS[METHOD[each.scheme.scheme.method].limits];
  for await (const { expectedSeconds } of uncachedBuilds(cases)) {
    if (!isWorthCompiling(compileSeconds += expectedSeconds, wasmSeconds)) return false;
  }
  return true;
}

async function compileAll(cases: Case[], threads: number): Promise<void> {
  const builds: Build[] = [];
  for await (const build of uncachedBuilds(cases)) if (builds.push(build) === MOST_IN_ADVANCE) break;
  if (builds.length === 0) return;
  noteCompiling(builds[0].compiler.name, builds.length);
  using interrupt = new Interrupt();
  const waiting = builds.values();
  const compilers = Array.from({ length: Math.min(threads, builds.length) }, async () => {
    for (const build of waiting) if (!interrupt.signal.aborted) await build.compiled(interrupt.signal);
  });
  const outcomes = await Promise.allSettled(compilers);
  interrupt.check("No case had started.");
  for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
}

/** Chooses by `all` the cases, as every shard does, and compiles what `own` need before any is timed. */
export async function prepareBackend(
  { backend = "auto", threads = navigator.hardwareConcurrency }: { backend?: BackendChoice; threads?: number },
  all: Case[],
  own = all,
): Promise<Backend> {
  if (backend === "wasm") return backend;
  try {
    // Even a shard with no cases names the compiler.
    await findCompiler();
    if (backend === "auto" && !await repaysCompiling(all)) return "wasm";
    await compileAll(own, threads);
    return "native";
  } catch (error) {
    if (backend === "native" || !(error instanceof NativeUnavailable)) throw error;
    noteFallback(error.reason);
    return "wasm";
  }
}
