/** What the core cannot solve on: a bad interval, too large a mesh, sides that do not fit together, or what its law lacks. */
import { type Config, hasGravity, isRadial, type SIDES, startsAtOrigin } from "../config.ts";
import { type AnyConfig, boundFormulas, type Law } from "../laws/law.ts";
import { fluxCalled } from "../schemes/face.ts";
import { limitedMethodOf, type Recipe } from "../schemes/methods.ts";
import { Layout, type Physics, shapeOf } from "./layout.ts";

/** 2²⁵, about 5792². */
const MAX_CELLS = 33_554_432;
/** WebAssembly addresses 4 GiB; the rest is room for each thread's scratch rows. */
const MAX_PAGES = 60_600;

export function intervalFlaw([low, high]: [number, number]): string | undefined {
  if (low < high && Number.isFinite(high - low)) return undefined;
  return `an interval must run from a lower to a higher finite value, not from ${low} to ${high}`;
}

/** Only a scheme with a wide indicator needs more ghost cells than this one. */
const WIDE_SCHEME: Recipe = { method: "adaptive", order: 11, rough: "mp5" };

export function meshFlaw(
  law: Law,
  domain: Config["domain"],
  cells: number[],
  scheme = WIDE_SCHEME,
  physics: Physics = { gravity: [] },
): string | undefined {
  const size = cells.join(" × ");
  if (cells.reduce((product, n) => product * n) > MAX_CELLS) {
    return `${size} cells are more than the limit of ${MAX_CELLS}`;
  }
  if (new Layout(shapeOf({ ...physics, law, domain, cells, scheme }), 1).pages > MAX_PAGES) {
    return `${size} cells and their ghost cells exceed the limit of 4 GiB`;
  }
  const resolved = domain.every(([low, high], axis) => (high - low) / cells[axis] > 1e-14 * Math.max(-low, high));
  return resolved ? undefined : `${size} cells are too small to tell apart in double precision`;
}

/** What a run asks for that its law does not have. */
export function lawFlaw(config: AnyConfig): string | undefined {
  const { law, domain, geometry, scheme, scheme: { flux } } = config, formulas = boundFormulas(law, domain.length);
  const lacking = (part: string) => `the law "${law.name}" has no ${part}`;
  if (hasGravity(config) && !formulas.gravity) return lacking("gravity");
  if (isRadial(config) && !formulas.radial) return lacking(`${geometry} geometry`);
  const method = limitedMethodOf(scheme);
  if (method === "linear" || method === "split" || scheme.fluxFunction || fluxCalled(flux!, formulas)) return undefined;
  return `${lacking(`flux ${flux}`)}; every law has hll and rusanov`;
}

export function geometryFlaw(config: Pick<Config, "geometry" | "domain">): string | undefined {
  const { geometry, domain } = config;
  if (!isRadial(config)) return undefined;
  if (domain.length > 1) return `${geometry} geometry needs a 1-D domain, whose x is the radius`;
  return domain[0][0] < 0 ? `in ${geometry} geometry x is the radius, and cannot start at ${domain[0][0]}` : undefined;
}

export function boundaryFlaw(config: AnyConfig, sides: (typeof SIDES)[number]): string | undefined {
  const { boundary } = config;
  const missing = sides.find((side) => !boundary[side]?.length);
  if (missing) return `the ${missing} boundary has no rule`;
  const rules = sides.flatMap((side) => boundary[side]!);
  const unknown = rules.find(({ kind }) => typeof kind !== "function" && !["free", "wall", "periodic"].includes(kind));
  if (unknown) return `unknown boundary kind "${unknown.kind}"`;
  if (startsAtOrigin(config) && boundary.left!.some(({ kind }) => kind !== "wall")) {
    return "the left side is the origin, which must be a wall";
  }
  if (isRadial(config) && rules.some(({ kind }) => kind === "periodic")) return "a radius cannot be periodic";
  const whole = rules.every(({ kind, where }) => kind === "periodic" && !where);
  if (whole || rules.every(({ kind }) => kind !== "periodic")) return undefined;
  return `${sides.join(" and ")} must be periodic together, along their whole length`;
}
