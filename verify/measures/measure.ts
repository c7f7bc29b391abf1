/** Takes the language's measures on a finished run. */
import { type Config, type Gas, isPeriodic } from "../../core/config.ts";
import { cellVolume, type Field, forEachCell, type Grid } from "../../core/mesh/grid.ts";
import type { Solution } from "../../core/stepping/solve.ts";
import { totalRepairs } from "../../core/stepping/statistics.ts";
import type { CellFormula, Measure } from "../../dsl/blocks/measures.ts";
import type { Norms } from "../result_schemas.ts";
import { Sum } from "./norms.ts";
import { interpolateOnto } from "./resample.ts";

/** Mass, the two momenta and energy; then the momentum that the fastest wave would carry, as a scale. */
function totals(grid: Grid, gamma: number, gasAt: (cell: number, x: number, y: number) => Gas): number[] {
  const sums = [0, 1, 2, 3, 4].map(() => new Sum());
  forEachCell(grid, (cell, x, y) => {
    const { rho, u = 0, v = 0, p } = gasAt(cell, x, y);
    sums[0].add(rho);
    sums[1].add(rho * u);
    sums[2].add(rho * v);
    sums[3].add(p / (gamma - 1) + rho * (u * u + v * v) / 2);
    sums[4].add(rho * (Math.hypot(u, v) + Math.sqrt(gamma * p / rho)));
  });
  return sums.map(({ value }) => value);
}

/** The relative change of each conserved total since t = 0. */
export function driftOf(config: Config, { grid, rho, u, v, p }: Field): Record<"mass" | "momentum" | "energy", number> {
  const before = totals(grid, config.gamma, (_, x, y) => config.initial(x, y, 0));
  const after = totals(grid, config.gamma, (cell) => ({ rho: rho[cell], u: u[cell], v: v[cell], p: p[cell] }));
  const change = (k: number) => Math.abs(after[k] - before[k]);
  return {
    mass: change(0) / before[0],
    momentum: Math.max(change(1), change(2)) / before[4],
    energy: change(3) / before[3],
  };
}

/** The largest difference between the density and its mirror image, over the largest density. */
export function asymmetryOf({ grid: { nx, ny }, rho }: Field, mirror: "x" | "y" | "diagonal"): number {
  let difference = 0, largest = 0;
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      const image = mirror === "x" ? j * nx + nx - 1 - i : mirror === "y" ? (ny - 1 - j) * nx + i : i * nx + j;
      difference = Math.max(difference, Math.abs(rho[j * nx + i] - rho[image]));
      largest = Math.max(largest, rho[j * nx + i]);
    }
  }
  return difference / largest;
}

function valuesOf(formula: CellFormula, field: Field): Float64Array {
  const values = new Float64Array(field.rho.length);
  const valueAt = formula(field);
  forEachCell(field.grid, (cell, x, y) => values[cell] = valueAt(cell, x, y));
  return values;
}

function extremeOf(formula: CellFormula, field: Field, sign: number): number {
  const valueAt = formula(field);
  let most = -Infinity;
  forEachCell(field.grid, (cell, x, y) => most = Math.max(most, sign * valueAt(cell, x, y)));
  return sign * most;
}

function sumOf(formula: CellFormula, field: Field): number {
  const [sum, valueAt] = [new Sum(), formula(field)];
  forEachCell(field.grid, (cell, x, y) => sum.add(valueAt(cell, x, y)));
  return sum.value;
}

/** ∫ (|∂q/∂x| + |∂q/∂y|), from the jumps between neighbours. It keeps one row of values. */
function variationOf(formula: CellFormula, field: Field): number {
  const { nx, dx, dy, dimensions } = field.grid;
  const [sum, valueAt, row] = [new Sum(), formula(field), new Float64Array(nx)];
  forEachCell(field.grid, (cell, x, y) => {
    const i = cell % nx, value = valueAt(cell, x, y);
    if (i > 0) sum.add(Math.abs(value - row[i - 1]) * (dimensions === 1 ? 1 : dy));
    if (cell >= nx) sum.add(Math.abs(value - row[i]) * dx);
    row[i] = value;
  });
  return sum.value;
}

export function periodicAxes(config: Config): boolean[] {
  return [0, 1].map((axis) => isPeriodic(config, axis));
}

/** NaN for what cannot be known, which fails any expectation. The Runge measures need several runs, and come later. */
export function takeMeasure(
  measure: Measure,
  config: Config,
  solution: Solution,
  errors?: Record<string, Norms>,
): number {
  const { field, field: { grid }, statistics } = solution;
  switch (measure.kind) {
    case "l1":
    case "l2":
    case "linf":
      return errors?.[measure.variable][measure.kind] ?? NaN;
    case "runge":
    case "runge_rate":
      return NaN;
    case "min":
      return extremeOf(measure.formula, field, -1);
    case "max":
      return extremeOf(measure.formula, field, 1);
    case "mean":
      return sumOf(measure.formula, field) / field.rho.length;
    case "total":
      return sumOf(measure.formula, field) * cellVolume(grid);
    case "variation":
      return variationOf(measure.formula, field);
    case "at": {
      const [x, y = 0] = measure.point;
      const point = { ...grid, nx: 1, ny: 1, x0: x - grid.dx / 2, y0: y - grid.dy / 2 };
      return interpolateOnto(valuesOf(measure.formula, field), grid, point, periodicAxes(config), 2)[0];
    }
    case "drift":
      return driftOf(config, field)[measure.quantity];
    case "asymmetry":
      return grid.nx === grid.ny || measure.mirror !== "diagonal" ? asymmetryOf(field, measure.mirror) : NaN;
    case "final":
    case "peak":
    case "average":
      return statistics[measure.kind === "average" ? "mean" : measure.kind][measure.share];
    case "repairs":
      return totalRepairs(statistics.repairs);
    case "steps":
      return solution.steps;
    case "time":
      return field.time;
  }
}
