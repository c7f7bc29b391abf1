/** The waves of the Euler equations across a face: slow sound, fast sound, entropy, then shear in 2-D. */
import { dot, max, mean, min, sum, type Vec } from "../../graph/vec.ts";
import type { Medium, WaveRules, Waves } from "../formulas.ts";
import { energyOf, type GasPoint, type IdealGas, momentumOf } from "./gas.ts";
import { isColdFace } from "./sensors.ts";

/** The state about which the equations are linearised. */
interface Average {
  velocity: Vec[];
  soundSquared: Vec;
  enthalpy: Vec;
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
      // Half of δp/c², and half of ρ δu/c.
      const dp = internal.mul(gamma.sub(1).mul(0.5).mul(inverseSquared));
      const du = momentum[0].sub(u.mul(rho)).mul(c.mul(inverseSquared).mul(0.5));
      const shear = tangential.map((w, k) => momentum[k + 1].sub(w.mul(rho)));
      return [dp.sub(du), dp.add(du), rho.sub(dp.mul(2)), ...shear];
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
function wavesInDensityUnits(average: Average, gamma: Vec): Waves {
  const { project, combine } = wavesAt(average, gamma);
  const c = average.soundSquared.sqrt();
  const scaleShear = (amplitudes: Vec[], factor: Vec) => amplitudes.map((w, k) => k < 3 ? w : w.mul(factor));
  return {
    project: (conserved) => scaleShear(project(conserved), c.mul(average.soundSquared.reciprocal())),
    combine: (amplitudes) => combine(scaleShear(amplitudes, c)),
  };
}

/** The speed of each wave, in their order. */
export function waveSpeeds({ velocity: [u, ...tangential], sound }: Medium): Vec[] {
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

/** The edges of the Riemann fan: each side's own speed or the Roe average's, whichever is further out. */
export function outerSpeeds(left: GasPoint, right: GasPoint, gamma: Vec): [Vec, Vec] {
  const { velocity, soundSquared } = roeAverage([left, right], gamma);
  const [slow, fast] = waveSpeeds({ velocity, sound: soundSquared.sqrt() });
  return [min(left.speeds(0)[0], slow), max(right.speeds(0)[1], fast)];
}

/**
 * Of the primitive variables, about their mean. Each amplitude is a density. In a cold gas δp/c² and ρ δu/c dwarf δρ, and
 * would pass their errors on to it. So there the waves are not mixed: they are the pressure, the velocity and the density.
 */
function primitiveWaves(left: Vec[], right: Vec[], gamma: Vec, velocityRange: Vec): Waves {
  const about = mean(left, right);
  const inverseSquared = about[0].div(gamma.mul(about.at(-1)!));
  const perSpeed = about[0].mul(inverseSquared.sqrt());
  const [soundSquared, speed] = [inverseSquared.reciprocal(), perSpeed.reciprocal()];
  const cold = isColdFace([left, right].map((variables) => variables.slice(1, -1)), soundSquared, velocityRange);
  const [mixed, share] = [cold.select(0, 1), cold.select(1, 0.5)];
  return {
    project(variables) {
      const [rho, u, ...tangential] = variables.slice(0, -1);
      const [dp, du] = [variables.at(-1)!.mul(inverseSquared.mul(share)), u.mul(perSpeed.mul(share))];
      const [mixedP, mixedU] = [dp.mul(mixed), du.mul(mixed)];
      return [dp.sub(mixedU), mixedP.add(du), rho.sub(mixedP.mul(2)), ...tangential.map((w) => w.mul(perSpeed))];
    },
    combine([slow, fast, entropy, ...shear]) {
      const sound = slow.add(fast.mul(mixed));
      const velocity = [fast.sub(slow.mul(mixed)), ...shear].map((amplitude) => amplitude.mul(speed));
      return [sound.mul(mixed).add(entropy), ...velocity, sound.mul(soundSquared)];
    },
  };
}

const ENTROPY = 2;

export function gasWaves({ gamma, atState }: IdealGas): WaveRules {
  return {
    ofStates(left, right, evenUnits) {
      const { state, density, velocity, soundSquared, pressure } = atState(mean(left, right));
      const enthalpy = energyOf(state).add(pressure).mul(density.reciprocal());
      return (evenUnits ? wavesInDensityUnits : wavesAt)({ velocity, soundSquared, enthalpy }, gamma);
    },
    ofVariables: (left, right, velocityRange) => primitiveWaves(left, right, gamma, velocityRange),
    upwind(left, right) {
      const sides = [left, right].map(({ state: [density], medium }) => (
        { density, velocity: medium!.velocity, soundSquared: medium!.sound.square() }
      ));
      return { ...wavesInDensityUnits(roeAverage(sides, gamma), gamma), speedsAt: ({ medium }) => waveSpeeds(medium!) };
    },
    mirrorWaves: [1, 0, 2, 3],
    contact: { wave: ENTROPY, carried: ([density]) => density },
  };
}
