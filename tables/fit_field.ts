/** Fits the points of a table to a mesh of a problem's domain, and its columns to the law's variables. */
import { isRadial } from "../core/config.ts";
import { meshFlaw } from "../core/engine/mesh_flaws.ts";
import { nounOf } from "../core/laws/vocabulary.ts";
import { type AnyField, emptyField, SOLID_REGION } from "../core/mesh/field.ts";
import { brief, centreX, centreY, describePlace, forEachCell, type Grid, gridOf } from "../core/mesh/grid.ts";
import { centroidsOf, midpointsOfCentroids } from "./centroids.ts";
import { evenlySpaced } from "./coordinates.ts";
import type { ColumnMap } from "./find_columns.ts";
import { indexOn, type Lattice, latticeOf, SLACK } from "./lattice.ts";
import type { StatedTime } from "./stated_time.ts";
import { faultAt, refuse, type Setup, type Table } from "./table.ts";
import { placeOfLine, TableErrors } from "./text/lines.ts";
import { type UnevenPoints, unevenPointsOf } from "./uneven_points.ts";
import { WrittenColumns } from "./written_columns.ts";

export interface TableField extends Pick<Table, "assumedOrder" | "cutValue" | "isResampled"> {
  file: string;
  /** What the file was taken for, such as "text table". */
  format: string;
  /** The time that the file states, and how far from it the true one may lie, given the digits it is stated with. */
  stated?: StatedTime;
  columns: ColumnMap;
  /** Its grid is centred on the points, so with nodes it overhangs the domain by half a cell. It has the variables that the table gives. */
  field: AnyField;
  /** The intervals between the domain's ends. */
  cells: number[];
  points: "cells" | "nodes";
  /**
   * For uneven points in 1-D: their places in order, and the ends of the stretch that each stands for, from one end of the
   * domain to the other. `field` then only lists the values, on a uniform grid with a cell for each over the domain.
   */
  uneven?: { x: Float64Array; edges: Float64Array };
  /** The same for equal radial cells that are listed at the centroids of their volumes. `field` has those very cells. */
  centroids?: TableField["uneven"];
  /** The length or area that a point stands for, in cells of `field`: half for a node on the boundary. */
  weightAt(cell: number): number;
}

/** A mesh whose values are still to be filled in, and the row of the table that each cell takes them from. */
interface Placing extends Pick<TableField, "field" | "cells" | "points" | "uneven" | "weightAt"> {
  rowOf: Int32Array;
}

/** A mesh with this many times more cells than the table has rows is refused without being laid out. */
const SPARSEST = { plain: 16, withSolids: 1000 };
const SMALL_MESH = 65_536;

function indicesOn(lattice: Lattice, table: Table, config: Setup, axis: number): Int32Array {
  const name = axis === 0 ? "x" : "y", coordinates = table.values[name]!;
  const [low, high] = config.domain[axis], { nodes, cells, least, most } = lattice;
  return new Int32Array(coordinates.length).map((_, row) => {
    const value = coordinates[row], index = indexOn(lattice, value);
    if (index >= 0) return index;
    const why = value < low || value > high
      ? "lies outside it"
      : `is no ${nodes ? "node" : "cell centre"} of a uniform mesh of ${cells} cells`;
    const range = `${name} runs from ${brief(least)} to ${brief(most)}`;
    throw faultAt(
      table,
      row,
      `the mesh does not fit the domain [${low}, ${high}]: ${range}, and ${name} = ${brief(value)} ${why}`,
    );
  });
}

function variablesOf({ values }: Table, { law, idle }: Setup): Record<string, Float64Array> {
  return law.columns?.variablesFrom(values) ?? WrittenColumns.of(law).variablesFrom(values, idle);
}

/** Apart from `placeEvenly`, so that the closure does not keep the table alive. */
function trapezoidWeights({ nx, ny }: Grid, [alongX, alongY = 1]: number[]): TableField["weightAt"] {
  const weight = (index: number, count: number, cells: number) =>
    count > cells && (index === 0 || index === cells) ? 0.5 : 1;
  return (cell) => weight(cell % nx, nx, alongX) * weight(Math.floor(cell / nx), ny, alongY);
}

function checkMesh(table: Table, { law, domain }: Setup, cells: number[]): void {
  const flaw = meshFlaw(law, domain, cells);
  if (flaw) throw faultAt(table, 0, `the mesh does not fit the domain: ${flaw}`);
}

function describeMissing(count: number, { text }: Table, { domain }: Setup, cells: number[]): string {
  const what = `${count} ${text ? "row" : "point"}${count === 1 ? " is" : "s are"}`;
  return `${what} missing from a mesh of ${cells.join(" × ")} cells over the domain ` +
    domain.map((ends) => `[${ends.join(", ")}]`).join(" × ");
}

function placeEvenly(table: Table, config: Setup, axes: Lattice[], errors?: TableErrors): Placing {
  const [alongX, alongY] = axes.map((lattice, axis) => indicesOn(lattice, table, config, axis));
  const [x, y] = axes, dimensions = axes.length;
  const cells = axes.map((axis) => axis.cells);
  checkMesh(table, config, cells);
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
  const size = grid.nx * grid.ny, rows = alongX.length;
  if (size > Math.max(SMALL_MESH, rows * (config.solidOn ? SPARSEST.withSolids : SPARSEST.plain))) {
    throw faultAt(table, 0, describeMissing(size - rows, table, config, cells));
  }

  const rowOf = new Int32Array(size).fill(-1);
  const where = (cell: number) =>
    describePlace(grid, centreX(grid, cell % grid.nx), centreY(grid, Math.floor(cell / grid.nx)));
  alongX.forEach((column, row) => {
    const cell = (alongY?.[row] ?? 0) * grid.nx + column;
    if (rowOf[cell] < 0) {
      rowOf[cell] = row;
      return;
    }
    const repeated = `the point ${where(cell)} is repeated`, lines = table.text?.lines;
    if (table.depth) {
      throw faultAt(table, row, `${repeated}; if ${table.depth} varies, this is 3-D data: save a slice in x and y`);
    }
    if (!errors || !lines) refuse(repeated);
    const message = `${repeated}; it was already given on line ${lines[rowOf[cell]]}`;
    if (rows >= 2 * size) throw faultAt(table, row, `${message}. If the file holds several times, save the last alone`);
    errors.add(placeOfLine(lines[row]), message);
  });
  const field = emptyField(grid, config.end, []), solid = config.solidOn?.(cells);
  if (solid) forEachCell(grid, (cell, x, y) => field.region[cell] = solid(x, y) ? SOLID_REGION : 0);
  const isMissing = (row: number, cell: number) => row < 0 && field.region[cell] !== SOLID_REGION;
  const hole = rowOf.findIndex(isMissing);
  if (hole >= 0) {
    const missing = rowOf.reduce((count, row, cell) => count + Number(isMissing(row, cell)), 0);
    const message = `${describeMissing(missing, table, config, cells)}, the first at ${where(hole)}`;
    throw faultAt(table, Math.max(rowOf[hole - 1] ?? 0, 0), message);
  }
  return { field, rowOf, cells, points: x.nodes ? "nodes" : "cells", weightAt: trapezoidWeights(grid, cells) };
}

function stretchWeights(edges: Float64Array, { dx }: Grid): TableField["weightAt"] {
  return (cell) => (edges[cell + 1] - edges[cell]) / dx;
}

/** Whether the first or the last point lies on the domain's end. */
function touchesEnd(x: Float64Array, edges: Float64Array, end: number): boolean {
  return Math.abs(x.at(end)! - edges.at(end)!) <= SLACK * Math.abs(edges.at(end === 0 ? 1 : -2)! - edges.at(end)!);
}

function placeUnevenly(table: Table, config: Setup, { x, edges, points, rowOf }: UnevenPoints): Placing {
  const cells = [x.length];
  checkMesh(table, config, cells);
  const field = emptyField(gridOf({ ...config, cells }), config.end, []), solid = config.solidOn?.(cells);
  if (solid) x.forEach((place, cell) => field.region[cell] = solid(place, 0) ? SOLID_REGION : 0);
  const endsOnNodes = points === "nodes" && [0, -1].every((end) => touchesEnd(x, edges, end));
  const intervals = [x.length - Number(endsOnNodes)];
  return { field, rowOf, cells: intervals, points, uneven: { x, edges }, weightAt: stretchWeights(edges, field.grid) };
}

function fillValues({ field, rowOf }: Placing, table: Table, config: Setup): void {
  const { law } = config, { x, y, [law.headline]: headline } = table.values;
  for (const [name, values] of Object.entries(variablesOf(table, config))) {
    const column = field.values[name] = new Float64Array(rowOf.length);
    rowOf.forEach((row, cell) => {
      const isSolid = field.region[cell] === SOLID_REGION;
      if (Number.isFinite(column[cell] = isSolid ? NaN : values[row]) || isSolid) return;
      const here = table.text ? "here" : `at ${describePlace(field.grid, x![row], y?.[row] ?? 0)}`;
      const cause = headline?.[row] === 0 && (law.columns || !table.values[name])
        ? `cannot be derived ${here}, since the ${nounOf(law, law.headline)} is 0`
        : `is not a finite number ${here}${config.solidOn ? ", and the cell is not solid" : ""}`;
      throw faultAt(table, row, `${name} ${cause}`);
    });
  }
}

function checkCoordinates(table: Table): void {
  for (const name of ["x", "y"] as const) {
    const row = table.values[name]?.findIndex((value) => !Number.isFinite(value)) ?? -1;
    if (row >= 0) throw faultAt(table, row, `${name} is not a finite number at point ${row + 1}`);
  }
}

function centroidsOn({ nx, x0, dx }: Grid, config: Setup): TableField["centroids"] {
  const edges = evenlySpaced(nx + 1, x0, dx);
  return { x: centroidsOf(edges, config), edges };
}

function place(table: Table, config: Setup, errors?: TableErrors): Omit<TableField, "file"> {
  const { columns, stated, assumedOrder, cutValue, isResampled, values: { x, y } } = table;
  checkCoordinates(table);
  const isLine = config.domain.length === 1;
  if (isLine && y?.some((each) => each !== y[0])) {
    throw faultAt(table, 0, "the problem is 1-D, but y varies in this table");
  }
  const midpoints = isLine && midpointsOfCentroids(x!, config);
  const centred = midpoints ? { ...table, values: { ...table.values, x: midpoints } } : table;
  const axes = config.domain.map((_, axis) => latticeOf([centred.values.x, y][axis]!, config, axis));
  const uneven = isLine && unevenPointsOf(centred, config, axes[0]);
  const placing = uneven ? placeUnevenly(table, config, uneven) : placeEvenly(centred, config, axes, errors);
  const centroids = midpoints && !uneven && centroidsOn(placing.field.grid, config);
  fillValues(placing, table, config);
  const { rowOf: _, ...placed } = placing;
  const format = [table.format, assumedOrder && `taken as ${assumedOrder}`, centroids && "at volume centroids"]
    .filter(Boolean).join(", ");
  return {
    format,
    ...stated && { stated },
    assumedOrder,
    cutValue,
    isResampled,
    columns,
    ...placed,
    ...centroids && { centroids },
  };
}

/** Throws a `ProblemError` that points at a line of the table, or `Unreadable` if it has no lines. */
export function fitField(file: string, table: Table, config: Setup): TableField {
  const errors = table.text && new TableErrors(table.text.source);
  return { file, ...errors ? errors.check(() => place(table, config, errors)) : place(table, config) };
}
