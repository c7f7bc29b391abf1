/** The variables in which a face's values are limited (docs/method.md, "Limited faces"). The face lies between cells 0 and 1. */
import { dot, once, type Vec } from "../graph/vec.ts";
import { type Conserved, difference, energyOf, primitives } from "../laws/euler/gas.ts";
import { wavesAt } from "../laws/euler/waves.ts";

type Cells = (index: number) => Conserved;

export interface FaceVariables {
  at(index: number): Vec[];
  /** From cell `start` to the next. */
  jump(start: number): Vec[];
  /** The state at the face, which lies `step` ahead of cell 0 or behind cell 1. */
  faceValue(side: number, step: Vec[]): Conserved;
}

function mean(a: Vec[], b: Vec[]): Vec[] {
  return a.map((value, k) => value.add(b[k]).mul(0.5));
}

function towardsFace(side: number, centre: Vec[], step: Vec[]): Vec[] {
  return centre.map((value, k) => side === 0 ? value.add(step[k]) : value.sub(step[k]));
}

/** The amplitudes of the waves at the mean of the two cells. */
export function characteristicVariables(cell: Cells, gamma: Vec, wavesOf = wavesAt): FaceVariables {
  const state = mean(cell(0), cell(1));
  const { velocity, soundSquared, pressure, volume } = primitives(state, gamma);
  const waves = wavesOf({ velocity, soundSquared, enthalpy: energyOf(state).add(pressure).mul(volume) }, gamma);
  return {
    at: once((index) => waves.project(cell(index))),
    jump: (start) => waves.project(difference(cell(start + 1), cell(start))),
    faceValue: (side, step) => towardsFace(side, cell(side), waves.combine(step)),
  };
}

/**
 * Density, pressure and velocity themselves. In a cold gas the pressure is a small difference of large energies, which
 * limiting the energy would bury, and there is no sound to speak of.
 */
export function primitiveVariables(cell: Cells, gamma: Vec): FaceVariables {
  const at = once((index) => {
    const { pressure, velocity } = primitives(cell(index), gamma);
    return [cell(index)[0], pressure, ...velocity];
  });
  return {
    at,
    jump: (start) => difference(at(start + 1), at(start)),
    faceValue(side, step) {
      const [rho, p, ...velocity] = towardsFace(side, at(side), step);
      const momentum = velocity.map((component) => rho.mul(component));
      return [rho, ...momentum, p.mul(gamma.sub(1).reciprocal()).add(dot(momentum, velocity).mul(0.5))];
    },
  };
}

/** The primitive variables, projected on the waves at the two cells' mean primitive state. Each amplitude is a density. */
export function primitiveWaves(cell: Cells, gamma: Vec): FaceVariables {
  const gas = primitiveVariables(cell, gamma);
  const [density, pressure] = mean(gas.at(0), gas.at(1));
  const inverseSquared = density.div(gamma.mul(pressure));
  const perSpeed = density.mul(inverseSquared.sqrt());
  const [soundSquared, speed] = [inverseSquared.reciprocal(), perSpeed.reciprocal()];
  const at = once((index) => {
    const [rho, p, u, ...tangential] = gas.at(index);
    const [dp, du] = [p.mul(inverseSquared.mul(0.5)), u.mul(perSpeed.mul(0.5))];
    return [dp.sub(du), dp.add(du), rho.sub(dp.mul(2)), ...tangential.map((w) => w.mul(perSpeed))];
  });
  return {
    at,
    jump: (start) => difference(at(start + 1), at(start)),
    faceValue(side, [slow, fast, entropy, ...shear]) {
      const sound = slow.add(fast);
      const velocity = [fast.sub(slow), ...shear].map((amplitude) => amplitude.mul(speed));
      return gas.faceValue(side, [sound.add(entropy), sound.mul(soundSquared), ...velocity]);
    },
  };
}
