/** Fields: a value of each variable in each cell of a grid. */
import { recordReader } from "../graph/scalar.ts";
import { forEachCell, type Grid } from "./grid.ts";

/** The solution at one time. Arrays hold one value for each cell, x fastest. A solid cell's values are NaN. */
export interface Field {
  /** Where the cells are. */
  grid: Grid;
  /** When the values hold. */
  time: number;
  /** Density. */
  rho: Float64Array;
  /** Velocity along x. */
  u: Float64Array;
  /** Velocity along y; zeros in 1-D. */
  v: Float64Array;
  /** Pressure. */
  p: Float64Array;
  /** 0 smooth, 1 rough, 2 contact, 3 solid. */
  region: Uint8Array;
}

/** The same for any law. The variables stand apart, since a law may call one `time` or `region`. */
export interface AnyField extends Pick<Field, "grid" | "time" | "region"> {
  /** In the law's order. Another solver's table may lack some. */
  values: Record<string, Float64Array>;
}

export const SOLID_REGION = 3;
/** In plots alone. In a field, a guard cell is smooth. */
export const GUARD_REGION = 4;

/** Visits the cells that are not solid, in storage order. */
export function forEachOpenCell(
  { grid, region }: Pick<AnyField, "grid" | "region">,
  visit: (cell: number, x: number, y: number) => void,
): void {
  forEachCell(grid, (cell, x, y) => region[cell] !== SOLID_REGION && visit(cell, x, y));
}

export function emptyField(grid: Grid, time: number, variables: string[]): AnyField {
  const size = grid.nx * grid.ny;
  const values = Object.fromEntries(variables.map((name) => [name, new Float64Array(size)]));
  return { grid, time, values, region: new Uint8Array(size) };
}

/** Gives each cell's variables by name. */
export function cellStates({ values }: Pick<AnyField, "values">): (cell: number) => Record<string, number> {
  return recordReader(values);
}
