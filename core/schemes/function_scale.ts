/** Whether a user's function has a scale of its own, and how to take that away (docs/method.md, "Units"). */
import type { StencilFunction } from "../config.ts";
import { onNumbers } from "./stencil_function.ts";

/** The power of the values' unit that each kind of function gives its result in. */
const DEGREES = { reconstruction: 1, indicator: 0 };
export type Role = keyof typeof DEGREES;
export const ROLES = Object.keys(DEGREES) as Role[];

/** A constant that acts only on smaller values than this is there to guard a division. */
const GUARD_SIZE = 1e-8;
/** The share of a jump by which a result must change to count. */
const NOTICEABLE = 1e-3;
/** The powers of two that are tried as sizes. Beyond them, products overflow or vanish whatever the constants. */
const [HIGHEST, LOWEST] = [64, -480];

/** A jump, a spike and a kink at each cell, and some waves. All lie between 1/2 and 3/2. */
function probes(width: number): number[][] {
  const cells = [...Array(width).keys()];
  const shapes = [(k: number) => Number(k >= 0), (k: number) => Number(k === 0), (k: number) => Math.max(k, 0) / width];
  return [
    ...shapes.flatMap((shape) =>
      cells.flatMap((place) => [0.5, -0.5].map((height) => cells.map((k) => 1 + height * shape(k - place))))
    ),
    ...[1, 2, 3].map((pace) => cells.map((k) => 1 + Math.sin(pace * k * k) / 2)),
  ];
}

const known = new WeakMap<StencilFunction, Partial<Record<Role, FunctionScale>>>();

export class FunctionScale {
  /** The largest size of values at which it does not act as it does on values near 1, or 0 if there is none. */
  readonly threshold: number = 0;
  readonly #at: (values: number[]) => number;
  readonly #probes: number[][];

  private constructor(readonly code: StencilFunction, readonly role: Role) {
    this.#at = onNumbers(code);
    this.#probes = probes(code.width);
    const nearOne = this.#resultsAt(1);
    for (let power = HIGHEST; power >= LOWEST && !this.threshold; power -= 4) {
      if (this.#difference(this.#resultsAt(2 ** power), nearOne) > NOTICEABLE) this.threshold = 2 ** power;
    }
  }

  static of(code: StencilFunction, role: Role): FunctionScale {
    if (!known.has(code)) known.set(code, {});
    return known.get(code)![role] ??= new FunctionScale(code, role);
  }

  /** Whether it has a constant that makes it depend on units, but only one that guards a division. */
  get isGuarded(): boolean {
    return this.threshold > 0 && this.threshold < GUARD_SIZE;
  }

  /**
   * How much its result differs between values of two sizes: as a share of the jump, or of an indicator's largest result.
   * The sizes are taken to the nearest power of two, so that round-off is the same at both. Overflow tells nothing.
   */
  change(size: number, other: number): number {
    const [first, second] = [size, other].map((each) => this.#resultsAt(2 ** Math.round(Math.log2(each))));
    return this.#difference(first, second);
  }

  /** The same between two values of `dx`, on values near 1. */
  changeWithSpacing(spacing: number, other: number): number {
    const [first, second] = [spacing, other].map((each) => this.#probes.map(onNumbers(this.code, each)));
    return this.#difference(first, second);
  }

  #difference(first: number[], second: number[]): number {
    const largest = (values: number[]) => Math.max(0, ...values.map(Math.abs).filter(Number.isFinite));
    const unit = this.role === "indicator" ? largest([...first, ...second]) : 1 / 2;
    return largest(first.map((value, k) => value - second[k])) / unit || 0;
  }

  #resultsAt(size: number): number[] {
    const unit = size ** DEGREES[this.role];
    return this.#probes.map((values) => this.#at(values.map((value) => size * value)) / unit);
  }
}

/** Stands for the size of a stencil of zeros. */
const TINY = 1e-290;

/** The same function, but it sees each stencil in a unit of its own: a power of two, so that nothing is rounded. */
export function inOwnUnits({ width, steps: original }: StencilFunction, role: Role): StencilFunction {
  const steps: StencilFunction["steps"][number][] = [];
  const add = (operation: string, ...operands: number[]) => steps.push([operation, ...operands]) - 1;
  const cells = Array.from({ length: width }, (_, k) => add("cell", k));
  const largest = add("max", ...cells.map((cell) => add("abs", cell)), add("constant", TINY));
  // Rump's way to a number's leading power of two: round-off leaves just that of this difference.
  const stretched = add("*", largest, add("constant", 2 ** 52 + 1));
  const unit = add("-", stretched, add("*", stretched, add("constant", 1 - 2 ** -53)));
  const perUnit = add("/", add("constant", 1), unit);
  const first = steps.length;
  for (const [operation, ...numbers] of original) {
    if (operation === "cell") add("*", cells[numbers[0]], perUnit);
    else add(operation, ...["constant", "given"].includes(operation) ? numbers : numbers.map((step) => first + step));
  }
  if (DEGREES[role] === 1) add("*", steps.length - 1, unit);
  return { width, steps };
}
