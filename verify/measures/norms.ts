/** Sums and norms over a grid. L1 = Σ|e| Δx Δy, L2 = √(Σe² Δx Δy), L∞ = max|e|, over the open cells and by their true volume. */
import type { AnyFlow, Law } from "../../core/laws/law.ts";
import { sizeOf } from "../../core/laws/states.ts";
import { namesOf } from "../../core/laws/vocabulary.ts";
import { type AnyField, cellStates, forEachOpenCell } from "../../core/mesh/field.ts";
import { cellVolume, type Grid } from "../../core/mesh/grid.ts";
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
export type Tabulated = AnyField & { isRadial?: boolean };

/** An exact solution is sampled at the points; a reference is averaged over the cells around them. */
export type Truth = AnyFlow | Tabulated;

/** One that was made for these very points is taken as it is. */
function onPoints(truth: Tabulated, name: string, { grid, uneven }: Points): Float64Array {
  return truth.grid === grid ? truth.values[name].slice() : averageField(truth, name, grid, uneven?.edges);
}

/** The truth at each point, for those of the `wanted` variables that it has. */
export function truthOnPoints(field: Sampled, truth: Truth, wanted: string[]): Record<string, Float64Array> {
  if (typeof truth !== "function") {
    const known = wanted.filter((name) => Object.hasOwn(truth.values, name));
    return Object.fromEntries(known.map((name) => [name, onPoints(truth, name, field)]));
  }
  const columns = wanted.map(() => new Float64Array(field.grid.nx * field.grid.ny));
  forEachPoint(field, (cell, x, y) => {
    const state = truth(x, y, field.time);
    for (let k = 0; k < wanted.length; k++) columns[k][cell] = state[wanted[k]] ?? 0;
  });
  return Object.fromEntries(wanted.map((name, k) => [name, columns[k]]));
}

/** Of the field's variables, those that the truth has. */
export function errorsOf(field: Sampled, truth: Truth): Record<string, Norms> {
  const { grid, time } = field, wanted = Object.keys(field.values);
  if (typeof truth !== "function") {
    return Object.fromEntries(
      wanted.filter((name) => Object.hasOwn(truth.values, name)).map((name) => {
        const [own, averaged] = [field.values[name], onPoints(truth, name, field)];
        // On the reference's mesh, a solid may fill a cell that is open on this one.
        const errorAt = (cell: number) => Number.isNaN(averaged[cell]) ? 0 : own[cell] - averaged[cell];
        return [name, normsOf(field, errorAt)];
      }),
    );
  }
  const sums = wanted.map(() => new NormSum()), columns = wanted.map((name) => field.values[name]);
  forEachPoint(field, (cell, x, y, volume) => {
    const state = truth(x, y, time);
    for (let k = 0; k < sums.length; k++) sums[k].add(columns[k][cell] - (state[wanted[k]] ?? 0), volume);
  });
  return Object.fromEntries(wanted.map((name, k) => [name, sums[k].on(grid)]));
}

/** For each cell, with its sign. */
export function signedErrors(field: AnyField, truth: Truth, name: string): Float64Array {
  const own = field.values[name];
  const errors = typeof truth === "function" ? new Float64Array(own.length).fill(NaN) : onPoints(truth, name, field);
  forEachOpenCell(field, (cell, x, y) => {
    errors[cell] = typeof truth === "function"
      ? own[cell] - truth(x, y, field.time)[name]!
      : own[cell] - errors[cell] || 0;
  });
  return errors;
}

/** Half of the digits. Round-off stays far below it, and any fault of a formula far above. */
export const ROUND_OFF = Math.sqrt(Number.EPSILON);

export function mapNorms(compute: (norm: keyof Norms) => number): Norms {
  return { l1: compute("l1"), l2: compute("l2"), linf: compute("linf") };
}

/**
 * The error that round-off alone can give: one rounding in each step, adding up like a random walk, times four.
 * The roundings of very short steps are correlated, and reach nearly three times the walk.
 */
export function relativeRoundOff(steps: number): number {
  return 4 * Number.EPSILON * Math.sqrt(steps + 1);
}

export function roundOffFloor(law: Law, field: AnyField, steps: number): Record<string, Norms> {
  const [roundings, stateAt] = [relativeRoundOff(steps), cellStates(field)];
  return Object.fromEntries(law.variables.flatMap((quantity) => {
    const size = normsOf(field, (cell) => sizeOf(law, quantity, stateAt(cell)));
    return namesOf([quantity], field.grid.dimensions).map((name) => [name, mapNorms((norm) => roundings * size[norm])]);
  }));
}
