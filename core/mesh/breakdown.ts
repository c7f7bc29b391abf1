/** Why a run stopped short of its end. */
import { brief, describePlace, type Grid } from "./grid.ts";

/** When, where and why a run broke down. */
export interface Breakdown {
  /** The time of the last good state. */
  time: number;
  /** The step that failed, from 1. */
  step: number;
  /** Coordinates of the cell at fault. */
  place: number[];
  /** What went wrong. */
  cause: string;
  /** What to try. */
  advice: string;
}

/** Thrown inside a step; the simulation adds the time. */
export class StepFailure extends Error {
  readonly place: number[];

  constructor(cause: string, grid: Grid, x: number, y: number, readonly advice: string) {
    super(cause);
    this.place = [x, y].slice(0, grid.dimensions);
  }
}

export function describeBreakdown({ time, step, place, cause, advice }: Breakdown): string {
  const where = describePlace({ dimensions: place.length }, place[0], place[1]);
  return `broke down at t = ${brief(time)} (step ${step}), ${where}: ${cause}. ${advice}`;
}
