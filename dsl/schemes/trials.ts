/** Tries a user's function on a few stencils before any run: is it consistent, and of which order? */
import { brief } from "../../core/mesh/grid.ts";
import type { Doubt } from "../diagnostics.ts";

export interface Trial {
  width: number;
  at(values: number[]): number;
}

/** Its order where the cells hold averages, and where they hold point values. */
export interface Orders {
  reconstructs: number;
  interpolates: number;
}

const CONSTANTS = [1, 0, -1, 0.3, -7e3, 2e-3];
const ROUND_OFF = 1e-12;

function shown(values: number[]): string {
  return `(${values.map(brief).join(", ")})`;
}

/** Constant gas, and a jump, a spike and a kink at each cell: where a ratio of differences is 0/0. */
function hardStencils(width: number): number[][] {
  const cells = [...Array(width).keys()];
  const shapes = [
    () => 0,
    (k: number) => Number(k >= 0),
    (k: number) => Number(k === 0),
    (k: number) => Math.max(k, 0),
  ];
  return shapes.flatMap((shape) =>
    cells.flatMap((place) => [1, -1].map((sign) => cells.map((k) => 10 + sign * shape(k - place))))
  );
}

/** The same a thousand times as large too, as beside a strong shock. */
function hardStencilsOfAnySize(width: number): number[][] {
  return [1, 1000].flatMap((size) => hardStencils(width).map((values) => values.map((value) => size * value)));
}

function undefinedOn({ at }: Trial, stencils: number[][]): string | undefined {
  const values = stencils.find((each) => !Number.isFinite(at(each)));
  const remedy =
    "add a tiny number to what it divides by, or test divisors, roots and logarithms first, since values may be zero or negative";
  return values && `gives ${at(values)} for ${shown(values)}; ${remedy}`;
}

/** Each completes "the function …". */
export const FLAWS = {
  indicator: (trial: Trial) => undefinedOn(trial, hardStencilsOfAnySize(trial.width)),
  reconstruction(trial: Trial): string | undefined {
    const constants = CONSTANTS.map((value) => Array<number>(trial.width).fill(value));
    const changed = constants.find((values) =>
      Math.abs(trial.at(values) - values[0]) > ROUND_OFF * Math.abs(values[0])
    );
    return undefinedOn(trial, [...constants, ...hardStencilsOfAnySize(trial.width)]) ??
      (changed && `must return a constant unchanged, but gives ${trial.at(changed)} for ${shown(changed)}`);
  },
};

/** Whether `at` and `image` agree on every kind of stencil. */
function isAlike({ width, at }: Trial, image: Trial["at"]): boolean {
  const wavy = [1, 2, 3].map((pace) => Array.from({ length: width }, (_, k) => 10 + Math.sin(pace * k * k)));
  return [...hardStencils(width), ...wavy].every((values) =>
    Math.abs(at(values) - image(values)) <= 10 * ROUND_OFF * Math.max(1, Math.abs(at(values)))
  );
}

export type Finding = Omit<Doubt, "span">;

/** What is allowed, but unlikely to be meant. */
export const DOUBTS: Record<keyof typeof FLAWS, (trial: Trial) => Generator<Finding>> = {
  *reconstruction(trial) {
    if (!isAlike(trial, (values) => -trial.at(values.map((value) => -value)))) {
      yield {
        kind: "lopsided",
        cause:
          "the function treats rising and falling values differently, so mirror symmetry is lost, and walls may leak",
        remedy:
          "Negating all of its arguments must negate its result. Where it compares values, compare their magnitudes.",
      };
    }
    const zigzag = Array.from({ length: trial.width }, (_, k) => (-1) ** (k - Math.floor((trial.width - 1) / 2)));
    if (trial.at(zigzag) < -ROUND_OFF) {
      yield {
        kind: "unstable",
        cause:
          "on values that alternate in sign the function leans downwind, so the shortest wave grows at any time step",
        remedy: "Check the order of its arguments. It must give the value at the face after the middle cell, " +
          "as seen from that cell.",
      };
    }
  },
  *indicator(trial) {
    if (!isAlike(trial, (values) => trial.at(values.toReversed()))) {
      yield {
        kind: "lopsided",
        cause: "the indicator treats the two directions differently, so mirror symmetry is lost",
        remedy: "Make it give the same result when its arguments are in reverse order.",
      };
    }
    if (hardStencilsOfAnySize(trial.width).every((values) => trial.at(values) <= 0)) {
      yield {
        kind: "no-effect",
        cause: "the indicator is not positive even at a jump, so it finds no rough cell",
        remedy: "It must be larger where the flow is rougher. Take its absolute value.",
      };
    }
  },
};

/** So small that nonlinear weights, whose effect is of its square, stay at their linear values. */
const RIPPLE = 1e-8;
/** Far above round-off, and below the error constant of any stencil of eleven cells. */
const INEXACT = 1e-4;

/** A function with a scale of its own shows its order only on slopes that are small beside it, or large. */
const SLOPES = [1, 2 ** 10, 2 ** -10, 2 ** -20, 2 ** -30];
/** A measure of roughness that is not 0 for a constant shows only away from 0. */
const LEVEL = 16;

/** xⁿ/n!. */
function taylor(x: number, n: number): number {
  return n === 0 ? 1 : taylor(x, n - 1) * x / n;
}

/** The lowest power of x that the function gets wrong, as a ripple on a steady slope, where no limiter acts. */
function orderOn({ width, at }: Trial, sample: typeof taylor, slope: number, level: number): number {
  const places = Array.from({ length: width }, (_, k) => k - Math.floor((width - 1) / 2));
  const valueWith = (ripple: (x: number) => number) =>
    at(places.map((x) => slope * (level + x + ripple(x)))) / slope - level;
  const plain = valueWith(() => 0);
  if (!(Math.abs(plain - 0.5) < RIPPLE)) return 1;
  const error = (n: number) => (valueWith((x) => RIPPLE * sample(x, n)) - plain) / RIPPLE - taylor(0.5, n);
  let order = 2;
  while (order < width && Math.abs(error(order)) < INEXACT) order++;
  return order;
}

export function ordersOf(trial: Trial): Orders {
  const orderFor = (sample: typeof taylor) => {
    const [atZero, raised] = [
      SLOPES.map((slope) => orderOn(trial, sample, slope, 0)),
      orderOn(trial, sample, 1, LEVEL),
    ];
    return raised < atZero[0] ? raised : Math.max(...atZero);
  };
  return {
    reconstructs: orderFor((x, n) => taylor(x + 0.5, n + 1) - taylor(x - 0.5, n + 1)),
    interpolates: orderFor(taylor),
  };
}
