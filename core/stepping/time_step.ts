/** The time step that `cfl` gives (docs/method.md, "Grid and time step"). */
import type { Config } from "../config.ts";
import type { Stepper } from "./stepper.ts";

/** A boundary that changes with time is looked at this many times in a run, at least. */
const BOUNDARY_LOOKS = 1000;
/** How far past `cfl` a boundary may speed up within a step, so that ordinary changes leave the step as it is. */
const BOUNDARY_SLACK = 1.25;

/** In a cold, slow gas one step can outlast an inflow's whole story. This ends the step where the inflow speeds up. */
function beforeInflow(config: Config, stepper: Stepper, time: number, dt: number, stop: number): number {
  const span = Math.min(dt, stop - time);
  const looks = Math.floor(span / config.end * BOUNDARY_LOOKS);
  for (let look = 1; look <= looks; look++) {
    const allowed = config.scheme.cfl * stepper.ghosts.crossingTime(time + span * look / looks);
    if (span * look / looks > BOUNDARY_SLACK * allowed) return Math.max(allowed, span * (look - 1) / looks);
  }
  return dt;
}

/** `crossing` is the shortest time in which a wave crosses a cell, and `stop` the next time that a step must land on. */
export function courantStep(config: Config, stepper: Stepper, crossing: number, time: number, stop: number): number {
  // A step in which gravity adds more than the sound speed takes more from the pressure than there is.
  const gravity = Math.hypot(config.gravity[0], config.gravity[1] ?? 0);
  const dt = config.scheme.cfl * Math.min(crossing, gravity > 0 ? stepper.fastestSound / gravity : Infinity);
  return stepper.ghosts.changesWithTime ? beforeInflow(config, stepper, time, dt, stop) : dt;
}
