/** The state that another solver starts from, as values at the cells' centres or as cell averages. */
import type { AnyConfig, Law } from "../../core/laws/law.ts";
import { namesOf } from "../../core/laws/vocabulary.ts";
import { type AnyField, emptyField, SOLID_REGION } from "../../core/mesh/field.ts";
import { forEachCell, type Grid, gridOf } from "../../core/mesh/grid.ts";
import { averagesOf } from "../measures/averages.ts";

/** The share of a quantity's largest size by which mirror images may differ. Averages across a jump are less exact. */
const ALIKE = { points: 1e-14, averages: 1e-4 };

interface Mirror {
  imageOf(cell: number): number;
  /** For each component of a vector, the one that its image takes, with the sign. */
  components: [axis: number, sign: number][];
}

function mirrorsOf({ nx, ny, dimensions }: Grid): Mirror[] {
  const [i, j] = [(cell: number) => cell % nx, (cell: number) => Math.floor(cell / nx)];
  const all: Mirror[] = [
    { imageOf: (cell) => j(cell) * nx + nx - 1 - i(cell), components: [[0, -1], [1, 1]] },
    { imageOf: (cell) => (ny - 1 - j(cell)) * nx + i(cell), components: [[0, 1], [1, -1]] },
    { imageOf: (cell) => i(cell) * nx + j(cell), components: [[1, 1], [0, 1]] },
  ];
  return all.slice(0, dimensions === 1 ? 1 : nx === ny ? 3 : 2);
}

/** Each variable's mirror image, if the field is within that `share` of it. */
function imageOf({ grid, values }: AnyField, mirror: Mirror, law: Law, share: number): AnyField["values"] | undefined {
  const image: AnyField["values"] = {};
  for (const quantity of law.variables) {
    const names = namesOf([quantity], grid.dimensions);
    const size = Math.max(...names.map((name) => values[name].reduce((a, b) => Math.max(a, Math.abs(b) || 0), 0)));
    for (const [k, name] of names.entries()) {
      const [axis, sign] = quantity.components ? mirror.components[k] : [0, 1], own = values[name];
      image[name] = own.map((_, cell) => sign * values[names[axis]][mirror.imageOf(cell)]);
      const isAlike = (value: number, cell: number) =>
        Number.isNaN(value) ? Number.isNaN(own[cell]) : Math.abs(value - own[cell]) <= share * size;
      if (!image[name].every(isAlike)) return undefined;
    }
  }
  return image;
}

function pointValues(config: AnyConfig): AnyField {
  const { initial, solid, law } = config, grid = gridOf(config);
  const field = emptyField(grid, 0, namesOf(law.variables, grid.dimensions));
  forEachCell(grid, (cell, x, y) => {
    const state = solid?.(x, y) ? undefined : initial(x, y, 0);
    if (!state) field.region[cell] = SOLID_REGION;
    for (const name in field.values) field.values[name][cell] = state ? state[name] ?? 0 : NaN;
  });
  return field;
}

/** The error of the averages has no symmetry, and the solver would be blamed for that. So they get that of the points. */
export function initialState(config: AnyConfig, averages: boolean): AnyField {
  const points = pointValues(config), { law } = config;
  if (!averages) return points;
  const field = { ...averagesOf(config.initial, 0, points, law), region: points.region };
  for (const values of Object.values(field.values)) {
    field.region.forEach((region, cell) => region === SOLID_REGION && (values[cell] = NaN));
  }
  for (const mirror of mirrorsOf(field.grid)) {
    const image = imageOf(points, mirror, law, ALIKE.points) && imageOf(field, mirror, law, ALIKE.averages);
    for (const name in image) field.values[name] = image[name].map((q, cell) => (q + field.values[name][cell]) / 2);
  }
  return field;
}
