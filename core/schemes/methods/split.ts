/** Shu and Osher's finite differences (docs/schemes.md, "Methods"): each wave's flux is split, and reconstructed upwind. */
import { max, once, type Vec } from "../../graph/vec.ts";
import { type Formulas, type Point, topSpeed, type WaveRules } from "../../laws/formulas.ts";
import type { Face, FaceFlux, Parts } from "../face.ts";
import { cellsTowardsFace, reconstruct, widthOf } from "../reconstruction.ts";

/** The splitting speeds are the largest over cells −2 … 3. */
export const SPLIT_REACH = 3;

/** For a law without waves, or with `basis = conserved`: the conserved quantities themselves, each as fast as the fastest wave. */
const COMPONENTWISE: ReturnType<WaveRules["upwind"]> = {
  project: (values) => values,
  combine: (values) => values,
  speedsAt: (point) => point.state.map(() => topSpeed(point, 0)),
};

function wavesBetween(left: Point, right: Point, { waves }: Formulas, { basis }: Parts): typeof COMPONENTWISE {
  return waves && basis !== "conserved" ? waves.upwind(left, right) : COMPONENTWISE;
}

/** How fast each wave that is split travels at a point. */
export function splitSpeeds(point: Point, formulas: Formulas, parts: Parts): Vec[] {
  return wavesBetween(point, point, formulas, parts).speedsAt(point).map((speed) => speed.abs());
}

export function splitFlux({ cell, point, formulas, globalSpeeds }: Face, parts: Parts): FaceFlux {
  // 1. The waves between the two cells.
  const { project, combine, speedsAt } = wavesBetween(point(0), point(1), formulas, parts);
  const [states, fluxes] = [once((index) => project(cell(index))), once((index) => project(point(index).flux(0)))];

  // 2. Each wave's largest speed, α. The grid's are from the start of the step, and a stage may have outrun them.
  const speeds = Array.from({ length: 2 * SPLIT_REACH }, (_, k) => speedsAt(point(k + 1 - SPLIT_REACH)));
  const local = speeds[0].map((first, k) => max(first.abs(), ...speeds.slice(1).map((each) => each[k].abs())));
  const inner = formulas.speedsBetween?.(point(0), point(1)).map((speed) => speed.abs()) ?? [];
  const alphas = local.map((speed, k) => max(speed, ...inner, ...globalSpeeds ? [globalSpeeds[k]] : []));

  // 3. g± = ½ L (F ± αU), from the left and from the right.
  const amplitudes = alphas.map((alpha, k) => {
    const [rightward, leftward] = [0, 1].map((side) => {
      const split = (index: number) => {
        const [flux, spread] = [fluxes(index)[k].mul(0.5), alpha.mul(0.5).mul(states(index)[k])];
        return side === 0 ? flux.add(spread) : flux.sub(spread);
      };
      return reconstruct(parts, cellsTowardsFace(side, widthOf(parts)).map(split));
    });
    return rightward.add(leftward);
  });
  return { flux: combine(amplitudes) };
}
