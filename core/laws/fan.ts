/** Fluxes with one state between the edges of the Riemann fan. Any law has them, and may build its own on them. */
import { max, min, type Vec } from "../graph/vec.ts";
import type { Conserved, Formulas, Point } from "./formulas.ts";

/** One over a smaller width may overflow. */
const NARROWEST = 1e-290;

/** For a fan from a⁻ ≤ 0 to a⁺ ≥ 0. */
export function fanFlux(left: Point, right: Point, aMinus: Vec, aPlus: Vec): Conserved {
  // Sound keeps the fan of a medium open. Any other may close, as for Burgers' equation at rest, and then both sides weigh alike.
  const isClosed = left.medium ? undefined : aPlus.sub(aMinus).below(NARROWEST);
  const [ofLeft, ofRight] = [isClosed?.select(1, aPlus) ?? aPlus, isClosed?.select(-1, aMinus) ?? aMinus];
  const [perWidth, fluxLeft, fluxRight] = [ofLeft.sub(ofRight).reciprocal(), left.flux(0), right.flux(0)];
  return left.state.map((value, k) => {
    const upwind = ofLeft.mul(fluxLeft[k]).sub(ofRight.mul(fluxRight[k]));
    return upwind.add(aPlus.mul(aMinus).mul(right.state[k].sub(value))).mul(perWidth);
  });
}

/** The two sides of a face. A speed between their states that lies beyond both of theirs takes the place of each. */
export function sidesOf({ atState, speedsBetween }: Formulas, states: Conserved[]): Point[] {
  const [left, right] = states.map((state) => atState(state));
  if (!speedsBetween) return [left, right];
  const [[slow, fast], [slowLeft, fastLeft], [slowRight, fastRight]] = [
    speedsBetween(left, right),
    left.speeds(0),
    right.speeds(0),
  ];
  const [isSlower, isFaster] = [slow.below(min(slowLeft, slowRight)), fast.above(max(fastLeft, fastRight))];
  return [left, right].map((side) => ({
    ...side,
    speeds: () => [isSlower.select(slow, side.speeds(0)[0]), isFaster.select(fast, side.speeds(0)[1])],
  }));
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
