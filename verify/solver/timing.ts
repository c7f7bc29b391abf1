/** The processor time of another solver's steps. Only whole runs can be timed, so their start-up is timed apart. */
import type { RunResult } from "../result_schemas.ts";

type Timing = Pick<NonNullable<RunResult["timing"]>, "seconds" | "samples" | "startUp">;

/** The start-up is a run to this share of the end. Its one step includes what a solver compiles as it goes. */
const START_UP_SHARE = 1e-6;
/** Runs are repeated `least` times unless that takes over `most` seconds, and for `shortest` seconds in any case. */
const REPEATS = { least: 3, most: 1, shortest: 0.05 };
/** Steps that take under this share of the start-up are lost in its noise. */
const RESOLVED_SHARE = 0.1;

/** Noise only adds to a time, so the least is taken. */
async function leastTime(run: () => Promise<number>, times: number[]): Promise<{ least: number; samples: number }> {
  const spent = () => times.reduce((total, seconds) => total + seconds, 0);
  while (spent() < (times.length < REPEATS.least ? REPEATS.most : REPEATS.shortest)) times.push(await run());
  return { least: Math.min(...times), samples: times.length };
}

/** `runTo` takes a share of the end, and gives NaN for a run that does not finish. `first` is the time of a whole one. */
export async function timeSolver(runTo: (share: number) => Promise<number>, first: number): Promise<Timing> {
  const { least: startUp } = await leastTime(() => runTo(START_UP_SHARE), []);
  const { least, samples } = await leastTime(() => runTo(1), [first]);
  return { seconds: least - startUp > RESOLVED_SHARE * startUp ? least - startUp : NaN, samples, startUp };
}
