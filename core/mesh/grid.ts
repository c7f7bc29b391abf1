/** Uniform cell-centred grids. */
import { type Config, GEOMETRIES, type Geometry, isRadial } from "../config.ts";

/** A uniform grid. In 1-D it has one row, at y = 0. */
export interface Grid {
  /** 1 or 2. */
  dimensions: number;
  /** Cells along x. */
  nx: number;
  /** Cells along y. */
  ny: number;
  /** The left edge. */
  x0: number;
  /** The bottom edge. */
  y0: number;
  /** Cell width. */
  dx: number;
  /** Cell height; equal to `dx` in 1-D. */
  dy: number;
  /** Absent where it is planar. */
  geometry?: Geometry;
}

export function gridOf({ domain, cells, geometry }: Pick<Config, "domain" | "cells" | "geometry">): Grid {
  const [dx, dy = dx] = domain.map(([low, high], axis) => (high - low) / cells[axis]);
  const [nx, ny = 1] = cells;
  const grid = { dimensions: domain.length, nx, ny, x0: domain[0][0], y0: domain[1]?.[0] ?? 0, dx, dy };
  return isRadial({ geometry }) ? { ...grid, geometry } : grid;
}

/** The same domain with at most `most` cells along each axis, for a quick look at a problem. */
export function sampledGrid({ domain, cells }: Pick<Config, "domain" | "cells">, most: number): Grid {
  return gridOf({ domain, cells: cells.map((n) => Math.min(n, most)) });
}

export function centreX(grid: Grid, i: number): number {
  return grid.x0 + (i + 0.5) * grid.dx;
}

/** The x of each cell in a row. */
export function centresAlongX(grid: Grid): Float64Array {
  return Float64Array.from({ length: grid.nx }, (_, i) => centreX(grid, i));
}

export function centreY(grid: Grid, j: number): number {
  return grid.dimensions === 1 ? 0 : grid.y0 + (j + 0.5) * grid.dy;
}

/** The centre of the domain's cell that is nearest to cell (i, j), which may be a ghost cell. */
export function centreNearest(grid: Grid, i: number, j: number): [x: number, y: number] {
  return [centreX(grid, Math.min(Math.max(i, 0), grid.nx - 1)), centreY(grid, Math.min(Math.max(j, 0), grid.ny - 1))];
}

/** In radial geometry, a cell's volume is this times its {@link meanArea}. */
export function cellVolume(grid: Grid): number {
  return grid.dimensions === 1 ? grid.dx : grid.dx * grid.dy;
}

/** A face's area grows as this power of x. */
export function areaPower({ geometry = "planar" }: Pick<Grid, "geometry">): number {
  return GEOMETRIES.indexOf(geometry);
}

/** The area of the surface at radius `x`: a sphere, or a cylinder of length 1. It is 1 in planar geometry. */
export function areaAt({ geometry }: Grid, x: number): number {
  return geometry === "spherical" ? 4 * Math.PI * x * x : geometry === "cylindrical" ? 2 * Math.PI * x : 1;
}

/** Its mean over the cell whose centre is at `x`. */
export function meanArea(grid: Grid, x: number): number {
  return areaAt(grid, x) + (grid.geometry === "spherical" ? Math.PI * grid.dx * grid.dx / 3 : 0);
}

/** The mean area between two radii. */
export function areaBetween(grid: Grid, low: number, high: number): number {
  return grid.geometry ? meanArea({ ...grid, dx: high - low }, (low + high) / 2) : 1;
}

/** Visits the cells in storage order. */
export function forEachCell(grid: Grid, visit: (cell: number, x: number, y: number) => void): void {
  for (let j = 0, cell = 0; j < grid.ny; j++) {
    const y = centreY(grid, j);
    for (let i = 0; i < grid.nx; i++) visit(cell++, centreX(grid, i), y);
  }
}

/** Each once, in the order in which they first come. */
export function distinctMeshes(meshes: number[][]): number[][] {
  return [...new Map(meshes.map((cells) => [String(cells), cells])).values()];
}

/** A number for a message: six digits at most. */
export function brief(value: number): string {
  const rounded = Number(value.toPrecision(6));
  return rounded !== 0 && (Math.abs(rounded) < 1e-4 || Math.abs(rounded) >= 1e7)
    ? rounded.toExponential()
    : String(rounded);
}

export function describePlace(grid: Pick<Grid, "dimensions">, x: number, y: number): string {
  return `x = ${brief(x)}` + (grid.dimensions === 2 ? `, y = ${brief(y)}` : "");
}

export function describeMesh({ nx, ny, dimensions }: Grid): string {
  return [nx, ny].slice(0, dimensions).join(" × ");
}
