/** Describes a kernel: a loop over the columns of a row, which reads and writes rows of memory. */
import { Bits, Flags, ifAny, Node, Vec, vec } from "./vec.ts";

/** An integer that is fixed during one call: a parameter, or a value derived from parameters. */
export class Int extends Node {
  readonly type = "Int";

  plus(other: Int | number): Int {
    return new Int("plus", [this, whole(other)]);
  }
  times(factor: number): Int {
    return new Int("times", [this, whole(factor)]);
  }
  modulo(divisor: number): Int {
    return new Int("modulo", [this, whole(divisor)]);
  }
}

function whole(value: Int | number): Int {
  return value instanceof Int ? value : new Int("whole", [], value);
}

/** Whether a lane's column is less than `limit`. */
export function before(limit: Int): Bits {
  return new Bits("before", [limit]);
}

/**
 * Which columns a kernel visits: `count` of them from column 0, a vector of doubles or of bytes at a time, or the vectors whose
 * first columns stand in a list of 16-bit numbers. `list` is then the address of two words, which say at what addresses
 * that starts and ends. The last vector is whole, so rows need padding. Beside doubles, though, no flag is stored past `count`.
 */
export type Loop = "doubles" | "bytes" | { list: Int };

/** An element, from the current column. `line` and `variable` count the grid's rows and fields, whose sizes vary. */
export interface Place {
  start: Int;
  elementBytes: number;
  column: number;
  line: number;
  variable: number;
}

/** Ends the loop, and starts another over the same columns. */
export const NEXT_LOOP = { kind: "next loop" } as const;

/** Each value is computed when a statement first needs it. A loop may load what it stores only to compute that same store. */
export type Statement =
  | { kind: "store"; place: Place; value: Vec | Flags }
  | { kind: "compute"; value: Node }
  | { kind: "prefetch"; place: Place }
  | { kind: "fold"; by: "max" | "add"; address: Int; value: Vec }
  | typeof NEXT_LOOP;

export interface KernelBody {
  loop: Loop;
  /** How many vectors the statements cover; 1 when absent. */
  unrolled?: number;
  /** For a long formula, which is then reordered and cut into short loops: memory through which values pass between those. */
  carry?: Int;
  statements: Statement[];
}

export interface Kernel extends KernelBody {
  name: string;
  /** The last is `count`. */
  parameters: string[];
}

/** A kernel whose parameters are `names`, and then `count`. */
export function kernel<Name extends string>(
  name: string,
  names: Name[],
  build: (parameters: Record<Name | "count", Int>) => KernelBody,
): Kernel {
  const parameters = [...names, "count"];
  const values = Object.fromEntries(parameters.map((each, k) => [each, new Int("parameter", [], k)]));
  return { name, parameters, ...build(values as Record<Name | "count", Int>) };
}

export class Load extends Vec {
  constructor(readonly place: Place) {
    super("load");
  }
}

export class FlagLoad extends Flags {
  constructor(readonly place: Place) {
    super("load");
  }
}

/** Doubles that move along with the column. */
export class DoubleRow {
  constructor(readonly start: Int) {}

  #place(column: number, line: number, variable: number): Place {
    return { start: this.start, elementBytes: 8, column, line, variable };
  }
  at(column: number, line = 0, variable = 0): Vec {
    return new Load(this.#place(column, line, variable));
  }
  set(column: number, value: Vec, variable = 0): Statement {
    return { kind: "store", place: this.#place(column, 0, variable), value };
  }
  /** A hint that a later kernel needs this place. It need not exist. */
  prefetch(line: number, variable: number): Statement {
    return { kind: "prefetch", place: this.#place(0, line, variable) };
  }
}

/** One byte for each column. */
export class FlagRow {
  constructor(readonly start: Int) {}

  #place(column: number, line: number, variable: number): Place {
    return { start: this.start, elementBytes: 1, column, line, variable };
  }
  at(column: number, line = 0, variable = 0): Flags {
    return new FlagLoad(this.#place(column, line, variable));
  }
  set(value: Flags): Statement {
    return { kind: "store", place: this.#place(0, 0, 0), value };
  }
}

/** The double at an address, read once for each call. */
export function uniform(address: Int | number): Vec {
  return new Vec("uniform", [whole(address)]);
}

/** Computes a value here, and not where it is first needed. */
export function computed(value: Node): Statement {
  return { kind: "compute", value };
}

/** Raises the double at `address` to the largest `value`. NaNs are ignored. */
export function largest(address: Int, value: Vec): Statement {
  return { kind: "fold", by: "max", address, value };
}

/** Adds to the double at `address` how often a `rare` condition holds `among` some lanes. */
export function counted(address: Int, rare: Bits, among: Bits): Statement {
  return { kind: "fold", by: "add", address, value: ifAny(rare, rare.and(among).select(1, 0), vec(0)) };
}
