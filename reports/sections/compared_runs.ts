/** Every run of a comparison, on a line of its own. */
import type { ComparedProblem, Entry } from "../../verify/comparison/compare_schemas.ts";
import type { Norms, RunResult } from "../../verify/result_schemas.ts";
import { fixed, meshText, percent, scientific, significant } from "../formats/labels.ts";
import { rankLabel, sharedBy, standingIn, subjectOf } from "../formats/ranking.ts";
import { type Cell, numeric, type Table } from "../formats/render_table.ts";
import { repairsOf } from "../formats/runs.ts";
import { isEarlier } from "./compared_costs.ts";
import { absenceOf, headlineRun, nounOf } from "./comparison_matrix.ts";

export function runsTable(problems: ComparedProblem[]): Table {
  const figures: [string, (run: RunResult, entry: Entry, errors?: Norms) => number | undefined, typeof scientific][] = [
    ["L1", (_run, _entry, errors) => errors?.l1, scientific],
    [
      "L1 rate",
      (run, { convergence }) => convergence.find(({ cells }) => cells[0] === run.cells[0])?.rates.l1,
      (rate) => fixed(rate, 2),
    ],
    ["L2", (_run, _entry, errors) => errors?.l2, scientific],
    ["L∞", (_run, _entry, errors) => errors?.linf, scientific],
    ["Overshoot", ({ overshoot }) => overshoot, percent],
    ["Repairs", repairsOf, String],
    ["Steps", ({ steps }) => steps, String],
    ["Seconds", ({ timing }) => timing?.seconds, (seconds) => significant(seconds, 2)],
  ];
  const hasSolver = problems.some(({ entries }) => entries.some((entry) => entry.case.solver));
  if (hasSolver) figures.push(["Start-up seconds", ({ timing }) => timing?.startUp, (value) => significant(value, 2)]);
  const hasOwnMeasures = problems.some(({ rankedBy }) => rankedBy);
  const ofRanking = (problem: ComparedProblem, entry: Entry, run?: RunResult): Cell[] => [
    subjectOf(problem).name,
    rankLabel(problem),
    numeric(run && standingIn(entry, run).value, scientific),
  ];
  return {
    caption: `Every run, with the errors of its ${sharedBy(problems, nounOf) ?? "problem's variable"}`,
    columns: [
      "Problem",
      "Scheme",
      "Cells",
      "Outcome",
      ...figures.map(([label]) => label),
      ...hasOwnMeasures ? ["Variable", "Ranked by", "Value"] : [],
      "Timed on",
    ],
    rows: problems.flatMap((problem) =>
      problem.entries.flatMap((entry) =>
        (entry.case.failure ? [undefined] : entry.case.runs).map((run): Cell[] => [
          problem.name,
          entry.scheme,
          run ? meshText(run.cells) : "",
          absenceOf(run) ?? (run === headlineRun(problem, entry) && entry.rank || "finished"),
          ...figures.map(([, of, format]) =>
            numeric(absenceOf(run) ? NaN : of(run!, entry, run!.errors?.[subjectOf(problem).name]), format)
          ),
          ...hasOwnMeasures ? ofRanking(problem, entry, run) : [],
          run?.timing ? run.timing.machine + (isEarlier(entry, run) ? ", earlier" : "") : "",
        ])
      )
    ),
  };
}
