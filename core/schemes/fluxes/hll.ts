/** The flux of Harten, Lax and van Leer: one state between the edges of the Riemann fan. */
import { max, min, type Vec } from "../../graph/vec.ts";
import type { Conserved } from "../../laws/euler/gas.ts";
import { type FaceSide, outerSpeeds } from "./sides.ts";

/** For a fan from a⁻ ≤ 0 to a⁺ ≥ 0. */
export function fanFlux(left: FaceSide, right: FaceSide, aMinus: Vec, aPlus: Vec): Conserved {
  const perWidth = aPlus.sub(aMinus).reciprocal();
  return left.state.map((value, k) => {
    const upwind = aPlus.mul(left.flux[k]).sub(aMinus.mul(right.flux[k]));
    return upwind.add(aPlus.mul(aMinus).mul(right.state[k].sub(value))).mul(perWidth);
  });
}

export function hllFlux(left: FaceSide, right: FaceSide, gamma: Vec): Conserved {
  const [slow, fast] = outerSpeeds(left, right, gamma);
  return fanFlux(left, right, min(slow, 0), max(fast, 0));
}
