/** The solution of a law of one variable in 1-D, along its characteristics. Past a shock it is Lax's and Oleinik's. */
import { Quadrature } from "../../mesh/quadrature.ts";
import { bisect } from "./bisect.ts";
import type { ScalarFlux } from "./osher.ts";

/** The initial state is sampled at the ends of this many equal parts, and the flux's shape of that many. */
const PARTS = { line: 8192, flux: 512 };
/** A change between neighbouring numbers of more than this share of the range is a jump. */
const JUMP = 1e-6;

export class Characteristics {
  /** 1 if the flux is convex over the values that occur, −1 if it is concave, and else 0. */
  readonly convexity: number;
  readonly #spacing: number;
  readonly #values: Float64Array;
  readonly #speeds: Float64Array;
  readonly #range: [number, number];
  readonly #speedRange: [number, number];
  readonly #quadrature = new Quadrature(1);
  #integrals?: Float64Array;

  /** All characteristics that matter start in the interval from `low` to `high`. If it `repeats`, that is one period. */
  constructor(
    readonly law: ScalarFlux,
    readonly initial: (x: number) => number,
    readonly low: number,
    high: number,
    readonly repeats: boolean,
  ) {
    this.#spacing = (high - low) / PARTS.line;
    this.#values = Float64Array.from({ length: PARTS.line + 1 }, (_, k) => initial(this.#place(k)));
    this.#speeds = this.#values.map(law.slope);
    const rangeOf = (all: Float64Array): [number, number] => [Math.min(...all), Math.max(...all)];
    const [least, most] = this.#range = rangeOf(this.#values.filter(Number.isFinite));
    const slopes = Float64Array.from(
      { length: PARTS.flux + 1 },
      (_, k) => law.slope(least + (most - least) * k / PARTS.flux),
    );
    const [slow, fast] = this.#speedRange = rangeOf(slopes), noise = 1e-13 * Math.max(fast, -slow);
    const isMonotone = (sign: number) =>
      slopes.every((slope, k) => k === 0 || sign * (slope - slopes[k - 1]) >= -noise);
    this.convexity = [1, -1].find(isMonotone) ?? 0;
  }

  /** When the first two characteristics meet. It is 0 if the initial state has a jump. */
  get breakingTime(): number {
    const [values, speeds, [least, most]] = [this.#values, this.#speeds, this.#range];
    let steepest = 0;
    for (let k = 0; k < PARTS.line; k++) {
      steepest = Math.max(steepest, (speeds[k] - speeds[k + 1]) / this.#spacing || 0);
      const change = Math.abs(values[k + 1] - values[k]);
      if (!(change > 8 * (most - least) / PARTS.line)) continue;
      const isNearer = (x: number) => Math.abs(this.initial(x) - values[k]) > change / 2;
      const [before, after] = bisect(this.#place(k), this.#place(k + 1), isNearer).map(this.initial);
      if (Math.abs(after - before) > JUMP * (most - least)) return 0;
    }
    return 1 / steepest;
  }

  /** NaN where no characteristic arrives. */
  at(x: number, t: number): number {
    if (t <= 0) return this.initial(x);
    const [slow, fast] = this.#speedRange, margin = 2 + 1e-3 * t * (fast - slow) / this.#spacing;
    const indexAt = (speed: number) => (x - t * speed - this.low) / this.#spacing;
    const within = (k: number) => this.repeats ? k : Math.min(Math.max(k, 0), PARTS.line);
    const [first, last] = [Math.floor(indexAt(fast) - margin), Math.ceil(indexAt(slow) + margin)].map(within);
    const feet: number[] = [];
    for (let k = first, wasShort = false; k <= last; k++) {
      const reached = this.#place(k) + t * this.#speeds[this.#wrapped(k)];
      if (wasShort && reached > x) feet.push(k - 1);
      wasShort = reached <= x;
    }
    const found = feet.map((k) => this.#along(k, x, t));
    if (found.length < 2) return found[0]?.value ?? NaN;
    // Of several, the one of least action arrives. The others have ended in a shock.
    const actions = found.map(({ foot, value }, n) =>
      this.convexity * (this.#integral(feet[n], foot) + value * (x - foot) - t * this.law.flux(value))
    );
    return found[actions.indexOf(Math.min(...actions))].value;
  }

  #place(k: number): number {
    return this.low + k * this.#spacing;
  }

  #wrapped(k: number): number {
    return this.repeats ? k - PARTS.line * Math.floor(k / PARTS.line) : k;
  }

  /** The characteristic to (x, t) that starts after sample `k`. From a jump there, a fan of them starts. */
  #along(k: number, x: number, t: number): { foot: number; value: number } {
    const { initial, law: { slope } } = this;
    const ends = bisect(this.#place(k), this.#place(k + 1), (start) => start + t * slope(initial(start)) > x);
    const [[foot], [before, after]] = [ends, ends.map(initial)];
    const opens = slope(after) > slope(before);
    return { foot, value: opens ? bisect(before, after, (value) => foot + t * slope(value) > x)[0] : before };
  }

  #between(from: number, to: number): number {
    return from < to ? (to - from) * this.#quadrature.mean((x) => [this.initial(x) || 0], from, to)[0] : 0;
  }

  /** Of the initial state, from `low` to a place after sample `k`. */
  #integral(k: number, to: number): number {
    if (!this.#integrals) {
      const sums = this.#integrals = new Float64Array(PARTS.line + 1);
      for (let n = 0; n < PARTS.line; n++) sums[n + 1] = sums[n] + this.#between(this.#place(n), this.#place(n + 1));
    }
    const own = this.#wrapped(k), periods = (k - own) / PARTS.line;
    return periods * this.#integrals[PARTS.line] + this.#integrals[own] + this.#between(this.#place(k), to);
  }
}
