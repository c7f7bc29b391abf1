/** How the compared schemes cope with jumps: their overshoot, their repairs and their breakdowns. */
import type { CompareResults } from "../../verify/comparison/compare_schemas.ts";
import { DASH, fixed, meshText, percent } from "../formats/labels.ts";
import { sharedBy } from "../formats/ranking.ts";
import { numeric, type Table } from "../formats/render_table.ts";
import { repairsOf } from "../formats/runs.ts";
import { keyFor, matrix, nounOf, sectionAnchors, withKinds } from "./comparison_matrix.ts";

/** Repairs grow with the mesh, but this many times the headline run's are a sign of trouble. */
const OUTBREAK = 20;

export function overshootTable(results: CompareResults): Table {
  const problems = results.problems.filter(({ truth, shrinksStep }) => truth && !shrinksStep);
  const share = (value?: number) => value! < 0.1 ? `${fixed(100 * value!, 2)}%` : percent(value);
  const noun = sharedBy(problems, nounOf);
  const table = {
    caption: `Overshoot${noun ? ` in ${noun}` : ""}, as a share of the truth's range`,
    ...matrix(results, problems, ({ overshoot }) => numeric(overshoot, share)),
    note: "The truth is the exact solution or the reference. A peak overshoots by as much as it stands above every " +
      "value of the truth within four cells. A trough is measured likewise, and the table gives the largest of all. " +
      "Smearing does not count.",
  };
  return withKinds(table, problems, "Variable", nounOf);
}

export function repairsTable(results: CompareResults): Table {
  const schemes = results.schemes.filter(({ solver }) => !solver);
  const { rows, ...frame } = matrix({ ...results, schemes }, results.problems, (run, entry) => {
    const value = repairsOf(run);
    const worst = entry.case.runs.reduce((a, b) => repairsOf(b) > repairsOf(a) ? b : a);
    return repairsOf(worst) > OUTBREAK * Math.max(value, 10)
      ? { text: `(${repairsOf(worst)} on ${worst.cells[0]}) ${value}`, value, tone: "warning" }
      : { ...numeric(value), tone: value === 0 ? "quiet" : undefined };
  });
  return {
    caption: "Positivity repairs",
    ...frame,
    rows,
    note: [
      "A repair keeps the density and the pressure positive. It makes a face first order, redoes a cell with a safer flux, or halves a step. Each of these counts once.",
      ...keyFor(rows, [["(", "Brackets give the repairs and the cells of another mesh that needed far more."]]),
    ].join(" "),
  };
}

export function breakdownsTable(results: CompareResults): Table {
  const anchorOf = sectionAnchors(results);
  return {
    caption: "Breakdowns and failures",
    columns: ["Problem", "Scheme", "Cells", "Cause"],
    rows: results.problems.flatMap(({ name, entries }) =>
      entries.flatMap(({ scheme, case: { failure, runs } }) => {
        const broken = runs.filter(({ breakdown }) => breakdown);
        const cause = failure ? `could not be run: ${failure}` : broken[0]?.breakdown;
        const cells = broken.map((run) => meshText(run.cells)).join(", ") || DASH;
        return cause ? [[{ text: name, link: anchorOf(name) }, scheme, cells, cause]] : [];
      })
    ),
  };
}
