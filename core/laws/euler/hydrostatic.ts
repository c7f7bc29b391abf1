/** Continues a gas's stratification through the walls that gravity pulls across (docs/method.md, "Walls"). */
import { gravityOf, startsAtOrigin } from "../../config.ts";
import { centreX, centreY, type Grid } from "../../mesh/grid.ts";
import type { Addressing, AnyConfig, ImageVisitor, StratifiedWalls } from "../law.ts";
import { internalEnergyOf, soundOf, storedPressure } from "./gas.ts";

/** The ghost cells behind one face of a wall. */
interface Column {
  /** The cell inside the wall. */
  inside: number;
  /** From a cell to the next one further out. */
  outward: number;
  axis: number;
  layers: number;
  /** The cells from there to the opposite side of the domain. */
  cells: number;
  /** The largest g Δx outward, and the share of it at each half cell from the innermost cell to the outermost image. */
  drop: number;
  shares: number[];
}

/** The largest change of ln p from cell to cell. A grid resolves nothing steeper, and the ghost cells would overflow. */
const STEEPEST = 1;
/** The most that a ghost cell may be warmer or colder than its mirror image, as a factor. */
const WARMEST = 10;
/** Gravity at a wall that is below this share of its value half a cell away is the round-off of 0. */
const VANISHING = 1e-12;

function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

/** The change of T from cell to cell at the wall, from the two changes inside. It is 0 beside a jump or an extremum. */
function slopeAtWall(near: number, far: number): number {
  const atWall = 2 * near - far;
  return clamp(0, Math.min(atWall, 2 * near, 2 * far), Math.max(atWall, 2 * near, 2 * far));
}

/**
 * The change of ln p along a cell's length, over which T goes linearly from `a` to `b`: ∫ g/T dx by Simpson's rule. Its
 * middle lies `place` half cells outside the wall.
 */
function rise({ drop, shares }: Column, place: number, a: number, b: number): number {
  const middle = (shares.length - 1) / 2 + place;
  const mean = shares[middle - 1] / a + 8 * shares[middle] / (a + b) + shares[middle + 1] / b;
  return clamp(drop * mean / 6, -STEEPEST, STEEPEST);
}

export class HydrostaticWalls implements StratifiedWalls {
  /** By the cell inside, for each axis and direction. */
  readonly #columns = new Map<string, Column>();

  constructor(readonly layout: Addressing, readonly config: AnyConfig, readonly grid: Grid, readonly gamma: number) {}

  clear(): void {
    this.#columns.clear();
  }

  /** Gravity along an axis, so many half cells outside the wall that cell (i, j) has in a direction along it. */
  #pull(i: number, j: number, axis: number, direction: number, place: number): number {
    const shift = direction * (place + 1) / 2;
    const [x, y] = [centreX(this.grid, axis === 0 ? i + shift : i), centreY(this.grid, axis === 0 ? j : j + shift)];
    return gravityOf(this.config, x, y)[axis];
  }

  isPulled(i: number, j: number, axis: number, direction: number): boolean {
    if (i === 0 && direction < 0 && startsAtOrigin(this.config)) return false;
    const [atWall, inside] = [0, -1].map((place) => Math.abs(this.#pull(i, j, axis, direction, place)));
    return atWall > VANISHING * inside && atWall < Infinity;
  }

  add(i: number, j: number, axis: number, direction: number, layer: number): void {
    const key = `${i} ${j} ${axis} ${direction}`;
    const column = this.#columns.get(key) ?? this.#emptyColumn(i, j, axis, direction);
    if (layer === column.layers + 1) this.#columns.set(key, { ...column, layers: layer });
  }

  #emptyColumn(i: number, j: number, axis: number, direction: number): Column {
    const { layout, grid } = this, furthest = 2 * layout.ghosts - 1;
    const pulls = Array.from({ length: 2 * furthest + 1 }, (_, k) => {
      const pull = this.#pull(i, j, axis, direction, k - furthest);
      // Its formula need not hold outside the gas.
      return Number.isFinite(pull) ? pull : this.#pull(i, j, axis, direction, 0);
    });
    const strongest = pulls.reduce((a, b) => Math.abs(b) > Math.abs(a) ? b : a);
    const [index, count, spacing] = axis === 0 ? [i, grid.nx, grid.dx] : [j, grid.ny, grid.dy];
    return {
      inside: layout.cell(i, j),
      outward: direction * layout.stride(axis),
      axis,
      layers: 0,
      cells: direction > 0 ? index + 1 : count - index,
      drop: direction * (strongest * spacing),
      shares: pulls.map((pull) => pull / strongest),
    };
  }

  apply(doubles: Float64Array, state: number): void {
    if (this.#columns.size === 0) return;
    const { fieldSize, variables } = this.layout;
    this.forEachImage(doubles, state, (_, ghost, denser, warmer) => {
      for (let k = 0; k < variables; k++) doubles[ghost + k * fieldSize] *= denser;
      doubles[ghost + (variables - 1) * fieldSize] += internalEnergyOf(doubles[ghost] * warmer, this.gamma);
    });
  }

  forEachImage(doubles: Float64Array, state: number, visit: ImageVisitor): void {
    for (const column of this.#columns.values()) this.#continue(doubles, state + column.inside, column, visit);
  }

  forEachImageSpeed(
    doubles: Float64Array,
    state: number,
    visit: (axis: number, sound: number, speed: number) => void,
  ): void {
    this.forEachImage(doubles, state, (cell, _ghost, _denser, warmer) => {
      const sound = soundOf(1, this.#temperature(doubles, cell) + warmer, this.gamma);
      for (let axis = 0; axis < this.grid.dimensions; axis++) {
        visit(axis, sound, Math.abs(doubles[cell + (1 + axis) * this.layout.fieldSize] / doubles[cell]));
      }
    });
  }

  /** p/ρ. */
  #temperature(doubles: Float64Array, cell: number): number {
    return storedPressure(doubles, cell, this.layout.fieldSize, this.layout.variables, this.gamma) / doubles[cell];
  }

  #continue(doubles: Float64Array, inside: number, column: Column, visit: ImageVisitor): void {
    const { outward, layers, cells } = column;
    // A solid ends the gas sooner, and its temperature is NaN.
    const temperatureAt = (depth: number) => this.#temperature(doubles, inside - depth * outward);
    const first = temperatureAt(0), second = temperatureAt(1);
    const slope = cells < 3 ? 0 : slopeAtWall(first - second, second - temperatureAt(2)) || 0;

    // Each layer lengthens the path from a cell to its image at both ends.
    for (let depth = 0, logRatio = 0, lastInner = 0, lastOuter = 0; depth < Math.min(layers, cells); depth++) {
      const inner = temperatureAt(depth);
      if (Number.isNaN(inner)) return;
      const outer = clamp(inner + (2 * depth + 1) * slope, inner / WARMEST, inner * WARMEST);
      logRatio += depth === 0
        ? rise(column, 0, inner, outer)
        : rise(column, -2 * depth, inner, lastInner) + rise(column, 2 * depth, lastOuter, outer);
      const denser = Math.exp(logRatio) * inner / outer;
      visit(inside - depth * outward, inside + (depth + 1) * outward, denser, outer - inner, column);
      lastInner = inner;
      lastOuter = outer;
    }
  }
}
