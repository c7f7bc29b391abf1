/** Uneven points as means over the cells of a fine uniform grid, which is the form that a reference has. */
import { type AnyField, emptyField, SOLID_REGION } from "../core/mesh/field.ts";
import type { TableField } from "./fit_field.ts";

/** Enough for a jump to stay sharp on any mesh that a table can judge. */
const CELLS = { least: 2 ** 16, most: 2 ** 22, perPoint: 16 };

/** A cell's value holds all over it. Between nodes the values run straight. */
export function evenedOut({ field, uneven, points }: Omit<TableField, "file">): AnyField {
  if (!uneven) return field;
  const { x, edges } = uneven, { x0 } = field.grid, variables = Object.keys(field.values);
  const nx = Math.min(Math.max(CELLS.perPoint * x.length, CELLS.least), CELLS.most), dx = (edges.at(-1)! - x0) / nx;
  const fine = emptyField({ ...field.grid, nx, dx, dy: dx }, field.time, variables), covered = new Float64Array(nx);
  const isOpen = (point: number) => point in x && field.region[point] !== SOLID_REGION;

  /** Adds the stretch on which the values run from those of `point` towards those of `towards`. */
  function add(from: number, to: number, point: number, towards: number): void {
    const run = points === "nodes" && isOpen(towards) ? x[towards] - x[point] : 0;
    for (let cell = Math.max(Math.floor((from - x0) / dx), 0); cell < nx && x0 + cell * dx < to; cell++) {
      const left = Math.max(from, x0 + cell * dx), right = Math.min(to, x0 + (cell + 1) * dx);
      if (right <= left) continue;
      const share = run && ((left + right) / 2 - x[point]) / run;
      covered[cell] += right - left;
      for (const name of variables) {
        const values = field.values[name], rise = run && values[towards] - values[point];
        fine.values[name][cell] += (right - left) * (values[point] + share * rise);
      }
    }
  }
  x.forEach((place, point) => {
    if (!isOpen(point)) return;
    add(edges[point], place, point, point - 1);
    add(place, edges[point + 1], point, point + 1);
  });
  covered.forEach((length, cell) => {
    for (const name of variables) fine.values[name][cell] /= length;
    if (length === 0) fine.region[cell] = SOLID_REGION;
  });
  return fine;
}
