/** What the declaration of a key can say. The declarations themselves are in `keys.ts`. */

export interface Range {
  holds(value: number): boolean;
  /** Completes "must be …". */
  demand: string;
}

export const FINITE: Range = { holds: () => true, demand: "finite" };
export const NOT_NEGATIVE: Range = { holds: (value) => value >= 0, demand: "zero or more" };
export const COUNT: Range = {
  holds: (value) => Number.isInteger(value) && value >= 1,
  demand: "a whole number, at least 1",
};

export function upTo(most: number): Range {
  return { holds: (value) => COUNT.holds(value) && value <= most, demand: `a whole number from 1 to ${most}` };
}

export function above(bound: number): Range {
  return { holds: (value) => value > bound, demand: `greater than ${bound}` };
}

export function oneOf(values: readonly number[]): Range {
  return { holds: (value) => values.includes(value), demand: `one of ${values.join(", ")}` };
}

export function rangeFlaw(name: string, { holds, demand }: Range, value: number): string | undefined {
  if (!Number.isFinite(value)) return `${name} must be a finite number, not ${value}`;
  return holds(value) ? undefined : `${name} must be ${demand}, not ${value}`;
}

type NumberKey = { type: "number"; range: Range; default?: number };
type WordKey = { type: "word"; choices: readonly string[]; default?: string };
/** An expression of `dx`, `dy`, `order` and `speed`, and of `dt` if it `seesStep`. */
export type FormulaKey = { type: "formula"; range: Range; seesStep?: boolean };
/** The name of a function of so many cells, which is compiled into the kernels. */
export type FunctionKey = { type: "function"; widths: readonly number[] };

/** One of some words, or else a part that the user has written: a flux, another scheme or a tableau. */
type PartKey = { type: "flux" | "scheme" | "tableau"; choices: readonly string[]; default: string };

export type SchemeKey = { changesSolution: true } & (NumberKey | WordKey | FormulaKey | FunctionKey | PartKey);

export type ProblemKey =
  & {
    /** Only such a key reaches the solver, and stored work is reused only where all of them agree. */
    changesSolution: boolean;
    /** The config holds a function that is made from it, and not its value. */
    becomesFunction?: boolean;
    /** For a key that every problem needs: an example for the error message, then one for 2-D if that differs. */
    required?: readonly string[];
  }
  & (
    | NumberKey
    | WordKey
    | { type: "text" | "law" | "condition" | "measure" | "interval" | "domain" | "mesh" | "meshes" }
    | { type: "words"; choices: readonly string[] }
    | { type: "counts"; range: Range }
    | { type: "vector"; range: Range; default?: number }
    | { type: "times"; range: Range; default?: readonly number[] }
  );

export type Key = ProblemKey | SchemeKey;

interface ValueTypes {
  number: number;
  text: string;
  /** Its name. */
  law: string;
  /** As printed. */
  formula: string;
  /** The same. It may depend on the place. */
  condition: string;
  /** The same. It is compiled with the file's other measures. */
  measure: string;
  /** Its name. */
  function: string;
  interval: [number, number];
  /** One interval for each axis. */
  domain: [number, number][];
  /** The cells along each axis. */
  counts: number[];
  /** One number for each axis. The default serves for each, and stands in for formulas that depend on the place. */
  vector: number[];
  /** Increasing, up to `end`. */
  times: number[];
  /** Written as its cells along x; it keeps the proportions of `cells`. Absent where a file is named instead. */
  mesh: number[];
  /** Several of those, coarsest first. By default, `cells` alone. */
  meshes: number[][];
}

export type ValueOf<Declared extends Key> = Declared extends PartKey ? string
  : Declared extends { choices: readonly (infer Word)[] } ? Declared extends { type: "words" } ? Word[] : Word
  : ValueTypes[Declared["type"] & keyof ValueTypes];

/** The names of the keys whose declarations have these properties. */
export type NamesWith<Keys, Properties> = {
  [Name in keyof Keys]: Keys[Name] extends Properties ? Name : never;
}[keyof Keys];

type AlwaysSet = { default: unknown } | { required: unknown } | { type: "meshes" };

/** The values of a table's keys. One that is neither required nor has a default may be absent. */
export type ValuesOf<Keys extends Record<string, Key>> =
  & { -readonly [Name in keyof Keys]?: ValueOf<Keys[Name]> }
  & { [Name in NamesWith<Keys, AlwaysSet>]: ValueOf<Keys[Name]> };

export function defaultOf(key: Key, dimensions: number): number | string | number[] | undefined {
  if (!("default" in key)) return undefined;
  if (key.type === "vector") return Array(dimensions).fill(key.default);
  return key.type === "times" ? key.default?.slice() : key.default;
}

/** The defaults of the keys that have one. */
export function defaultsFor(keys: Record<string, Key>, dimensions = 1): object {
  const withDefault = Object.entries(keys).filter(([, key]) => "default" in key);
  return Object.fromEntries(withDefault.map(([name, key]) => [name, defaultOf(key, dimensions)]));
}

export interface BlockKind {
  /** How many names may stand between its keyword and its brace. */
  names: [least: number, most: number];
  /** Whether it may be given again under the same names. */
  repeats?: boolean;
  /** What its lines are, if they are no states. `lists` are assignments of one value or more. */
  holds?: "conditions" | "assignments" | "lists" | "law";
  changesSolution: boolean;
}
