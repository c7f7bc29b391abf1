/** Moves values from one grid to another, one axis at a time. */
import { type AnyField, forEachOpenCell, SOLID_REGION } from "../../core/mesh/field.ts";
import { type Grid, meanArea } from "../../core/mesh/grid.ts";

/** The source cells, and their weights, that make one target cell. */
type Stencil = [index: number, weight: number][];

/** An axis of a grid. */
interface Line {
  start: number;
  spacing: number;
  count: number;
}

function linesOf({ x0, y0, dx, dy, nx, ny }: Grid): Line[] {
  return [{ start: x0, spacing: dx, count: nx }, { start: y0, spacing: dy, count: ny }];
}

function transfer(
  values: Float64Array,
  from: Grid,
  to: Grid,
  stencilOf: (source: Line, target: Line, k: number, axis: number) => Stencil,
): Float64Array {
  const [sources, targets] = [linesOf(from), linesOf(to)];
  const [alongX, alongY] = targets.map((target, axis) =>
    Array.from(
      { length: target.count },
      (_, k): Stencil => axis < from.dimensions ? stencilOf(sources[axis], target, k, axis) : [[0, 1]],
    )
  );
  const result = new Float64Array(to.nx * to.ny);
  for (let j = 0; j < to.ny; j++) {
    for (const [row, rowWeight] of alongY[j]) {
      for (let i = 0; i < to.nx; i++) {
        let sum = 0;
        for (const [column, weight] of alongX[i]) sum += weight * values[row * from.nx + column];
        result[j * to.nx + i] += rowWeight * sum;
      }
    }
  }
  return result;
}

/**
 * The mean over each target cell, or over the part of it that the source covers. The ratio need not be whole.
 * In 1-D, `edges` makes the target's cells uneven.
 */
export function averageOnto(values: Float64Array, from: Grid, to: Grid, edges?: Float64Array): Float64Array {
  return transfer(values, from, to, (source, target, k) => {
    const [low, high] = [k, k + 1].map((edge) => edges?.[edge] ?? target.start + edge * target.spacing)
      .map((place) => Math.min(Math.max((place - source.start) / source.spacing, 0), source.count));
    const first = Math.floor(low);
    return Array.from({ length: Math.ceil(high) - first }, (_, n) => [
      first + n,
      (Math.min(high, first + n + 1) - Math.max(low, first + n)) / (high - low),
    ]);
  });
}

/** Applies a linear `move` to the values in the open cells alone, each with its weight. It is NaN where it meets only solid cells. */
export function moveOverOpenCells(
  field: AnyField,
  valueAt: (cell: number, x: number, y: number) => number,
  move: (values: Float64Array) => Float64Array,
  weightAt = (_x: number) => 1,
): Float64Array {
  const [values, weights] = [0, 1].map(() => new Float64Array(field.region.length));
  forEachOpenCell(field, (cell, x, y) => values[cell] = valueAt(cell, x, y) * (weights[cell] = weightAt(x)));
  const totals = move(weights);
  return move(values).map((value, k) => value / totals[k]);
}

/** The mean of a variable over what is open of each target cell, by its true volume. */
export function averageField(field: AnyField, name: string, to: Grid, edges?: Float64Array): Float64Array {
  const { grid } = field, move = (values: Float64Array) => averageOnto(values, grid, to, edges);
  if (!grid.geometry && !field.region.includes(SOLID_REGION)) return move(field.values[name]);
  return moveOverOpenCells(field, (cell) => field.values[name][cell], move, (x) => meanArea(grid, x));
}

/** Above the highest order of any scheme. Near a side that is not periodic the stencil is one-sided, and shorter. */
const POINTS = { periodic: 16, bounded: 12 };

/** Values at the target's cell centres, by Lagrange interpolation. */
export function interpolateOnto(
  values: Float64Array,
  from: Grid,
  to: Grid,
  periodic: boolean[],
  points?: number,
): Float64Array {
  return transfer(values, from, to, (source, target, k, axis) => {
    const place = (target.start + (k + 0.5) * target.spacing - source.start) / source.spacing - 0.5;
    const size = Math.min(points ?? (periodic[axis] ? POINTS.periodic : POINTS.bounded), source.count);
    const centred = Math.floor(place + 1 - size / 2);
    const first = periodic[axis] ? centred : Math.min(Math.max(centred, 0), source.count - size);
    const at = periodic[axis] ? place : Math.min(Math.max(place, 0), source.count - 1);
    const nodes = Array.from({ length: size }, (_, n) => first + n);
    return nodes.map((node) => [
      (node + source.count) % source.count,
      nodes.reduce((weight, other) => other === node ? weight : weight * (at - other) / (node - other), 1),
    ]);
  });
}
