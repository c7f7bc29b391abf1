/** The ideal gas. One set of formulas serves both dimensions: the momentum is a list. */
import { type Bits, dot, type Vec } from "../../graph/vec.ts";

/** (ρ, momenta…, E). Across a face, the normal momentum comes first. */
export type Conserved = Vec[];

export function momentumOf(state: Conserved): Vec[] {
  return state.slice(1, -1);
}

export function energyOf(state: Conserved): Vec {
  return state[state.length - 1];
}

export function difference(to: Vec[], from: Vec[]): Vec[] {
  return to.map((value, k) => value.sub(from[k]));
}

export interface Primitives {
  /** 1/ρ, the only division. */
  volume: Vec;
  velocity: Vec[];
  pressure: Vec;
  soundSquared: Vec;
}

export function primitives(state: Conserved, gamma: Vec): Primitives {
  const volume = state[0].reciprocal();
  const momentum = momentumOf(state);
  const velocity = momentum.map((m) => m.mul(volume));
  const pressure = gamma.sub(1).mul(energyOf(state).sub(dot(momentum, velocity).mul(0.5)));
  return { volume, velocity, pressure, soundSquared: gamma.mul(pressure).mul(volume) };
}

/** The physical flux along `axis`. */
export function physicalFlux(state: Conserved, gas: Primitives, axis: number): Conserved {
  const momentum = momentumOf(state);
  const { velocity, pressure, volume } = gas;
  // ρuv as (m n)/ρ is the same bits for both axes, so the two share it.
  const stress = momentum.map((m, k) =>
    k === axis ? m.mul(velocity[k]).add(pressure) : m.mul(momentum[axis]).mul(volume)
  );
  return [momentum[axis], ...stress, velocity[axis].mul(energyOf(state).add(pressure))];
}

/** Twice the share of E that may be kinetic: the rest is a few roundings, so the computed pressure is positive too. */
const KINETIC_LIMIT = 2 * (1 - 4 * Number.EPSILON);

/** Density and pressure are positive and finite. Needs no division. */
export function isPhysical(state: Conserved): Bits {
  const momentum = momentumOf(state);
  const bound = state[0].mul(energyOf(state)).mul(KINETIC_LIMIT);
  return state[0].above(0).and(bound.above(dot(momentum, momentum))).and(bound.below(Infinity));
}

/** (0, ρg, ρu·g). */
export function gravitySource(state: Conserved, gravity: Vec[]): (Vec | undefined)[] {
  return [undefined, ...gravity.map((g) => state[0].mul(g)), dot(momentumOf(state), gravity)];
}
