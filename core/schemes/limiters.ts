/** Limiters. Each maps the jumps around a cell to the step from its centre to the face ahead. */
import { exp } from "../graph/exp.ts";
import { max, min, minmod, type Vec, vec } from "../graph/vec.ts";

export const TAU_MINMOD2 = 0.5;
export const TAU_OVERCOMPRESSIVE = -0.25;

/** Half of the slope sign · min(2s, S + τ(s − S)), with s and S the smaller and the larger jump. */
export function halfSlope(behind: Vec, ahead: Vec, tau: Vec): Vec {
  const small = minmod(behind, ahead);
  const large = max(behind.abs(), ahead.abs());
  const bound = large.add(tau.mul(small.abs().sub(large))).mul(0.5);
  return max(min(small, bound), bound.neg());
}

/** Suresh and Huynh's α: how far a face value may run ahead of the upwind jump. */
export const MP5_ALPHA = 4;

/**
 * The fifth-order monotonicity-preserving step of Suresh and Huynh, from the two jumps behind a cell and the two ahead.
 * Their shortcut for smooth data has an absolute threshold and saves nothing in SIMD, so the bounds always apply.
 */
export function mp5Step([farBehind, behind, ahead, farAhead]: Vec[]): Vec {
  const fifthOrder = behind.mul(11).add(ahead.mul(24)).sub(farBehind.mul(2).add(farAhead.mul(3))).mul(1 / 60);
  const curvature = ahead.sub(behind);
  const faceCurvature = (next: Vec) => minmod(curvature.mul(4).sub(next), next.mul(4).sub(curvature), curvature, next);
  const median = ahead.sub(faceCurvature(farAhead.sub(ahead))).mul(0.5);
  const upperLimit = behind.mul(MP5_ALPHA);
  const largeCurvature = behind.mul(0.5).add(faceCurvature(behind.sub(farBehind)).mul(4 / 3));
  const low = max(min(ahead, median, 0), min(upperLimit, largeCurvature, 0));
  const high = min(max(ahead, median, 0), max(upperLimit, largeCurvature, 0));
  return min(max(fifthOrder, low), high);
}

/** How steep THINC's tanh is. */
const THINC_BETA = 1.7;

/** The step to the face of a tanh that joins the two neighbours and has the cell's mean. It is 0 at an extremum. */
export function thincStep(behind: Vec, ahead: Vec): Vec {
  const whole = behind.add(ahead);
  const filled = behind.div(whole);
  const rise = (share: Vec) => vec(1).sub(exp(share.mul(-2 * THINC_BETA)));
  const step = whole.mul(rise(filled).mul(rise(vec(1)).reciprocal()).sub(filled));
  return minmod(behind, ahead).equals(0).select(0, step);
}
