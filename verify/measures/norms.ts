/** Sums and norms over a grid. L1 = Σ|e| Δx Δy, L2 = √(Σe² Δx Δy), L∞ = max|e|. */
import type { Flow } from "../../core/config.ts";
import { cellVolume, type Field, forEachCell, type Grid, type Variable, variablesOf } from "../../core/mesh/grid.ts";
import type { Norms } from "../result_schemas.ts";
import { averageOnto } from "./resample.ts";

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

export function normsOf(grid: Grid, valueAt: (cell: number) => number, weightAt?: (cell: number) => number): Norms {
  const sum = new NormSum();
  for (let cell = 0; cell < grid.nx * grid.ny; cell++) sum.add(valueAt(cell), weightAt?.(cell));
  return sum.on(grid);
}

/** An exact solution is sampled at the points; a reference is averaged over the cells around them. */
export type Truth = Flow | Field;

export function errorsOf(
  field: Field,
  truth: Truth,
  variables: Variable[] = variablesOf(field.grid.dimensions),
  weightAt?: (cell: number) => number,
): Record<string, Norms> {
  const { grid, time } = field;
  if (typeof truth !== "function") {
    return Object.fromEntries(variables.map((name) => {
      const averaged = averageOnto(truth[name], truth.grid, grid);
      return [name, normsOf(grid, (cell) => field[name][cell] - averaged[cell], weightAt)];
    }));
  }
  const sums = variables.map(() => new NormSum());
  forEachCell(grid, (cell, x, y) => {
    const gas = truth(x, y, time);
    for (let k = 0; k < sums.length; k++) {
      sums[k].add(field[variables[k]][cell] - (gas[variables[k]] ?? 0), weightAt?.(cell));
    }
  });
  return Object.fromEntries(variables.map((name, k) => [name, sums[k].on(grid)]));
}

export function mapNorms(compute: (norm: keyof Norms) => number): Norms {
  return { l1: compute("l1"), l2: compute("l2"), linf: compute("linf") };
}

/**
 * The error that round-off alone can give: one rounding in each step, adding up like a random walk, times four.
 * The roundings of very short steps are correlated, and reach nearly three times the walk.
 */
export function roundOffFloor({ grid, rho, u, v, p }: Field, steps: number): Record<string, Norms> {
  const speed = normsOf(grid, (cell) => Math.abs(u[cell]) + Math.abs(v[cell]) + Math.sqrt(p[cell] / rho[cell]));
  const sizes = { rho: normsOf(grid, (cell) => rho[cell]), u: speed, v: speed, p: normsOf(grid, (cell) => p[cell]) };
  const roundings = 4 * Number.EPSILON * Math.sqrt(steps + 1);
  return Object.fromEntries(
    variablesOf(grid.dimensions).map((name) => [name, mapNorms((norm) => roundings * sizes[name][norm])]),
  );
}
