/**
 * Holds a solver to the checks that suit any. In a user's problem those are the plain expectations. The catalogue's bounds
 * were set for schemes of high order, so its problems judge by conservation and against a first-order scheme.
 */
import { brief } from "../../core/mesh/grid.ts";
import type { Problem } from "../../dsl/problem.ts";
import { judge } from "../batch/judge.ts";
import { ROUND_OFF } from "../measures/norms.ts";
import type { CaseResult, Check, ProblemResult, SolverRun, Warning } from "../result_schemas.ts";
import { expectationsForTables } from "../scoring/gate.ts";
import { FULL_PRECISION } from "../scoring/rounding.ts";
import { fewDigitsWarning, roundingIn } from "./digits.ts";
import { skipOf } from "./skips.ts";

/** First-order schemes differ in their time steps and their sides, so one may be somewhat worse than ours. */
const BESIDE_FIRST_ORDER = 2;
/** A flow that ends within this share of the bound from its start is meant to stay, and may well fail to. */
const STEADY = 0.01;
/** Steps can amplify the last digit of a solver in single precision this far. */
const AMPLIFICATION = 100;

function bounded(value: number, bound: number, rounding = 0): Check["outcome"] {
  return value <= bound ? "passed" : value <= AMPLIFICATION * rounding ? "skipped" : "failed";
}

/** If a flow changes, and yet its initial state would pass, then passing shows nothing. */
function yardstickChecks({ truth, referenceFile }: Problem, { yardstick, rounding }: SolverRun): Check[] {
  if (!yardstick) return [];
  const { error, firstOrder, initial } = yardstick, bound = BESIDE_FIRST_ORDER * firstOrder + ROUND_OFF;
  if (initial > STEADY * bound && Math.max(initial, error) <= bound) return [];
  return [{
    text: `the ${truth ? "error" : "distance from the default scheme's solution"} is at most twice that of first order`,
    basis: truth === "exact" ? "exact" : referenceFile ? "table" : "other-run",
    outcome: bounded(error, bound, rounding),
    detail: `summed over the variables it is ${brief(error)}, and for Rusanov's scheme ${brief(firstOrder)}`,
  }];
}

function gaugeChecks(problem: Problem, run: SolverRun): Check[] {
  const checks = Object.entries(run.imbalance ?? {}).map(([name, share]): Check => ({
    text: `the total ${name} changes only by what crosses the sides`,
    basis: "conservation",
    outcome: bounded(share, ROUND_OFF, run.rounding),
    detail: `it is off by a share of ${brief(share)}, and round-off allows ${ROUND_OFF.toExponential(1)}`,
  }));
  checks.push(...yardstickChecks(problem, run));
  const blame = ", but the solver's file has too few digits to tell";
  return checks.map((check) => check.outcome === "skipped" ? { ...check, detail: check.detail + blame } : check);
}

/** Where a check that asks for round-off is not passed, and the solver's digits may be why. */
export function digitsWarnings({ name, checks, cases, isGauged }: ProblemResult): Warning[] {
  const rounding = roundingIn(cases);
  const isDoubted = ({ outcome, basis }: Check) =>
    isGauged
      ? outcome === "skipped" && basis
      : outcome === "failed" && (basis === "conservation" || basis === "symmetry");
  if (rounding <= FULL_PRECISION || !checks.some(isDoubted)) return [];
  return [fewDigitsWarning(name, rounding, "a check that must hold to round-off")];
}

export function solverExpectations(problem: Problem, isGauged?: boolean): Problem["expectations"] {
  return isGauged ? [] : expectationsForTables(problem);
}

/** `cases` has the solver's, unless that is in another shard. */
export function judgeSolver(
  { name, problem, isGauged }: { name: string; problem: Problem; isGauged?: boolean },
  solver: string,
  cases: CaseResult[],
): ProblemResult {
  const runs = cases.flatMap((each) => each.runs), skip = skipOf(runs), last = runs.at(-1)?.solver;
  const expectations = solverExpectations(problem, isGauged).map((each) => ({ ...each, schemes: [solver] }));
  const own: Check[] = [
    ...skip ? [{ text: "the solver runs it", outcome: "skipped" as const, detail: skip.reason }] : [],
    ...last ? gaugeChecks(problem, last) : [],
  ].map((check) => ({ ...check, scheme: solver }));
  const hasRun = runs.length === 0 || runs.some((run) => !skipOf([run]));
  const judged = judge(name, { ...problem, expectations: hasRun ? expectations : [] }, [solver], cases, own);
  return { ...judged, isGauged, uncheckedSchemes: judged.verdict === "unchecked" ? [solver] : [] };
}
