/** The waves of the Euler equations across a face: slow sound, fast sound, entropy, then shear in 2-D. */
import { dot, sum, type Vec } from "../../graph/vec.ts";
import { type Conserved, energyOf, momentumOf } from "./gas.ts";

/** The state about which the equations are linearised. */
export interface Average {
  velocity: Vec[];
  soundSquared: Vec;
  enthalpy: Vec;
}

export interface Waves {
  /** The left eigenvectors times a state, a jump or a flux. */
  project(conserved: Conserved): Vec[];
  /** The right eigenvectors times the amplitudes. */
  combine(amplitudes: Vec[]): Conserved;
}

/** The amplitudes of sound and entropy are densities, and that of shear is a momentum. */
export function wavesAt({ velocity, soundSquared, enthalpy }: Average, gamma: Vec): Waves {
  const [u, ...tangential] = velocity;
  const kinetic = dot(velocity, velocity).mul(0.5);
  const c = soundSquared.sqrt();
  const inverseSquared = soundSquared.reciprocal();
  return {
    project(conserved) {
      const [rho, momentum] = [conserved[0], momentumOf(conserved)];
      const internal = energyOf(conserved).sub(dot(velocity, momentum)).add(kinetic.mul(rho));
      const dp = internal.mul(gamma.sub(1).mul(inverseSquared));
      const du = momentum[0].sub(u.mul(rho)).mul(c.mul(inverseSquared));
      const shear = tangential.map((w, k) => momentum[k + 1].sub(w.mul(rho)));
      return [dp.sub(du).mul(0.5), dp.add(du).mul(0.5), rho.sub(dp), ...shear];
    },
    combine([slow, fast, entropy, ...shear]) {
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

/** With shear as a density too, so that a threshold in a user's function means the same for every wave. */
export function wavesInDensityUnits(average: Average, gamma: Vec): Waves {
  const { project, combine } = wavesAt(average, gamma);
  const c = average.soundSquared.sqrt();
  const scaleShear = (amplitudes: Vec[], factor: Vec) => amplitudes.map((w, k) => k < 3 ? w : w.mul(factor));
  return {
    project: (conserved) => scaleShear(project(conserved), c.mul(average.soundSquared.reciprocal())),
    combine: (amplitudes) => combine(scaleShear(amplitudes, c)),
  };
}

/** The speed of each wave, in their order. */
export function waveSpeeds([u, ...tangential]: Vec[], sound: Vec): Vec[] {
  return [u.sub(sound), u.add(sound), u, ...tangential.map(() => u)];
}

/** Roe's average. Its sound speed is a sum of positive terms, where H − u²/2 would cancel in a cold gas. */
export function roeAverage(sides: { density: Vec; velocity: Vec[]; soundSquared: Vec }[], gamma: Vec): Average {
  const [left, right] = sides;
  const roots = sides.map(({ density }) => density.sqrt());
  const perTotal = sum(roots).reciprocal();
  const weights = roots.map((root) => root.mul(perTotal));
  const velocity = left.velocity.map((component, k) => dot(weights, [component, right.velocity[k]]));
  const slip = left.velocity.map((component, k) => right.velocity[k].sub(component));
  const soundSquared = dot(weights, [left.soundSquared, right.soundSquared])
    .add(weights[0].mul(weights[1]).mul(dot(slip, slip)).mul(gamma.sub(1).mul(0.5)));
  const enthalpy = soundSquared.mul(gamma.sub(1).reciprocal()).add(dot(velocity, velocity).mul(0.5));
  return { velocity, soundSquared, enthalpy };
}
