/** Face values, limited in characteristic variables (docs/method.md, "Limited faces"). */
import type { Scheme } from "../config.ts";
import { type Bits, dot, sum, type Vec } from "../engine/graph/vec.ts";
import { type Conserved, energyOf, momentumOf, primitives } from "../euler/gas.ts";
import { halfSlope, mp5Step, TAU_MINMOD2, TAU_OVERCOMPRESSIVE } from "./limiters.ts";

/** Amplitudes of the waves: slow sound, fast sound, entropy, then shear in 2-D. */
type Waves = Vec[];

/** The eigenvectors of the flux Jacobian at one state. */
function characteristicBasis(state: Conserved, gamma: Vec) {
  const { velocity, soundSquared, pressure, volume } = primitives(state, gamma);
  const [u, ...tangential] = velocity;
  const kinetic = dot(velocity, velocity).mul(0.5);
  const enthalpy = energyOf(state).add(pressure).mul(volume);
  const c = soundSquared.sqrt();
  const inverseSquared = soundSquared.reciprocal();
  return {
    toWaves(jump: Conserved): Waves {
      const [rho, momentum] = [jump[0], momentumOf(jump)];
      const internal = energyOf(jump).sub(dot(velocity, momentum)).add(kinetic.mul(rho));
      const dp = internal.mul(gamma.sub(1).mul(inverseSquared));
      const du = momentum[0].sub(u.mul(rho)).mul(c.mul(inverseSquared));
      const shear = tangential.map((w, k) => momentum[k + 1].sub(w.mul(rho)));
      return [dp.sub(du).mul(0.5), dp.add(du).mul(0.5), rho.sub(dp), ...shear];
    },
    fromWaves([slow, fast, entropy, ...shear]: Waves): Conserved {
      const [sound, push] = [slow.add(fast), c.mul(fast.sub(slow))];
      const mass = sound.add(entropy);
      const energy = [enthalpy.mul(sound), u.mul(push), kinetic.mul(entropy)];
      return [
        mass,
        u.mul(mass).add(push),
        ...tangential.map((w, k) => w.mul(mass).add(shear[k])),
        sum([...energy, ...tangential.map((w, k) => w.mul(shear[k]))]),
      ];
    },
  };
}

/** U⁻ and U⁺ at the face between cells 0 and 1. `contact` says which of the two is a contact cell. */
export function faceValues(
  cell: (index: number) => Conserved,
  contact: Bits[],
  rough: Scheme["rough"],
  gamma: Vec,
): Conserved[] {
  const basis = characteristicBasis(cell(0).map((value, k) => value.add(cell(1)[k]).mul(0.5)), gamma);
  const starts = rough === "mp5" ? [-2, -1, 0, 1, 2] : [-1, 0, 1];
  const jumps = starts.map((start) => basis.toWaves(cell(start + 1).map((value, k) => value.sub(cell(start)[k]))));

  return [jumps.slice(0, -1), jumps.slice(1).reverse()].map((towardsFace, side) => {
    const tau = contact[side].select(TAU_OVERCOMPRESSIVE, TAU_MINMOD2);
    const steps = jumps[0].map((_, wave) => {
      const line = towardsFace.map((jump) => jump[wave]);
      if (rough === "minmod2") return halfSlope(line[0], line[1], tau);
      return contact[side].select(halfSlope(line[1], line[2], tau), mp5Step(line));
    });
    return basis.fromWaves(steps).map((step, k) => side === 0 ? cell(0)[k].add(step) : cell(1)[k].sub(step));
  });
}
