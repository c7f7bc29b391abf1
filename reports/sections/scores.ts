/** The tables and sentences that every form of a score shares: HTML, Markdown and the terminal. */
import type { Check, Convergence } from "../../verify/result_schemas.ts";
import type { Scored, ScoreResults } from "../../verify/scoring/score_results.ts";
import { vocabularyOf } from "../../verify/stored_law.ts";
import { convergenceTable } from "../figures/convergence_plots.ts";
import { hasAverages } from "../formats/averages.ts";
import { count, DASH, listed, meshText, significant, VERDICT_LABELS } from "../formats/labels.ts";
import { numeric, type Table } from "../formats/render_table.ts";
import { errorsTable } from "./problem_section.ts";
import { type CheckGroup, checksTable, type Headline, plainTitle } from "./verdicts.ts";

export function ownLabel(scheme: string): string {
  return `Shockbench ${scheme}`;
}

export function scoreGroups({ name, problem, solvers, strictness }: ScoreResults): CheckGroup[] {
  return [
    ...solvers.map(({ label, checks, seconds }) => ({
      name: solvers.length > 1 ? `${name}: ${label}` : name,
      anchor: "top",
      file: problem.input.file,
      checks,
      seconds,
    })),
    ...strictness ? [{ name: "--strict", anchor: "top", checks: strictness }] : [],
  ];
}

export function scoreHeadline({ verdict, solvers, warnings, leftOut, strictness }: ScoreResults): Headline {
  const checks = solvers.flatMap((solver) => solver.checks);
  const having = (outcome: Check["outcome"]) => checks.filter((check) => check.outcome === outcome).length;
  const [failed, skipped] = [having("failed"), having("skipped")], made = checks.length - skipped;
  const detail = [
    solvers.length > 1 && `${solvers.map(({ label, verdict }) => `${label}: ${VERDICT_LABELS[verdict]}`).join("; ")}.`,
    checks.length === 0 && "No expectation of this problem applies to another solver.",
    made > 0 && (failed > 0 ? `${failed} of ${count(made, "check")} failed.` : `${count(made, "check")} made.`),
    skipped > 0 && `${count(skipped, "check")} could not be made.`,
    leftOut > 0 && `Left out: ${count(leftOut, "expectation")} about Shockbench's own schemes or runs.`,
    warnings.length > 0 && `${count(warnings.length, "warning")}.`,
    strictness?.some(({ outcome }) => outcome === "failed") && "That does not meet --strict.",
  ];
  return { ...plainTitle(verdict, warnings), detail: detail.filter(Boolean).join(" ") };
}

export function scoreChecksTable({ solvers }: ScoreResults): Table {
  const checks = solvers.flatMap((solver) => solver.checks);
  const table = checksTable(
    ["failed", "skipped", "passed"].flatMap((first) => checks.filter(({ outcome }) => outcome === first)),
  );
  return { ...table, columns: table.columns.map((name) => name === "Scheme" ? "Solver" : name) };
}

/** A table goes by its solver's label where the user gave one, or there are several. */
export function labelOf({ file, solver }: Scored, { solvers }: ScoreResults): string {
  return solvers.length > 1 || solvers[0].isNamed ? solver : file;
}

/** Without rows where there is no truth. */
export function scoreTable(results: ScoreResults): Table {
  const { problem, tables, cases } = results;
  const ours = cases.flatMap(({ scheme, runs }) =>
    runs.map(({ cells, status, errors }) => ({
      label: ownLabel(scheme),
      cells,
      errors: status === "finished" ? errors : undefined,
    }))
  );
  const rows = [...tables.map((table) => ({ ...table, label: labelOf(table, results) })), ...ours]
    .sort((a, b) => a.cells[0] - b.cells[0]);
  const table = errorsTable(problem, problem.truth ? rows : []);
  const kinds = new Set([...tables.map(({ averages }) => averages), ...cases.map(hasAverages)]);
  const note = problem.truth === "exact" && cases.length > 0 && kinds.size > 1
    ? cases.some(hasAverages)
      ? "Cell averages are held against those of the exact solution, and point values against its point values. " +
        `Of Shockbench's schemes, ${listed(cases.filter(hasAverages).map(({ scheme }) => scheme))} ran with averages.`
      : "Cell averages are held against those of the exact solution, and Shockbench's point values against its point values."
    : undefined;
  return { ...table, columns: table.columns.with(0, "Solution"), note };
}

/** Without rows where the problem names no measure. */
export function measuresTable(results: ScoreResults): Table {
  const { problem: { named }, tables } = results;
  const known = named.filter((name) => tables.some(({ measures }) => Object.hasOwn(measures, name)));
  return {
    caption: "Measures",
    columns: ["Solution", "Cells", ...known],
    rows: (known.length > 0 ? tables : []).map((table) => [
      labelOf(table, results),
      meshText(table.cells),
      ...known.map((name) => numeric(Object.hasOwn(table.measures, name) ? table.measures[name] : NaN, significant)),
    ]),
  };
}

/** A solver may have a scheme's name. Only a scheme has a design order. */
export function labelledConvergence({ convergence }: ScoreResults): Convergence[] {
  return convergence.map((table) => table.order === undefined ? table : { ...table, scheme: ownLabel(table.scheme) });
}

/** Those that have rows. */
export function errorTables(results: ScoreResults): Table[] {
  const rates = results.convergence.length > 0 ? [convergenceTable(results.problem, labelledConvergence(results))] : [];
  return [scoreTable(results), measuresTable(results), ...rates].filter(({ rows }) => rows.length > 0);
}

function pointsText({ points, isUneven, averages }: Scored): string {
  const kind = averages ? "cell averages" : points === "cells" ? "cell centres" : "nodes";
  return isUneven ? `uneven ${kind}` : kind;
}

/** The variables that must be positive, and that some table has neither as such nor as their conserved quantity. */
function untested({ problem, tables }: ScoreResults): string[] {
  const { variables, conserved } = vocabularyOf(problem);
  return variables.flatMap(({ name, noun = name, positive }, k) =>
    positive && !tables.every(({ columns }) => columns[name] ?? columns[conserved[k].name]) ? [noun] : []
  );
}

export function readingTable(results: ScoreResults): Table {
  const { tables, solvers } = results;
  return {
    caption: "How the tables were read",
    columns: ["Solver", "Table", "Format", "Cells", "Points", "Stated time", "Columns"],
    rows: solvers.flatMap(({ label }) => tables.filter(({ solver }) => solver === label)).map((table) => [
      table.solver,
      table.file,
      table.format,
      meshText(table.cells),
      pointsText(table),
      table.time === undefined ? DASH : significant(table.time, 6),
      Object.entries(table.columns).map(([quantity, name]) => `${quantity} from “${name}”`).join(", "),
    ]),
    note: "Each table is taken to hold the solution at the problem's end time." +
      untested(results).map((noun) => ` If a table has no ${noun}, its ${noun} is not checked to be positive.`).join(
        "",
      ),
  };
}
