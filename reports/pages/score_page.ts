/** Other solvers' tables with their verdicts, beside any of this project's schemes on the same meshes. */
import type { ScoreResults } from "../../verify/scoring/score_results.ts";
import { convergencePlots } from "../figures/convergence_plots.ts";
import { fieldPlots, type Plotted } from "../figures/field_plots.ts";
import { listed, meshText, setupText } from "../formats/labels.ts";
import { finestOf, sourceListing } from "../sections/problem_section.ts";
import {
  labelledConvergence,
  labelOf,
  measuresTable,
  ownLabel,
  readingTable,
  scoreChecksTable,
  scoreHeadline,
  scoreTable,
} from "../sections/scores.ts";
import { warningsMarkup } from "../sections/warnings.ts";
import { banner, note, Page, type Report } from "./page.ts";

/** Each on its own finest mesh, which its label names where they differ. */
function finestSolutions(results: ScoreResults): { heading: string; plotted: Plotted[] } {
  const { solvers, tables, cases } = results;
  const finest = [
    ...solvers.map(({ label }) => tables.findLast(({ solver }) => solver === label)!)
      .map((table) => ({ ...table, label: labelOf(table, results) })),
    ...finestOf(cases).map(({ scheme, run }) => ({ ...run, label: ownLabel(scheme), frame: run.frames.at(-1)! })),
  ];
  const isOneMesh = finest.every(({ cells }) => String(cells) === String(finest[0].cells));
  return {
    heading: isOneMesh ? `Solutions on ${meshText(finest[0].cells)} cells` : "Solutions",
    plotted: finest.map(({ label, cells, frame }) => ({
      label: isOneMesh ? label : `${label}, ${meshText(cells)}`,
      frame,
      cells,
      withoutRegions: true,
    })),
  };
}

function subjectOf(results: ScoreResults): string {
  const labels = [...new Set(results.tables.map((table) => labelOf(table, results)))];
  return labels.length > 3 ? `${labels[0]} and ${labels.length - 1} others` : listed(labels);
}

export function scorePage(results: ScoreResults): Report {
  const { problem, cases, convergence, truth, created, environments } = results;
  const page = new Page(`Score of ${subjectOf(results)}: ${problem.title}`);
  const { tone, title, detail } = scoreHeadline(results), { heading, plotted } = finestSolutions(results);
  const failures = cases.flatMap(({ scheme, failure, runs }) =>
    [failure, ...runs.map(({ breakdown }) => breakdown)].filter(Boolean).map((cause) => `${scheme}: ${cause}`)
  );
  const names = [
    ...results.solvers.map(({ label }) => label),
    ...finestOf(cases).map(({ scheme }) => ownLabel(scheme)),
  ];
  return page.render([
    banner(tone, title, detail),
    failures.map((cause) => banner("failed", "No comparison.", cause)),
    warningsMarkup(page, results.warnings),
    [scoreChecksTable(results), scoreTable(results), measuresTable(results)].map((table) =>
      table.rows.length > 0 && page.table(table)
    ),
    cases.map((each) => note(`${ownLabel(each.scheme)}: ${setupText(each)}`)),
    convergence.length > 0 &&
    page.section(
      "convergence",
      "Convergence",
      () => convergencePlots(page, results.problem, labelledConvergence(results), names),
    ),
    page.section("solutions", heading, () => fieldPlots(page, problem, plotted, truth)),
    page.section("input", "Input", () => [page.table(readingTable(results)), sourceListing(problem)]),
    page.environmentSection(created, environments),
  ]);
}
