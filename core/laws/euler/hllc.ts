/** The HLLC flux of Toro, Spruce and Speares: the fan of HLL, split by a contact. */
import type { Vec } from "../../graph/vec.ts";
import type { Conserved } from "../formulas.ts";
import type { GasPoint } from "./gas.ts";
import { outerSpeeds } from "./waves.ts";

export function hllcFlux(left: GasPoint, right: GasPoint, gamma: Vec): Conserved {
  // 1. The outer waves, and the mass that crosses each.
  const [slow, fast] = outerSpeeds(left, right, gamma);
  const [uLeft, uRight] = [left.velocity[0], right.velocity[0]];
  const [massLeft, massRight] = [left.density.mul(slow.sub(uLeft)), right.density.mul(fast.sub(uRight))];

  // 2. The contact. Its pressure is the mean of two equal formulas, which keeps symmetry exact.
  const uStar = right.pressure.sub(left.pressure).add(massLeft.mul(uLeft).sub(massRight.mul(uRight)))
    .div(massLeft.sub(massRight));
  const pStar = left.pressure.add(massLeft.mul(uStar.sub(uLeft)))
    .add(right.pressure.add(massRight.mul(uStar.sub(uRight)))).mul(0.5);

  // 3. The state on the face's side of the contact, and its flux: u* U* + p* (0, 1, 0, u*).
  const movesLeft = uStar.below(0);
  const speed = movesLeft.select(fast, slow);
  const perWidth = speed.sub(uStar).reciprocal();
  const supersonic = slow.above(0).or(fast.below(0));
  const last = left.state.length - 1;
  const withPressure = (k: number, value: Vec) =>
    k === 1 ? value.add(pStar) : k === last ? value.add(pStar.mul(uStar)) : value;
  return left.state.map((_, k) => {
    const [state, flux] = [
      movesLeft.select(right.state[k], left.state[k]),
      movesLeft.select(right.flux(0)[k], left.flux(0)[k]),
    ];
    const star = withPressure(k, speed.mul(state).sub(flux)).mul(perWidth);
    return supersonic.select(flux, withPressure(k, uStar.mul(star)));
  });
}
