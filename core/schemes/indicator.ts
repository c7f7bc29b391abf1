/** The measures that find rough cells (docs/method.md, "Finding rough cells"). */
import type { StencilFunction } from "../config.ts";
import { type Bits, max, min, sum, type Vec } from "../graph/vec.ts";
import { applyTo } from "./stencil_function.ts";

/** Values around a cell, by their offsets along x and y. */
export type Patch = (i: number, j: number) => Vec;

/** Löhner's noise filter: ripples well below this share of a value do not count. */
const FILTER = 0.2;

/** A pressure ratio across a cell above which the cell lies in a strong shock. */
const STRONG_SHOCK = 5;

/** A cold cell's sound speed, and the bend of its velocity, stay below these shares of the range of velocities. */
const COLD_SOUND = 1 / 7;
const COLD_BEND = 0.02;

/** The `width` values around the cell along an axis, in rising order of place. */
export function lineThrough(q: Patch, axis: number, width: number): Vec[] {
  return Array.from({ length: width }, (_, k) => k - (width - 1) / 2).map((k) => axis === 0 ? q(k, 0) : q(0, k));
}

function neighbours(q: Patch, axis: number): [Vec, Vec] {
  return axis === 0 ? [q(-1, 0), q(1, 0)] : [q(0, -1), q(0, 1)];
}

function bend(q: Patch, axis: number): Vec {
  const [low, high] = neighbours(q, axis);
  return high.add(low).sub(q(0, 0).add(q(0, 0)));
}

function scale(q: Patch, axis: number): Vec {
  const [low, high] = neighbours(q, axis);
  const centre = q(0, 0);
  const variation = high.sub(centre).abs().add(centre.sub(low).abs());
  return variation.add(high.add(low).add(centre.add(centre)).mul(FILTER));
}

/** Löhner's indicator e, between 0 and 1. */
function lohner(q: Patch, axes: number[]): Vec {
  if (axes.length === 1) return bend(q, 0).abs().div(scale(q, 0));
  const squares = (term: typeof bend) => sum(axes.map((axis) => term(q, axis).square()));
  return squares(bend).div(squares(scale)).sqrt();
}

/** e: Löhner's, or the largest that the user's function finds along any axis. */
export function roughness(q: Patch, axes: number[], indicator?: StencilFunction): Vec {
  if (!indicator) return lohner(q, axes);
  const [first, ...rest] = axes.map((axis) => applyTo(indicator, lineThrough(q, axis, indicator.width)));
  return max(first, ...rest);
}

/** ē: weights (1, 4, 1)/6 along each axis, added in an order that transposes and mirrors exactly. */
export function smoothed(e: Patch, axes: number[]): Vec {
  const edges = sum(axes.map((axis) => sum(neighbours(e, axis))));
  if (axes.length === 1) return edges.add(e(0, 0).mul(4)).mul(1 / 6);
  const corners = e(-1, -1).add(e(1, 1)).add(e(1, -1).add(e(-1, 1)));
  return corners.add(edges.mul(4)).add(e(0, 0).mul(16)).mul(1 / 36);
}

/** The largest second difference of the velocity vector along an axis, squared. */
export function velocityBendSquared(velocity: Patch[]): Vec {
  const alongAxes = velocity.map((_, axis) => sum(velocity.map((component) => bend(component, axis).square())));
  return max(alongAxes[0], ...alongAxes.slice(1));
}

/**
 * Whether the velocity bends by more than `level` of its scale, which density and pressure need not show.
 * The scale is the widest range of velocities so far, so that a weak jump counts where it is all there is. It is held
 * between a ten-thousandth of the sound speed, below which all is noise, and the sound speed.
 */
export function velocityJumps(bendSquared: Vec, soundSquared: Vec, range: Vec, level: Vec): Bits {
  const scaleSquared = max(min(soundSquared, range.square()), soundSquared.mul(1e-8));
  return bendSquared.above(scaleSquared.mul(level.square()));
}

export function inStrongShock(pressure: Patch, axis: number): Bits {
  const [low, high] = neighbours(pressure, axis);
  return max(low, high).above(min(low, high).mul(STRONG_SHOCK));
}

/** Whether the gas moves far faster than its sound, and smoothly. At a jump the characteristic variables do better. */
export function isCold(bendSquared: Vec, soundSquared: Vec, range: Vec): Bits {
  const rangeSquared = range.square();
  return soundSquared.below(rangeSquared.mul(COLD_SOUND ** 2)).and(bendSquared.below(rangeSquared.mul(COLD_BEND ** 2)));
}
