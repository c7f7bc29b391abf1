/** The measures that find rough cells (docs/method.md, "Finding rough cells"). */
import type { StencilFunction } from "../config.ts";
import { bend, lineThrough, neighbours, type Patch } from "../graph/patch.ts";
import { type Bits, max, rangeOf, sum, type Vec } from "../graph/vec.ts";
import type { Levels, Regions } from "../laws/formulas.ts";
import { applyTo } from "./stencil_function.ts";

/** Löhner's noise filter: ripples well below this share of a value do not count. */
const FILTER = 0.2;

/** The size of a variable that may be 0 or negative. One that is positive has none, and is its own. */
export type Size = Vec | undefined;

function scale(q: Patch, axis: number, size: Size): Vec {
  const [low, high] = neighbours(q, axis);
  const centre = q(0, 0);
  const variation = high.sub(centre).abs().add(centre.sub(low).abs());
  return variation.add(size ? size.mul(4 * FILTER) : high.add(low).add(centre.add(centre)).mul(FILTER));
}

/** Löhner's indicator e, between 0 and 1. */
function lohner(q: Patch, axes: number[], size: Size): Vec {
  if (axes.length === 1) return bend(q, 0).abs().div(scale(q, 0, size));
  const squares = (term: typeof bend) => sum(axes.map((axis) => term(q, axis).square()));
  return squares(bend).div(squares((each, axis) => scale(each, axis, size))).sqrt();
}

/** A user's function takes its scale from the values, so it sees size ± (q − q₀), which no change of frame alters. */
export function onSigned(indicator: StencilFunction, line: Vec[], size: Vec): Vec {
  const changes = line.map((value) => value.sub(line[(line.length - 1) / 2]));
  return max(applyTo(indicator, changes.map((d) => size.add(d))), applyTo(indicator, changes.map((d) => size.sub(d))));
}

/** e: Löhner's, or the largest that the user's function finds along any axis. Each axis has its own copy of that. */
export function roughness(q: Patch, axes: number[], indicators: (StencilFunction | undefined)[], size: Size): Vec {
  if (!indicators[0]) return lohner(q, axes, size);
  const [first, ...rest] = axes.map((axis) => {
    const indicator = indicators[axis]!, line = lineThrough(q, axis, indicator.width);
    // With the line's own range, all that it sees is positive.
    return size ? onSigned(indicator, line, size.add(rangeOf(line))) : applyTo(indicator, line);
  });
  return max(first, ...rest);
}

/** ē: weights (1, 4, 1)/6 along each axis, added in an order that transposes and mirrors exactly. */
export function smoothed(e: Patch, axes: number[]): Vec {
  const edges = sum(axes.map((axis) => sum(neighbours(e, axis))));
  if (axes.length === 1) return edges.add(e(0, 0).mul(4)).mul(1 / 6);
  const corners = e(-1, -1).add(e(1, 1)).add(e(1, -1).add(e(-1, 1)));
  return corners.add(edges.mul(4)).add(e(0, 0).mul(16)).mul(1 / 36);
}

/** For a law without sensors of its own: the largest of the watched variables' indicators decides. */
export function plainRegions([first, ...rest]: Vec[], { c1, guard }: Levels): Regions & { steep: Bits } {
  const largest = max(first, ...rest);
  return { rough: largest.atMost(c1).not(), steep: largest.above(guard) };
}
