/** The ideal gas. One set of formulas serves every dimension: the momentum is a list. */
import { scalarFunction } from "../../graph/scalar.ts";
import { type Bits, dot, once, type Vec } from "../../graph/vec.ts";
import type { Conserved, Medium, Point } from "../formulas.ts";

/** A state is (ρ, momenta…, E). */
export function momentumOf(state: Conserved): Vec[] {
  return state.slice(1, -1);
}

export function energyOf(state: Conserved): Vec {
  return state[state.length - 1];
}

type Divide = (numerator: Vec, denominator: Vec) => Vec;
const divide: Divide = (numerator, denominator) => numerator.div(denominator);
/** In a kernel, all quotients with one denominator then share a single division. */
const timesReciprocal: Divide = (numerator, denominator) => numerator.mul(denominator.reciprocal());

function pressureFrom(energy: Vec, kinetic: Vec, gamma: Vec): Vec {
  return gamma.sub(1).mul(energy.sub(kinetic));
}

/** For each unit of volume. */
export function internalEnergyFrom(pressure: Vec, gamma: Vec, over = divide): Vec {
  return over(pressure, gamma.sub(1));
}

function soundSquaredFrom(density: Vec, pressure: Vec, gamma: Vec, over = divide): Vec {
  return over(gamma.mul(pressure), density);
}

/** The same three, on numbers. */
export const pressureOf = scalarFunction(pressureFrom);
export const internalEnergyOf = scalarFunction((pressure, gamma) => internalEnergyFrom(pressure, gamma));
export const soundOf = scalarFunction((density, pressure, gamma) => soundSquaredFrom(density, pressure, gamma).sqrt());

export interface GasPoint extends Point {
  density: Vec;
  velocity: Vec[];
  pressure: Vec;
  soundSquared: Vec;
  medium: Medium;
}

export class IdealGas {
  readonly #over: Divide;

  constructor(readonly gamma: Vec, readonly isScalar = false) {
    this.#over = isScalar ? divide : timesReciprocal;
  }

  readonly atState = (state: Conserved): GasPoint => {
    const [density, momentum] = [state[0], momentumOf(state)];
    // An exact solution may hold a vacuum, which is taken to be at rest.
    const velocity = momentum.map((m) => this.#over(m, density))
      .map((u) => this.isScalar ? density.equals(0).select(0, u) : u);
    const pressure = pressureFrom(energyOf(state), dot(momentum, velocity).mul(0.5), this.gamma);
    // ρuv as (m n)/ρ is the same bits for both axes, so the two share it.
    return this.#point(state, velocity, pressure, (k, axis) => this.#over(momentum[k].mul(momentum[axis]), density));
  };

  readonly atVariables = (variables: Vec[]): GasPoint => {
    const [density, velocity, pressure] = [variables[0], variables.slice(1, -1), variables.at(-1)!];
    const momentum = velocity.map((u) => density.mul(u));
    // The two differ in their rounding alone. Each keeps the bits of stored results.
    const twiceKinetic = this.isScalar ? density.mul(dot(velocity, velocity)) : dot(momentum, velocity);
    const energy = internalEnergyFrom(pressure, this.gamma, this.#over).add(twiceKinetic.mul(0.5));
    return this.#point(
      [density, ...momentum, energy],
      velocity,
      pressure,
      (k, axis) => momentum[k].mul(velocity[axis]),
    );
  };

  /** `shear` is the flux of momentum `k` along another axis. */
  #point(state: Conserved, velocity: Vec[], pressure: Vec, shear: (k: number, axis: number) => Vec): GasPoint {
    const [density, momentum] = [state[0], momentumOf(state)];
    const soundSquared = soundSquaredFrom(density, pressure, this.gamma, this.#over), sound = soundSquared.sqrt();
    return {
      state,
      variables: [density, ...velocity, pressure],
      flux: once((axis) => {
        const stress = momentum.map((m, k) => k === axis ? m.mul(velocity[k]).add(pressure) : shear(k, axis));
        return [momentum[axis], ...stress, velocity[axis].mul(energyOf(state).add(pressure))];
      }),
      speeds: (axis) => [velocity[axis].sub(sound), velocity[axis].add(sound)],
      medium: { velocity, sound },
      density,
      velocity,
      pressure,
      soundSquared,
    };
  }
}

/** Twice the share of E that may be kinetic: the rest is a few roundings, so the computed pressure is positive too. */
const KINETIC_LIMIT = 2 * (1 - 4 * Number.EPSILON);

/** Density and pressure are positive and finite. Needs no division. */
export function isPhysical(state: Conserved): Bits {
  const momentum = momentumOf(state);
  const bound = state[0].mul(energyOf(state)).mul(KINETIC_LIMIT);
  return state[0].above(0).and(bound.above(dot(momentum, momentum))).and(bound.below(Infinity));
}

/** p of the state at `index`, whose `count` conserved quantities lie `spacing` apart. */
export function storedPressure(
  doubles: ArrayLike<number>,
  index: number,
  spacing: number,
  count: number,
  gamma: number,
): number {
  let squares = 0;
  for (let k = 1; k < count - 1; k++) squares += doubles[index + k * spacing] * doubles[index + k * spacing];
  return pressureOf(doubles[index + (count - 1) * spacing], 0.5 * squares / doubles[index], gamma);
}
