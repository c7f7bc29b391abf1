/** The warnings of results: those of the problem's text, and those that only its runs can show. */
import { totalRepairs } from "../../core/stepping/statistics.ts";
import type { FileWarning } from "../../dsl/warnings/gather.ts";
import type { CaseResult, RunResult, Warning } from "../result_schemas.ts";

type Effort = NonNullable<RunResult["referenceEffort"]>;

/**
 * Repairs for each cell and step past which they shape the solution. A few are normal while a strong jump first opens,
 * however few the cells and steps.
 */
const DOUBTFUL_SHARE = 0.005;
const ALWAYS_NORMAL = 40;

function repairsWarning(subject: string, cells: number[], { steps, repairs }: Effort): Omit<Warning, "problem">[] {
  const total = totalRepairs(repairs);
  const share = total / cells.reduce((product, n) => product * n, steps);
  if (total <= ALWAYS_NORMAL || share <= DOUBTFUL_SHARE) return [];
  return [{
    kind: "repairs",
    cause: `${subject} on ${cells.join(" × ")} cells needed ${total} positivity repairs, ` +
      `${(100 * share).toFixed(1)} for each 100 cells in each step, so its solution is in doubt`,
    remedy: "The pressure or the density is lost in the truncation error: raise it, refine the mesh, or lower cfl.",
  }];
}

/** `reference` is the reference's mesh, if the problem has one. */
export function runWarnings(problem: string, cases: CaseResult[], reference?: number[]): Warning[] {
  const finished = cases.flatMap(({ scheme, runs }) =>
    runs.filter(({ status }) => status === "finished").map((run) => ({ scheme, ...run }))
  );
  const effort = finished.find(({ referenceEffort }) => referenceEffort)?.referenceEffort;
  return [
    ...finished.flatMap(({ scheme, cells, steps, statistics: { repairs } }) =>
      repairsWarning("the run", cells, { steps, repairs }).map((warning) => ({ ...warning, scheme }))
    ),
    ...effort && reference ? repairsWarning("the reference", reference, effort) : [],
  ].map((warning) => ({ problem, ...warning }));
}

export function fileWarnings(problem: string, warnings: FileWarning[]): Warning[] {
  return warnings.map(({ kind, place, scheme, cause, remedy }) => ({ problem, kind, place, scheme, cause, remedy }));
}

/** Each once, though several combinations of a sweep may give it. */
export function distinct(warnings: Warning[]): Warning[] {
  return [
    ...new Map(warnings.map((each) => [[each.problem, each.place, each.scheme, each.cause].join(), each])).values(),
  ];
}
