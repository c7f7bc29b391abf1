/** What every flux between two face values starts from. */
import { max, min, type Vec } from "../../graph/vec.ts";
import { type Conserved, physicalFlux, type Primitives, primitives } from "../../laws/euler/gas.ts";
import { roeAverage, waveSpeeds } from "../../laws/euler/waves.ts";

/** The gas on one side of a face. */
export interface FaceSide extends Primitives {
  state: Conserved;
  density: Vec;
  flux: Conserved;
  /** u − c and u + c. */
  slow: Vec;
  fast: Vec;
}

export function sideOf(state: Conserved, gamma: Vec): FaceSide {
  const gas = primitives(state, gamma);
  const [slow, fast] = waveSpeeds(gas.velocity, gas.soundSquared.sqrt());
  return { ...gas, state, density: state[0], flux: physicalFlux(state, gas, 0), slow, fast };
}

/** The edges of the Riemann fan: each side's own speed or the Roe average's, whichever is further out. */
export function outerSpeeds(left: FaceSide, right: FaceSide, gamma: Vec): [Vec, Vec] {
  const { velocity, soundSquared } = roeAverage([left, right], gamma);
  const [slow, fast] = waveSpeeds(velocity, soundSquared.sqrt());
  return [min(left.slow, slow), max(right.fast, fast)];
}
