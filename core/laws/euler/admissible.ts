/** Single gas states: which are admissible, and how they are stored. */
import type { Gas } from "../../config.ts";
import { brief } from "../../mesh/grid.ts";

/** The indicator squares densities and pressures, and the fluxes multiply them; this range keeps both finite. */
const SMALLEST = 1e-140;
const LARGEST = 1e140;
/** Beyond this the pressure, which is E less the kinetic energy, has under two digits left. */
const MAX_KINETIC_OVER_INTERNAL = 1e13;

/** What a solid cell holds. */
export const NO_GAS: Gas = { rho: NaN, u: NaN, v: NaN, p: NaN };

export interface Flaw {
  variable: keyof Gas;
  message: string;
}

function positiveFlaw(variable: "rho" | "p", name: string, value: number): Flaw | undefined {
  if (value >= SMALLEST && value <= LARGEST) return undefined;
  const rule = value > 0 && value < Infinity ? `lie between ${SMALLEST} and ${LARGEST}` : "be positive and finite";
  return { variable, message: `${name} must ${rule}, but ${variable} = ${brief(value)}` };
}

function velocityFlaw(variable: "u" | "v", value: number): Flaw | undefined {
  if (Number.isFinite(value)) return undefined;
  return { variable, message: `velocity must be finite, but ${variable} = ${value}` };
}

/** Why a state cannot be solved from, if it cannot. */
export function flawOf({ rho, u = 0, v = 0, p }: Gas, gamma: number): Flaw | undefined {
  const flaw = positiveFlaw("rho", "density", rho) ?? positiveFlaw("p", "pressure", p) ?? velocityFlaw("u", u) ??
    velocityFlaw("v", v);
  const kinetic = rho * (u * u + v * v) / 2;
  if (flaw || kinetic <= MAX_KINETIC_OVER_INTERNAL * p / (gamma - 1)) return flaw;
  return {
    variable: "p",
    message: `the pressure ${brief(p)} is lost in the round-off of the kinetic energy ${brief(kinetic)}`,
  };
}

/** Writes the conserved variables of a state at `index`, `spacing` apart. */
export function storeGas(
  target: Float64Array,
  index: number,
  spacing: number,
  dimensions: number,
  { rho, u = 0, v = 0, p }: Gas,
  gamma: number,
): void {
  const tangential = dimensions === 2 ? v : 0;
  target[index] = rho;
  target[index + spacing] = rho * u;
  if (dimensions === 2) target[index + 2 * spacing] = rho * v;
  target[index + (dimensions + 1) * spacing] = p / (gamma - 1) + 0.5 * rho * (u * u + tangential * tangential);
}
