/** Runs a simulation to its end, pausing now and then so that the caller can report, save or stop. */
import { setTimeout as sleep } from "node:timers/promises";
import type { Backend, BackendChoice } from "../config.ts";
import type { AnyConfig } from "../laws/law.ts";
import type { Breakdown } from "../mesh/breakdown.ts";
import type { AnyField, Field } from "../mesh/field.ts";
import { type SavedState, Simulation } from "./simulation.ts";
import type { Statistics } from "./statistics.ts";

/** How far a run has come. */
export interface Progress {
  /** The simulated time. */
  time: number;
  /** Steps taken. */
  steps: number;
  /** The share done, from 0 to 1. */
  fraction: number;
}

/** Controls for one run. */
export interface SolveOptions<Values = Field> {
  /** By default, as many as help. The result has the same bits for any number. */
  threads?: number;
  /** `auto` by default. With `native`, the run rejects where that back end is not available. */
  backend?: BackendChoice;
  /** Called if `auto` cannot have native kernels, with the reason. */
  onFallback?: (reason: string) => void;
  /** Stops once this many steps are taken. */
  maxSteps?: number;
  /** Stops the run within a tenth of a second or one step. It then returns with the status `aborted`. */
  signal?: AbortSignal;
  /** Called about ten times a second, and at the end. */
  onProgress?: (progress: Progress) => void;
  /** Called at each of the config's snapshot times. */
  onSnapshot?: (field: Values, index: number) => void | Promise<void>;
}

/** How a run ended. */
export type Status = "finished" | "max-steps" | "aborted" | "breakdown";

/** The outcome of a run. */
export interface Solution<Values = Field> {
  /** Only `finished` means that the end time was reached. */
  status: Status;
  /** The last good state. */
  field: Values;
  /** Steps taken. */
  steps: number;
  /** Wall time of stepping alone. */
  seconds: number;
  /** The back end that took the last step. A run always gives it. */
  backend?: Backend;
  /** Region shares and repairs. */
  statistics: Statistics;
  /** Present when the status is `breakdown`. */
  breakdown?: Breakdown;
}

export type AnySolveOptions = SolveOptions<AnyField>;
export type AnySolution = Solution<AnyField>;

/** For callers within this project. */
export interface Persistence {
  /** Promises that no snapshot is kept past its callback, so that one set of arrays can serve for all fields. */
  sharesFields?: boolean;
  /** With the number of snapshots that were reported before. */
  resumeFrom?: SavedState & { snapshots: number };
  /** Called for the first state, and after each step. The field is made only if it is asked for. */
  onState?(simulation: Simulation, field: () => AnyField): void;
  /** Called between steps: at every pause, and with the status when the run ends. */
  onPause(simulation: Simulation, status?: Status): void;
}

const PAUSE_INTERVAL_MS = 100;

export async function runToEnd(
  config: AnyConfig,
  options: AnySolveOptions,
  persistence?: Persistence,
): Promise<AnySolution> {
  const { maxSteps = Infinity, signal } = options;
  const simulation = await Simulation.start(config, options, persistence?.resumeFrom);
  const { clock } = simulation;
  const statusNow = (): Status | undefined => {
    if (simulation.breakdown) return "breakdown";
    if (simulation.finished) return "finished";
    if (clock.steps >= maxSteps) return "max-steps";
    return signal?.aborted ? "aborted" : undefined;
  };
  let last: AnyField | undefined;
  const field = () => last = simulation.field(persistence?.sharesFields ? last : undefined);
  const fractionNow = () =>
    simulation.finished ? 1 : Math.min(1, Math.max(clock.time / config.end, clock.steps / maxSteps || 0));
  const pause = (status?: Status) => {
    options.onProgress?.({ time: clock.time, steps: clock.steps, fraction: fractionNow() });
    persistence?.onPause(simulation, status);
  };

  try {
    let snapshot = persistence?.resumeFrom?.snapshots ?? 0;
    const first = { seconds: clock.seconds, fraction: fractionNow() };
    const secondsLeft = () => (clock.seconds - first.seconds) * (1 - fractionNow()) / (fractionNow() - first.fraction);
    for (let paused = performance.now();;) {
      persistence?.onState?.(simulation, field);
      if (config.snapshots[snapshot] === clock.time) {
        await options.onSnapshot?.(field(), snapshot);
        snapshot++;
      }
      if (performance.now() - paused > PAUSE_INTERVAL_MS) {
        pause();
        // A real sleep: while it always has work ready, Deno looks for signals only every few seconds.
        await sleep(1);
        if (!statusNow()) await simulation.speedUp(secondsLeft());
        paused = performance.now();
      }
      const status = statusNow();
      if (status) {
        pause(status);
        const { steps, seconds, statistics } = clock;
        const { breakdown, space: { compiled: { backend } } } = simulation;
        return { status, field: field(), steps, seconds, backend, statistics, breakdown };
      }
      simulation.step(maxSteps < Infinity);
    }
  } finally {
    simulation.close();
  }
}
