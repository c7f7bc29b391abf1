/** What a field on a given grid is held against. */
import type { Law } from "../../core/laws/law.ts";
import { namesOf } from "../../core/laws/vocabulary.ts";
import { emptyField } from "../../core/mesh/field.ts";
import { centreX, forEachCell, type Grid } from "../../core/mesh/grid.ts";
import type { Problem } from "../../dsl/problem.ts";
import type { Tabulated, Truth } from "./norms.ts";

/** Points along each side of a cell at which a radial profile is sampled, at most. */
const MOST_SAMPLES = 8;

/** A profile along the radius, turned about the origin and averaged over each cell. Past its ends it stays as it is there. */
function revolved(profile: Tabulated, grid: Grid, law: Law): Tabulated {
  const { grid: line, values: known } = profile, field = emptyField(grid, profile.time, Object.keys(known));
  const quantities = law.variables.filter((quantity) => Object.hasOwn(known, namesOf([quantity])[0]));
  const count = Math.min(Math.ceil(Math.max(grid.dx, grid.dy) / line.dx), MOST_SAMPLES), share = 1 / (count * count);
  const offsets = Array.from({ length: count }, (_, k) => (k + 0.5) / count - 0.5);
  const addSample = (cell: number, x: number, y: number) => {
    const r = Math.sqrt(x * x + y * y), place = Math.min(Math.max((r - centreX(line, 0)) / line.dx, 0), line.nx - 1);
    const inner = Math.floor(place), outer = Math.ceil(place);
    const at = (values: Float64Array) => share * (values[inner] + (place - inner) * (values[outer] - values[inner]));
    for (const { name, components } of quantities) {
      if (!components) {
        field.values[name][cell] += at(known[name]);
        continue;
      }
      const outward = r > 0 ? at(known[components[0]]) / r : 0;
      field.values[components[0]][cell] += outward * x;
      field.values[components[1]][cell] += outward * y;
    }
  };
  forEachCell(grid, (cell, x, y) => {
    for (const up of offsets) for (const across of offsets) addSample(cell, x + across * grid.dx, y + up * grid.dy);
  });
  return field;
}

/** `reference` is that of a run or of a file. `grid` may differ from the problem's `mesh` by half a cell, where it has nodes. */
export function truthOf(
  problem: Problem,
  reference: Tabulated | undefined,
  grid: Grid,
  mesh = grid,
): Truth | undefined {
  if (!reference || reference.grid.dimensions === grid.dimensions) return problem.exact(mesh) ?? reference;
  if (reference.isRadial) return revolved(reference, grid, problem.law);
  // One row, as tall as the domain.
  return { ...reference, grid: { ...reference.grid, dimensions: 2, y0: grid.y0, dy: grid.ny * grid.dy } };
}
