/** What a comparison says of its solvers alone, and of those entrants that hold averages. */
import type { CompareResults } from "../../verify/comparison/compare_schemas.ts";
import { hasAverages } from "../formats/averages.ts";
import { listed } from "../formats/labels.ts";
import { type FailedRun, failedRuns } from "./solver_runs.ts";

export function failedRunsAmong({ problems }: CompareResults): FailedRun[] {
  return problems.flatMap(({ name, entries }) => entries.flatMap((entry) => failedRuns(name, entry.case)));
}

/** Those that failed a run and finished none. That is no finding about their accuracy. */
export function brokenSolvers({ schemes, problems }: CompareResults): string[] {
  const entries = problems.flatMap((problem) => problem.entries);
  return schemes.filter(({ name, solver }) => {
    const runs = entries.filter(({ scheme }) => scheme === name).flatMap((entry) => entry.case.runs);
    return solver && runs.some(({ breakdown }) => breakdown) && !runs.some(({ status }) => status === "finished");
  }).map(({ name }) => name);
}

/** Only where some hold cell averages and others point values. */
export function averagesNote({ schemes, random }: CompareResults): string[] {
  const names = schemes.filter(hasAverages).map(({ name }) => name);
  if (names.length === 0 || names.length === schemes.length) return [];
  return random
    ? [
      `${listed(names)} ${
        names.length > 1 ? "hold" : "holds"
      } cell averages, so all errors here are against cell averages.`,
    ]
    : [
      `The errors of ${
        listed(names)
      } are against cell averages, which lie nearer to a smeared jump than point values do. ` +
      "So a rival counts as tied if it would lead when measured against averages too.",
    ];
}
