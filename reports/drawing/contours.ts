/** Contour lines through the centres of a field's cells. */
// @ts-types="npm:@types/d3-contour@3.0.6"
import { contours } from "d3-contour";
import { extentOf, type Interval, type Point } from "./figures.ts";

/** Squares along a tile's side. The library's time grows as the square of a tile's loops, and noise has very many. */
const TILE = 32;

/** Evenly spaced. The ends of a range that was chosen are levels, as in the literature; a field's own extremes enclose nothing. */
export function levelsOf(count: number, [low, high]: Interval, isChosen: boolean): number[] {
  const skipped = isChosen && count > 1 ? 0 : 1;
  const levels = Array.from(
    { length: count },
    (_, k) => low + (high - low) * (k + skipped) / (count - 1 + 2 * skipped),
  );
  return levels.map((level) => Math.abs(level) < 1e-14 * (high - low) ? 0 : level);
}

/** For each cell, how many of the levels it reaches. A solid cell has −1. */
export function bandsOf(values: Float64Array, levels: number[]): Int16Array {
  const rising = levels.toSorted((a, b) => a - b), bands = new Int16Array(values.length);
  for (let cell = 0, band = 0; cell < values.length; cell++) {
    while (rising[band] <= values[cell]) band++;
    while (rising[band - 1] > values[cell]) band--;
    bands[cell] = Number.isNaN(values[cell]) ? -1 : band;
  }
  return bands;
}

/** How many contours pass between a cell and its neighbours to the right and above. */
export function crossingsAt(bands: Int16Array, nx: number, cell: number): number {
  const towards = (other: number) => bands[cell] >= 0 && bands[other] >= 0 ? Math.abs(bands[other] - bands[cell]) : 0;
  return towards(cell + nx) + ((cell + 1) % nx === 0 ? 0 : towards(cell + 1));
}

/** The number of points that `contourLines` would give, or nearly so. */
export function crossingsIn(bands: Int16Array, nx: number, [[i0, j0], [i1, j1]]: Point[]): number {
  let total = 0;
  for (let j = j0; j <= j1; j++) for (let i = i0; i <= i1; i++) total += crossingsAt(bands, nx, j * nx + i);
  return total;
}

/** Whether the 4 × 4 cells around a square lie clearly on both sides of a level. */
function passesLevel(values: Float64Array, nx: number, [i, j]: Point, level: number, tolerance: number): boolean {
  let [isAbove, isBelow] = [false, false];
  for (let row = Math.max(j - 1, 0); row <= j + 2; row++) {
    for (let column = Math.max(i - 1, 0); column <= Math.min(i + 2, nx - 1); column++) {
      isAbove ||= values[row * nx + column] >= level + tolerance;
      isBelow ||= values[row * nx + column] <= level - tolerance;
    }
  }
  return isAbove && isBelow;
}

/** The library closes each line along the sides and the solids. Those pieces are no contours, nor are those that `isReal` refuses. */
function openPieces(ring: number[][], tile: number[], width: number, isReal: (square: Point) => boolean): Point[][] {
  const pieces: Point[][] = [];
  for (let k = 1, isDrawing = false; k < ring.length; k++) {
    const [from, to] = [ring[k - 1], ring[k]] as Point[];
    const [i, j] = [0, 1].map((axis) => Math.floor((from[axis] + to[axis]) / 2 - 0.5));
    const isOpen = i >= 0 && i < width - 1 &&
      [0, 1, width, width + 1].every((corner) => Number.isFinite(tile[j * width + i + corner])) && isReal([i, j]);
    if (isOpen && isDrawing) pieces.at(-1)!.push(to);
    else if (isOpen) pieces.push([from, to]);
    isDrawing = isOpen;
  }
  return pieces;
}

/**
 * In the cells from `first` to `last`. A point is in units of cells, from the field's lower left corner. Gas that lies
 * within `tolerance` of a level has no line, since round-off would decide where it goes.
 */
export function contourLines(
  values: Float64Array,
  nx: number,
  [first, last]: Point[],
  levels: number[],
  tolerance = 0,
): Point[][] {
  const lines: Point[][] = [];
  for (let j0 = first[1]; j0 < last[1]; j0 += TILE) {
    for (let i0 = first[0]; i0 < last[0]; i0 += TILE) {
      const [width, height] = [last[0] - i0, last[1] - j0].map((left) => Math.min(left, TILE) + 1);
      const tile: number[] = [];
      for (let j = j0; j < j0 + height; j++) tile.push(...values.subarray(j * nx + i0, j * nx + i0 + width));
      const [low, high] = extentOf(tile), { contour } = contours().size([width, height]);
      for (const level of levels.filter((level) => level > low && level <= high)) {
        const isReal = ([i, j]: Point) => passesLevel(values, nx, [i0 + i, j0 + j], level, tolerance);
        const rings = contour(tile, level).coordinates.flat();
        for (const piece of rings.flatMap((ring) => openPieces(ring, tile, width, isReal))) {
          lines.push(piece.map(([i, j]) => [i0 + i, j0 + j]));
        }
      }
    }
  }
  return lines;
}
