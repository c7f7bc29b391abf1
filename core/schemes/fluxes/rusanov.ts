/** Rusanov's flux, also called local Lax–Friedrichs: every wave is damped as the fastest is. */
import { difference, max } from "../../graph/vec.ts";
import type { Conserved, Point } from "../../laws/formulas.ts";

export function rusanovFlux(left: Point, right: Point): Conserved {
  const [[slowLeft, fastLeft], [slowRight, fastRight]] = [left.speeds(0), right.speeds(0)];
  const speed = max(fastLeft, fastRight, slowLeft.neg(), slowRight.neg());
  const [fluxRight, jump] = [right.flux(0), difference(right.state, left.state)];
  return left.flux(0).map((flux, k) => flux.add(fluxRight[k]).sub(speed.mul(jump[k])).mul(0.5));
}
