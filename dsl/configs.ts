/** Holds a config that was built in code to the same keys as a problem file. */
import { type Config, SIDES } from "../core/config.ts";
import { boundaryFlaw, intervalFlaw, meshFlaw } from "../core/mesh/mesh_flaws.ts";
import { defaultsFor, type Key, type NamesWith, rangeFlaw, type ValuesOf } from "./key_types.ts";
import { PROBLEM_KEYS, SCHEME_KEYS } from "./keys.ts";

type SolutionValues = Pick<ValuesOf<typeof PROBLEM_KEYS>, NamesWith<typeof PROBLEM_KEYS, { changesSolution: true }>>;
/** This fails to compile if `Config` has a field that is not declared as a key that changes the solution. */
export type ConfigValues = Pick<SolutionValues, Exclude<keyof Config, "initial" | "boundary" | "scheme">>;

/** The top-level keys that a config holds. */
export const CONFIG_KEYS: Record<string, Key> = Object.fromEntries(
  Object.entries(PROBLEM_KEYS).filter(([, key]) => key.changesSolution),
);

function withDefaults<Values extends object>(keys: Record<string, Key>, values: Values, dimensions: number): Values {
  const absent = Object.entries(defaultsFor(keys, dimensions)).filter(([name]) =>
    Reflect.get(values, name) === undefined
  );
  return absent.length === 0 ? values : { ...values, ...Object.fromEntries(absent) };
}

function* keyFlaws(keys: Record<string, Key>, values: object): Generator<string | undefined> {
  for (const [name, key] of Object.entries(keys)) {
    const value = Reflect.get(values, name);
    // A formula is a function here, and the run checks what it returns.
    if (key.type === "formula" || (value === undefined && !("required" in key))) continue;
    if ("range" in key) yield* [value].flat().map((each) => rangeFlaw(name, key.range, each));
    if ("choices" in key && !key.choices.includes(value)) yield `${name} must be one of ${key.choices.join(", ")}`;
  }
}

function* flawsOf(config: Config): Generator<string | undefined | false> {
  const { domain, cells, gravity, snapshots, scheme } = config;
  yield (domain.length < 1 || domain.length > 2) && "domain needs one or two intervals";
  yield cells.length !== domain.length && "cells needs one number for each interval of the domain";
  yield gravity.length < domain.length && "gravity needs one number for each interval of the domain";
  yield* domain.map(intervalFlaw);
  yield* keyFlaws(CONFIG_KEYS, config);
  yield snapshots.some((time, k) => time > config.end || time <= snapshots[k - 1]) &&
    "snapshots must increase, up to end";
  yield meshFlaw(domain, cells);
  yield* keyFlaws(SCHEME_KEYS, scheme);
  yield* domain.map((_, axis) => boundaryFlaw(config, SIDES[axis]));
}

/** Gives absent keys their defaults. Throws a RangeError for the first thing that is wrong. */
export function completeConfig(given: Config): Config {
  const dimensions = given.domain.length;
  const scheme = withDefaults(SCHEME_KEYS, given.scheme, dimensions);
  const config = withDefaults(CONFIG_KEYS, scheme === given.scheme ? given : { ...given, scheme }, dimensions);
  for (const flaw of flawsOf(config)) if (flaw) throw new RangeError(flaw);
  return config;
}
