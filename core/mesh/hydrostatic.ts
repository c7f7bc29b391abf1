/** Continues a gas's stratification through the walls that gravity pulls across (docs/method.md, "Walls"). */
import type { Layout } from "../engine/layout.ts";

/** The ghost cells behind one face of a wall. */
interface Column {
  /** The cell inside the wall. */
  inside: number;
  /** From a cell to the next one further out. */
  outward: number;
  axis: number;
  layers: number;
}

/** The largest change of ln p from cell to cell. A grid resolves nothing steeper, and the ghost cells would overflow. */
const STEEPEST = 1;
/** The most that a ghost cell may be warmer or colder than its mirror image, as a factor. */
const WARMEST = 10;

function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

/** The change of T from cell to cell at the wall, from the two changes inside. It is 0 beside a jump or an extremum. */
function slopeAtWall(near: number, far: number): number {
  const atWall = 2 * near - far;
  return clamp(0, Math.min(atWall, 2 * near, 2 * far), Math.max(atWall, 2 * near, 2 * far));
}

/** The change of ln p along a cell's length, over which T goes linearly from `a` to `b`: ∫ g/T dx by Simpson's rule. */
function rise(drop: number, a: number, b: number): number {
  return clamp(drop * (1 / a + 8 / (a + b) + 1 / b) / 6, -STEEPEST, STEEPEST);
}

export class HydrostaticWalls {
  /** By the cell inside, for each axis and direction. */
  readonly #columns = new Map<string, Column>();

  /** `drops` is g Δx along each axis. */
  constructor(readonly layout: Layout, readonly gamma: number, readonly drops: number[]) {}

  clear(): void {
    this.#columns.clear();
  }

  /** Takes in a wall's ghost cell, `layer` cells out from the cell `inside`. Inner layers come first. */
  add(inside: number, axis: number, direction: number, layer: number): void {
    const key = `${inside} ${axis} ${direction}`;
    const outward = direction * this.layout.stride(axis);
    const column = this.#columns.get(key) ?? { inside, outward, axis, layers: 0 };
    if (layer === column.layers + 1) this.#columns.set(key, { ...column, layers: layer });
  }

  /** Turns the mirror images in the ghost cells of a state into the continuation. */
  apply(doubles: Float64Array, state: number): void {
    for (const column of this.#columns.values()) this.#continue(doubles, state + column.inside, column);
  }

  /** p/ρ. */
  #temperature(doubles: Float64Array, cell: number): number {
    const { fieldSize, variables } = this.layout;
    const rho = doubles[cell], m = doubles[cell + fieldSize], n = variables === 4 ? doubles[cell + 2 * fieldSize] : 0;
    return (this.gamma - 1) * (doubles[cell + (variables - 1) * fieldSize] - 0.5 * (m * m + n * n) / rho) / rho;
  }

  #continue(doubles: Float64Array, inside: number, { outward, axis, layers }: Column): void {
    const { fieldSize, variables, shape } = this.layout;
    const cells = axis === 0 ? shape.nx : shape.ny;
    const drop = Math.sign(outward) * this.drops[axis];
    const temperatureAt = (depth: number) => this.#temperature(doubles, inside - depth * outward);
    const first = temperatureAt(0), second = temperatureAt(1);
    const slope = cells < 3 ? 0 : slopeAtWall(first - second, second - temperatureAt(2));

    // Each layer lengthens the path from a cell to its image at both ends.
    for (let depth = 0, logRatio = 0, lastInner = 0, lastOuter = 0; depth < Math.min(layers, cells); depth++) {
      const inner = temperatureAt(depth);
      const outer = clamp(inner + (2 * depth + 1) * slope, inner / WARMEST, inner * WARMEST);
      logRatio += depth === 0 ? rise(drop, inner, outer) : rise(drop, inner, lastInner) + rise(drop, lastOuter, outer);
      const denser = Math.exp(logRatio) * inner / outer;
      const ghost = inside + (depth + 1) * outward;
      for (let k = 0; k < variables; k++) doubles[ghost + k * fieldSize] *= denser;
      doubles[ghost + (variables - 1) * fieldSize] += doubles[ghost] * (outer - inner) / (this.gamma - 1);
      lastInner = inner;
      lastOuter = outer;
    }
  }
}
