/** The requirements on a law of the library. They are the gas's, on that law's flows and in its words. */
import { ROUND_OFF } from "../../measures/norms.ts";
import type { Subject } from "../audit_schemas.ts";
import { type Evidence, fallsAt, type Gauge, nearestToFailing, variable, withinRoundOff } from "../evidence.ts";
import { noisy } from "../noise.ts";
import { causeOfLostOrder, orderDemands, type OrderFlows, orderOf, THIRD_ORDER } from "../order.ts";
import type { RequirementName } from "../parts.ts";
import { AXES, limitedEverywhere, type Probe } from "../probe.ts";
import { type Demand, demanding, isHybrid, type Requirement } from "../requirement.ts";
import { areRoundOff, balancesWith, LEAST_RATE, REQUIREMENTS, staysQuiet } from "../requirements.ts";
import type { Tube } from "./facts.ts";
import { balanceProbe, enclosedFlows, layersProbe, mirroredQuadrants, noisyFlow, uniformFlows } from "./invariants.ts";
import { type AuditedLaw, Layout } from "./layout.ts";
import { carrierOf, inflowProbe, slowWaveProbe, smoothWaves, tubeProbe, wallsProbe } from "./solutions.ts";

/** A flow may leave some variables constant, whose errors are then the others' round-off, and have no rate. */
function aboveRoundOff(name: string): Gauge {
  const gauge = variable(name, name);
  return { ...gauge, floor: (run) => Math.max(gauge.floor(run), ROUND_OFF) };
}

function converging({ variables }: Pick<AuditedLaw, "variables">, probes: Probe[], least: number): Demand[] {
  return demanding(
    probes,
    (runs) => nearestToFailing(variables.map((name) => fallsAt(least, runs, aboveRoundOff(name)))),
  );
}

function everyWay(law: AuditedLaw, tubes: Tube[]): Demand[] {
  return Layout.all(law).flatMap((layout) =>
    tubes.flatMap((tube) => {
      const [left, right] = [tube.left, tube.right].map((side) => layout.state(side));
      const variables = law.variables.filter((name) => !tube.heats || left[name] !== right[name]);
      return converging({ variables }, [tubeProbe(tube, layout)], LEAST_RATE.jumps);
    })
  );
}

function quantityOf(measure: string): string {
  return measure.slice(0, measure.lastIndexOf("_"));
}

function uniform(law: AuditedLaw): Requirement {
  const stays: Demand["judge"] = ([{ errors }]) =>
    withinRoundOff(Object.fromEntries(law.variables.map((name) => [`${name} changes by`, errors![name].linf])));
  return {
    ...REQUIREMENTS.uniform,
    demands(subject) {
      const cfl = "settings" in subject ? subject.settings.cfl : undefined;
      const noise = ([1, 2] as const).map((dimensions) => noisy(cfl, dimensions, noisyFlow(law, subject)));
      return [...demanding(uniformFlows(law), stays), ...demanding(noise, staysQuiet)];
    },
  };
}

function conservation(law: AuditedLaw): Requirement {
  const ofWalls = law.walls ? `, and a wall passes no ${law.walls.kept.join(" or ")}` : "";
  return {
    statement: law.variables.length > 1 ? "Every total is conserved" : `The total of ${law.variables[0]} is conserved`,
    reason: `What leaves one cell enters the next${ofWalls}. So a total changes by round-off alone.`,
    demands: () =>
      demanding(
        enclosedFlows(law),
        ([{ measures }]) => areRoundOff(measures, (name) => `the total of ${quantityOf(name)} changes by a share of`),
      ),
    cause: law.walls
      ? REQUIREMENTS.conservation.cause
      : () =>
        "Two cells disagree on the flux through their face, as when the equation is not solved in conservation form, or " +
        "the weights of a stage do not add up to 1.",
  };
}

function flux(law: AuditedLaw): Requirement {
  const reads = law.constants ? ` takes the problem's ${law.constants}, and that it` : "";
  return {
    ...REQUIREMENTS.flux,
    statement: "The flux of a uniform state is the law's",
    demands(subject) {
      const probes = Layout.all(law).flatMap((layout) => law.balanced.map((tube) => balanceProbe(tube, layout)));
      return demanding(
        isHybrid(subject) ? [...probes, ...probes.map(limitedEverywhere)] : probes,
        balancesWith(law.variables[0], quantityOf),
      );
    },
    cause: (subject) =>
      "This usually comes from a wrong factor or a missing term in the flux, from a wrong size of the cells, or from " +
      "wrong weights of the stages." +
      ("solver" in subject ? ` Check too that the solver${reads} ends its last step exactly at the end.` : ""),
  };
}

function mirror(law: AuditedLaw): Requirement {
  const [headline] = law.variables;
  const agrees: Demand["judge"] = ([own], other): Evidence => {
    const size = Math.max(
      ...Object.entries(own.measures).map(([name, value]) => Math.abs(value - other![0].measures[name])),
    );
    return withinRoundOff({
      [`the moments of ${headline} differ from those of the unmirrored run by a share of`]: size,
    });
  };
  return {
    ...REQUIREMENTS.mirror,
    reason: "The mirror image of a solution is a solution too" +
      (law.mirroredLaw
        ? `, with the velocity and ${headline} reversed`
        : law.walls
        ? ""
        : `, with ${headline} reflected`) +
      ". So a flow and its image stay each other's images, to round-off.",
    demands: () => [
      ...AXES.map((axis) => ({
        probe: layersProbe(new Layout(law, axis, -1)),
        given: layersProbe(new Layout(law, axis)),
        isPair: true,
        judge: agrees,
      })),
      ...demanding(
        mirroredQuadrants(law),
        ([{ measures }]) =>
          areRoundOff(measures, (name) => `${headline} differs from its mirror image in ${name.at(-1)} by a share of`),
      ),
    ],
  };
}

/**
 * The most of its order that the slow wave can show. A solver's step cannot be shortened, and on a flux that is not linear a
 * scheme owes what it does on any nonlinear wave. A claim that the scheme's own formulas do not bear out has no such excuse.
 */
export function orderShown({ slowWave: { isLinear, isOutrun } }: AuditedLaw, subject: Subject): number {
  const order = orderOf(subject);
  if ("solver" in subject) return isOutrun ? order : Math.min(order, 2);
  if (isLinear || order > subject.linearOrder) return order;
  return Math.min(order, subject.designOrder, 3);
}

export function orderFlowsOf(law: AuditedLaw): OrderFlows {
  const { all, shear } = smoothWaves(law);
  return {
    slowWave: (axis, direction, order, averages) => slowWaveProbe(new Layout(law, axis, direction), order, averages),
    carrier(axis) {
      const name = carrierOf(new Layout(law, axis));
      return { name, noun: name };
    },
    owed: (subject) => orderShown(law, subject),
    variables: law.variables,
    nonlinear: all,
    shear,
  };
}

function order(law: AuditedLaw): Requirement {
  const { noun, isLinear, isOutrun } = law.slowWave;
  const onSlowWave = isLinear
    ? `On ${noun} the flux is linear, so every kind of scheme can reach its order there, at least away from the extrema.`
    : "This flux is linear on no wave. So a scheme owes at most third order, and the godunov method at most second. " +
      `It must reach that order on ${noun}, at least away from the extrema.`;
  return {
    statement: isLinear ? "The claimed order is reached" : "The order that is owed is reached",
    reason: `${onSlowWave}${isOutrun ? "" : " That wave runs with a short time step."} On the other waves a scheme ` +
      `must keep second order. ${THIRD_ORDER} A solver owes only second order on ${
        isOutrun ? "those" : "all"
      } waves, ` +
      "since its kind is not known. A rate counts if it is at most ½ below the order.",
    demands: (subject) => orderDemands(subject, orderFlowsOf(law)),
    cause: (subject) => causeOfLostOrder(subject, noun.replace(/^an? /, "the ")),
  };
}

function entropy(law: AuditedLaw, expansion: Tube): Requirement {
  return {
    statement: "An expansion shock opens",
    reason: "A jump whose characteristics run apart meets the jump conditions, but must open into a rarefaction. " +
      `The error of every variable must fall at a rate of ${LEAST_RATE.jumps} or more.`,
    demands: () => everyWay(law, [expansion]),
    cause: (subject) => REQUIREMENTS.entropy.cause(subject).replace("a sound wave's", "a wave's"),
  };
}

function jumps(law: AuditedLaw): Requirement {
  const { walls, tubes, compound } = law, layouts = Layout.all(law);
  return {
    statement: walls
      ? "Every variable converges at jumps and walls"
      : `The error of ${law.variables[0]} falls at jumps`,
    reason:
      "A first-order scheme smears a jump so that its error falls at the rate ½ at worst. Between the finest two " +
      `meshes, the error of every variable must fall at a rate of ${LEAST_RATE.jumps} or more.` +
      (compound ? " These jumps lie where the flux bends one way. One across a change of its bend is a trait." : ""),
    demands: (subject) => [
      ...everyWay(law, tubes),
      ...converging(law, [
        ...walls ? layouts.map((layout) => wallsProbe(walls, layout)) : [],
        // A scheme has no say in what a side imposes.
        ..."solver" in subject ? layouts.map(inflowProbe) : [],
      ], LEAST_RATE.jumps),
    ],
    cause: (subject) =>
      ("solver" in subject
        ? `If only the problems with an inflow${walls ? " or with walls" : ""} fail, look at the ghost cells. `
        : "") +
      "If a jump is left inside a rarefaction, a steepener such as THINC acts on it. Otherwise this usually comes from " +
      "wave speeds that are too slow, from a limiter or weights that prefer the rough side of a jump, or from too long " +
      "a time step.",
  };
}

/** A text in the place of one says why it has no meaning for the law. */
export function requirementsOf(law: AuditedLaw): Record<RequirementName, Requirement | string> {
  return {
    uniform: uniform(law),
    conservation: conservation(law),
    flux: flux(law),
    mirror: law.mirror ? mirror(law) : "its waves all run one way",
    smooth: { ...REQUIREMENTS.smooth, demands: () => converging(law, smoothWaves(law).all, LEAST_RATE.smooth) },
    order: order(law),
    entropy: law.expansion ? entropy(law, law.expansion) : "its flux is linear, so every jump is admissible",
    jumps: jumps(law),
  };
}
