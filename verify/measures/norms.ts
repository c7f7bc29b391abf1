/** Sums and norms over a grid. L1 = Σ|e| Δx Δy, L2 = √(Σe² Δx Δy), L∞ = max|e|, over the gas and by its true volume. */
import type { Flow } from "../../core/config.ts";
import { cellVolume, type Field, forEachGasCell, type Grid, type Variable, variablesOf } from "../../core/mesh/grid.ts";
import type { Norms } from "../result_schemas.ts";
import { forEachPoint, type Points, type Sampled } from "./points.ts";
import { averageField } from "./resample.ts";

/** Compensated, so that a drift of one part in 10¹⁵ is the solver's and not the sum's. */
export class Sum {
  #total = 0;
  #lost = 0;

  add(term: number): void {
    const next = this.#total + term;
    this.#lost += Math.abs(this.#total) >= Math.abs(term) ? this.#total - next + term : term - next + this.#total;
    this.#total = next;
  }

  get value(): number {
    return this.#total + this.#lost;
  }
}

class NormSum {
  #absolute = 0;
  #squares = 0;
  #largest = 0;

  add(error: number, weight = 1): void {
    this.#absolute += weight * Math.abs(error);
    this.#squares += weight * error * error;
    this.#largest = Math.max(this.#largest, Math.abs(error));
  }

  on(grid: Grid): Norms {
    return {
      l1: this.#absolute * cellVolume(grid),
      l2: Math.sqrt(this.#squares * cellVolume(grid)),
      linf: this.#largest,
    };
  }
}

export function normsOf(points: Points, valueAt: (cell: number) => number): Norms {
  const sum = new NormSum();
  forEachPoint(points, (cell, _x, _y, volume) => sum.add(valueAt(cell), volume));
  return sum.on(points.grid);
}

/** A reference, which may have only some of the variables. */
export type Tabulated = Field & { variables?: Variable[]; isRadial?: boolean };

/** An exact solution is sampled at the points; a reference is averaged over the cells around them. */
export type Truth = Flow | Tabulated;

/** One that was made for these very points is taken as it is. */
function onPoints(truth: Tabulated, name: Variable, { grid, uneven }: Points): Float64Array {
  return truth.grid === grid ? truth[name].slice() : averageField(truth, name, grid, uneven?.edges);
}

/** Of the `wanted` variables, those that the truth has. */
export function errorsOf(
  field: Sampled,
  truth: Truth,
  wanted: Variable[] = variablesOf(field.grid.dimensions),
): Record<string, Norms> {
  const { grid, time } = field;
  if (typeof truth !== "function") {
    return Object.fromEntries(
      wanted.filter((name) => truth.variables?.includes(name) ?? true).map((name) => {
        const averaged = onPoints(truth, name, field);
        // On the reference's mesh, a solid may fill a cell that holds gas on this one.
        const errorAt = (cell: number) => Number.isNaN(averaged[cell]) ? 0 : field[name][cell] - averaged[cell];
        return [name, normsOf(field, errorAt)];
      }),
    );
  }
  const sums = wanted.map(() => new NormSum());
  forEachPoint(field, (cell, x, y, volume) => {
    const gas = truth(x, y, time);
    for (let k = 0; k < sums.length; k++) sums[k].add(field[wanted[k]][cell] - (gas[wanted[k]] ?? 0), volume);
  });
  return Object.fromEntries(wanted.map((name, k) => [name, sums[k].on(grid)]));
}

/** For each cell, with its sign. */
export function densityErrors(field: Field, truth: Truth): Float64Array {
  const errors = typeof truth === "function"
    ? new Float64Array(field.rho.length).fill(NaN)
    : onPoints(truth, "rho", field);
  forEachGasCell(field, (cell, x, y) => {
    errors[cell] = typeof truth === "function"
      ? field.rho[cell] - truth(x, y, field.time).rho
      : field.rho[cell] - errors[cell] || 0;
  });
  return errors;
}

export function mapNorms(compute: (norm: keyof Norms) => number): Norms {
  return { l1: compute("l1"), l2: compute("l2"), linf: compute("linf") };
}

/**
 * The error that round-off alone can give: one rounding in each step, adding up like a random walk, times four.
 * The roundings of very short steps are correlated, and reach nearly three times the walk.
 */
export function roundOffFloor(field: Field, steps: number): Record<string, Norms> {
  const { grid, rho, u, v, p } = field;
  const speed = normsOf(field, (cell) => Math.abs(u[cell]) + Math.abs(v[cell]) + Math.sqrt(p[cell] / rho[cell]));
  const sizes = { rho: normsOf(field, (cell) => rho[cell]), u: speed, v: speed, p: normsOf(field, (cell) => p[cell]) };
  const roundings = 4 * Number.EPSILON * Math.sqrt(steps + 1);
  return Object.fromEntries(
    variablesOf(grid.dimensions).map((name) => [name, mapNorms((norm) => roundings * sizes[name][norm])]),
  );
}
