/** The part of Roe's flux that any law with waves shares. */
import { difference, type Vec } from "../graph/vec.ts";
import type { Conserved, Point, Waves } from "./formulas.ts";

/**
 * Harten's entropy fix: |λ|, rounded off within `spread` of 0, so that a sonic rarefaction opens. The spread is how much
 * the wave's speed grows across the face. It is negative at a shock, which therefore stays sharp.
 */
export function withEntropyFix(speed: Vec, spread: Vec): Vec {
  return speed.abs().below(spread).select(speed.square().div(spread).add(spread).mul(0.5), speed.abs());
}

/** Each wave of the jump is upwinded by itself, at the speed whose magnitude is given. */
export function upwindedFlux(left: Point, right: Point, { project, combine }: Waves, magnitudes: Vec[]): Conserved {
  const upwinding = combine(project(difference(right.state, left.state)).map((wave, k) => wave.mul(magnitudes[k])));
  return left.flux(0).map((flux, k) => flux.add(right.flux(0)[k]).sub(upwinding[k]).mul(0.5));
}
