/** Uniform cell-centred grids, and fields on them. */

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
}

/** The solution at one time. Arrays hold one value for each cell, x fastest. */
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
  /** 0 smooth, 1 rough, 2 contact. */
  region: Uint8Array;
}

export const VARIABLES = ["rho", "u", "v", "p"] as const;
/** A primitive variable. */
export type Variable = "rho" | "u" | "v" | "p";

export function variablesOf(dimensions: number): Variable[] {
  return VARIABLES.filter((name) => dimensions === 2 || name !== "v");
}

export function gridOf({ domain, cells }: { domain: [number, number][]; cells: number[] }): Grid {
  const [dx, dy = dx] = domain.map(([low, high], axis) => (high - low) / cells[axis]);
  const [nx, ny = 1] = cells;
  return { dimensions: domain.length, nx, ny, x0: domain[0][0], y0: domain[1]?.[0] ?? 0, dx, dy };
}

export function centreX(grid: Grid, i: number): number {
  return grid.x0 + (i + 0.5) * grid.dx;
}

export function centreY(grid: Grid, j: number): number {
  return grid.dimensions === 1 ? 0 : grid.y0 + (j + 0.5) * grid.dy;
}

export function cellVolume(grid: Grid): number {
  return grid.dimensions === 1 ? grid.dx : grid.dx * grid.dy;
}

/** Visits the cells in storage order. */
export function forEachCell(grid: Grid, visit: (cell: number, x: number, y: number) => void): void {
  for (let j = 0, cell = 0; j < grid.ny; j++) {
    const y = centreY(grid, j);
    for (let i = 0; i < grid.nx; i++) visit(cell++, centreX(grid, i), y);
  }
}

export function emptyField(grid: Grid, time: number): Field {
  const size = grid.nx * grid.ny;
  const [rho, u, v, p] = VARIABLES.map(() => new Float64Array(size));
  return { grid, time, rho, u, v, p, region: new Uint8Array(size) };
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
