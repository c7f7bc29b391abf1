/** Coordinates for files that give them by the axis, or not at all. */
import type { Setup, Table } from "./table.ts";

export function midpointsOf(ends: Float64Array): Float64Array {
  return ends.subarray(1).map((end, k) => (ends[k] + end) / 2);
}

export function evenlySpaced(count: number, first: number, spacing: number): Float64Array {
  return new Float64Array(count).map((_, k) => first + k * spacing);
}

/** The coordinates of every point, x fastest. */
export function pointsOfAxes([x, y]: Float64Array[]): Table["values"] {
  if (!y) return { x };
  const count = x.length * y.length;
  return {
    x: new Float64Array(count).map((_, k) => x[k % x.length]),
    y: new Float64Array(count).map((_, k) => y[Math.floor(k / x.length)]),
  };
}

/** Puts values that have no coordinates, x fastest, at the cell centres of the domain. */
export function atCellCentres(table: Table, cells: number[], { domain }: Setup): Table {
  const axes = domain.map(([low, high], axis) => {
    const spacing = (high - low) / cells[axis];
    return evenlySpaced(cells[axis], low + spacing / 2, spacing);
  });
  const assumed = "cell centres (assumed)";
  return {
    ...table,
    columns: { x: assumed, ...axes.length === 2 && { y: assumed }, ...table.columns },
    values: { ...table.values, ...pointsOfAxes(axes) },
  };
}

/** The mesh of so many cells that has the proportions of the problem's own. */
export function meshOf(count: number, { domain, cells }: Setup): number[] | undefined {
  if (domain.length === 1) return [count];
  if (!cells) return undefined;
  const nx = Math.round(Math.sqrt(count * cells[0] / cells[1])), ny = count / nx;
  return Number.isInteger(ny) && nx * cells[1] === ny * cells[0] ? [nx, ny] : undefined;
}

/** The same for a flat list of values. `fail` is told why its mesh cannot be known. */
export function listAtCellCentres(table: Table, setup: Setup, fail: (message: string) => never): Table {
  const count = table.values[setup.law.headline]!.length;
  const cells = meshOf(count, setup) ?? fail(
    `${count} values without coordinates fill no mesh with the proportions of the problem's; ` +
      "add columns x and y, or give the mesh with --set cells=NXxNY",
  );
  const placed = atCellCentres(table, cells, setup);
  return cells.length === 1 ? placed : { ...placed, assumedOrder: `${cells.join(" × ")} cells with x fastest` };
}
