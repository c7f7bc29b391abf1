/** The gas under gravity. `hydrostatic.ts` finds how its images in walls are stratified. */
import { dot, type Vec } from "../../graph/vec.ts";
import type { Gravity } from "../formulas.ts";
import { energyOf, internalEnergyFrom, momentumOf } from "./gas.ts";

export function gasGravity(gamma: Vec): Gravity {
  return {
    source: (state, gravity) => [undefined, ...gravity.map((g) => state[0].mul(g)), dot(momentumOf(state), gravity)],
    stratifyState(image, { denser, warmer }) {
      const scaled = image.map((value) => value.mul(denser));
      return scaled.with(-1, energyOf(scaled).add(internalEnergyFrom(scaled[0].mul(warmer), gamma)));
    },
    stratifyReadings([rho, p, soundSquared, ...velocity], { denser, warmer }) {
      return [rho.mul(denser), p.add(rho.mul(warmer)).mul(denser), soundSquared.add(warmer.mul(gamma)), ...velocity];
    },
  };
}
