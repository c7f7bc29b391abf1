/** Single gas states: which can be solved from, and what has spoilt one that cannot. */
import type { Gas } from "../../config.ts";
import { brief } from "../../mesh/grid.ts";
import type { Flaw } from "../law.ts";
import { internalEnergyOf, storedPressure } from "./gas.ts";

/** The indicator squares densities and pressures, and the fluxes multiply them; this range keeps both finite. */
const SMALLEST = 1e-140;
const LARGEST = 1e140;
/** Beyond this the pressure, which is E less the kinetic energy, has under two digits left. */
const MAX_KINETIC_OVER_INTERNAL = 1e13;

function positiveFlaw(variable: "rho" | "p", name: string, value: number): Flaw | undefined {
  if (value >= SMALLEST && value <= LARGEST) return undefined;
  const rule = value > 0 && value < Infinity ? `lie between ${SMALLEST} and ${LARGEST}` : "be positive and finite";
  return { variable, message: `${name} must ${rule}, but ${variable} = ${brief(value)}` };
}

function velocityFlaw(variable: "u" | "v", value: number): Flaw | undefined {
  if (Number.isFinite(value)) return undefined;
  return { variable, message: `velocity must be finite, but ${variable} = ${value}` };
}

export function flawOf({ rho, u = 0, v = 0, p }: Gas, gamma: number): Flaw | undefined {
  const flaw = positiveFlaw("rho", "density", rho) ?? positiveFlaw("p", "pressure", p) ?? velocityFlaw("u", u) ??
    velocityFlaw("v", v);
  const kinetic = rho * (u * u + v * v) / 2;
  if (flaw || kinetic <= MAX_KINETIC_OVER_INTERNAL * internalEnergyOf(p, gamma)) return flaw;
  return {
    variable: "p",
    message: `the pressure ${brief(p)} is lost in the round-off of the kinetic energy ${brief(kinetic)}`,
  };
}

export function explainLoss(conserved: number[], gamma: number): string {
  const [density] = conserved, pressure = storedPressure(conserved, 0, 1, conserved.length, gamma);
  if (!Number.isFinite(density * pressure) && density !== 0) return "the state is no longer finite";
  if (density <= 0) return `the density became ${brief(density)}`;
  return pressure > 0 ? "the pressure was lost in round-off" : `the pressure became ${brief(pressure)}`;
}
