/** Fields, reduced to what a page can show. Measures are never computed from these. */
import type { Law } from "../../core/laws/law.ts";
import { namesOf } from "../../core/laws/vocabulary.ts";
import { type AnyField, cellStates, GUARD_REGION, SOLID_REGION } from "../../core/mesh/field.ts";
import { centreX, type Grid } from "../../core/mesh/grid.ts";
import type { Frame, Picture, Profile, Raster, WholeFrame } from "../frame_schemas.ts";
import { type Detail, DETAILS, LEAST_DIGITS } from "./detail.ts";
import { signedErrors, type Truth } from "./norms.ts";
import { pack, rasterOf } from "./rasters.ts";
import { averageField } from "./resample.ts";

export interface Keeping {
  detail?: Detail;
  /** Stores a frame in full, and returns the name under which it can be found. */
  keepWhole?: (frame: WholeFrame) => string;
}

export interface Framing extends Keeping {
  law: Law;
  truth?: Truth;
  guardCells?: Uint8Array;
}

function withCells(grid: Grid, nx: number, ny: number): Grid {
  return { ...grid, nx, ny, dx: grid.dx * grid.nx / nx, dy: grid.dy * grid.ny / ny };
}

function coarsened(grid: Grid, most: number): Grid {
  const [nx, ny] = [grid.nx, grid.ny].map((n) => Math.ceil(n / Math.ceil(n / most)));
  return withCells(grid, nx, ny);
}

/** A coarse cell takes the highest flag in it, so that thin rough regions and thin solids stay visible. */
function regionsOn(to: Grid, { grid, region }: AnyField, guardCells?: Uint8Array): Uint8Array {
  const result = new Uint8Array(to.nx * to.ny);
  for (let j = 0, cell = 0; j < grid.ny; j++) {
    const row = Math.floor(j * to.ny / grid.ny) * to.nx;
    for (let i = 0; i < grid.nx; i++, cell++) {
      const target = row + Math.floor(i * to.nx / grid.nx);
      if (region[cell] > 0) result[target] = Math.max(result[target] % GUARD_REGION, region[cell]);
      else if (guardCells?.[cell]) result[target] ||= GUARD_REGION;
    }
  }
  return result;
}

type Values = WholeFrame["values"];

function valuesOn(grid: Grid, field: AnyField): Values {
  const isWhole = grid.nx * grid.ny === field.region.length;
  return Object.fromEntries(
    Object.entries(field.values).map(([name, values]) => [name, isWhole ? values : averageField(field, name, grid)]),
  );
}

/** A small wave on a large mean keeps more digits, or it would be drawn in steps. */
function roundedFor({ digits: most }: Detail, column: Float64Array): number[] {
  const known = column.filter(Number.isFinite), [low, high] = [Math.min(...known), Math.max(...known)];
  const late = Math.floor(Math.log10(Math.max(-low, high) / (high - low)));
  const digits = Math.min(Math.max(late + 5 || 0, LEAST_DIGITS), most);
  return Array.from(column, (value) => Number(value.toPrecision(digits)));
}

function profileOn(grid: Grid, time: number, values: Values, detail: Detail, whole?: string): Profile {
  const rounded = Object.entries(values).map(([name, column]) => [name, roundedFor(detail, column)]);
  return { kind: "profile", time, x: centreX(grid, 0), dx: grid.dx, values: Object.fromEntries(rounded), whole };
}

/** A table from another solver may lack a variable. Nothing is then derived. */
function withDerived(values: Values, { variables, headline, derive = {} }: Law): Values {
  if (!namesOf(variables).every((name) => Object.hasOwn(values, name))) return values;
  const stateAt = cellStates({ values });
  const derived = Object.entries(derive).map(([name, valueOf]) => {
    const column = new Float64Array(values[headline].length);
    for (let cell = 0; cell < column.length; cell++) column[cell] = valueOf(stateAt(cell));
    return [name, column];
  });
  return { ...values, ...Object.fromEntries(derived) };
}

function pictureOf(field: AnyField, framing: Framing): Picture {
  const { detail = DETAILS[0], keepWhole, law, law: { headline }, truth, guardCells } = framing;
  const grid = coarsened(field.grid, detail.pixels), region = regionsOn(grid, field, guardCells);
  const full = valuesOn(field.grid, field);
  const shown = withDerived(valuesOn(grid, field), law);
  if (truth) {
    full.error = signedErrors(field, truth, headline);
    shown.error = valuesOn(grid, { ...field, values: { error: full.error } }).error;
  }
  const isKnown = (name: string) =>
    shown[name].every((value, cell) => Number.isFinite(value) || region[cell] === SOLID_REGION);
  const names = detail.headlineAlone ? [] : Object.keys(shown).filter((name) => name !== headline && isKnown(name));
  const { low, high, steps } = rasterOf(shown[headline], full[headline]);
  return {
    kind: "picture",
    time: field.time,
    nx: grid.nx,
    ny: grid.ny,
    low,
    high,
    rho: steps,
    region: pack(region),
    hasSolids: field.region.includes(SOLID_REGION) || undefined,
    others: Object.fromEntries(names.map((name): [string, Raster] => [name, rasterOf(shown[name], full[name])])),
    whole: keepWhole?.({
      ...field.grid,
      values: withDerived(full, law),
      region: regionsOn(field.grid, field, guardCells),
    }),
  };
}

export function frameOf(field: AnyField, framing: Framing): Frame {
  const { detail = DETAILS[0], keepWhole, guardCells } = framing;
  if (field.grid.dimensions === 2) return pictureOf(field, framing);
  const grid = coarsened(field.grid, detail.points);
  const whole = keepWhole?.({
    ...field.grid,
    values: valuesOn(field.grid, field),
    region: regionsOn(field.grid, field, guardCells),
  });
  const profile = profileOn(grid, field.time, valuesOn(grid, field), detail, whole);
  return { ...profile, region: [...regionsOn(grid, field, guardCells)] };
}

/** The truth beside each 1-D frame. A reference is known at its end only. */
export function truthProfiles(
  truth: Truth | undefined,
  grid: Grid,
  times: number[],
  { law, detail = DETAILS[0], keepWhole }: Framing,
): Profile[] {
  if (!truth || grid.dimensions === 2) return [];
  const { points } = detail;
  const profileOf = (time: number, shown: Grid, full: Grid, on: (grid: Grid) => Values) =>
    profileOn(shown, time, on(shown), detail, keepWhole?.({ ...full, values: on(full) }));
  if (typeof truth !== "function") {
    const on = (to: Grid) => valuesOn(to, truth);
    return times.includes(truth.time) ? [profileOf(truth.time, coarsened(truth.grid, points), truth.grid, on)] : [];
  }
  // On fewer points than the run's, short waves would be aliased. So a fine run's truth is averaged as the run is.
  const isFine = grid.nx > points / 2;
  const [sampled, full] = [isFine ? grid.nx : Math.ceil(points / 2), Math.max(2 * points, grid.nx)].map((n) =>
    withCells(grid, n, 1)
  );
  return times.map((time) =>
    profileOf(time, coarsened(sampled, points), full, (to) => {
      const on = to === full ? full : sampled;
      const states = Array.from({ length: on.nx }, (_, i) => truth(centreX(on, i), 0, time));
      const values = Object.fromEntries(
        namesOf(law.variables, 1).map((name) => [name, Float64Array.from(states, (state) => state[name] ?? 0)]),
      );
      return valuesOn(to, { grid: on, time, values, region: new Uint8Array(on.nx) });
    })
  );
}
