/** One back end for all the cases of a batch, since reports hold their times against each other. */
import type { Backend, BackendChoice } from "../../core/config.ts";
import { buildFor, isWorthCompiling } from "../../core/engine/backends.ts";
import { Layout, shapeOf } from "../../core/engine/layout.ts";
import type { Build } from "../../core/engine/native/build.ts";
import { findCompiler } from "../../core/engine/native/compiler.ts";
import { NativeUnavailable } from "../../core/engine/native/host.ts";
import { METHOD } from "../../core/schemes/methods.ts";
import { count } from "../../reports/formats/labels.ts";
import { type Case, costOf } from "../../verify/batch/cases.ts";
import { remark } from "../terminal/output.ts";
import { noteFallback } from "../terminal/warnings.ts";

/** What WebAssembly takes for a unit of a case's cost, about, by which faces are limited. */
const WASM_SECONDS = { none: 25e-9, some: 35e-9, all: 150e-9 };

async function uncachedBuilds(cases: Case[]): Promise<Build[]> {
  const builds = new Set<Build>();
  for (const { problem, scheme, meshes } of cases) {
    builds.add(await buildFor(new Layout(shapeOf(problem.config(scheme.scheme, meshes[0])), 1)));
  }
  return [...builds].filter((build) => !build.cached());
}

function repays(builds: Build[], cases: Case[]): boolean {
  const seconds = cases.map((each) => costOf(each) * WASM_SECONDS[METHOD[each.scheme.scheme.method].limits]);
  return builds.length === 0 || isWorthCompiling(builds, seconds.reduce((total, each) => total + each, 0));
}

async function compileAll(builds: Build[], threads: number): Promise<void> {
  if (builds.length === 0) return;
  remark(
    `Compiling ${count(builds.length, "set")} of native kernels with ${
      builds[0].compiler.name
    }, for this run and later ones.`,
  );
  const waiting = builds.values();
  const lanes = Array.from({ length: Math.min(threads, builds.length) }, async () => {
    for (const build of waiting) await build.compiled();
  });
  for (const outcome of await Promise.allSettled(lanes)) if (outcome.status === "rejected") throw outcome.reason;
}

/** Chooses by `all` the cases, as every shard does, and compiles what `own` need before any is timed. */
export async function prepareBackend(
  { backend = "auto", threads = navigator.hardwareConcurrency }: { backend?: BackendChoice; threads?: number },
  all: Case[],
  own = all,
): Promise<Backend> {
  if (backend === "wasm") return backend;
  try {
    await findCompiler();
    const builds = await uncachedBuilds(all);
    if (backend === "auto" && !repays(builds, all)) return "wasm";
    await compileAll(own === all ? builds : await uncachedBuilds(own), threads);
    return "native";
  } catch (error) {
    if (backend === "native" || !(error instanceof NativeUnavailable)) throw error;
    noteFallback(error.reason);
    return "wasm";
  }
}
