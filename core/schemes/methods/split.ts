/** Shu and Osher's finite differences (docs/schemes.md, "Methods"): each wave's flux is split, and reconstructed upwind. */
import { max, once } from "../../graph/vec.ts";
import { topSpeed, type WaveRules } from "../../laws/formulas.ts";
import type { Face, FaceFlux, Parts } from "../face.ts";
import { cellsTowardsFace, reconstruct, widthOf } from "../reconstruction.ts";

/** The splitting speeds are the largest over cells −2 … 3. */
export const SPLIT_REACH = 3;

/** For a law without waves: the conserved quantities themselves, each as fast as the fastest wave. */
const COMPONENTWISE: ReturnType<WaveRules["upwind"]> = {
  project: (values) => values,
  combine: (values) => values,
  speedsAt: (point) => point.state.map(() => topSpeed(point, 0)),
};

export function splitFlux({ cell, point, formulas }: Face, parts: Parts): FaceFlux {
  // 1. The waves between the two cells.
  const { project, combine, speedsAt } = formulas.waves?.upwind(point(0), point(1)) ?? COMPONENTWISE;
  const [states, fluxes] = [once((index) => project(cell(index))), once((index) => project(point(index).flux(0)))];

  // 2. Each wave's largest speed, α.
  const speeds = Array.from({ length: 2 * SPLIT_REACH }, (_, k) => speedsAt(point(k + 1 - SPLIT_REACH)));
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
