/** What every sound scheme does. The more basic come first, since their failure explains that of later ones. */
import { ROUND_OFF } from "../measures/norms.ts";
import type { RunResult } from "../result_schemas.ts";
import { brief, everyVariableFallsAt, type Evidence, largestErrors, unstable, withinRoundOff } from "./evidence.ts";
import { balanceProbe, ENCLOSED_FLOWS, MIRRORED_QUADRANTS, mirrorProbe, UNIFORM_FLOWS } from "./invariants.ts";
import {
  EXPANSION_SHOCK,
  inflowProbe,
  mirrored,
  RAREFACTIONS,
  SHOCKS,
  SONIC,
  SUPERSONIC,
  type Tube,
  tubeProbe,
  wallsProbe,
} from "./jumps.ts";
import { NOISE, noisy, WAVE_HEIGHT } from "./noise.ts";
import { ORDER } from "./order.ts";
import type { RequirementName } from "./parts.ts";
import { AXES, limitedEverywhere, type Probe } from "./probe.ts";
import { type Demand, demanding, isHybrid, type Requirement } from "./requirement.ts";
import { NONLINEAR_WAVES } from "./smooth_flows.ts";

/** Half of the least rate that theory gives: ½ where a first-order scheme smears a contact, and 1 on smooth flow. */
export const LEAST_RATE = { jumps: 0.25, smooth: 0.5 };

export function areRoundOff(measures: RunResult["measures"], sentenceOf: (name: string) => string): Evidence {
  return withinRoundOff(Object.fromEntries(Object.entries(measures).map(([name, size]) => [sentenceOf(name), size])));
}

function nounOf(measure: string): string {
  return measure.split("_").slice(0, -1).join(" ");
}

export function staysQuiet([{ measures: { noise }, steps }]: RunResult[]): Evidence {
  const seen = `the noise goes from ${brief(NOISE)} to ${brief(noise)} times the wave${
    steps ? ` in ${steps} steps` : ""
  }`;
  return noise <= 1 ? { holds: true, seen, margin: 1 - noise } : { ...unstable(seen), size: noise * WAVE_HEIGHT };
}

/** `watched` is what `stirred` measures, and `quantityOf` names the total of each other measure. */
export function balancesWith(watched: string, quantityOf: (measure: string) => string): Demand["judge"] {
  return ([{ measures: { stirred, ...fluxes } }]) => {
    const found = areRoundOff(fluxes, (name) => `the net flux of ${quantityOf(name)} is wrong by a share of`);
    if (found.holds || stirred <= ROUND_OFF) return found;
    const seen = `${watched} at the ends has changed by ${brief(stirred)}, long before any wave can reach them`;
    return { ...unstable(seen), size: Math.max(stirred, found.size!) };
  };
}

function everyWay(tubes: Tube[]): Probe[] {
  return AXES.flatMap((axis) => tubes.flatMap((tube) => [tube, mirrored(tube)].map((each) => tubeProbe(each, axis))));
}

export const REQUIREMENTS: Record<RequirementName, Requirement> = {
  uniform: {
    statement: "A uniform flow stays, and noise on it stays small",
    reason: "Equal states give equal fluxes through every face, so only round-off can change a cell. A stable scheme " +
      `keeps noise bounded: at its own Courant number, noise of ${NOISE} times a faint wave must stay below that wave.`,
    demands: (subject) => [
      ...demanding(UNIFORM_FLOWS, ([run]) => withinRoundOff(largestErrors(run))),
      ...demanding(
        ([1, 2] as const).map((dimensions) =>
          noisy("settings" in subject ? subject.settings.cfl : undefined, dimensions)
        ),
        staysQuiet,
      ),
    ],
    cause: () =>
      "This usually comes from a division of 0 by 0 where the states are equal, from a wrong ghost cell, or from an " +
      "unstable scheme that amplifies round-off.",
  },

  conservation: {
    statement: "Mass, momentum and energy are conserved",
    reason:
      "What leaves one cell enters the next, and a wall passes only pressure. So the totals change by round-off alone.",
    demands: () =>
      demanding(
        ENCLOSED_FLOWS,
        ([{ measures }]) => areRoundOff(measures, (name) => `the total ${nounOf(name)} changes by a share of`),
      ),
    cause: () =>
      "Between walls alone, this usually comes from a flux or a reconstruction that is not its own mirror image, or from " +
      "a wrong sign in a ghost cell. With periodic sides too, two cells disagree on the flux through their face, or the " +
      "weights of a stage do not add up to 1.",
  },

  flux: {
    statement: "The flux of a uniform state is Euler's",
    reason:
      "While the ends of a tube are undisturbed, each total changes by the exact flux through them, to round-off. " +
      "A scheme that misses this solves other equations, however slightly.",
    demands(subject) {
      const probes = AXES.flatMap((axis) =>
        [SHOCKS, SUPERSONIC, mirrored(SUPERSONIC)].map((tube) => balanceProbe(tube, axis))
      );
      return demanding(
        isHybrid(subject) ? [...probes, ...probes.map(limitedEverywhere)] : probes,
        balancesWith("the pressure", nounOf),
      );
    },
    cause: (subject) =>
      "This usually comes from a wrong factor or a missing term in that component of the flux, or from eigenvectors that " +
      "are not each other's inverses. If all components are wrong alike, look at the cell's size and the stages' weights." +
      ("solver" in subject
        ? " Check too that the solver reads gamma, and that its last step ends exactly at the end."
        : ""),
  },

  mirror: {
    statement: "Mirrored problems give mirrored answers",
    reason: "The equations prefer no direction, so a flow that starts as its own mirror image stays so, to round-off.",
    demands: () =>
      demanding(
        [...AXES.map(mirrorProbe), MIRRORED_QUADRANTS],
        ([{ measures }]) =>
          areRoundOff(measures, (name) => `the density differs from its mirror image in ${name.at(-1)} by a share of`),
      ),
    cause: (subject) =>
      "This usually comes from a formula that treats left and right differently: a wave speed without its absolute " +
      "value, a wrong sign in one branch of the flux, a stencil that is one cell off, or a limiter that handles only " +
      "positive slopes." +
      ("solver" in subject
        ? " A method that is lopsided by design, as MacCormack's is, cannot meet this; leave it out with --only."
        : ""),
  },

  smooth: {
    statement: "Smooth errors keep falling",
    reason:
      "A stable and consistent scheme has at least first order on smooth flow. Between the finest two meshes, the " +
      `error of every variable must fall at a rate of ${LEAST_RATE.smooth} or more.`,
    demands: () => demanding(NONLINEAR_WAVES, (runs) => everyVariableFallsAt(LEAST_RATE.smooth, runs)),
    cause: () =>
      "An error that grows comes from an instability: a stencil that leans downwind, too little dissipation, or too long " +
      "a time step. If it is tiny, it may be round-off, where a formula's terms cancel. One that stalls comes from a wrong flux, or from a limiter that steepens smooth waves into stairs.",
  },

  order: ORDER,

  entropy: {
    statement: "No expansion shock stands",
    reason: "A standing jump that lowers the entropy meets the jump conditions, but must open into a rarefaction. " +
      `The error of every variable must fall at a rate of ${LEAST_RATE.jumps} or more.`,
    demands: () => demanding(everyWay([EXPANSION_SHOCK]), (runs) => everyVariableFallsAt(LEAST_RATE.jumps, runs)),
    cause: () =>
      "This usually comes from a flux without dissipation where a sound wave's speed passes through zero: its entropy " +
      "fix is missing or has a wrong sign, or its wave speeds are the average state's alone. A reconstruction that " +
      "steepens every jump can also keep one from opening.",
  },

  jumps: {
    statement: "Every variable converges at shocks, contacts and walls",
    reason:
      "A first-order scheme smears a contact so that its error falls at the rate ½, and no sound scheme is slower. " +
      `Between the finest two meshes, the error of every variable must fall at a rate of ${LEAST_RATE.jumps} or more.`,
    demands: (subject) =>
      demanding([
        ...everyWay([SONIC, SHOCKS, RAREFACTIONS, SUPERSONIC]),
        ...AXES.flatMap((axis) => [wallsProbe(axis, 1), wallsProbe(axis, -1)]),
        // A scheme has no say in what a side imposes.
        ..."solver" in subject ? AXES.flatMap((axis) => [inflowProbe(axis, 1), inflowProbe(axis, -1)]) : [],
      ], (runs) => everyVariableFallsAt(LEAST_RATE.jumps, runs)),
    cause: (subject) =>
      ("solver" in subject ? "If only the problems with an inflow or with walls fail, look at the ghost cells. " : "") +
      "If a jump is left inside a rarefaction, a steepener such as THINC acts on the sound waves too. Otherwise this " +
      "usually comes from wave speeds that are too slow, from a limiter or weights that prefer the rough side of a jump, " +
      "or from too long a time step.",
  },
};
