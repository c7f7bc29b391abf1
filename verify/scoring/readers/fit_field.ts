/** Fits the points of a table to a uniform mesh of a problem's domain, and its columns to primitive variables. */
import { type Config, isPeriodic, isRadial } from "../../../core/config.ts";
import {
  brief,
  centreX,
  centreY,
  describePlace,
  emptyField,
  type Field,
  forEachCell,
  type Grid,
  SOLID_REGION,
  type Variable,
} from "../../../core/mesh/grid.ts";
import { meshFlaw } from "../../../core/mesh/mesh_flaws.ts";
import { Mistake, type Source } from "../../../dsl/diagnostics.ts";
import { normaliseLines } from "../../../dsl/syntax/decode.ts";
import type { ColumnMap } from "./find_columns.ts";
import { type LongSource, placeOfLine, TableErrors } from "./lines.ts";
import { readTable, type Table } from "./read_table.ts";

export interface TableField {
  file: string;
  /** What the file was taken for, such as "text table". */
  format: string;
  /** The time that the file states, and how far from it the true one may lie, given the digits it is stated with. */
  stated?: { time: number; within: number };
  columns: ColumnMap;
  /** Its grid is centred on the points, so with nodes it overhangs the domain by half a cell. */
  field: Field;
  variables: Variable[];
  /** The intervals between the domain's ends. */
  cells: number[];
  points: "cells" | "nodes";
  /**
   * For uneven points in 1-D: their places in order, and the ends of the stretch that each stands for, from one end of the
   * domain to the other. `field` then only lists the values, on a uniform grid of as many cells over the domain.
   */
  uneven?: { x: Float64Array; edges: Float64Array };
  /** The length or area that a point stands for, in cells of `field`: half for a node on the boundary. */
  weightAt(cell: number): number;
}

/** What a table must fit. */
export interface Setup extends Pick<Config, "domain" | "boundary" | "gamma" | "end" | "geometry"> {
  /** Only for a problem that has solid cells. A table may hold anything there, or leave them out. */
  solidOn?: (cells: number[]) => Config["solid"];
}

/** How far a point may lie from its place, in cells: room for coordinates printed with few digits. */
const SLACK = 0.1;

interface Axis {
  cells: number;
  spacing: number;
  nodes: boolean;
  first: number;
  count: number;
  indices: Int32Array;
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

function fitAxis({ values, lines }: Table, config: Setup, axis: number): Axis {
  const name = axis === 0 ? "x" : "y";
  const coordinates = values[name]!;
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
  const indices = lines.map((line, row) => {
    const value = coordinates[row], place = (value - first) / spacing, index = Math.round(place);
    if (index >= 0 && index < count && Math.abs(place - index) <= SLACK) return index;
    const why = value < low || value > high
      ? "lies outside it"
      : `is no ${nodes ? "node" : "cell centre"} of a uniform mesh of ${cells} cells`;
    const range = `${name} runs from ${brief(least)} to ${brief(most)}`;
    throw new Mistake(
      placeOfLine(line),
      `the mesh does not fit the domain [${low}, ${high}]: ${range}, and ${name} = ${brief(value)} ${why}`,
    );
  });
  return { cells, spacing, nodes, first, count, indices };
}

/** Primitive columns are taken as they are; what is missing is derived from conserved ones. */
function primitivesOf({ values }: Table, gamma: number): Partial<Record<Variable, Float64Array>> {
  const rho = values.rho!;
  const specific = (momentum?: Float64Array) => momentum?.map((m, k) => m / rho[k]);
  const [u, v] = [values.u ?? specific(values.mx), values.v ?? specific(values.my)];
  const kinetic = (k: number) => rho[k] * (u![k] ** 2 + (v?.[k] ?? 0) ** 2) / 2;
  const p = values.p ?? values.energy?.map((energy, k) => (gamma - 1) * (energy - kinetic(k)));
  return { rho, ...u && { u }, ...v && { v }, ...p && { p } };
}

/** Apart from `place`, so that the closure does not keep the table alive. */
function trapezoidWeights({ nx, ny }: Grid, [alongX, alongY = 1]: number[]): TableField["weightAt"] {
  const weight = (index: number, count: number, cells: number) =>
    count > cells && (index === 0 || index === cells) ? 0.5 : 1;
  return (cell) => weight(cell % nx, nx, alongX) * weight(Math.floor(cell / nx), ny, alongY);
}

export function place(table: Table, config: Setup, errors: TableErrors): Omit<TableField, "file" | "format"> {
  const { lines, columns } = table;
  const dimensions = config.domain.length;
  if (dimensions === 1 && table.values.y?.some((y) => y !== table.values.y![0])) {
    throw new Mistake(placeOfLine(lines[0]), "the problem is 1-D, but y varies in this table");
  }
  const axes = config.domain.map((_, axis) => fitAxis(table, config, axis));
  const [x, y] = axes;
  const cells = axes.map((axis) => axis.cells);
  const flaw = meshFlaw(config.domain, cells);
  if (flaw) throw new Mistake(placeOfLine(lines[0]), `the mesh does not fit the domain: ${flaw}`);
  const grid: Grid = {
    dimensions,
    nx: x.count,
    ny: y?.count ?? 1,
    x0: x.first - x.spacing / 2,
    y0: y ? y.first - y.spacing / 2 : 0,
    dx: x.spacing,
    dy: (y ?? x).spacing,
    ...isRadial(config) && { geometry: config.geometry },
  };

  const rowOf = new Int32Array(grid.nx * grid.ny).fill(-1);
  const where = (cell: number) =>
    describePlace(grid, centreX(grid, cell % grid.nx), centreY(grid, Math.floor(cell / grid.nx)));
  lines.forEach((line, row) => {
    const cell = (y?.indices[row] ?? 0) * grid.nx + x.indices[row];
    if (rowOf[cell] >= 0) {
      errors.add(
        placeOfLine(line),
        `the point ${where(cell)} is repeated; it was already given on line ${lines[rowOf[cell]]}`,
      );
    } else rowOf[cell] = row;
  });
  const field = emptyField(grid, config.end), solid = config.solidOn?.(cells);
  if (solid) forEachCell(grid, (cell, x, y) => field.region[cell] = solid(x, y) ? SOLID_REGION : 0);
  const isMissing = (row: number, cell: number) => row < 0 && field.region[cell] !== SOLID_REGION;
  const hole = rowOf.findIndex(isMissing);
  if (hole >= 0) {
    const missing = rowOf.reduce((count, row, cell) => count + Number(isMissing(row, cell)), 0);
    const mesh = `a mesh of ${cells.join(" × ")} cells over the domain ` +
      `${config.domain.map((ends) => `[${ends.join(", ")}]`).join(" × ")}`;
    throw new Mistake(
      placeOfLine(lines[rowOf[hole - 1]] ?? lines[0]),
      `${missing} ${missing === 1 ? "row is" : "rows are"} missing from ${mesh}, the first at ${where(hole)}`,
    );
  }

  const primitives = Object.entries(primitivesOf(table, config.gamma)) as [Variable, Float64Array][];
  for (const [name, values] of primitives) {
    rowOf.forEach((row, cell) => {
      const isSolid = field.region[cell] === SOLID_REGION;
      if (Number.isFinite(field[name][cell] = isSolid ? NaN : values[row]) || isSolid) return;
      const cause = table.values.rho![row] === 0
        ? "cannot be derived here, since the density is 0"
        : "is not a finite number here, and the cell is not solid";
      throw new Mistake(placeOfLine(lines[row]), `${name} ${cause}`);
    });
  }
  return {
    columns,
    field,
    variables: primitives.map(([name]) => name),
    cells,
    points: x.nodes ? "nodes" : "cells",
    weightAt: trapezoidWeights(grid, cells),
  };
}

/** Throws a `ProblemError` that names what is wrong with the table, and where. */
export function fieldFromTable(source: Source | LongSource, map: ColumnMap, config: Setup): TableField {
  const long = "text" in source ? { name: source.name, pieces: () => [normaliseLines(source.text)] } : source;
  const errors = new TableErrors(long);
  const table = errors.check(() => readTable(long, map, config.domain.length, errors, config.solidOn !== undefined));
  return { file: source.name, format: "text table", ...errors.check(() => place(table, config, errors)) };
}
