/** The requirement of order: how much of its claim a scheme of each kind owes on each smooth flow. */
import { holdsAverages, RECONSTRUCTIONS } from "../../core/config.ts";
import { linearOrderOf } from "../../dsl/schemes/design_order.ts";
import { DEFAULT_SCHEME } from "../../dsl/keys.ts";
import type { RunResult } from "../result_schemas.ts";
import type { SchemeSubject, Subject } from "./audit_schemas.ts";
import { type Evidence, fallsAt, type Gauge, variable } from "./evidence.ts";
import { ALONG_Y, type Axis, limitedEverywhere, LINE, type Probe, withPart } from "./probe.ts";
import { type Demand, demanding, isHybrid, type Requirement } from "./requirement.ts";
import { densityWave, NONLINEAR_WAVES, SHEAR_STRIPS } from "./smooth_flows.ts";

/** A rate shows an order if it is nearer to that than to the one below. */
const SLACK = 0.5;

/** The mean of the weight with which `flanks` is taken. */
const FLANK_SHARE = 0.11;

/** The smooth flows of one law. */
export interface OrderFlows {
  /** The wave that shows the order in space, and the variable that carries it. */
  slowWave(axis: Axis, direction: 1 | -1, order: number, averages?: boolean): Probe;
  carrier(axis: Axis): { name: string; noun: string };
  /** The order that a subject owes on that wave. */
  owed(subject: Subject): number;
  /** Those that are judged, if not all. */
  variables?: string[];
  nonlinear: Probe[];
  /** Those of them that have no sound. */
  shear: Probe[];
}

export const GAS_FLOWS: OrderFlows = {
  slowWave: densityWave,
  carrier: () => ({ name: "rho", noun: "the density" }),
  owed: orderOf,
  nonlinear: NONLINEAR_WAVES,
  shear: SHEAR_STRIPS,
};

/** On the whole of the slow wave, and on its flanks. */
function gaugesOf(flows: OrderFlows, axis = LINE): [whole: Gauge, flanks: Gauge] {
  const { name, noun } = flows.carrier(axis);
  return [variable(name, noun), {
    noun: `away from the extrema, the error of ${noun}`,
    error: ({ measures }) => measures.flanks,
    floor: ({ floor }) => FLANK_SHARE * floor[name].l1,
  }];
}

/** An order bounds the error of the whole state. That of one variable may lie far below the bound, and fall unevenly. */
function wholeState({ variables }: OrderFlows): Gauge {
  const sumOf = (norms: RunResult["floor"]) =>
    (variables ?? Object.keys(norms)).reduce((total, name) => total + norms[name].l1, 0);
  return {
    noun: `the error of ${variables?.length === 1 ? variables[0] : "all variables together"}`,
    error: ({ errors }) => sumOf(errors!),
    floor: ({ floor }) => sumOf(floor),
  };
}

/** A solver has no formulas to tell its order, so without a claim it owes the first. */
export function orderOf(subject: Subject): number {
  return subject.claimedOrder ?? ("solver" in subject ? 1 : subject.linearOrder);
}

/** The density wave's meshes and speed suit an integrator of this order. */
export const USUAL_IN_TIME = 3;

/** An integrator of a lower order would hide the order in space. */
function inSpaceAlone(subject: Subject, probe: Probe): Probe {
  if ("solver" in subject || subject.orderInTime >= Math.min(orderOf(subject), USUAL_IN_TIME)) return probe;
  return withPart(probe, "integrator", "ssp3");
}

export function ownSlowWave(subject: Subject, flows: OrderFlows, axis = LINE, direction: 1 | -1 = 1): Probe {
  const averages = "solver" in subject ? subject.solver.averages : holdsAverages(subject.settings);
  return inSpaceAlone(subject, flows.slowWave(axis, direction, orderOf(subject), averages));
}

/** A scheme that makes no new extremum must clip smooth ones, so the flanks suffice. */
function reaches(order: number, runs: RunResult[], gauges: Gauge[]): Evidence {
  const [whole, flanks] = gauges.map((gauge) => fallsAt(order - SLACK, runs, gauge));
  return whole.holds || !flanks.holds ? whole : { ...flanks, caveat: "The order holds only away from extrema." };
}

/**
 * Godunov's form, and clipped extrema, allow second order. A finite-difference scheme that keeps a higher order at extrema
 * is exact for parabolas, and so allows third, if its integrator does. So does one of averages, in 1-D. Weights without a
 * scale may allow no more. Euler's step excuses only a scheme that claims nothing.
 */
function nonlinearOrder(subject: SchemeSubject, flows: OrderFlows, { meshes }: Probe, slowWave: RunResult[]): number {
  const order = orderOf(subject), { designOrder, orderInTime, claimedOrder, settings } = subject;
  const keepsParabolas = order > 3 && designOrder > 2 && orderInTime > 2 &&
    !(holdsAverages(settings) && meshes[0].length > 1) && fallsAt(order - SLACK, slowWave, gaugesOf(flows)[0]).holds;
  return Math.min(order, keepsParabolas ? 3 : 2, claimedOrder === undefined ? orderInTime : Infinity);
}

/**
 * A shear wave has no sound, so the amplitudes of sound at a face are of second order. A centred function without a scale
 * may choose stencils there that lean downwind, and has no viscosity to damp what they feed. Noise then grows to the size of
 * those amplitudes, as under TENO6. The conserved variables have no such empty wave, so it owes its full order in those.
 */
function nonlinearDemands(subject: SchemeSubject, flows: OrderFlows, probe: Probe, given: Probe): Demand[] {
  const owed = (wave?: RunResult[]) => nonlinearOrder(subject, flows, probe, wave!), gauge = wholeState(flows);
  const judge: Demand["judge"] = (runs, wave) => fallsAt(owed(wave) - SLACK, runs, gauge);
  const { isCentred, limits, settings: { basis } } = subject;
  if (!isCentred || !limits || basis !== "characteristic" || !flows.shear.includes(probe)) {
    return [{ probe, given, judge }];
  }
  const caveat = "On a shear wave it keeps only second order, unless it takes the conserved variables.";
  const judgeOwn: Demand["judge"] = (runs, wave) => {
    const full = judge(runs, wave);
    return full.holds ? full : { ...fallsAt(Math.min(owed(wave), 2) - SLACK, runs, gauge), caveat };
  };
  return [{ probe, given, judge: judgeOwn }, { probe: withPart(probe, "basis", "conserved"), given, judge }];
}

/** A hybrid's own function has no stated order. Where it uses a built-in limiter, that has. */
function limiterDemands(subject: SchemeSubject, flows: OrderFlows): Demand[] {
  const { reconstruction } = subject.settings, rough = RECONSTRUCTIONS.find((word) => word === subject.settings.rough);
  if (!isHybrid(subject) || reconstruction || !rough) return [];
  const order = linearOrderOf({ ...DEFAULT_SCHEME, method: "godunov", rough });
  return [{
    probe: inSpaceAlone(subject, limitedEverywhere(flows.slowWave(LINE, 1, order))),
    judge: (runs) => reaches(order, runs, gaugesOf(flows)),
  }];
}

export function orderDemands(subject: Subject, flows: OrderFlows): Demand[] {
  const order = flows.owed(subject);
  const slow = ([[LINE, 1], [ALONG_Y, -1]] as const).map(([axis, direction]): Demand => ({
    probe: ownSlowWave(subject, flows, axis, direction),
    judge: (runs) => reaches(order, runs, gaugesOf(flows, axis)),
  }));
  if ("solver" in subject) {
    const owed = Math.min(order, 2) - SLACK;
    return [...slow, ...demanding(flows.nonlinear, (runs) => fallsAt(owed, runs, wholeState(flows)))];
  }
  return [
    ...slow,
    ...limiterDemands(subject, flows),
    ...flows.nonlinear.flatMap((probe) => nonlinearDemands(subject, flows, probe, slow[0].probe)),
  ];
}

function causeInSolver(averages: boolean, order: number): string {
  const [taken, other] = averages
    ? ["cell averages", "If it holds point values, leave out --averages"]
    : ["point values", "If it holds cell averages, add --averages"];
  return "This usually comes from a wrong coefficient in the reconstruction or in a stage, a limiter that is too tight, or " +
    "a lower order in time than in space." +
    (order > 2 ? ` The solver's values are taken for ${taken}. ${other}, or no order above 2 can show.` : "");
}

export function causeOfLostOrder(subject: Subject, slowWave = "the density wave"): string {
  if ("solver" in subject) return causeInSolver(subject.solver.averages, orderOf(subject));
  const { linearOrder, claimedOrder = 0, settings: { method, reconstruction } } = subject;
  if (subject.orderInTime < 2 && claimedOrder >= 2) {
    return "The integrator is of first order, so at a fixed Courant number the whole scheme is. If it is a tableau, look " +
      "for a wrong entry; validate prints its order.";
  }
  if (claimedOrder <= linearOrder) {
    return `A loss on ${slowWave} usually comes from a wrong measure of smoothness, a limiter that is too tight, ` +
      (isHybrid(subject) ? "an indicator that calls a smooth wave rough, " : "") +
      "or a wrong coefficient. A loss on the other waves alone points to the characteristic variables, the flux or the " +
      "time stepping.";
  }
  const found = `The scheme's formulas give order ${linearOrder}, and not the ${claimedOrder} that is claimed.`;
  if (!reconstruction || isHybrid(subject) || method === "linear") return `${found} Check the claim.`;
  const kind = method === "aweno"
    ? "The method aweno needs a function that interpolates point values, and allows order 6 at most."
    : `The method ${method} needs a function that reconstructs from cell averages.`;
  const slips = linearOrder === 1
    ? "arguments in reverse order, a wrong sign or a wrong coefficient"
    : "a wrong coefficient, or linear weights that are wrong or in each other's places";
  return `${found} Look in ${reconstruction} for ${slips}. ${kind}`;
}

export const THIRD_ORDER =
  "It must keep third order if it is a finite-difference scheme of a higher order, does not clip extrema, and has an " +
  "integrator that allows it.";

export const ORDER: Requirement = {
  statement: "The claimed order is reached",
  reason:
    "On a density wave the flux is linear, so every kind of scheme can reach its order there, at least away from " +
    `the extrema. On nonlinear waves a scheme must keep second order. ${THIRD_ORDER} A solver owes only second order ` +
    "on nonlinear waves, since its kind is not known. A rate counts if it is at most ½ below the order.",
  demands: (subject) => orderDemands(subject, GAS_FLOWS),
  cause: causeOfLostOrder,
};
