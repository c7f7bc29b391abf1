/** Roe's flux: each wave of the linearised Riemann problem is upwinded by itself. */
import { difference, type Vec } from "../../graph/vec.ts";
import type { Conserved } from "../formulas.ts";
import { upwindedFlux, withEntropyFix } from "../roe.ts";
import type { GasPoint } from "./gas.ts";
import { roeAverage, wavesAt, waveSpeeds } from "./waves.ts";

export function roeFlux(left: GasPoint, right: GasPoint, gamma: Vec): Conserved {
  const average = roeAverage([left, right], gamma);
  const [slow, fast, ...carried] = waveSpeeds({ velocity: average.velocity, sound: average.soundSquared.sqrt() });
  const [slowSpread, fastSpread] = difference(right.speeds(0), left.speeds(0));
  const magnitudes = [
    withEntropyFix(slow, slowSpread),
    withEntropyFix(fast, fastSpread),
    ...carried.map((speed) => speed.abs()),
  ];
  return upwindedFlux(left, right, wavesAt(average, gamma), magnitudes);
}
