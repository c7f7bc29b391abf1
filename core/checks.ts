/** The ranges that a config's numbers must lie in. The language reports the same messages with their places. */
import { type Config, METHODS, ORDERS, RECONSTRUCTIONS, SIDES } from "./config.ts";
import { Layout, shapeOf } from "./engine/layout.ts";

/** 2²⁵, about 5792². */
const MAX_CELLS = 33_554_432;
/** WebAssembly addresses 4 GiB; the rest is room for each thread's scratch rows. */
const MAX_PAGES = 60_000;
export const MAX_THREADS = 256;

type Rule = [holds: (value: number) => boolean, demand: string];
const NOT_NEGATIVE: Rule = [(value) => value >= 0, "zero or more"];
const COUNT: Rule = [(value) => Number.isInteger(value) && value >= 1, "a whole number, at least 1"];

const RULES = {
  gamma: [(value) => value > 1, "greater than 1"],
  end: NOT_NEGATIVE,
  snapshots: NOT_NEGATIVE,
  gravity: [() => true, "finite"],
  cells: COUNT,
  order: [(value) => ORDERS.includes(value), `one of ${ORDERS.join(", ")}`],
  c1: NOT_NEGATIVE,
  c2: NOT_NEGATIVE,
  guard: NOT_NEGATIVE,
  cfl: [(value) => value > 0, "greater than 0"],
} satisfies Record<string, Rule>;

export type RangedKey = keyof typeof RULES;

export function rangeFlaw(key: RangedKey, value: number): string | undefined {
  const [holds, demand] = RULES[key];
  if (!Number.isFinite(value)) return `${key} must be a finite number, not ${value}`;
  return holds(value) ? undefined : `${key} must be ${demand}, not ${value}`;
}

export function intervalFlaw([low, high]: [number, number]): string | undefined {
  if (low < high && Number.isFinite(high - low)) return undefined;
  return `an interval must run from a lower to a higher finite value, not from ${low} to ${high}`;
}

export function meshFlaw(domain: Config["domain"], cells: number[]): string | undefined {
  const size = cells.join(" × ");
  if (cells.reduce((product, n) => product * n) > MAX_CELLS) {
    return `${size} cells are more than the limit of ${MAX_CELLS}`;
  }
  const widest = shapeOf({ domain, cells, gravity: [], scheme: { method: "adaptive", order: 11, rough: "mp5" } });
  if (new Layout(widest, 1).pages > MAX_PAGES) return `${size} cells and their ghost cells exceed the limit of 4 GiB`;
  const resolved = domain.every(([low, high], axis) => (high - low) / cells[axis] > 1e-14 * Math.max(-low, high));
  return resolved ? undefined : `${size} cells are too small to tell apart in double precision`;
}

function boundaryFlaw({ boundary }: Config, sides: (typeof SIDES)[number]): string | undefined {
  const missing = sides.find((side) => !boundary[side]?.length);
  if (missing) return `the ${missing} boundary has no rule`;
  const rules = sides.flatMap((side) => boundary[side]!);
  const unknown = rules.find(({ kind }) => typeof kind !== "function" && !["free", "wall", "periodic"].includes(kind));
  if (unknown) return `unknown boundary kind "${unknown.kind}"`;
  const whole = rules.every(({ kind, where }) => kind === "periodic" && !where);
  if (whole || rules.every(({ kind }) => kind !== "periodic")) return undefined;
  return `${sides.join(" and ")} must be periodic together, along their whole length`;
}

function* flawsOf(config: Config): Generator<string | undefined | false> {
  const { domain, cells, gravity, snapshots, scheme } = config;
  yield (domain.length < 1 || domain.length > 2) && "domain needs one or two intervals";
  yield cells.length !== domain.length && "cells needs one number for each interval of the domain";
  yield gravity.length < domain.length && "gravity needs one number for each interval of the domain";
  yield* domain.map(intervalFlaw);
  for (const key of ["gamma", "end", "cells", "gravity", "snapshots"] as const) {
    yield* [config[key]].flat().map((value) => rangeFlaw(key, value));
  }
  yield snapshots.some((time, k) => time > config.end || time <= snapshots[k - 1]) &&
    "snapshots must increase, up to end";
  yield meshFlaw(domain, cells);
  for (const key of ["order", "c1", "c2", "guard", "cfl"] as const) yield rangeFlaw(key, scheme[key]);
  yield !METHODS.includes(scheme.method) && `method must be one of ${METHODS.join(", ")}`;
  yield !RECONSTRUCTIONS.includes(scheme.rough) && `rough must be one of ${RECONSTRUCTIONS.join(", ")}`;
  yield* domain.map((_, axis) => boundaryFlaw(config, SIDES[axis]));
}

/** Throws a RangeError for the first thing that is wrong. */
export function checkConfig(config: Config): void {
  for (const flaw of flawsOf(config)) if (flaw) throw new RangeError(flaw);
}
