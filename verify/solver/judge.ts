/**
 * Holds a solver to the checks that suit any. In a user's problem those are the plain expectations. The catalogue's bounds
 * were set for schemes of high order, so its problems judge by conservation and against a first-order scheme.
 */
import { brief } from "../../core/mesh/grid.ts";
import type { Problem } from "../../dsl/problem.ts";
import { judge } from "../batch/judge.ts";
import { ROUND_OFF } from "../measures/norms.ts";
import type { CaseResult, Check, ProblemResult, SolverRun } from "../result_schemas.ts";
import { expectationsForTables } from "../scoring/gate.ts";
import { skipOf } from "./skips.ts";

/** First-order schemes differ in their time steps and their sides, so one may be somewhat worse than ours. */
const BESIDE_FIRST_ORDER = 2;
/** Steps can amplify the last digit of a solver in single precision this far. */
const AMPLIFICATION = 100;

function bounded(value: number, bound: number, rounding = 0): Check["outcome"] {
  return value <= bound ? "passed" : value <= AMPLIFICATION * rounding ? "skipped" : "failed";
}

function yardstickCheck({ truth, referenceFile }: Problem, { yardstick, rounding }: SolverRun): Check {
  const { error, firstOrder } = yardstick!;
  return {
    text: `the ${truth ? "error" : "distance from the default scheme's solution"} is at most twice that of first order`,
    basis: truth === "exact" ? "exact" : referenceFile ? "table" : "other-run",
    outcome: bounded(error, BESIDE_FIRST_ORDER * firstOrder + ROUND_OFF, rounding),
    detail: `summed over the variables it is ${brief(error)}, and for Rusanov's scheme ${brief(firstOrder)}`,
  };
}

function gaugeChecks(problem: Problem, run: SolverRun): Check[] {
  const checks = Object.entries(run.imbalance ?? {}).map(([name, share]): Check => ({
    text: `the total ${name} changes only by what crosses the sides`,
    basis: "conservation",
    outcome: bounded(share, ROUND_OFF, run.rounding),
    detail: `it is off by a share of ${brief(share)}, and round-off allows ${ROUND_OFF.toExponential(1)}`,
  }));
  if (run.yardstick) checks.push(yardstickCheck(problem, run));
  const blame = ", but the solver's file has too few digits to tell; write 17, in double precision";
  return checks.map((check) => check.outcome === "skipped" ? { ...check, detail: check.detail + blame } : check);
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
