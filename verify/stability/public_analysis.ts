/** The stability analysis, as the library offers it. */
import { rangeFlaw } from "../../dsl/key_types.ts";
import { SCHEME_KEYS } from "../../dsl/keys.ts";
import { amplificationOf, derivedOptimalB, stableLimits } from "./analysis.ts";

/** The von Neumann analysis of one order at one damping. */
export interface Stability {
  /** The paper's B*. */
  optimalB: number;
  /** The largest stable Courant number for 1-D advection, 2-D advection along the diagonal, and 2-D sound. */
  largestLambda: { line: number; diagonal: number; sound: number };
  /** What one step at Courant number `lambda` multiplies the 1-D mode of wavenumber `alpha` by. */
  amplification(lambda: number, alpha: number): [real: number, imaginary: number];
}

export function stabilityOf(order: number, damping: number): Stability {
  const flaw = rangeFlaw("order", SCHEME_KEYS.order.range, order) ??
    (damping >= 0 ? undefined : `damping must be zero or more, not ${damping}`);
  if (flaw) throw new RangeError(flaw);
  const optimalB = derivedOptimalB(order);
  return {
    optimalB,
    largestLambda: stableLimits(order, damping * optimalB),
    amplification: (lambda, alpha) => amplificationOf(order, lambda, damping * optimalB, alpha),
  };
}
