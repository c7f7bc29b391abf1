/** Rusanov's flux, also called local Lax–Friedrichs: every wave is damped as the fastest is. */
import { max } from "../../graph/vec.ts";
import type { Conserved } from "../../laws/euler/gas.ts";
import type { FaceSide } from "./sides.ts";

export function rusanovFlux(left: FaceSide, right: FaceSide): Conserved {
  const speed = max(left.fast, right.fast, left.slow.neg(), right.slow.neg());
  return left.flux.map((flux, k) => flux.add(right.flux[k]).sub(speed.mul(right.state[k].sub(left.state[k]))).mul(0.5));
}
