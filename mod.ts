/**
 * Adaptive shock-capturing schemes for the 1-D and 2-D Euler equations and other conservation laws, and the means to verify them.
 *
 * ```ts
 * import assert from "node:assert/strict";
 *
 * const config = compile(`
 *   domain = [0, 1], cells = 100, end = 0.2
 *   initial { where x < 0.5: rho = 1, p = 1; otherwise: rho = 0.125, p = 0.1 }
 *   boundary { all: free }
 * `);
 * const { field } = await solve(config);
 * assert.ok(Math.abs(field.p[75] - 0.30313) < 0.003);
 * ```
 *
 * @module
 */
// Reports embed these. Importing them makes Deno fetch them for a project that has its own configuration.
import "d3-contour";
import "d3-scale";
import "d3-scale-chromatic";
import "fflate";
import * as v from "valibot";
import type { BoundaryRule, Config, Scheme, Side } from "./core/config.ts";
import { gasField } from "./core/laws/euler/public_types.ts";
import type { AnyField, Field } from "./core/mesh/field.ts";
import { runToEnd, type Solution, type SolveOptions } from "./core/stepping/solve.ts";
import type { NamedScheme } from "./dsl/blocks/schemes.ts";
import { completeConfig, configFrom, configOfProblem, runOf } from "./dsl/euler/configs.ts";
import { compiledOf, equationsOfText, schemesOfText } from "./dsl/laws/compiled.ts";
import type { ConfigOf, Equations, LawConfig, LawField, LawState } from "./dsl/laws/law_types.ts";
import { LAWS } from "./dsl/laws/library.ts";
import { compileProblem, type Problem, type Purpose } from "./dsl/problem.ts";
import { LIBRARY, type SchemeText } from "./dsl/schemes/library.ts";
import { unknown } from "./dsl/suggest.ts";
import type { Suite } from "./dsl/suites.ts";
import { verifyPage } from "./reports/pages/verify_page.ts";
import { warningLine } from "./reports/sections/warnings.ts";
import { referencesBeside } from "./tables/files.ts";
import { lawsBeside } from "./tables/law_files.ts";
import { type Executor, runCases, runJob } from "./verify/batch/cases.ts";
import { casesOf, conclude, schemesOf } from "./verify/batch/suite.ts";
import { fileWarnings } from "./verify/batch/warnings.ts";
import { headerFor, verifySchema } from "./verify/result_schemas.ts";
import { type Stability, stabilityOf } from "./verify/stability/public_analysis.ts";
import manifest from "./deno.json" with { type: "json" };

export { type Diagnostic, ProblemError } from "./dsl/diagnostics.ts";
export type { Breakdown } from "./core/mesh/breakdown.ts";
export type {
  Backend,
  BackendChoice,
  BoundaryRule,
  Config,
  Flow,
  FluxFunction,
  Forcing,
  Gas,
  Geometry,
  Scheme,
  Side,
  SourceTerms,
  StencilFunction,
  StepScales,
} from "./core/config.ts";
export type { Field } from "./core/mesh/field.ts";
export type { Grid } from "./core/mesh/grid.ts";
export type { Progress, Solution, SolveOptions, Status } from "./core/stepping/solve.ts";
export type { Repairs, Sample, Shares, Statistics } from "./core/stepping/statistics.ts";
export type { ConfigOf, Equations, LawConfig, LawField, LawState } from "./dsl/laws/law_types.ts";
export type { Suite } from "./dsl/suites.ts";
export type { Stability };

/** How to read a problem's text. */
export interface CompileOptions {
  /** The name in error messages. A reference file is looked for in its folder. */
  file?: string;
  /** The scheme to use. By default `compile` takes the first, and `verify` all. */
  scheme?: string;
  /** Overrides, as `--set` takes them. */
  set?: Record<string, string | number>;
  /** The sizes to use; `quick` by default. */
  suite?: Suite;
  /** The name of a library scheme, or a text whose first scheme runs in place of the problem's own. */
  with?: string;
}

function schemeTextOf(source: string, file = "scheme.ivp"): SchemeText {
  if (source.includes("{")) return { file, text: source };
  const found = LIBRARY.get(source.toLowerCase());
  if (found) return found;
  throw new RangeError(unknown("library scheme", source, [...LIBRARY.keys()]));
}

function overridesOf(set: CompileOptions["set"] = {}): string[] {
  return Object.entries(set).map(([key, value]) => `${key}=${value}`);
}

function schemeCalled(schemes: NamedScheme[], wanted = schemes[0].name): Scheme {
  const found = schemes.find(({ name }) => name === wanted);
  if (found) return found.scheme;
  throw new RangeError(unknown("scheme", wanted, schemes.map(({ name }) => name)));
}

function problemFrom(text: string, purpose: Purpose, options: CompileOptions): Problem {
  const { file = "problem.ivp", suite = "quick", set, scheme } = options;
  const guest = options.with === undefined ? undefined : schemeTextOf(options.with);
  const readReference = purpose === "verify" ? referencesBeside(file) : undefined;
  const input = { file, text, suite, set: overridesOf(set), with: guest };
  const problem = compileProblem(input, purpose, { readReference, readLaw: lawsBeside(file) });
  schemeCalled(problem.schemes, scheme);
  return problem;
}

/**
 * Compiles the text of a problem file. Throws a {@linkcode ProblemError} that lists all its errors.
 * For a problem with `equations`, give its variables as the type: `compile<"h" | "u">(text)` or `compile<string>(text)`.
 *
 * ```ts
 * import assert from "node:assert/strict";
 *
 * const text = "domain = [0, 1], cells = 50, end = 1, initial { rho = 1, p = 1 }, boundary { all: wall }";
 * assert.equal(compile(text, { set: { order: 5 } }).scheme.order, 5);
 * assert.throws(() => compile(`gama = 1.6, ${text}`), /problem.ivp:1:1: .*did you mean "gamma"/);
 * ```
 */
export function compile<Name = unknown>(text: string, options: CompileOptions = {}): ConfigOf<Name> {
  const problem = problemFrom(text, "solve", options);
  return configOfProblem(problem, schemeCalled(problem.schemes, options.scheme)) as ConfigOf<Name>;
}

/**
 * Compiles a law for {@linkcode createConfig}: one of the library's by its name, or one from a text. `set` reaches its
 * constants and `gamma`. It serves 1-D and 2-D, unless `dimensions` binds it. Throws a {@linkcode ProblemError}.
 *
 * ```ts
 * import assert from "node:assert/strict";
 *
 * const equations = compileEquations<"h" | "u" | "v">("water", { set: { g: 1 } });
 * const initial = (x: number) => ({ h: x < 0 ? 1 : 0.1 });
 * const config = createConfig({ equations, domain: [[-1, 1]], cells: [100], end: 0.5, initial, boundary: { all: "free" } });
 * assert.ok(Math.abs((await solve(config)).field.values.h[65] - 0.39617) < 0.003);
 * ```
 */
export function compileEquations<Name extends string = string>(
  source: string,
  options: Pick<CompileOptions, "file" | "set"> & { dimensions?: 1 | 2 } = {},
): Equations<Name> {
  const { file = "equations.ivp", set, dimensions } = options;
  const text = /[{=]/.test(source) ? { file, text: source } : LAWS.get(source.toLowerCase());
  if (!text) throw new RangeError(unknown("library law", source, [...LAWS.keys()]));
  if (![undefined, 1, 2].includes(dimensions)) throw new RangeError(`dimensions must be 1 or 2, not ${dimensions}`);
  return equationsOfText(text, { set: overridesOf(set), dimensions, readLaw: lawsBeside(file) }) as Equations<Name>;
}

/**
 * Compiles a scheme for {@linkcode createConfig}: one of the library's by its name, or one from a text. It stands apart
 * from any problem, so `gamma` in the text is 1.4. A flux in the text is for the gas, unless the text names a law or
 * `equations` gives one. Throws a {@linkcode ProblemError} that lists all the text's errors.
 *
 * ```ts
 * import assert from "node:assert/strict";
 *
 * const koren = compileScheme(`
 *   let koren(a, b, c) = b + minmod(b - a, (2*c - b - a) / 6, c - b)
 *   scheme { method = godunov, reconstruction = koren, flux = hllc }
 * `);
 * for (const scheme of [koren, { ...koren, flux: "roe" as const }, compileScheme("wenoz5")]) {
 *   const initial = (x: number) => x < 0.5 ? { rho: 1, p: 1 } : { rho: 0.125, p: 0.1 };
 *   const config = createConfig({ domain: [[0, 1]], cells: [100], end: 0.2, initial, boundary: { all: "free" }, scheme });
 *   assert.ok(Math.abs((await solve(config)).field.p[75] - 0.30313) < 0.003);
 * }
 * ```
 */
export function compileScheme(
  source: string,
  options: Pick<CompileOptions, "file" | "scheme" | "set"> & { equations?: Equations } = {},
): Scheme {
  const text = schemeTextOf(source, options.file), set = overridesOf(options.set);
  const schemes = options.equations
    ? compiledOf(options.equations).schemesIn(text, set)
    : schemesOfText(text, set, lawsBeside(text.file));
  return schemeCalled(schemes, options.scheme);
}

/** A {@linkcode Config} with its defaults left out. */
export interface ConfigParts
  extends
    Pick<Config, "domain" | "cells" | "end" | "initial">,
    Partial<Omit<Config, "domain" | "cells" | "end" | "initial" | "boundary" | "scheme">> {
  /** For each side, one kind or a list of rules. `all` covers the sides that are not named. */
  boundary: Partial<Record<Side | "all", BoundaryRule["kind"] | BoundaryRule[]>>;
  /** What differs from the default scheme. */
  scheme?: Partial<Scheme>;
}

/** A {@linkcode LawConfig} with its defaults left out. */
export interface LawConfigParts<Name = string>
  extends
    Omit<ConfigParts, "gamma" | "initial" | "forcing" | "boundary">,
    Pick<LawConfig<Name>, "equations" | "initial" | "forcing"> {
  /** As for the gas. */
  boundary: Partial<
    Record<Side | "all", BoundaryRule<LawState<NoInfer<Name>>>["kind"] | BoundaryRule<LawState<NoInfer<Name>>>[]>
  >;
}

/**
 * Builds a config in code. Throws a RangeError if a part is out of range or missing.
 *
 * ```ts
 * import assert from "node:assert/strict";
 *
 * const config = createConfig({
 *   domain: [[0, 1], [0, 1]],
 *   cells: [32, 32],
 *   end: 0.1,
 *   initial: (x, y) => ({ rho: 1, p: Math.hypot(x, y) < 0.3 ? 10 : 1 }),
 *   boundary: { all: "wall", top: "free" },
 *   scheme: { order: 7 },
 * });
 * assert.equal((await solve(config)).status, "finished");
 * ```
 */
export function createConfig(parts: ConfigParts): Config;
/** Builds a config of another law in code. Throws a {@linkcode ProblemError} if its `equations` fail their check on its states. */
export function createConfig<Name extends string>(parts: LawConfigParts<Name>): LawConfig<Name>;
/** The gas's form again, since an untyped argument takes the first, and `Parameters` the last. */
export function createConfig(parts: ConfigParts): Config;
export function createConfig(parts: ConfigParts | LawConfigParts): Config | LawConfig {
  return configFrom(parts);
}

/**
 * Runs a config. A run that breaks down or is stopped does not throw: look at the `status`.
 * More than one thread needs permission to read this package.
 *
 * ```ts
 * import assert from "node:assert/strict";
 *
 * const config = createConfig({
 *   domain: [[0, 1]],
 *   cells: [1000],
 *   end: 1000,
 *   initial: (x) => ({ rho: 2 + Math.sin(2 * Math.PI * x), u: 1, p: 1 }),
 *   boundary: { all: "periodic" },
 * });
 * const stop = new AbortController();
 * const { status } = await solve(config, { signal: stop.signal, onProgress: ({ time }) => time > 1 && stop.abort() });
 * assert.equal(status, "aborted");
 * ```
 */
export function solve(config: Config, options?: SolveOptions): Promise<Solution>;
/** Runs a config of another law. Its fields have the law's variables under `values`. */
export function solve<Name extends string>(
  config: LawConfig<Name>,
  options?: SolveOptions<LawField<Name>>,
): Promise<Solution<LawField<Name>>>;
/** The gas's form again, since an untyped argument takes the first, and `Parameters` the last. */
export function solve(config: Config, options?: SolveOptions): Promise<Solution>;
export async function solve(
  config: Config | LawConfig,
  options: SolveOptions<Field & LawField> = {},
): Promise<Solution<Field | LawField>> {
  const { threads, backend, maxSteps, signal } = options, run = runOf(completeConfig(config));
  const shown = (field: AnyField) => (run.law.digest ? field : gasField(field)) as Field & LawField;
  // One by one, since the callbacks may be methods.
  const solution = await runToEnd(run, {
    threads,
    backend,
    maxSteps,
    signal,
    onFallback: (reason) => options.onFallback?.(reason),
    onProgress: (progress) => options.onProgress?.(progress),
    onSnapshot: options.onSnapshot && ((field, index) => options.onSnapshot!(shown(field), index)),
  });
  return { ...solution, field: shown(solution.field) };
}

/** One expectation, held against one scheme. */
export interface Check {
  /** The expectation as written. */
  text: string;
  /** Absent when the expectation names its own schemes. */
  scheme?: string;
  /** `skipped` when a run that it needs was left out. */
  outcome: "passed" | "failed" | "skipped";
  /** The measured value beside its bound. */
  detail: string;
}

/** The outcome of {@linkcode verify}. */
export interface Verification {
  /** A problem with nothing to check is `unchecked`, never `passed`. */
  verdict: "passed" | "failed" | "unchecked" | "incomplete";
  /** Every expectation, for every scheme. */
  checks: Check[];
  /** Reasons to doubt the result, each with its place, cause and remedy. {@linkcode verify} always gives the list. */
  warnings?: string[];
  /** All that was measured, in the format of `results.json`. */
  json: string;
}

/**
 * Runs every scheme of a problem on every mesh, and checks its expectations. An abort rejects with the signal's reason.
 *
 * ```ts
 * import assert from "node:assert/strict";
 *
 * const { verdict, checks } = await verify(`
 *   domain = [0, 1], cells = 100, end = 0.2, exact = riemann
 *   initial { where x < 0.5: rho = 1, p = 1; otherwise: rho = 0.125, p = 0.1 }
 *   boundary { all: free }
 *   expect { l1(rho) < 0.01, l1(rho) < 1e-9 }
 * `);
 * assert.equal(verdict, "failed");
 * assert.deepEqual(checks.map(({ outcome }) => outcome), ["passed", "failed"]);
 * ```
 */
export async function verify(
  text: string,
  options: CompileOptions & Pick<SolveOptions, "threads" | "backend" | "onFallback" | "signal"> = {},
): Promise<Verification> {
  const { threads, backend, onFallback, signal, scheme } = options;
  const problem = problemFrom(text, "verify", options), name = problem.title;
  const use = { command: "verify" as const, schemes: schemesOf(options, problem), meshes: problem.meshes };
  const warnings = fileWarnings(name, problem.warnings(use));
  const plan = { suite: problem.input.suite, scheme, catalogue: false, problems: [{ name, problem }], warnings };
  // One after another, since each may use every core.
  let last: Promise<unknown> = Promise.resolve();
  const execute: Executor = (job) => {
    const result = last.then(() => runJob(job, { threads, backend, onFallback, signal }));
    last = result.catch(() => {});
    return result;
  };
  const cases = await Promise.all(runCases(casesOf(plan), execute));
  signal?.throwIfAborted();
  const header = headerFor({
    Shockbench: manifest.version,
    OS: Deno.build.target,
    Deno: Deno.version.deno,
    V8: Deno.version.v8,
  });
  const results = conclude(plan, cases.map((result) => ({ name, result })), undefined, header);
  return {
    verdict: results.verdict,
    checks: results.problems[0].checks,
    warnings: results.warnings.map(warningLine),
    json: JSON.stringify(results),
  };
}

/**
 * Analyses the quasi-linear scheme at B = `damping` × B*, from the solver's own coefficients.
 *
 * ```ts
 * import assert from "node:assert/strict";
 *
 * const { largestLambda, amplification } = analyseStability(9);
 * assert.equal(largestLambda.line.toFixed(3), "0.768");
 * assert.ok(Math.hypot(...amplification(0.5, Math.PI)) < 1e-12);
 * ```
 */
export function analyseStability(order: number, damping = 1): Stability {
  return stabilityOf(order, damping);
}

/**
 * The self-contained HTML page of a verification, or of the text of a `results.json` that `verify` wrote.
 * It needs permission to read this package and the libraries that it embeds.
 *
 * ```ts
 * import assert from "node:assert/strict";
 *
 * const text = "domain = [0, 1], cells = 50, end = 0.1, initial { rho = 1, p = 1 }, boundary { all: wall }";
 * assert.match(renderReport(await verify(text)), /Not checked/);
 * ```
 */
export function renderReport({ json }: Pick<Verification, "json">): string {
  return verifyPage(v.parse(verifySchema, JSON.parse(json))).html();
}
