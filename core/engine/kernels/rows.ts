/** How kernels address the arrays of the layout. */
import { DoubleRow, type Int, type Statement, uniform } from "../../graph/kernel.ts";
import { once, type Vec, vec } from "../../graph/vec.ts";
import type { Conserved } from "../../laws/formulas.ts";
import type { Given } from "../../graph/steps.ts";
import { FACE_BLOCK, type Layout, PARAMETER_PLACES, type Ring, UNIFORM } from "../layout.ts";

export function parameter(name: keyof typeof UNIFORM, axis = 0): Vec {
  return uniform(8 * (UNIFORM[name] + axis));
}

/** A user's function, with what it may read at a face across an axis. */
export function across<Code>(axis: number, code: Code | undefined): Given<Code> | undefined {
  return code &&
    { ...code, given: [parameter("spacing", axis), ...PARAMETER_PLACES.map((place) => uniform(8 * place))] };
}

/** The column and the line of the cell that lies `offset` cells along an axis. */
export function along(axis: number, offset: number): [number, number] {
  return axis === 0 ? [offset, 0] : [0, offset];
}

/** The conserved state at an offset from the current cell, along one axis. */
export function stateAt(layout: Layout, address: Int, axis = 0): (offset: number) => Conserved {
  const row = new DoubleRow(address);
  return once((offset) => Array.from({ length: layout.variables }, (_, k) => row.at(...along(axis, offset), k)));
}

/** x, y and t of the current cell, as far as the law's source reads them. `terms` is the cell's address among those fields. */
export function placeAt({ axes, term }: Layout, terms: Int): Vec[] {
  const [x, y = vec(0)] = axes.map((axis) => new DoubleRow(terms).at(0, 0, term.place + axis));
  return [x, y, parameter("time")];
}

/**
 * The updates and the point fluxes touch each cell first, and do too little arithmetic to hide the wait for it. So a kernel
 * across x asks for the cells that they will need next. `startLine` is the first row of the step's start that is still unread.
 */
export function fetchAhead(
  layout: Layout,
  address: Record<"state" | "start" | "next", Int>,
  variable: number,
  startLine = 0,
): Statement[] {
  const lines = [["state", rowsAhead(layout)], ["next", 0], ["start", startLine]] as const;
  return layout.axes.length === 1
    ? []
    : lines.map(([name, line]) => new DoubleRow(address[name]).prefetch(line, variable));
}

/** From the row that is being updated to one that the next block of faces across y reads first. */
export function rowsAhead({ reach, stencil, method }: Layout): number {
  return method.limits === "all" && !method.pointReach ? stencil + 1 : reach + FACE_BLOCK;
}

/** One row of a ring: several arrays side by side. */
export interface RingRow {
  at(array: number, i: number): Vec;
  set(array: number, value: Vec): Statement;
}

/**
 * The rows of a ring, by their offset from row number `row`. If that is a multiple of `block`, the rows of each block
 * share one pointer, which spares registers.
 */
export function ringRows(ring: Ring, start: Int, row: Int, block = 1): (j: number) => RingRow {
  const pointer = once((first) =>
    new DoubleRow(start.plus(row.plus(first + ring.depth).modulo(ring.depth).times(8 * ring.rowSize)))
  );
  return (j) => {
    const first = Math.floor(j / block) * block;
    const offset = (array: number) => (j - first) * ring.rowSize + array * ring.pitch;
    return {
      at: (array, i) => pointer(first).at(offset(array) + i),
      set: (array, value) => pointer(first).set(offset(array), value),
    };
  };
}
