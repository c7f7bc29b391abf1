/** The variables in which a face's values are limited (docs/method.md, "Limited faces"). The face lies between cells 0 and 1. */
import { dot, once, sum, type Vec } from "../engine/graph/vec.ts";
import { type Conserved, energyOf, momentumOf, primitives } from "../euler/gas.ts";

type Cells = (index: number) => Conserved;

export interface FaceVariables {
  /** From cell `start` to the next. */
  jump(start: number): Vec[];
  /** The state at the face, which lies `step` ahead of cell 0 or behind cell 1. */
  faceValue(side: number, step: Vec[]): Conserved;
}

function difference(to: Vec[], from: Vec[]): Vec[] {
  return to.map((value, k) => value.sub(from[k]));
}

function mean(a: Vec[], b: Vec[]): Vec[] {
  return a.map((value, k) => value.add(b[k]).mul(0.5));
}

function towardsFace(side: number, centre: Vec[], step: Vec[]): Vec[] {
  return centre.map((value, k) => side === 0 ? value.add(step[k]) : value.sub(step[k]));
}

/** Slow sound, fast sound, entropy, then shear in 2-D: the eigenvectors at the mean of the two cells. */
export function characteristicVariables(cell: Cells, gamma: Vec): FaceVariables {
  const state = mean(cell(0), cell(1));
  const { velocity, soundSquared, pressure, volume } = primitives(state, gamma);
  const [u, ...tangential] = velocity;
  const kinetic = dot(velocity, velocity).mul(0.5);
  const enthalpy = energyOf(state).add(pressure).mul(volume);
  const c = soundSquared.sqrt();
  const inverseSquared = soundSquared.reciprocal();
  return {
    jump(start) {
      const jump = difference(cell(start + 1), cell(start));
      const [rho, momentum] = [jump[0], momentumOf(jump)];
      const internal = energyOf(jump).sub(dot(velocity, momentum)).add(kinetic.mul(rho));
      const dp = internal.mul(gamma.sub(1).mul(inverseSquared));
      const du = momentum[0].sub(u.mul(rho)).mul(c.mul(inverseSquared));
      const shear = tangential.map((w, k) => momentum[k + 1].sub(w.mul(rho)));
      return [dp.sub(du).mul(0.5), dp.add(du).mul(0.5), rho.sub(dp), ...shear];
    },
    faceValue(side, [slow, fast, entropy, ...shear]) {
      const [sound, push] = [slow.add(fast), c.mul(fast.sub(slow))];
      const mass = sound.add(entropy);
      const energy = [enthalpy.mul(sound), u.mul(push), kinetic.mul(entropy)];
      return towardsFace(side, cell(side), [
        mass,
        u.mul(mass).add(push),
        ...tangential.map((w, k) => w.mul(mass).add(shear[k])),
        sum([...energy, ...tangential.map((w, k) => w.mul(shear[k]))]),
      ]);
    },
  };
}

/**
 * Density, pressure and velocity themselves. In a cold gas the pressure is a small difference of large energies, which
 * limiting the energy would bury, and there is no sound to speak of.
 */
export function primitiveVariables(cell: Cells, gamma: Vec): FaceVariables {
  const gas = once((index) => {
    const { pressure, velocity } = primitives(cell(index), gamma);
    return [cell(index)[0], pressure, ...velocity];
  });
  return {
    jump: (start) => difference(gas(start + 1), gas(start)),
    faceValue(side, step) {
      const [rho, p, ...velocity] = towardsFace(side, gas(side), step);
      const momentum = velocity.map((component) => rho.mul(component));
      return [rho, ...momentum, p.mul(gamma.sub(1).reciprocal()).add(dot(momentum, velocity).mul(0.5))];
    },
  };
}
