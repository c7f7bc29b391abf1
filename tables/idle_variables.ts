/** The variables that a problem never changes, and that other solvers so leave out: v in a 1-D dam break, or Bz in a plane. */
import { forEachSideGhost } from "../core/boundaries/ghosts.ts";
import { ruleAt } from "../core/config.ts";
import { recordFunction } from "../core/graph/scalar.ts";
import { type AnyConfig, boundFormulas, type Law, type State } from "../core/laws/law.ts";
import { namesOf } from "../core/laws/vocabulary.ts";
import { type AnyField, SOLID_REGION } from "../core/mesh/field.ts";
import { centreX, centreY, forEachCell, sampledGrid } from "../core/mesh/grid.ts";
import type { Setup } from "./table.ts";

/** Cells along each axis, in 1-D and in 2-D, and times at which the problem is looked at. */
const SAMPLES = { cells: [4000, 128], times: 8 };
const MADE_UP = 6;

/** States with no special values, at which an identity holds only if it holds everywhere. They suit positive variables. */
export function madeUpStates({ variables }: Law): Record<string, number>[] {
  const names = namesOf(variables), valueAt = (k: number) => 0.1 + 0.8 * ((k + 1) ** 2 * Math.SQRT2 % 1);
  return Array.from(
    { length: MADE_UP },
    (_, state) => Object.fromEntries(names.map((name, k) => [name, valueAt(state * names.length + k)])),
  );
}

/** The variables that have one value in the initial state and beyond every side. */
function uniformVariables(config: AnyConfig): Map<string, number> {
  const { law, initial, solid, boundary, end, domain } = config;
  const grid = sampledGrid(config, SAMPLES.cells[domain.length - 1]);
  let uniform: Map<string, number> | undefined;
  const meet = (state: State) => {
    uniform ??= new Map(namesOf(law.variables).map((name) => [name, state[name] ?? 0]));
    for (const [name, value] of uniform) if ((state[name] ?? 0) !== value) uniform.delete(name);
  };
  forEachCell(grid, (_, x, y) => solid?.(x, y) || meet(initial(x, y, 0)));
  const meetWall = (axis: number) => {
    for (const name of law.variables.flatMap(({ components }) => components?.[axis] ?? [])) {
      if (uniform?.get(name) !== 0) uniform?.delete(name);
    }
  };
  if (solid) domain.forEach((_, axis) => meetWall(axis));
  forEachSideGhost(grid, 1, (side, axis, i, j) => {
    for (let k = 0; k < SAMPLES.times; k++) {
      const place = [centreX(grid, i), centreY(grid, j), end * k / (SAMPLES.times - 1)] as const;
      const kind = ruleAt(boundary[side], ...place)?.kind;
      if (kind === "wall") meetWall(axis);
      else if (typeof kind === "function") meet(kind(...place));
    }
  });
  return uniform ?? new Map();
}

/**
 * Each with its value, for a law that was written as text. While these keep their values, their conserved quantities and
 * the fluxes of those are the same whatever the other variables do, and they have no source.
 */
export function idleVariables(config: AnyConfig): Record<string, number> {
  const { law, domain, forcing } = config, names = namesOf(law.variables);
  if (!law.digest || forcing) return {};
  const { atVariables, source } = boundFormulas(law, domain.length, true);
  const partsAt = recordFunction([...names, "x", "y", "t"], (values) => {
    const point = atVariables(values.slice(0, names.length));
    const fluxes = domain.flatMap((_, axis) => point.flux(axis));
    return [...point.state, ...fluxes, ...source?.terms(point, values.slice(names.length)) ?? []];
  });
  const idle = uniformVariables(config), firstTerm = (1 + domain.length) * names.length;
  idle.delete(law.headline);
  for (;;) {
    const pinned = Object.fromEntries(idle);
    const samples = madeUpStates(law).map((state, k) => {
      const share = (k + Math.SQRT1_2) / MADE_UP, [x, y] = domain.map(([low, high]) => low + share * (high - low));
      return partsAt({ ...state, ...pinned, x, y, t: share * config.end }).slice();
    });
    const stirred = names.filter((name, k) =>
      idle.has(name) &&
      samples.some((parts) =>
        parts.some((value, part) => part % names.length === k && value !== (part < firstTerm ? samples[0][part] : 0))
      )
    );
    if (stirred.length === 0) return pinned;
    for (const name of stirred) idle.delete(name);
  }
}

/** With those that it lacks filled in. */
export function withIdleVariables<Field extends AnyField>(
  field: Field,
  { law, idle }: Pick<Setup, "law" | "idle">,
): Field {
  const { values, region, grid } = field, names = namesOf(law.variables, grid.dimensions);
  if (names.every((name) => Object.hasOwn(values, name))) return field;
  const constants = idle?.() ?? {};
  const columns = names.flatMap((name) => {
    if (Object.hasOwn(values, name)) return [[name, values[name]]];
    if (!Object.hasOwn(constants, name)) return [];
    return [[name, Float64Array.from(region, (each) => each === SOLID_REGION ? NaN : constants[name])]];
  });
  return { ...field, values: Object.fromEntries(columns) };
}
