/** Measures and judges other solvers' tables, as this project's own runs are. */
import { type AnyField, emptyField } from "../../core/mesh/field.ts";
import { distinctMeshes, forEachCell, gridOf } from "../../core/mesh/grid.ts";
import type { NamedScheme } from "../../dsl/blocks/schemes.ts";
import type { Problem } from "../../dsl/problem.ts";
import type { Case } from "../batch/cases.ts";
import { verdictOf } from "../batch/judge.ts";
import { fitted } from "../batch/results_size.ts";
import { describeProblem } from "../batch/run.ts";
import { warningsCheck } from "../batch/strict.ts";
import { runWarnings } from "../batch/warnings.ts";
import { convergenceOf, rowsWithRates, rungeRows } from "../measures/convergence.ts";
import { frameOf, type Keeping, truthProfiles } from "../measures/frames.ts";
import { betweenPoints } from "../measures/points.ts";
import type { CaseResult, Convergence, Description, Header, Verdict } from "../result_schemas.ts";
import { vocabularyOf } from "../stored_law.ts";
import { doubtsOf } from "./doubts.ts";
import { checksOf, expectationsForTables } from "./gate.ts";
import { type MeasuredTable, measureTable } from "./measure_table.ts";
import type { Scored, ScoreResults } from "./score_results.ts";
import { DEFAULT_LABEL, type Solver } from "./solvers.ts";

/** Plots have uniform grids, so uneven points are drawn as the lines between them, on this many cells. */
const UNEVEN_PLOT_CELLS = 2000;
const WORST_FIRST: Verdict[] = ["failed", "incomplete", "unchecked", "passed"];

/** Each once, coarsest first. */
export function meshesOf(solvers: Solver[]): number[][] {
  const all = solvers.flatMap(({ tables }) => tables.map(({ cells }) => cells)).sort((a, b) => a[0] - b[0]);
  return distinctMeshes(all);
}

/** The given schemes on the tables' meshes. */
export function comparisonCases(schemes: { problem: Problem; scheme: NamedScheme }[], solvers: Solver[]): Case[] {
  const meshes = meshesOf(solvers);
  return fitted(
    schemes.map(({ problem, scheme }) => ({ label: `${problem.title}, ${scheme.name}`, problem, scheme, meshes })),
  );
}

/** The reference run as a case, by which a back end can be chosen where no scheme runs. */
export function referenceCase(problem: Problem): Case {
  const scheme = { ...problem.schemes[0], scheme: problem.referenceScheme };
  return { label: problem.title, problem, scheme, meshes: [problem.reference!] };
}

function fieldToPlot({ field, uneven }: MeasuredTable, problem: Problem): AnyField {
  if (!uneven) return field;
  const variables = Object.keys(field.values);
  const shown = emptyField(gridOf({ ...problem, cells: [UNEVEN_PLOT_CELLS] }), field.time, variables);
  forEachCell(shown.grid, (cell, x) => {
    for (const name of variables) {
      shown.values[name][cell] = betweenPoints(uneven.x, (point) => field.values[name][point], x);
    }
  });
  return shown;
}

function scoredOf(table: MeasuredTable, solver: string, problem: Problem, keeping: Keeping): Scored {
  const { file, format, cells, points, columns, averages, uneven, stated, errors = {}, target } = table;
  const frame = frameOf(fieldToPlot(table, problem), { ...keeping, law: problem.law, truth: target });
  const { x0, y0, nx, ny, dx, dy } = table.field.grid;
  if (frame.kind === "picture" && points === "nodes") frame.domain = [[x0, x0 + nx * dx], [y0, y0 + ny * dy]];
  const measures = Object.fromEntries(table.measures);
  const reading = { format, cells, points, isUneven: uneven !== undefined, averages, time: stated?.time, columns };
  return { file, solver, ...reading, errors, measures, frame };
}

/** Against the truth, or without one by the Runge formulae. */
function convergenceOfSolver(problem: Description, { label, tables }: Solver<MeasuredTable>): Convergence[] {
  const { headline } = vocabularyOf(problem);
  const rows = problem.truth
    ? rowsWithRates(
      problem,
      tables.map(({ cells, errors, floor }) => ({ cells, errors: errors![headline], floor: floor[headline] })),
    )
    : tables.flatMap((table) => rungeRows(problem, table, table.coarser));
  return rows.length > (problem.truth ? 1 : 0) ? [{ scheme: label, method: problem.truth ?? "runge", rows }] : [];
}

export interface Scoring extends Keeping {
  name: string;
  problem: Problem;
  /** That of a run or of a file. */
  reference?: AnyField;
  cases: CaseResult[];
  strict?: boolean;
}

export function score(
  given: Solver[],
  { name, problem, reference, cases, strict, ...keeping }: Scoring,
  header: Header & Pick<ScoreResults, "warnings">,
): ScoreResults {
  const description = describeProblem(problem);
  const solvers = given.map(({ label, tables: unmeasured }) => {
    const tables: MeasuredTable[] = [];
    for (const table of unmeasured) tables.push(measureTable(problem, table, reference, tables));
    return { label, tables, checks: checksOf(problem, { label, tables }) };
  });
  const judged = solvers.map(({ label, tables, checks: found }) => {
    const checks = found.map(({ check }) => check);
    const seconds = tables.reduce((total, table) => total + table.seconds, 0);
    return { label, isNamed: label !== DEFAULT_LABEL, verdict: verdictOf(checks), checks, seconds };
  });
  const warnings = [
    ...header.warnings,
    ...runWarnings(problem.input.file, cases, problem.reference),
    ...solvers.flatMap((solver) => doubtsOf(problem, solver, solver.checks)).map((each) => ({
      problem: name,
      ...each,
    })),
  ];
  const strictness = strict ? [warningsCheck(warnings)] : undefined;
  const verdicts = [...judged.map(({ verdict }) => verdict), ...strictness ? [verdictOf(strictness)] : []];
  const { truth, field } = solvers[0].tables.at(-1)!;
  return {
    kind: "score",
    ...header,
    name,
    verdict: WORST_FIRST.find((verdict) => verdicts.includes(verdict))!,
    warnings,
    strictness,
    leftOut: problem.expectations.length - expectationsForTables(problem).length,
    problem: description,
    solvers: judged,
    tables: solvers.flatMap(({ label, tables }) => tables.map((table) => scoredOf(table, label, problem, keeping)))
      .sort((a, b) => a.cells[0] - b.cells[0]),
    truth: truthProfiles(truth, field.grid, [problem.end], { ...keeping, law: problem.law }),
    cases,
    convergence: [
      ...solvers.flatMap((solver) => convergenceOfSolver(description, solver)),
      ...cases.flatMap((each) => convergenceOf(description, each))
        .filter(({ method }) => method === (problem.truth ?? "runge")),
    ],
  };
}
