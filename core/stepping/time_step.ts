/** The time step that `cfl` gives (docs/method.md, "Grid and time step"). */
import type { Scheme } from "../config.ts";
import type { AnyConfig } from "../laws/law.ts";
import type { Vocabulary } from "../laws/vocabulary.ts";
import type { Grid } from "../mesh/grid.ts";
import { METHOD } from "../schemes/methods.ts";
import type { Stepper } from "./stepper.ts";

/** A boundary that changes with time is looked at this many times up to the next stop, at least. */
const BOUNDARY_LOOKS = 1000;
/** How far past `cfl` a boundary or the forcing may speed up within a step, so that ordinary changes leave the step as it is. */
const SLACK = 1.25;
/** A step that ends this far past `cfl` is taken again. A jump that opens raises its speeds by less. */
const OUTRUN = 2;
/** The step times the rate of a law's source, for each unit of `cfl`. Up to 1, a decay keeps its sign. */
const SOURCE_STEP = 1;
/** Where no wave would cross a cell before the next stop, a source or a forcing still gets this many steps. */
export const STEPS_AT_REST = 100;

/** Along the diagonal, a wave of a law without vectors takes this share of `cfl` on each axis. */
export const DIAGONAL_SHARE = 0.9;

/**
 * Whether a wave may have both axes' top speeds at once, where sound has 1/√2 of them. The quasi-linear flux of order 9
 * would then be unstable at the default `cfl`.
 */
export function runsDiagonally(
  { variables }: Vocabulary,
  { method }: Pick<Scheme, "method">,
  dimensions: number,
): boolean {
  return dimensions === 2 && METHOD[method].limits !== "all" && !variables.some(({ components }) => components);
}

/** The shortest time in which a wave crosses a cell, from the top speed along each axis. */
export function crossingTime(
  { law, scheme }: AnyConfig,
  { dx, dy, dimensions }: Grid,
  [alongX, alongY]: number[],
): number {
  const shortest = Math.min(dx / alongX, dy / alongY);
  if (!runsDiagonally(law, scheme, dimensions)) return shortest;
  return Math.min(shortest, 2 * DIAGONAL_SHARE / (alongX / dx + alongY / dy));
}

/** In a cold, slow gas one step can outlast an inflow's whole story. This ends the step where the inflow speeds up. */
function beforeInflow(config: AnyConfig, stepper: Stepper, time: number, dt: number, stop: number): number {
  const span = Math.min(dt, stop - time);
  // Not by the run's end, so that a later end changes no earlier step.
  const looks = Math.floor(span / stop * BOUNDARY_LOOKS);
  for (let look = 1; look <= looks; look++) {
    const allowed = config.scheme.cfl * stepper.ghosts.crossingTime(time + span * look / looks);
    if (span * look / looks > SLACK * allowed) return Math.max(allowed, span * (look - 1) / looks);
  }
  return dt;
}

/** The same danger lies in forcing, which may also be 0 as the step starts. */
function underForcing({ sources, state, config }: Stepper, time: number, longest: number, stop: number): number {
  let dt = Math.min(longest, sources.forcedStep(state, time));
  while (!config.forcing!.steady) {
    const span = Math.min(dt, stop - time), allowed = sources.forcedStep(state, Math.min(time + dt, stop));
    if (!(span > SLACK * allowed)) break;
    dt = Math.max(allowed, span / 2);
  }
  return dt;
}

/** Whether a source, a forcing or a side may speed the flow up, and the law cannot tell by how much before the step. */
function isPushedBlindly({ law, forcing }: AnyConfig, { space, ghosts }: Stepper): boolean {
  const { source, mayBend } = space.layout.shape.law;
  return source !== undefined || (forcing !== undefined && !law.forcedStep) || (mayBend && ghosts.changesWithTime);
}

/** `crossing` is the shortest time in which a wave crosses a cell, and `stop` the next time that a step must land on. */
export function courantStep(config: AnyConfig, stepper: Stepper, crossing: number, time: number, stop: number): number {
  const { cfl } = config.scheme, gravity = stepper.sources.strongestGravity;
  // A step in which gravity adds more than the sound speed takes more from the pressure than there is.
  let free = cfl * Math.min(crossing, gravity > 0 ? stepper.fastestSound / gravity : Infinity);
  if (stepper.sourceRate > 0) free = Math.min(free, SOURCE_STEP * cfl / stepper.sourceRate);
  if (crossing > stop && isPushedBlindly(config, stepper)) free = Math.min(free, stop / STEPS_AT_REST);
  // Where nothing moves, one step will do.
  if (crossing === Infinity) free = Math.min(free, stop - time);
  const dt = stepper.ghosts.changesWithTime ? beforeInflow(config, stepper, time, free, stop) : free;
  return config.forcing ? underForcing(stepper, time, dt, stop) : dt;
}

/** Whether the step just taken has made its own waves too fast for it. `crossing` is from after the step. */
export function wasOutrun(config: AnyConfig, stepper: Stepper, crossing: number, dt: number): boolean {
  return !config.scheme.dt && isPushedBlindly(config, stepper) && dt > OUTRUN * config.scheme.cfl * crossing;
}
