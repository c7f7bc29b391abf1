/** Fluxes with one state between the edges of the Riemann fan. Any law has them, and may build its own on them. */
import { max, min, type Vec } from "../graph/vec.ts";
import type { Conserved, Point } from "./formulas.ts";

/** For a fan from a⁻ ≤ 0 to a⁺ ≥ 0. */
export function fanFlux(left: Point, right: Point, aMinus: Vec, aPlus: Vec): Conserved {
  const [perWidth, fluxLeft, fluxRight] = [aPlus.sub(aMinus).reciprocal(), left.flux(0), right.flux(0)];
  return left.state.map((value, k) => {
    const upwind = aPlus.mul(fluxLeft[k]).sub(aMinus.mul(fluxRight[k]));
    return upwind.add(aPlus.mul(aMinus).mul(right.state[k].sub(value))).mul(perWidth);
  });
}

/** a⁻ and a⁺, from each side's own speeds. */
export function oneSidedSpeeds(left: Point, right: Point): [Vec, Vec] {
  const [[slowLeft, fastLeft], [slowRight, fastRight]] = [left.speeds(0), right.speeds(0)];
  return [min(slowLeft, slowRight, 0), max(fastLeft, fastRight, 0)];
}

/** Between two cells' own states, this is the flux of last resort in every scheme. */
export function centralUpwindFlux(left: Point, right: Point): Conserved {
  return fanFlux(left, right, ...oneSidedSpeeds(left, right));
}
