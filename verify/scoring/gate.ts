/** Holds a solver's tables against a problem's expectations. */
import type { Law } from "../../core/laws/law.ts";
import { nounOf, positiveNames } from "../../core/laws/vocabulary.ts";
import { brief, describePlace } from "../../core/mesh/grid.ts";
import type { Expectation } from "../../dsl/blocks/expectations.ts";
import type { Problem } from "../../dsl/problem.ts";
import { basisOf, outcomeOf } from "../batch/judge.ts";
import { truthOnPoints } from "../measures/norms.ts";
import { forEachPoint } from "../measures/points.ts";
import type { Check } from "../result_schemas.ts";
import { type MeasuredTable, needsTheRun, obstacleTo } from "./measure_table.ts";
import type { Solver } from "./solvers.ts";

export interface TableCheck {
  check: Check;
  /** What it took from which table, if it was tested. */
  taken?: { measure: string; table: MeasuredTable }[];
  /** It was tested on other meshes than it was written for. */
  isMoved?: boolean;
}

/** The share of a variable's largest value that six digits cannot tell from zero beside it. */
const NEGLIGIBLE = 1e-6;

/** Those that any solver can be held to. */
export function expectationsForTables({ expectations, measures }: Problem): Expectation[] {
  return expectations.filter(({ isGeneral, probes }) =>
    isGeneral && !probes.some(({ measure }) => needsTheRun(measures.get(measure)!))
  );
}

/**
 * Where a table may hold a zero: in a vacuum, and where the truth is next to one. Published solutions of cold gas give it no
 * pressure, while a problem must give it a little.
 */
function vacuumOf({ field, target }: MeasuredTable, name: string): (cell: number) => boolean {
  if (!target) return () => false;
  const truth = truthOnPoints(field, target, [name])[name];
  if (!truth) return () => typeof target !== "function" && target.grid === field.grid;
  const largest = truth.reduce((most, value) => value > most ? value : most, 0);
  return (cell) => truth[cell] <= NEGLIGIBLE * largest;
}

export function unphysicalStates(table: MeasuredTable, solver: string, law: Law): Check[] {
  const { file, field } = table;
  const faults = positiveNames(law).filter((name) => Object.hasOwn(field.values, name)).flatMap((name) => {
    let points = 0, bad = 0, worst = { value: Infinity, x: 0, y: 0 };
    const isVacuum = field.values[name].includes(0) ? vacuumOf(table, name) : () => false;
    forEachPoint(field, (cell, x, y) => {
      const value = field.values[name][cell];
      points++;
      if (value > 0 || (value === 0 && isVacuum(cell))) return;
      bad++;
      if (value < worst.value) worst = { value, x, y };
    });
    const least = `${name} = ${brief(worst.value)} at ${describePlace(field.grid, worst.x, worst.y)}`;
    const quantity = nounOf(law, name);
    return bad > 0 ? [`the ${quantity} is not positive at ${bad} of ${points} points, down to ${least}`] : [];
  });
  const detail = `${file} has states that are not physical: ${faults.join("; ")}`;
  return faults.length > 0 ? [{ text: "the states are physical", scheme: solver, outcome: "failed", detail }] : [];
}

function checkOf(problem: Problem, expectation: Expectation, { label, tables }: Solver<MeasuredTable>): TableCheck {
  const { text, line, probes, namesMeshes } = expectation, { meshes, measures } = problem;
  const check = { text, line, scheme: label, basis: basisOf(problem, expectation) };
  const skipped = (detail: string): TableCheck => ({ check: { ...check, outcome: "skipped", detail } });

  const onStated = meshes.map((mesh) => tables.find(({ cells }) => String(cells) === String(mesh)));
  const lacking = probes.find(({ mesh }) => !onStated[mesh]);
  if (lacking && namesMeshes) return skipped(`it needs a table on ${meshes[lacking.mesh].join(" × ")} cells`);
  // The finest tables then stand for the finest meshes.
  const chosen = lacking ? meshes.map((_, k) => tables[tables.length - meshes.length + k]) : onStated;
  if (probes.some(({ mesh }) => !chosen[mesh])) {
    return skipped(`it needs tables on ${meshes.length - Math.min(...probes.map(({ mesh }) => mesh))} meshes`);
  }
  const taken = probes.map(({ measure, mesh }) => ({ measure, table: chosen[mesh]! }));
  for (const { measure, table } of taken) {
    const obstacle = obstacleTo(measures.get(measure)!, table, problem);
    if (obstacle) return skipped(obstacle);
  }
  const values = taken.map(({ measure, table }) => table.measures.get(measure)!);
  const outcome = outcomeOf(expectation, values, meshes.map((mesh, k) => chosen[k]?.cells ?? mesh), true);
  return { check: { ...check, ...outcome }, taken, isMoved: lacking !== undefined };
}

/** Physical states are no expectation: their check appears only when it fails. */
export function checksOf(problem: Problem, solver: Solver<MeasuredTable>): TableCheck[] {
  return [
    ...solver.tables.flatMap((table) => unphysicalStates(table, solver.label, problem.law)).map((check) => ({ check })),
    ...expectationsForTables(problem).map((expectation) => checkOf(problem, expectation, solver)),
  ];
}
