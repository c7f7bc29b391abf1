/** What radial geometry adds to the differences of a cell's fluxes (docs/method.md, "Radial geometry"). */
import { dot, max, min, type Vec } from "../../graph/vec.ts";
import type { Conserved, Radial } from "../formulas.ts";
import type { GasPoint, IdealGas } from "./gas.ts";

/** The two forms of the momentum's term may differ by this share of the pressure. In smooth flow they differ by less. */
const SLACK = 1e-3;

function spreading(point: GasPoint, fluxes: Conserved[], flare: Vec[]): Conserved {
  // 1. Mass and energy pass through the faces' true areas.
  const [mass, energy] = [0, 2].map((k) => dot(fluxes.map((flux) => flux[k]), flare));

  // 2. The momentum that this mass carries. It is exactly 0 in a gas at rest, however the pressure varies.
  const { velocity: [u], pressure } = point;
  const carried = mass.mul(u);

  // 3. In a shock, the faces' own fluxes of momentum halve the error. The origin still pushes back as a wall does.
  // With the inner face's term there, infalling gas piles up in a spike.
  const [inner, outer] = fluxes.map((flux, side) => flux[1].sub(pressure).mul(flare[side]));
  const byFaces = flare[0].below(1).select(inner, 0).add(outer),
    slack = pressure.mul(flare[0].add(flare[1])).mul(SLACK);
  return [mass, min(max(carried, byFaces.sub(slack)), byFaces.add(slack)), energy];
}

export function gasRadial({ atState }: IdealGas): Radial<GasPoint> {
  return {
    // Without the pressure, which pushes on the cell's sides as well.
    carried: ({ state, velocity, flux }) => flux(0).with(1, state[1].mul(velocity[0])),
    spreading: (state, fluxes, flare) => spreading(atState(state), fluxes, flare),
  };
}
