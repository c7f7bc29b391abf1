/** Which of the top-level keys a config holds. */
import type { Config } from "../core/config.ts";
import type { Key, NamesWith, ValuesOf } from "./key_types.ts";
import { PROBLEM_KEYS } from "./keys.ts";

type SolutionValues = Pick<ValuesOf<typeof PROBLEM_KEYS>, NamesWith<typeof PROBLEM_KEYS, { changesSolution: true }>>;
/** These are made from the blocks, and from the keys whose values are formulas. */
type Functions = "initial" | "boundary" | "scheme" | (typeof OPTIONAL_FUNCTIONS)[number];
/** This fails to compile if `Config` has a field that is not declared as a key that changes the solution. */
export type ConfigValues = Pick<SolutionValues, Exclude<keyof Config, Functions>>;

export const OPTIONAL_FUNCTIONS = ["gravityAt", "solid", "forcing"] as const;

/** The top-level keys whose values a config holds. */
export const CONFIG_KEYS: Record<string, Key> = Object.fromEntries(
  Object.entries(PROBLEM_KEYS).filter(([, key]) => key.changesSolution && !("becomesFunction" in key)),
);
