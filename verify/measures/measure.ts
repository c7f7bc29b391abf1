/** Takes the language's measures on a finished run. */
import { isPeriodic } from "../../core/config.ts";
import type { AnyConfig, Law, State } from "../../core/laws/law.ts";
import { States } from "../../core/laws/states.ts";
import { namesOf, type Quantity, quantityWith } from "../../core/laws/vocabulary.ts";
import { type AnyField, cellStates, SOLID_REGION } from "../../core/mesh/field.ts";
import { areaAt, cellVolume } from "../../core/mesh/grid.ts";
import type { AnySolution } from "../../core/stepping/solve.ts";
import { totalRepairs } from "../../core/stepping/statistics.ts";
import type { CellFormula, Measure, PlainMeasure } from "../../dsl/blocks/measures.ts";
import type { Norms } from "../result_schemas.ts";
import { rungeEstimate } from "./convergence.ts";
import { Sum } from "./norms.ts";
import { betweenPoints, forEachPoint, type Sampled } from "./points.ts";
import { interpolateOnto, moveOverOpenCells } from "./resample.ts";

type StateAt = (cell: number, x: number, y: number) => State;

/** The total of each conserved quantity's components, and a scale for it that is not 0 where they cancel. */
function totals(field: Sampled, law: Law, stateAt: StateAt): { places: number[]; parts: number[]; scale: number }[] {
  const states = States.of(law, field.grid.dimensions);
  const sums = law.conserved.map((quantity) => {
    const places = namesOf([quantity], field.grid.dimensions).map((name) => states.conserved.indexOf(name));
    return { places, quantity, parts: places.map(() => new Sum()), scale: new Sum() };
  });
  forEachPoint(field, (cell, x, y, area) => {
    const state = stateAt(cell, x, y), conserved = states.conservedOf(state);
    for (const { places, quantity, parts, scale } of sums) {
      let size = 0;
      for (let k = 0; k < places.length; k++) {
        parts[k].add(area * conserved[places[k]]);
        size += Math.abs(conserved[places[k]]);
      }
      scale.add(area * (law.scales?.ofConserved(state, quantity) ?? size));
    }
  });
  return sums.map(({ places, parts, scale }) => ({
    places,
    parts: parts.map(({ value }) => value),
    scale: scale.value,
  }));
}

/** The relative change of each conserved total since t = 0, beyond what has `entered` of each component. */
export function driftOf(
  { law, initial }: AnyConfig,
  field: Sampled,
  initialAt: StateAt = (_, x, y) => initial(x, y, 0),
  entered: number[] = [],
): Record<string, number> {
  const gains = entered.map((amount) => amount / cellVolume(field.grid));
  const [before, after] = [initialAt, cellStates(field)].map((stateAt) => totals(field, law, stateAt));
  return Object.fromEntries(law.conserved.flatMap(({ name, components, carried }, k) => {
    const changes = after[k].parts.map((total, part) =>
      Math.abs(total - before[k].parts[part] - (gains[after[k].places[part]] ?? 0))
    );
    // What starts as 0 everywhere has only its later size to be judged by.
    const scale = [before[k].scale, after[k].scale, 1].find((each) => each !== 0)!;
    const ofComponents = carried ? components!.map((component, part) => [component, changes[part] / scale]) : [];
    return [[name, Math.max(...changes) / scale], ...ofComponents];
  }));
}

/**
 * The largest difference between a quantity and its mirror image, over its largest size. It is 0 in a solid here.
 * A vector's image has its normal component reversed, or across the diagonal its components swapped.
 */
export function asymmetryOf(
  { grid: { nx, ny }, values }: AnyField,
  quantity: Quantity,
  mirror: "x" | "y" | "diagonal",
): number {
  const columns = namesOf([quantity]).map((name) => values[name]);
  let difference = 0, largest = 0;
  columns.forEach((column, k) => {
    const mirrored = mirror === "diagonal" ? columns.at(-1 - k)! : column;
    const sign = quantity.components && mirror === "xy"[k] ? -1 : 1;
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++) {
        const image = mirror === "x" ? j * nx + nx - 1 - i : mirror === "y" ? (ny - 1 - j) * nx + i : i * nx + j;
        const own = column[j * nx + i] || 0;
        difference = Math.max(difference, Math.abs(own - sign * (mirrored[image] || 0)));
        largest = Math.max(largest, Math.abs(own));
      }
    }
  });
  return largest > 0 ? difference / largest : difference;
}

function extremeOf(formula: CellFormula, field: Sampled, sign: number): number {
  const valueAt = formula(field);
  let most = -Infinity;
  forEachPoint(field, (cell, x, y) => most = Math.max(most, sign * valueAt(cell, x, y)));
  return sign * most;
}

function sumOf(formula: CellFormula, field: Sampled): number {
  const [sum, valueAt] = [new Sum(), formula(field)];
  forEachPoint(field, (cell, x, y, volume) => sum.add(valueAt(cell, x, y) * volume));
  return sum.value;
}

/** ∫ (|∂q/∂x| + |∂q/∂y|), from the jumps between neighbours. It keeps one row of values. */
function variationOf(formula: CellFormula, field: Sampled): number {
  const { grid, grid: { nx, dx, dy, dimensions }, region, uneven } = field;
  const [sum, valueAt, row] = [new Sum(), formula(field), new Float64Array(nx)];
  forEachPoint(field, (cell, x, y) => {
    const i = cell % nx, value = valueAt(cell, x, y);
    const side = dimensions === 1 ? areaAt(grid, uneven?.edges[i] ?? x - dx / 2) : dy;
    if (i > 0 && region[cell - 1] !== SOLID_REGION) sum.add(Math.abs(value - row[i - 1]) * side);
    if (cell >= nx && region[cell - nx] !== SOLID_REGION) sum.add(Math.abs(value - row[i]) * dx);
    row[i] = value;
  });
  return sum.value;
}

function valueAtPoint(formula: CellFormula, field: Sampled, [x, y = 0]: number[], periodic: boolean[]): number {
  const { grid, uneven } = field, valueAt = formula(field);
  if (uneven) return betweenPoints(uneven.x, (cell) => valueAt(cell, uneven.x[cell], 0), x);
  const point = { ...grid, nx: 1, ny: 1, x0: x - grid.dx / 2, y0: y - grid.dy / 2 };
  return moveOverOpenCells(field, valueAt, (values) => interpolateOnto(values, grid, point, periodic, 2))[0];
}

export function periodicAxes(config: AnyConfig): boolean[] {
  return [0, 1].map((axis) => isPeriodic(config, axis));
}

/** All that a measure may be taken from. Another solver's table has no statistics and no steps. */
export interface Evidence extends Partial<Pick<AnySolution, "statistics" | "steps">> {
  field: Sampled;
  config: AnyConfig;
  /** Where the run may not have started from the initial state at its points. */
  initialAt?: StateAt;
  /** What it is known to have started from, in place of both. */
  startedFrom?: StateAt;
  errors?: Record<string, Norms>;
  /** From the mesh four times as coarse to the one twice as coarse, and from that to this. */
  differences?: Record<string, Norms>[];
}

/** Takes measures, each of them once. NaN stands for what cannot be known or is not finite, and fails any expectation. */
export function measurer(evidence: Evidence): (measure: Measure) => number {
  const taken = new Map<Measure, number>();
  return function take(measure): number {
    if (!taken.has(measure)) {
      const value = measure.kind === "derived"
        ? measure.evaluate(measure.parts.map(take), evidence.field)
        : takePlain(measure, evidence);
      // JSON has no infinity, and stored results must give the same verdict.
      taken.set(measure, Number.isFinite(value) ? value : NaN);
    }
    return taken.get(measure)!;
  };
}

function takePlain(measure: PlainMeasure, evidence: Evidence): number {
  const { config, field, field: { grid }, initialAt, statistics, steps = NaN, errors, differences } = evidence;
  switch (measure.kind) {
    case "l1":
    case "l2":
    case "linf":
      return errors?.[measure.variable]?.[measure.kind] ?? NaN;
    case "runge":
    case "runge_rate": {
      const [coarse = NaN, fine = NaN] = differences?.map((each) => each[measure.variable].l1) ?? [];
      return rungeEstimate(coarse, fine)[measure.kind === "runge" ? "error" : "rate"];
    }
    case "min":
      return extremeOf(measure.formula, field, -1);
    case "max":
      return extremeOf(measure.formula, field, 1);
    case "mean":
      return sumOf(measure.formula, field) / sumOf(() => () => 1, field);
    case "total":
      return sumOf(measure.formula, field) * cellVolume(grid);
    case "variation":
      return variationOf(measure.formula, field);
    case "at":
      return valueAtPoint(measure.formula, field, measure.point, periodicAxes(config));
    case "drift":
      if (evidence.startedFrom) return driftOf(config, field, evidence.startedFrom)[measure.quantity];
      // Finite-volume codes start from averages or from the values at the centres, and either may conserve.
      return Math.min(
        ...[...new Set([undefined, initialAt])].map((at) => driftOf(config, field, at)[measure.quantity]),
      );
    case "asymmetry":
      return grid.nx === grid.ny || measure.mirror !== "diagonal"
        ? asymmetryOf(field, quantityWith(config.law.variables, config.law.headline), measure.mirror)
        : NaN;
    case "final":
    case "peak":
    case "average":
      return statistics?.[measure.kind === "average" ? "mean" : measure.kind][measure.share] ?? NaN;
    case "repairs":
      return statistics ? totalRepairs(statistics.repairs) : NaN;
    case "steps":
      return steps;
    case "time":
      return field.time;
  }
}
