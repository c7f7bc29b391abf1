/** The indicator and the limited faces of `sharp` (docs/schemes.md, "The sharp scheme"). */
import type { StencilFunction } from "../../config.ts";
import { lineThrough, type Patch } from "../../graph/patch.ts";
import { anyOf, type Bits, ifAny, max, min, minmod, rangeOf, type Vec, vec } from "../../graph/vec.ts";
import { oneSidedSpeeds } from "../../laws/fan.ts";
import { type Finding, type Gauge, type Levels, type Regions, topSpeed } from "../../laws/formulas.ts";
import { type Face, type FaceFlux, fluxBetween, type Parts } from "../face.ts";
import { wavesOfVariables } from "../face_variables.ts";
import { hllFlux } from "../fluxes/hll.ts";
import { onSigned, type Size } from "../indicator.ts";
import { MP5_ALPHA, thincStep } from "../limiters.ts";
import { cellsTowardsFace, faceValues, stepsByFunction } from "../reconstruction.ts";
import { applyTo } from "../stencil_function.ts";

/** The cells that the sixth difference reads. */
export const SHARP_WIDTH = 7;
/** The cells on each side of a face that its rules for contacts and slow shocks read. */
export const SHARP_REACH = 3;
/** Ripples well below this share of a value's scale do not count. */
const FILTER = 0.01;
/** Past this ratio of what a contact carries, a cell between two contacts counts as one. */
const STRONG_CONTACT = 2;
/** Between these shares of the fastest wave's speed, a slow shock goes from all but standing to moving. */
const [STANDING, MOVING] = [0.04, 0.1];

/** Whether s = |δ⁶q| / (range + filter · scale) passes `level`. It tells how well the mesh resolves a wave, whatever its height. */
function unresolved(line: Vec[], scale: Vec, level: Vec, filter = FILTER): Finding {
  const pair = (k: number) => line[3 - k].add(line[3 + k]);
  const sixth = pair(3).sub(pair(2).mul(6)).add(pair(1).mul(15).sub(line[3].mul(20))).abs();
  const floor = scale.mul(level.mul(filter));
  return { found: sixth.above(rangeOf(line).mul(level).add(floor)), suspect: sixth.above(floor) };
}

/** Measures readings along an axis, by the sixth difference or by the user's `indicator`. */
export function gaugeAlong(axis: number, indicator?: StencilFunction): Gauge {
  const line = (q: Patch) => lineThrough(q, axis, indicator?.width ?? SHARP_WIDTH);
  const passes = (s: Vec, level: Vec): Finding => ({ found: s.above(level), suspect: s.above(level) });
  return {
    line,
    ofPositive(q, level, { filter, lift } = {}) {
      const lifted = (value: Vec) => lift?.add(value) ?? value;
      if (!indicator) return unresolved(line(q), lifted(q(0, 0)), level, filter);
      return passes(applyTo(indicator, line(q).map(lifted)), level);
    },
    ofSigned(q, scale, level) {
      return indicator ? passes(onSigned(indicator, line(q), scale), level) : unresolved(line(q), scale, level);
    },
  };
}

/** For a law without sensors of its own: a cell is rough where any watched variable is. */
export function plainRegionsAlong(watched: [Patch, Size][], gauge: Gauge, { c1 }: Levels): Regions & { suspect: Bits } {
  const findings = watched.map(([q, size]) => size ? gauge.ofSigned(q, size, c1) : gauge.ofPositive(q, c1));
  return { rough: anyOf(findings.map(({ found }) => found)), suspect: anyOf(findings.map(({ suspect }) => suspect)) };
}

/**
 * The sixth difference changes sign within a jump, which leaves single cells between contacts unflagged. Left to the
 * reconstruction, such a cell digs a hole beside the jump that deepens until it is a vacuum.
 */
function contactStep({ cell, contact, formulas }: Face, side: number, step: Vec, behind: Vec, ahead: Vec): Vec {
  const between = contact!(side - 1).and(contact!(side + 1));
  const [first, ...rest] = cellsTowardsFace(side, 5).map((index) => formulas.waves!.contact!.carried(cell(index)));
  const strong = max(first, ...rest).above(min(first, ...rest).mul(STRONG_CONTACT));
  const monotone = between.select(minmod(step, behind.mul(MP5_ALPHA), ahead), step);
  const steep = contact!(side).or(between.and(strong));
  return ifAny(contact!(side).or(between), steep.select(thincStep(behind, ahead), monotone), step);
}

/** From 0 for a shock that all but stands to 1 for one that moves, by Rankine and Hugoniot's speed across the face. */
function motionOf({ cell, formulas }: Face): Vec {
  const [low, high] = [1 - SHARP_REACH, SHARP_REACH].map((index) => formulas.atState(cell(index)));
  const fastest = max(topSpeed(low, 0), topSpeed(high, 0));
  const share = high.flux(0)[0].sub(low.flux(0)[0]).div(high.state[0].sub(low.state[0]).mul(fastest)).abs();
  // Between equal states the share is NaN, which counts as 1.
  return max(min(1, share.sub(STANDING).mul(1 / (MOVING - STANDING))), 0);
}

/**
 * The slower a shock, the longer the ripples that it sheds, and the less the mesh damps them. So a standing one takes half
 * the minmod slope, and a moving one all of it.
 */
function slowShockStep(behind: Vec, ahead: Vec, motion: Vec): Vec {
  return minmod(behind, ahead).mul(motion.add(1).mul(0.25));
}

/**
 * A flux that keeps contacts takes part of a slow shock for one, which leaves a spike where two streams met. HLL does not,
 * and Roe's speeds keep the shock narrow. In a standing shock they leave too little viscosity.
 */
function towardsHll(own: Required<FaceFlux>, { formulas }: Face, motion: Vec): FaceFlux {
  const [left, right] = own.values.map((value) => formulas.atState(value));
  // Branches share no work. So the fan's edges, with their roots, get their own, and are at hand for every quantity's.
  const [slow, fast] = (formulas.fan ?? oneSidedSpeeds)(left, right)
    .map((edge) => ifAny(motion.above(0), motion.above(0).select(edge, 0), vec(0)));
  const [hll, moves] = [hllFlux(left, right, { ...formulas, fan: () => [slow, fast] }), fast.above(slow)];
  const flux = own.flux.map((f, k) => ifAny(moves, moves.select(f.add(hll[k].sub(f).mul(motion)), f), f));
  return { ...own, flux };
}

export function sharpFlux(face: Face, parts: Parts): FaceFlux {
  const variables = wavesOfVariables(face), contactWave = face.formulas.waves?.contact?.wave;
  if (!face.formulas.sensors) return fluxBetween(faceValues(variables, parts), face, parts);
  const inSlowShock = (inside: Vec, outside: Vec) =>
    ifAny(face.inSlowShock, face.inSlowShock.select(inside, outside), outside);
  const motion = inSlowShock(motionOf(face), vec(0));
  const values = [0, 1].map((side) => {
    const [behind, ahead] = [variables.jump(2 * side - 1), variables.jump(0)];
    const steps = stepsByFunction(variables, side, parts.reconstruction!).map((ofFunction, k) => {
      const step = inSlowShock(slowShockStep(behind[k], ahead[k], motion), ofFunction);
      return k === contactWave ? contactStep(face, side, step, behind[k], ahead[k]) : step;
    });
    return variables.faceValue(side, steps);
  });
  return towardsHll(fluxBetween(values, face, parts), face, motion);
}
