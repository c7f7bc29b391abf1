/** Roe's flux: each wave of the linearised Riemann problem is upwinded by itself. */
import { difference, type Vec } from "../../graph/vec.ts";
import type { Conserved } from "../formulas.ts";
import type { GasPoint } from "./gas.ts";
import { roeAverage, wavesAt, waveSpeeds } from "./waves.ts";

/**
 * Harten's entropy fix: |λ|, rounded off within `spread` of 0, so that a sonic rarefaction opens. The spread is how much
 * the wave's speed grows across the face. It is negative at a shock, which therefore stays sharp.
 */
function withEntropyFix(speed: Vec, spread: Vec): Vec {
  return speed.abs().below(spread).select(speed.square().div(spread).add(spread).mul(0.5), speed.abs());
}

export function roeFlux(left: GasPoint, right: GasPoint, gamma: Vec): Conserved {
  const average = roeAverage([left, right], gamma);
  const [slow, fast, ...carried] = waveSpeeds({ velocity: average.velocity, sound: average.soundSquared.sqrt() });
  const [slowSpread, fastSpread] = difference(right.speeds(0), left.speeds(0));
  const magnitudes = [
    withEntropyFix(slow, slowSpread),
    withEntropyFix(fast, fastSpread),
    ...carried.map((speed) => speed.abs()),
  ];
  const { project, combine } = wavesAt(average, gamma);
  const upwinding = combine(project(difference(right.state, left.state)).map((wave, k) => wave.mul(magnitudes[k])));
  return left.flux(0).map((flux, k) => flux.add(right.flux(0)[k]).sub(upwinding[k]).mul(0.5));
}
