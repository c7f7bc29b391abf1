/** The processor time of a run's steps, on one thread. */
import { threadCpuUsage } from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import type { BackendOptions } from "../../core/engine/backends.ts";
import type { AnyConfig } from "../../core/laws/law.ts";
import { secondsOf, TICK } from "../../core/stepping/processor_time.ts";
import { Simulation } from "../../core/stepping/simulation.ts";

/** A run this long outlasts its warm-up by far, and is timed once. */
export const LONG_SECONDS = 0.5;
/** The first repeats of a short run still wait for the optimising compiler, so they go on for this long. */
const REPEAT_SECONDS = 0.1;
const LEAST_REPEATS = 2;

/**
 * Starts a stopwatch for a run, and returns the function that takes the run's own `seconds` and corrects them. Those are
 * too many if the thread had to share its core, and the thread's time is too long by the setting up, so the lesser is better.
 */
export function stopwatch(): (seconds: number) => number {
  const before = threadCpuUsage();
  return (seconds) => Math.min(seconds, secondsOf(threadCpuUsage(before)) + TICK);
}

/**
 * Repeats a short run that is known to finish in `steps` steps. A step does the same work each time and noise only adds to
 * it, so the sum of each step's least time is free of warm-up and of other processes.
 */
export async function timeByRepeats(
  config: AnyConfig,
  steps: number,
  { backend, signal }: BackendOptions,
): Promise<{ seconds: number; samples: number }> {
  const simulation = await Simulation.start(config, { threads: 1, backend });
  try {
    const [start, least] = [simulation.save(), new Float64Array(steps).fill(Infinity)];
    const deadline = performance.now() + 1000 * REPEAT_SECONDS;
    let samples = 0;
    for (; (samples < LEAST_REPEATS || performance.now() < deadline) && !signal?.aborted; samples++) {
      simulation.restore(start);
      for (let step = 0; step < steps; step++) {
        const before = simulation.clock.seconds;
        simulation.step(true);
        least[step] = Math.min(least[step], simulation.clock.seconds - before);
      }
      // So that a signal is heard.
      await sleep(1);
    }
    return { seconds: least.reduce((total, seconds) => total + seconds, 0), samples };
  } finally {
    simulation.close();
  }
}
