/** Takes a problem's measures on another solver's table, as far as the table allows. */
import { States } from "../../core/laws/states.ts";
import { namesOf } from "../../core/laws/vocabulary.ts";
import type { AnyField } from "../../core/mesh/field.ts";
import { gridOf } from "../../core/mesh/grid.ts";
import { isRunge, leavesOf, type Measure, type PlainMeasure } from "../../dsl/blocks/measures.ts";
import type { Problem } from "../../dsl/problem.ts";
import { idleVariables, withIdleVariables } from "../../tables/idle_variables.ts";
import { averager, targetOf } from "../measures/averages.ts";
import { differencesOf, differencesOfAverages } from "../measures/differences.ts";
import { measurer, periodicAxes } from "../measures/measure.ts";
import { errorsOf, mapNorms, normsOf, type Truth } from "../measures/norms.ts";
import type { Sampled } from "../measures/points.ts";
import { truthOf } from "../measures/truth.ts";
import type { Norms } from "../result_schemas.ts";
import { roundingOf } from "./rounding.ts";
import type { GivenTable } from "./solvers.ts";

export interface MeasuredTable extends GivenTable {
  field: Sampled;
  /** As the problem gives it, and as the table is held against it. */
  truth?: Truth;
  target?: Truth;
  errors?: Record<string, Norms>;
  /** Against the same solver's table on a mesh half as fine. */
  differences?: Record<string, Norms>;
  coarser?: MeasuredTable;
  /** The relative error that its digits allow, and the errors that this alone could give. */
  rounding: number;
  floor: Record<string, Norms>;
  /** The variables that it lacks, and that the problem never changes. */
  assumed: string[];
  /** Those that it allows. */
  measures: Map<string, number>;
}

/** Whether only the solver itself could say: its regions, its repairs or its clock. */
export function needsTheRun(measure: Measure): boolean {
  return leavesOf(measure).some(({ kind }) => ["final", "peak", "average", "repairs", "steps", "time"].includes(kind));
}

/** A total may do without the variables that were `assumed`, unless it is the total of one of those. */
function variablesFor(measure: PlainMeasure, { law, domain }: Problem, assumed: string[]): string[] {
  if ("variable" in measure) return [measure.variable];
  if ("variables" in measure) return measure.variables;
  if (measure.kind !== "drift") return [];
  const states = States.of(law, domain.length);
  const quantity = law.conserved.find(({ name }) => name === measure.quantity) ?? { name: measure.quantity };
  const own = states.variables[states.conserved.indexOf(namesOf([quantity])[0])];
  return states.variablesIn(quantity).filter((name) => name === own || !assumed.includes(name));
}

function hasMirrorImages({ field: { grid }, uneven }: GivenTable, { domain }: Problem): boolean {
  const { x0, y0, nx, ny, dx, dy } = grid, near = (a: number, b: number) => Math.abs(a - b) < 1e-3 * Math.min(dx, dy);
  const sums = domain.map(([low, high]) => low + high);
  return uneven
    ? uneven.x.every((x, k) => near(x + uneven.x[nx - 1 - k], sums[0]))
    : sums.every((sum, axis) => near(sum, axis === 0 ? 2 * x0 + nx * dx : 2 * y0 + ny * dy));
}

/** Why a table does not allow a measure, if it does not. */
export function obstacleTo(measure: Measure, table: Omit<MeasuredTable, "measures">, problem: Problem): string | void {
  const { file, coarser } = table;
  for (const leaf of leavesOf(measure)) {
    if (isRunge(leaf) && !coarser?.coarser) {
      return "the Runge formulae need three tables on uniform meshes, each twice as fine as the one before";
    }
    for (const each of isRunge(leaf) ? [table, coarser!, coarser!.coarser!] : [table]) {
      const absent = variablesFor(leaf, problem, each.assumed).find((name) => !Object.hasOwn(each.field.values, name));
      if (absent) return `${each.file} has no ${absent}`;
    }
    if (leaf.kind === "asymmetry" && !hasMirrorImages(table, problem)) {
      return `the points of ${file} are not each other's mirror images`;
    }
  }
}

function isHalfOf(coarse: GivenTable, fine: GivenTable): boolean {
  return !coarse.uneven && !fine.uneven && coarse.points === fine.points &&
    coarse.cells.every((n, axis) => 2 * n === fine.cells[axis]);
}

/** `earlier` are the same solver's coarser tables. */
export function measureTable(
  problem: Problem,
  table: GivenTable,
  reference: AnyField | undefined,
  earlier: MeasuredTable[],
): MeasuredTable {
  const started = performance.now();
  const { cells, weightAt, uneven, centroids, averages } = table, { law, end, domain } = problem;
  const field: Sampled = { ...table.field, weightAt, uneven: uneven ?? centroids }, { grid } = field;
  const config = problem.config(problem.schemes[0].scheme, cells);
  const truth = truthOf(problem, reference, grid, gridOf({ domain, cells }));
  const target = truth && targetOf(truth, end, field, law, averages);
  const errors = target && errorsOf(field, target);

  const coarser = earlier.find((each) => isHalfOf(each, table));
  // With both end nodes, the last is not the first one's neighbour.
  const wraps = periodicAxes(config).map((isPeriodic, axis) => isPeriodic && [grid.nx, grid.ny][axis] === cells[axis]);
  const differences = coarser &&
    (averages ? differencesOfAverages(table.field, coarser.field, law) : differencesOf(field, coarser.field, wraps));

  const rounding = roundingOf(field.values[law.headline]);
  const floor = Object.fromEntries(
    Object.entries(field.values).map(([name, values]) => {
      const size = normsOf(field, (cell) => values[cell]);
      return [name, mapNorms((norm) => rounding * size[norm])];
    }),
  );
  const whole = withIdleVariables(field, { law, idle: () => idleVariables(config) });
  const assumed = Object.keys(whole.values).filter((name) => !Object.hasOwn(field.values, name));
  const measured = { ...table, field, truth, target, errors, differences, coarser, rounding, floor, assumed };
  const take = measurer({
    field: whole,
    config,
    errors,
    initialAt: averages ? averager(config.initial, 0, field, law) : undefined,
    differences: coarser?.differences && [coarser.differences, differences!],
  });
  const measures = new Map(
    [...problem.measures].filter(([, measure]) => !needsTheRun(measure) && !obstacleTo(measure, measured, problem))
      .map(([name, measure]) => [name, take(measure)]),
  );
  return { ...measured, measures, seconds: table.seconds + (performance.now() - started) / 1000 };
}
