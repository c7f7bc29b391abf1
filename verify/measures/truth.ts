/** What a field on a given grid is held against. */
import { centreX, emptyField, forEachCell, type Grid } from "../../core/mesh/grid.ts";
import type { Problem } from "../../dsl/problem.ts";
import type { Tabulated, Truth } from "./norms.ts";

/** Points along each side of a cell at which a radial profile is sampled, at most. */
const MOST_SAMPLES = 8;

/** A profile along the radius, turned about the origin and averaged over each cell. Past its ends it stays as it is there. */
function revolved(profile: Tabulated, grid: Grid): Tabulated {
  const { grid: line, variables } = profile, field = emptyField(grid, profile.time);
  const count = Math.min(Math.ceil(Math.max(grid.dx, grid.dy) / line.dx), MOST_SAMPLES), share = 1 / (count * count);
  const offsets = Array.from({ length: count }, (_, k) => (k + 0.5) / count - 0.5);
  const addSample = (cell: number, x: number, y: number) => {
    const r = Math.sqrt(x * x + y * y), place = Math.min(Math.max((r - centreX(line, 0)) / line.dx, 0), line.nx - 1);
    const inner = Math.floor(place), outer = Math.ceil(place);
    const at = (values: Float64Array) => share * (values[inner] + (place - inner) * (values[outer] - values[inner]));
    const outward = r > 0 ? at(profile.u) / r : 0;
    field.rho[cell] += at(profile.rho);
    field.u[cell] += outward * x;
    field.v[cell] += outward * y;
    field.p[cell] += at(profile.p);
  };
  forEachCell(grid, (cell, x, y) => {
    for (const up of offsets) for (const across of offsets) addSample(cell, x + across * grid.dx, y + up * grid.dy);
  });
  return { ...field, variables };
}

/** `reference` is that of a run or of a file. `grid` may differ from the problem's `mesh` by half a cell, where it has nodes. */
export function truthOf(
  problem: Problem,
  reference: Tabulated | undefined,
  grid: Grid,
  mesh = grid,
): Truth | undefined {
  if (!reference || reference.grid.dimensions === grid.dimensions) return problem.exact(mesh) ?? reference;
  if (reference.isRadial) return revolved(reference, grid);
  // One row, as tall as the domain.
  return { ...reference, grid: { ...reference.grid, dimensions: 2, y0: grid.y0, dy: grid.ny * grid.dy } };
}
