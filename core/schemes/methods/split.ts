/** Shu and Osher's finite differences (docs/schemes.md, "Methods"): each wave's flux is split, and reconstructed upwind. */
import { max, once } from "../../graph/vec.ts";
import { roeAverage, wavesInDensityUnits, waveSpeeds } from "../../laws/euler/waves.ts";
import type { Face, FaceFlux, Parts } from "../face.ts";
import { cellsTowardsFace, reconstruct, widthOf } from "../reconstruction.ts";

/** The splitting speeds are the largest over cells −2 … 3. */
export const SPLIT_REACH = 3;

export function splitFlux({ cell, point, gamma }: Face, parts: Parts): FaceFlux {
  // 1. The waves at the Roe average.
  const sides = [0, 1].map((index) => {
    const { velocity, sound } = point(index);
    return { density: cell(index)[0], velocity, soundSquared: sound.square() };
  });
  const { project, combine } = wavesInDensityUnits(roeAverage(sides, gamma), gamma);
  const [states, fluxes] = [once((index) => project(cell(index))), once((index) => project(point(index).flux))];

  // 2. Each wave's largest speed, α.
  const speeds = Array.from({ length: 2 * SPLIT_REACH }, (_, k) => point(k + 1 - SPLIT_REACH))
    .map(({ velocity, sound }) => waveSpeeds(velocity, sound));
  const alphas = speeds[0].map((first, k) => max(first.abs(), ...speeds.slice(1).map((each) => each[k].abs())));

  // 3. g± = ½ L (F ± αU), from the left and from the right.
  const amplitudes = alphas.map((alpha, k) => {
    const [rightward, leftward] = [alpha, alpha.neg()].map((signed, side) => {
      const split = (index: number) => fluxes(index)[k].add(signed.mul(states(index)[k])).mul(0.5);
      return reconstruct(parts, cellsTowardsFace(side, widthOf(parts)).map(split));
    });
    return rightward.add(leftward);
  });
  return { flux: combine(amplitudes) };
}
