/** The indicator and the limited faces of `sharp` (docs/schemes.md, "The sharp scheme"). */
import type { StencilFunction } from "../../config.ts";
import { anyOf, type Bits, ifAny, max, min, type Vec } from "../../graph/vec.ts";
import { type Face, type FaceFlux, fluxBetween, type Parts } from "../face.ts";
import { primitiveWaves } from "../face_variables.ts";
import { inStrongShock, lineThrough, type Patch } from "../indicator.ts";
import { minmod, MP5_ALPHA, thincStep } from "../limiters.ts";
import { cellsTowardsFace, stepsByFunction } from "../reconstruction.ts";
import { applyTo } from "../stencil_function.ts";

/** The cells that the sixth difference reads. */
export const SHARP_WIDTH = 7;
/** Ripples well below this share of a value's scale do not count. */
const FILTER = 0.01;
/** The same for contacts. A weak jump whose flags come and go rings, so this is far lower. */
const CONTACT_FILTER = 1e-4;
/** At a contact the relative range of the pressure is under this share of the density's. */
const EVEN_PRESSURE = 0.1;
/** A shock is slow below this share of the fastest wave's speed. */
const SLOW = 0.4;
/** Past this ratio of densities, a cell between two contacts counts as one. */
const STRONG_CONTACT = 2;
const ENTROPY = 2;

function rangeOf([first, ...rest]: Vec[]): Vec {
  return max(first, ...rest).sub(min(first, ...rest));
}

/** Whether a measure passes its level, and a cheaper test that holds wherever it does. */
interface Finding {
  found: Bits;
  suspect: Bits;
}

/** Whether s = |δ⁶q| / (range + filter · scale) passes `level`. It tells how well the mesh resolves a wave, whatever its height. */
function unresolved(line: Vec[], scale: Vec, level: Vec, filter = FILTER): Finding {
  const pair = (k: number) => line[3 - k].add(line[3 + k]);
  const sixth = pair(3).sub(pair(2).mul(6)).add(pair(1).mul(15).sub(line[3].mul(20))).abs();
  const floor = scale.mul(level.mul(filter));
  return { found: sixth.above(rangeOf(line).mul(level).add(floor)), suspect: sixth.above(floor) };
}

export interface Surroundings {
  density: Patch;
  pressure: Patch;
  velocity: Patch[];
  soundSquared: Patch;
}

/** Whether the middle cell is rough along `axis`, and whether it is a contact along it. It is neither unless it is `suspect`. */
export function sharpRegion(
  { density, pressure, velocity, soundSquared }: Surroundings,
  axis: number,
  { c1, c2, indicator }: { c1: Vec; c2: Vec; indicator?: StencilFunction },
): { rough: Bits; contact: Bits; suspect: Bits } {
  const sound = soundSquared(0, 0).sqrt();
  const line = (q: Patch) => lineThrough(q, axis, indicator?.width ?? SHARP_WIDTH);
  const passes = (s: Vec, level: Vec): Finding => ({ found: s.above(level), suspect: s.above(level) });
  const ofPositive = (q: Patch, level: Vec, filter?: number) =>
    indicator ? passes(applyTo(indicator, line(q)), level) : unresolved(line(q), q(0, 0), level, filter);
  const ofVelocity = (q: Patch) => {
    if (!indicator) return unresolved(line(q), sound, c1);
    // A user's function takes its scale from the values, so it sees c ± (q − q₀), which no change of frame alters.
    const changes = line(q).map((value) => value.sub(q(0, 0)));
    const [plus, minus] = [changes.map((d) => sound.add(d)), changes.map((d) => sound.sub(d))];
    return passes(max(applyTo(indicator, plus), applyTo(indicator, minus)), c1);
  };
  const rough = [ofPositive(density, c1), ofPositive(pressure, c1), ...velocity.map(ofVelocity)];
  const jump = ofPositive(density, c2, CONTACT_FILTER);
  const evenPressure = rangeOf(line(pressure)).mul(density(0, 0))
    .below(rangeOf(line(density)).mul(pressure(0, 0)).mul(EVEN_PRESSURE));
  return {
    rough: anyOf(rough.map(({ found }) => found)),
    contact: jump.found.and(evenPressure),
    suspect: anyOf([...rough, jump].map(({ suspect }) => suspect)),
  };
}

/** Such a shock sheds ripples under a reconstruction of high order, and in 2-D its rows drift apart. */
export function inSlowShock({ density, pressure, velocity, soundSquared }: Surroundings, axis: number): Bits {
  const [low, high] = [0, 2].map((k) => {
    const [rho, u, squared] = [density, velocity[axis], soundSquared].map((q) => lineThrough(q, axis, 3)[k]);
    return { rho, u, c: squared.sqrt() };
  });
  const fastest = max(low.u.abs().add(low.c), high.u.abs().add(high.c));
  // By Rankine and Hugoniot, its speed is the jump in momentum over that in density.
  const [momentumJump, densityJump] = [high.rho.mul(high.u).sub(low.rho.mul(low.u)), high.rho.sub(low.rho)];
  const slow = momentumJump.abs().below(densityJump.abs().mul(fastest).mul(SLOW));
  return inStrongShock(pressure, axis).and(low.u.sub(high.u).above(min(low.c, high.c))).and(slow);
}

/**
 * The sixth difference changes sign within a jump, which leaves single cells between contacts unflagged. Left to the
 * reconstruction, such a cell digs a hole beside the jump that deepens until it is a vacuum.
 */
function entropyStep({ cell, contact }: Face, side: number, step: Vec, behind: Vec, ahead: Vec): Vec {
  const between = contact!(side - 1).and(contact!(side + 1));
  const [first, ...rest] = cellsTowardsFace(side, 5).map((index) => cell(index)[0]);
  const strong = max(first, ...rest).above(min(first, ...rest).mul(STRONG_CONTACT));
  const monotone = between.select(minmod(step, behind.mul(MP5_ALPHA), ahead), step);
  const steep = contact!(side).or(between.and(strong));
  return ifAny(contact!(side).or(between), steep.select(thincStep(behind, ahead), monotone), step);
}

export function sharpFlux(face: Face, parts: Parts): FaceFlux {
  const variables = primitiveWaves(face.cell, face.gamma);
  const values = [0, 1].map((side) => {
    const [behind, ahead] = [variables.jump(2 * side - 1), variables.jump(0)];
    const steps = stepsByFunction(variables, side, parts.reconstruction!).map((ofFunction, k) => {
      const cautious = minmod(behind[k], ahead[k]).mul(0.5);
      const step = ifAny(face.inSlowShock, face.inSlowShock.select(cautious, ofFunction), ofFunction);
      return k === ENTROPY ? entropyStep(face, side, step, behind[k], ahead[k]) : step;
    });
    return variables.faceValue(side, steps);
  });
  return fluxBetween(values, face, parts);
}
