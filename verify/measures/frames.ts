/** Fields, reduced to what a page can show. Errors are never computed from these. */
import { Buffer } from "node:buffer";
import { deflateSync } from "node:zlib";
import { centreX, type Field, type Grid, SOLID_REGION, type Variable, variablesOf } from "../../core/mesh/grid.ts";
import type { Frame, Picture, Profile } from "../result_schemas.ts";
import type { Truth } from "./norms.ts";
import { averageField } from "./resample.ts";

/** The most points of a 1-D plot, and the most pixels along each side of a picture. */
export interface Detail {
  points: number;
  pixels: number;
}

/** Finest first. */
export const DETAILS: Detail[] = [1, 2, 4, 8, 16].map((divisor) => ({
  points: 2000 / divisor,
  pixels: 1024 / divisor,
}));

/** A page shows at most this many snapshots, evenly chosen. */
export const MOST_SNAPSHOTS = 8;

export function framesKept(snapshots: number): number {
  return Math.min(snapshots, MOST_SNAPSHOTS) + 1;
}

/** At most: a picture that does not compress, or a profile with the truth beside it. */
export function frameBytes([nx, ny]: number[], { points, pixels }: Detail): number {
  return ny ? 4 * Math.min(nx, pixels) * Math.min(ny, pixels) : 45 * (Math.min(nx, points) + points);
}

/** Enough digits to draw ripples of one part in 10⁵ on a large mean. */
const DIGITS = 8;

function withCells(grid: Grid, nx: number, ny: number): Grid {
  return { ...grid, nx, ny, dx: grid.dx * grid.nx / nx, dy: grid.dy * grid.ny / ny };
}

function coarsened(grid: Grid, most: number): Grid {
  const [nx, ny] = [grid.nx, grid.ny].map((n) => Math.ceil(n / Math.ceil(n / most)));
  return withCells(grid, nx, ny);
}

/** A coarse cell takes the highest flag in it, so that thin rough regions and thin solids stay visible. */
function coarseRegions({ grid, region }: Field, to: Grid): Uint8Array {
  const result = new Uint8Array(to.nx * to.ny);
  for (let j = 0, cell = 0; j < grid.ny; j++) {
    const row = Math.floor(j * to.ny / grid.ny) * to.nx;
    for (let i = 0; i < grid.nx; i++, cell++) {
      const target = row + Math.floor(i * to.nx / grid.nx);
      result[target] = Math.max(result[target], region[cell]);
    }
  }
  return result;
}

function profileOn(
  grid: Grid,
  time: number,
  variables: Variable[],
  valuesOf: (name: Variable) => Iterable<number>,
): Profile {
  const rounded = (name: Variable) => Array.from(valuesOf(name), (value) => Number(value.toPrecision(DIGITS)));
  const values = Object.fromEntries(variables.map((name) => [name, rounded(name)]));
  return { kind: "profile", time, x: centreX(grid, 0), dx: grid.dx, values };
}

function averagedProfile(field: Field, variables: Variable[], points: number): Profile {
  const grid = coarsened(field.grid, points);
  return profileOn(grid, field.time, variables, (name) => averageField(field, name, grid));
}

function pack(raster: Uint8Array | Uint16Array): string {
  return Buffer.from(deflateSync(raster)).toString("base64");
}

function pictureOf(field: Field, pixels: number): Picture {
  const grid = coarsened(field.grid, pixels);
  const rho = grid.nx * grid.ny === field.rho.length ? field.rho : averageField(field, "rho", grid);
  // Plain loops: on millions of cells, array methods box every value and cost more memory than the field.
  let low = Infinity, high = -Infinity;
  for (let cell = 0; cell < field.rho.length; cell++) {
    if (field.rho[cell] < low) low = field.rho[cell];
    if (field.rho[cell] > high) high = field.rho[cell];
  }
  // Steps from one cell to the next compress far better than levels.
  const steps = new Uint16Array(rho.length);
  for (let cell = 0, previous = 0; cell < rho.length; cell++) {
    const level = Math.round(65535 * (rho[cell] - low) / (high - low || 1)) || 0;
    steps[cell] = level - previous;
    previous = level;
  }
  return {
    kind: "picture",
    time: field.time,
    nx: grid.nx,
    ny: grid.ny,
    low,
    high,
    rho: pack(steps),
    region: pack(coarseRegions(field, grid)),
    hasSolids: field.region.includes(SOLID_REGION) || undefined,
  };
}

export function frameOf(field: Field, { points, pixels } = DETAILS[0], variables = variablesOf(1)): Frame {
  if (field.grid.dimensions === 2) return pictureOf(field, pixels);
  return {
    ...averagedProfile(field, variables, points),
    region: [...coarseRegions(field, coarsened(field.grid, points))],
  };
}

/** The truth beside each 1-D frame. A reference is known at its end only. */
export function truthProfiles(
  truth: Truth | undefined,
  grid: Grid,
  times: number[],
  { points } = DETAILS[0],
): Profile[] {
  if (!truth || grid.dimensions === 2) return [];
  if (typeof truth !== "function") {
    return times.includes(truth.time) ? [averagedProfile(truth, truth.variables ?? variablesOf(1), points)] : [];
  }
  const fine = withCells(grid, Math.ceil(points / 2), 1);
  return times.map((time) => {
    const gases = Array.from({ length: fine.nx }, (_, i) => truth(centreX(fine, i), 0, time));
    return profileOn(fine, time, variablesOf(1), (name) => gases.map((gas) => gas[name] ?? 0));
  });
}
