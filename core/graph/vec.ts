/** Expressions over vectors, whose *lanes* are neighbouring columns. They build a graph, which a back end turns into code. */

/** Each back end has a table with a row for every one. Those from `constant` on take a node's `detail`. */
export type Operation =
  | "add"
  | "sub"
  | "mul"
  | "div"
  | "sqrt"
  | "abs"
  | "neg"
  | "min"
  | "max"
  | "asExponent"
  | "exponent"
  | "select"
  | "above"
  | "atMost"
  | "equals"
  | "before"
  | "and"
  | "or"
  | "unless"
  | "not"
  | "union"
  | "intersection"
  | "plus"
  | "times"
  | "modulo"
  | "uniform"
  | "constant"
  | "whole"
  | "parameter"
  | "window"
  | "has"
  | "flag"
  | "flags";

/** One operation and its operands. */
export abstract class Node {
  abstract readonly type: "Vec" | "Bits" | "Flags" | "Int";
  /** Whether the value is the same in every iteration, so that it can be computed before the loop. */
  readonly invariant: boolean;

  constructor(readonly operation: Operation | "load" | "ifAny", readonly operands: Node[] = [], readonly detail = 0) {
    this.invariant = !["load", "before", "ifAny"].includes(operation) && operands.every(({ invariant }) => invariant);
  }
}

export type Operand = Vec | number;

/** A double in each lane. No operation fuses or reorders, so symmetric formulas give symmetric bits, on any back end. */
export class Vec extends Node {
  readonly type = "Vec";

  add(other: Operand): Vec {
    return new Vec("add", [this, vec(other)]);
  }
  sub(other: Operand): Vec {
    return new Vec("sub", [this, vec(other)]);
  }
  mul(other: Operand): Vec {
    return new Vec("mul", [this, vec(other)]);
  }
  div(other: Operand): Vec {
    const divisor = vec(other);
    return hasExactReciprocal(divisor) ? this.mul(1 / divisor.detail) : new Vec("div", [this, divisor]);
  }
  reciprocal(): Vec {
    return vec(1).div(this);
  }
  square(): Vec {
    return this.mul(this);
  }
  sqrt(): Vec {
    return new Vec("sqrt", [this]);
  }
  abs(): Vec {
    return new Vec("abs", [this]);
  }
  neg(): Vec {
    return new Vec("neg", [this]);
  }
  above(other: Operand): Bits {
    return new Bits("above", [this, vec(other)]);
  }
  below(other: Operand): Bits {
    return vec(other).above(this);
  }
  atMost(other: Operand): Bits {
    return new Bits("atMost", [this, vec(other)]);
  }
  equals(other: Operand): Bits {
    return new Bits("equals", [this, vec(other)]);
  }
  /** The vector that starts `lanes` lanes into this one, and goes on into the `next`. */
  window(next: Vec, lanes: number): Vec {
    return new Vec("window", [this, next], lanes);
  }
  /** Moves the lowest 12 bits to where the sign and the exponent are, and clears the rest. */
  asExponent(): Vec {
    return new Vec("asExponent", [this]);
  }
  /** ⌊log₂ |x|⌋, as the bits state it: -1023 for zeros and subnormals, and 1024 for infinities and NaN. */
  exponent(): Vec {
    return new Vec("exponent", [this]);
  }
}

/** Whether it is a constant power of two, so that a multiplication gives the bits of the division. */
function hasExactReciprocal({ operation, detail }: Vec): boolean {
  const power = Math.round(Math.log2(Math.abs(detail)));
  return operation === "constant" && Math.abs(power) <= 1022 && 2 ** power === Math.abs(detail);
}

/** A condition in each lane. */
export class Bits extends Node {
  readonly type = "Bits";

  and(other: Bits): Bits {
    return new Bits("and", [this, other]);
  }
  or(other: Bits): Bits {
    return new Bits("or", [this, other]);
  }
  unless(other: Bits): Bits {
    return new Bits("unless", [this, other]);
  }
  not(): Bits {
    return new Bits("not", [this]);
  }
  /** `yes` in the lanes where this holds, `no` in the others. */
  select(yes: Operand, no: Operand): Vec {
    return new Vec("select", [vec(yes), vec(no), this]);
  }
  /** `pattern` where this holds, and no flags elsewhere. */
  flag(pattern: number): Flags {
    return new Flags("flag", [this], pattern);
  }
}

/** A byte of flags in each lane. */
export class Flags extends Node {
  readonly type = "Flags";

  and(other: Flags): Flags {
    return new Flags("intersection", [this, other]);
  }
  or(other: Flags): Flags {
    return new Flags("union", [this, other]);
  }
  /** Whether any bit of `pattern` is set. */
  has(pattern: number): Bits {
    return new Bits("has", [this], pattern);
  }
}

export function vec(value: Operand): Vec {
  return value instanceof Vec ? value : new Vec("constant", [], value);
}

export function isConstant({ operation, detail }: Vec, value: number): boolean {
  return operation === "constant" && detail === value;
}

/**
 * `full`, which is computed only for vectors in which some lane `needsIt`. In every other lane it must equal `shortcut`,
 * or the result would depend on the vectors' width.
 */
export function ifAny<Value extends Vec | Flags>(needsIt: Bits, full: Value, shortcut: Value): Value {
  return new (full instanceof Vec ? Vec : Flags)("ifAny", [needsIt, full, shortcut]) as Value;
}

export function flags(pattern: number): Flags {
  return new Flags("flags", [], pattern);
}

/** The smallest operand. A NaN after the first is ignored, which makes this one machine instruction. */
export function min(first: Operand, ...rest: Operand[]): Vec {
  return rest.reduce<Vec>((least, next) => new Vec("min", [least, vec(next)]), vec(first));
}

/** The largest operand; NaNs as in {@link min}. */
export function max(first: Operand, ...rest: Operand[]): Vec {
  return rest.reduce<Vec>((most, next) => new Vec("max", [most, vec(next)]), vec(first));
}

/** The value nearest to 0 if all have one sign, else 0. */
export function minmod(first: Vec, ...rest: Vec[]): Vec {
  return max(min(first, ...rest), min(max(first, ...rest), 0));
}

export function rangeOf([first, ...rest]: Vec[]): Vec {
  return max(first, ...rest).sub(min(first, ...rest));
}

export function difference(to: Vec[], from: Vec[]): Vec[] {
  return to.map((value, k) => value.sub(from[k]));
}

export function mean(a: Vec[], b: Vec[]): Vec[] {
  return a.map((value, k) => value.add(b[k]).mul(0.5));
}

export function sum(terms: Vec[]): Vec {
  return terms.reduce((total, term) => total.add(term));
}

export function dot(a: Vec[], b: Vec[]): Vec {
  return sum(a.map((value, k) => value.mul(b[k])));
}

export function anyOf<Each extends { or(other: Each): Each }>(values: Each[]): Each {
  return values.reduce((any, next) => any.or(next));
}

export function allOf<Each extends { and(other: Each): Each }>(values: Each[]): Each {
  return values.reduce((all, next) => all.and(next));
}

/** Remembers results, so that a formula can name a value twice and still load it once. */
export function once<Value>(make: (...indices: number[]) => Value): (...indices: number[]) => Value {
  const made = new Map<string, Value>();
  return (...indices) => {
    const key = indices.join();
    if (!made.has(key)) made.set(key, make(...indices));
    return made.get(key)!;
  };
}
