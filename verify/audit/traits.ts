/** What sound schemes differ in. A trait is measured and shown, and never fails. */
import { totalRepairs } from "../../core/stepping/statistics.ts";
import { ROUND_OFF } from "../measures/norms.ts";
import type { RunResult } from "../result_schemas.ts";
import type { Subject } from "./audit_schemas.ts";
import { brief, type Gauge, rateOf, variable } from "./evidence.ts";
import { courantLadder, NOISE, type NoisyFlow } from "./noise.ts";
import { GAS_FLOWS, ownSlowWave } from "./order.ts";
import type { Probe } from "./probe.ts";
import { NONLINEAR_WAVES } from "./smooth_flows.ts";
import {
  BLUNT_BODY,
  COLD_WAVE,
  LAX,
  NOH,
  SLOW_SHOCK,
  SLOW_VORTEX,
  SOD_IN_UNITS,
  spreadingWave,
  STANDING_CONTACT,
  VACUUM,
} from "./trait_flows.ts";

interface Reading {
  seen: string;
  value: number;
}

export interface Trait {
  title: string;
  meaning: string;
  /** In place of that. A trait that has `null` cannot be measured on a solver. */
  forSolvers?: string | null;
  probes(subject: Subject): Probe[];
  /** The variable of the first probe that its picture shows. */
  shows?: string;
  /** Whether `read` also gets runs that did not finish. */
  expectsBreakdowns?: boolean;
  /** `runs` has those of each probe. */
  read(runs: RunResult[][], probes: Probe[]): Reading;
}

function percent(share: number): string {
  const size = Math.abs(100 * share);
  return size > 0 && size < 0.001 ? "under 0.001%" : `${Number(size.toPrecision(2))}%`;
}

export function orderIn(gauge: Gauge): Trait["read"] {
  return ([runs]) => {
    const { rate } = rateOf(runs, gauge);
    return { value: rate, seen: Number.isFinite(rate) ? rate.toFixed(1) : "the error is round-off" };
  };
}

function share(measure: string, sentence: (size: string, value: number) => string): Trait["read"] {
  return ([[{ measures: { [measure]: value } }]]) => ({ value, seen: sentence(percent(value), value) });
}

/** A bow shock that bulges drives gas upstream at a good part of the inflow's speed. An eddy at the nose is far slower. */
const BULGING = 0.1;

/** A limiter makes some noise of its own, of one magnitude at every Courant number. An instability adds several magnitudes. */
function isStable({ status, statistics, measures }: RunResult, before: RunResult[]): boolean {
  const bound = before.length > 0 ? Math.max(NOISE, ...before.map((run) => 30 * run.measures.noise)) : 1;
  return status === "finished" && totalRepairs(statistics!.repairs) === 0 && measures.noise <= Math.min(bound, 1);
}

/** By default, on the gas. */
export function courantTrait(dimensions: 1 | 2, flow?: NoisyFlow): Trait {
  return {
    title: `Largest stable Courant number in ${dimensions}-D`,
    meaning: `The largest multiple of 0.1 up to which noise on a faint ${flow ? "wave" : "sound wave"} does not grow.`,
    forSolvers: null,
    probes: () => courantLadder(dimensions, flow),
    expectsBreakdowns: true,
    read(runs, probes) {
      // A hybrid's limited faces let a scalar's noise grow by small steps, so that each run would excuse the next.
      const baseline = flow ? 1 : Infinity;
      const first = runs.findIndex(([run], k) => !isStable(run, runs.slice(0, Math.min(k, baseline)).flat()));
      if (first === 0) return { value: 0, seen: "under 0.1" };
      const value = Number(probes.at(Math.max(first, 0) - 1)!.set!.cfl);
      return { value, seen: value.toFixed(1) + (first < 0 ? " or more" : "") };
    },
  };
}

export const TRAITS: Record<string, Trait> = {
  "order-at-extrema": {
    title: "Order at smooth extrema",
    meaning: "The order on a whole density wave, which is about 2 for a scheme that clips crests.",
    probes: (subject) => [ownSlowWave(subject, GAS_FLOWS)],
    read: orderIn(variable("rho")),
  },
  "nonlinear-order": {
    title: "Order on nonlinear flow",
    meaning:
      "The order in an expanding gas at a short time step, where the godunov method on point values allows about 2.",
    forSolvers: "The order on a sound wave of finite height, at the solver's own time step.",
    probes: (subject) => ["solver" in subject ? NONLINEAR_WAVES[0] : spreadingWave(subject.designOrder)],
    read: orderIn(variable("rho")),
  },
  overshoot: {
    title: "Overshoot",
    meaning: "How far the density in Lax's tube overshoots the exact one, as a share of its range.",
    probes: () => [LAX],
    shows: "rho",
    read: ([[{ overshoot }]]) => ({ value: overshoot!, seen: percent(overshoot!) }),
  },
  contact: {
    title: "Standing contact",
    meaning: "The number of cells between 1% and 99% of a jump in density that should stay where it is.",
    probes: () => [STANDING_CONTACT],
    shows: "rho",
    read([[{ measures: { smeared, change } }]]) {
      const value = Math.round(smeared);
      return {
        value,
        seen: change <= ROUND_OFF ? "stays exact" : `smears over ${value} cell${value === 1 ? "" : "s"}`,
      };
    },
  },
  "wall-heating": {
    title: "Wall heating",
    meaning: "The false dip in the density where two cold streams first met.",
    probes: () => [NOH],
    shows: "rho",
    read: share("dip", (size, dip) => dip > 0 ? `a dip of ${size}` : `a bump of ${size}`),
  },
  "slow-shock": {
    title: "Ringing behind a slow shock",
    meaning: "The range of the pressure behind a shock that creeps through the cells, as a share of its jump.",
    probes: () => [SLOW_SHOCK],
    shows: "p",
    read: share("ripple", (size) => size),
  },
  carbuncle: {
    title: "Carbuncle",
    meaning:
      "Whether a bow shock bulges and drives gas upstream, as it tends to with fluxes that keep a contact sharp.",
    probes: () => [BLUNT_BODY],
    shows: "rho",
    read([[{ measures: { nose, backflow } }]]) {
      const kind = backflow > BULGING ? "grows" : backflow > 0 ? "a trace" : "none";
      const flow = backflow > 0 ? `backflow at ${percent(backflow)} of the inflow's speed` : "no backflow";
      return {
        value: Math.max(backflow, 0),
        seen: `${kind}: ${flow}, and the nose's pressure is off by ${percent(nose)}`,
      };
    },
  },
  "low-mach": {
    title: "Low Mach number",
    meaning: "The kinetic energy that a steady vortex at Mach 0.02 loses in a sixth of a turn, on 32 × 32 cells.",
    probes: () => [SLOW_VORTEX],
    shows: "speed",
    read: share("lost", (size, lost) => `${lost > 0 ? "loses" : "gains"} ${size}`),
  },
  "cold-flow": {
    title: "Cold flow",
    meaning: "The largest error of the density, as a share of its peak, in a smooth flow at Mach 1300.",
    probes: () => [COLD_WAVE],
    shows: "rho",
    read: share("worst", (size) => size),
  },
  vacuum: {
    title: "Vacuum",
    meaning: "The L1 error of the density where a vacuum opens, and the repairs that kept the gas positive.",
    forSolvers: "The L1 error of the density where a vacuum opens.",
    probes: () => [VACUUM],
    shows: "rho",
    read([[{ errors, statistics }]]) {
      const value = errors!.rho.l1;
      if (!statistics) return { value, seen: `error ${brief(value)}` };
      const repairs = totalRepairs(statistics.repairs);
      return { value, seen: `error ${brief(value)}, with ${repairs || "no"} repair${repairs === 1 ? "" : "s"}` };
    },
  },
  units: {
    title: "Dependence on units",
    meaning:
      "How the error on Sod's tube changes in very small or very large units, as it does if a formula has a fixed threshold.",
    probes: () => SOD_IN_UNITS,
    shows: "rho",
    read(runs) {
      const errors = runs.map(([{ measures }]) => measures.error);
      const value = Math.max(...errors.map((error) => Math.abs(error / errors.at(-1)! - 1)));
      return { value, seen: value <= ROUND_OFF ? "none" : `the error changes by ${percent(value)}` };
    },
  },
  "courant-1d": courantTrait(1),
  "courant-2d": courantTrait(2),
};
