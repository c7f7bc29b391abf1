/** Values around a cell, as an indicator reads them. */
import type { Vec } from "./vec.ts";

/** By their offsets along x and y. */
export type Patch = (i: number, j: number) => Vec;

/** The `width` values around the cell along an axis, in rising order of place. */
export function lineThrough(q: Patch, axis: number, width: number): Vec[] {
  return Array.from({ length: width }, (_, k) => k - (width - 1) / 2).map((k) => axis === 0 ? q(k, 0) : q(0, k));
}

export function neighbours(q: Patch, axis: number): [Vec, Vec] {
  return axis === 0 ? [q(-1, 0), q(1, 0)] : [q(0, -1), q(0, 1)];
}

export function bend(q: Patch, axis: number): Vec {
  const [low, high] = neighbours(q, axis);
  return high.add(low).sub(q(0, 0).add(q(0, 0)));
}
