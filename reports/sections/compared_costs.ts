/** The processor time of the compared schemes and solvers. */
import type { ComparedProblem, CompareResults, Entry } from "../../verify/comparison/compare_schemas.ts";
import type { RunResult } from "../../verify/result_schemas.ts";
import { significant } from "../formats/labels.ts";
import { numeric, type Table } from "../formats/render_table.ts";
import { keyFor, markStudies, matrix } from "./comparison_matrix.ts";

export function isEarlier(entry: Entry, run: RunResult): boolean {
  return Boolean(entry.case.reused || run.timing?.continued);
}

/** Older results have no times for their studies of orders. */
function timedProblems({ problems }: CompareResults): ComparedProblem[] {
  return problems.filter(({ entries }) => entries.some((entry) => entry.case.runs.some(({ timing }) => timing)));
}

export function startUpTable(results: CompareResults): Table {
  const schemes = results.schemes.filter(({ solver }) => solver);
  return {
    name: "start-up",
    caption: "Start-up of the solvers, in milliseconds of processor time",
    ...matrix(
      { ...results, schemes },
      schemes.length > 0 ? timedProblems(results) : [],
      ({ timing }) => numeric(1000 * (timing?.startUp ?? NaN), (value) => significant(value, 2)),
    ),
    note: "Start-up is the time of a run that takes one very short step. It includes reading and writing the files. " +
      "All other times leave it out.",
  };
}

export function secondsTable(results: CompareResults): Table {
  const problems = timedProblems(results);
  const { rows, ...frame } = matrix(results, problems, (run, entry) => {
    const { seconds = NaN, startUp = NaN } = run.timing ?? {};
    if (Number.isNaN(seconds) && startUp > 0) return { text: "too short", value: NaN, tone: "quiet" };
    return numeric(1000 * seconds, (value) => (isEarlier(entry, run) ? "° " : "") + significant(value, 2));
  });
  const ofStudies = markStudies(rows, problems, results);
  return {
    caption: "Processor time in milliseconds",
    ...frame,
    rows,
    note: keyFor(rows, [
      ["°", "° All or part of this time was measured by an earlier invocation."],
      ["too short", "A solver's steps are too short to time where they take under a tenth of its start-up."],
    ]).concat(ofStudies, ofStudies.length > 0 ? "A scheme's time includes its extra steps." : []).join(" ") ||
      undefined,
  };
}
