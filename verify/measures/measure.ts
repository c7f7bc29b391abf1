/** Takes the language's measures on a finished run. */
import { type Config, type Gas, isPeriodic } from "../../core/config.ts";
import { areaAt, cellVolume, type Field, SOLID_REGION } from "../../core/mesh/grid.ts";
import type { Solution } from "../../core/stepping/solve.ts";
import { totalRepairs } from "../../core/stepping/statistics.ts";
import type { CellFormula, Measure, PlainMeasure } from "../../dsl/blocks/measures.ts";
import type { Norms } from "../result_schemas.ts";
import { rungeEstimate } from "./convergence.ts";
import { Sum } from "./norms.ts";
import { betweenPoints, forEachPoint, type Sampled } from "./points.ts";
import { interpolateOnto, moveOverGas } from "./resample.ts";

type GasAt = (cell: number, x: number, y: number) => Gas;

/** Mass, the two momenta and energy; then the momentum that the fastest wave would carry, as a scale. */
function totals(field: Sampled, gamma: number, gasAt: GasAt): number[] {
  const sums = [0, 1, 2, 3, 4].map(() => new Sum());
  forEachPoint(field, (cell, x, y, area) => {
    const { rho, u = 0, v = 0, p } = gasAt(cell, x, y);
    sums[0].add(area * rho);
    sums[1].add(area * rho * u);
    sums[2].add(area * rho * v);
    sums[3].add(area * (p / (gamma - 1) + rho * (u * u + v * v) / 2));
    sums[4].add(area * rho * (Math.hypot(u, v) + Math.sqrt(gamma * p / rho)));
  });
  return sums.map(({ value }) => value);
}

/** The relative change of each conserved total since t = 0. */
export function driftOf(
  config: Config,
  field: Sampled,
  initialAt: GasAt = (_, x, y) => config.initial(x, y, 0),
): Record<"mass" | "momentum" | "energy", number> {
  const { rho, u, v, p } = field;
  const before = totals(field, config.gamma, initialAt);
  const after = totals(field, config.gamma, (cell) => ({ rho: rho[cell], u: u[cell], v: v[cell], p: p[cell] }));
  const change = (k: number) => Math.abs(after[k] - before[k]);
  return {
    mass: change(0) / before[0],
    momentum: Math.max(change(1), change(2)) / before[4],
    energy: change(3) / before[3],
  };
}

/** The largest difference between the density and its mirror image, over the largest density. A solid has density 0 here. */
export function asymmetryOf({ grid: { nx, ny }, rho }: Field, mirror: "x" | "y" | "diagonal"): number {
  const at = (cell: number) => rho[cell] || 0;
  let difference = 0, largest = 0;
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      const image = mirror === "x" ? j * nx + nx - 1 - i : mirror === "y" ? (ny - 1 - j) * nx + i : i * nx + j;
      difference = Math.max(difference, Math.abs(at(j * nx + i) - at(image)));
      largest = Math.max(largest, at(j * nx + i));
    }
  }
  return difference / largest;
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
  return moveOverGas(field, valueAt, (values) => interpolateOnto(values, grid, point, periodic, 2))[0];
}

export function periodicAxes(config: Config): boolean[] {
  return [0, 1].map((axis) => isPeriodic(config, axis));
}

/** All that a measure may be taken from. Another solver's table has no statistics and no steps. */
export interface Evidence extends Partial<Pick<Solution, "statistics" | "steps">> {
  field: Sampled;
  config: Config;
  /** Where the run did not start from the initial state at its points. */
  initialAt?: GasAt;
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
      // Finite-volume codes start from averages or from the values at the centres, and either may conserve.
      return Math.min(
        ...[...new Set([undefined, initialAt])].map((at) => driftOf(config, field, at)[measure.quantity]),
      );
    case "asymmetry":
      return grid.nx === grid.ny || measure.mirror !== "diagonal" ? asymmetryOf(field, measure.mirror) : NaN;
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
