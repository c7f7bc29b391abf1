/** The uniform mesh along one axis that a table's coordinates come closest to. */
import { isPeriodic } from "../core/config.ts";
import type { Setup } from "./table.ts";

/** How far a point may lie from its place, in cells: room for coordinates printed with few digits. */
export const SLACK = 0.1;

export interface Lattice {
  cells: number;
  spacing: number;
  nodes: boolean;
  first: number;
  count: number;
  /** The range of the coordinates. */
  least: number;
  most: number;
}

/** The mean spacing of the distinct coordinates, counting a gap of several as several. */
export function spacingOf(coordinates: Float64Array): number {
  const sorted = coordinates.toSorted();
  const extent = sorted[sorted.length - 1] - sorted[0];
  // In place: `filter` would put every value on the heap.
  let count = 0;
  for (let k = 1; k < sorted.length; k++) {
    const gap = sorted[k] - sorted[k - 1];
    if (gap > 1e-2 * extent / sorted.length) sorted[count++] = gap;
  }
  const gaps = sorted.subarray(0, count).sort();
  return extent / gaps.reduce((total, gap) => total + Math.round(gap / gaps[(gaps.length - 1) >> 1]), 0);
}

export function latticeOf(coordinates: Float64Array, config: Setup, axis: number): Lattice {
  const [low, high] = config.domain[axis];
  const least = coordinates.reduce((a, b) => Math.min(a, b)), most = coordinates.reduce((a, b) => Math.max(a, b));
  const cells = Math.max(1, Math.round((high - low) / spacingOf(coordinates)) || 1);
  const spacing = (high - low) / cells;
  const offset = (least - low) / spacing;
  const nodes = Math.abs(offset - Math.round(offset)) < 0.25;
  let first = nodes ? low : low + spacing / 2;
  let count = nodes ? cells + 1 : cells;
  // On a periodic domain the two end nodes are one point, and either may be left out.
  if (nodes && isPeriodic(config, axis) && most - least < high - low - spacing / 2) {
    count--;
    if (least > low + spacing / 2) first += spacing;
  }
  return { cells, spacing, nodes, first, count, least, most };
}

/** −1 for a value that is no point of the lattice. */
export function indexOn({ first, spacing, count }: Lattice, value: number): number {
  const place = (value - first) / spacing, index = Math.round(place);
  return index >= 0 && index < count && Math.abs(place - index) <= SLACK ? index : -1;
}
