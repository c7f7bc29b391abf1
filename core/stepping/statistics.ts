/** How much of the grid was rough during a run, and how often positivity needed a repair. */

/** Shares between 0 and 1. */
export interface Shares {
  /** Cells flagged as rough. */
  rough: number;
  /** Cells flagged as contacts. */
  contact: number;
  /** Smooth cells with a face that the guard limits. */
  guard: number;
  /** Faces that take the limited flux. */
  limited: number;
}

/** Counts of the positivity repairs. */
export interface Repairs {
  /** Face values that were not positive, so that the face became first order. */
  faces: number;
  /** Cells demoted to a safer flux, with their stage redone. */
  cells: number;
  /** Steps redone with half the time step. */
  steps: number;
}

/** The shares at one time, and the repairs until then. */
export interface Sample extends Shares {
  /** When it was taken. */
  time: number;
  /** Repairs so far. */
  repairs: Repairs;
}

/** The record of a run. Means and peaks cover every step; the history is a sample. */
export interface Statistics {
  /** Weighted by time. */
  mean: Shares;
  /** The largest at any step. */
  peak: Shares;
  /** Of the last state. */
  final: Shares;
  /** Totals. */
  repairs: Repairs;
  /** At evenly spaced times. */
  history: Sample[];
}

export const SHARE_NAMES = ["rough", "contact", "guard", "limited"] as const;
const HISTORY_SAMPLES = 100;

export function noShares(): Shares {
  return { rough: 0, contact: 0, guard: 0, limited: 0 };
}

export function totalRepairs({ faces, cells, steps }: Repairs): number {
  return faces + cells + steps;
}

export function emptyStatistics(): Statistics {
  const repairs = { faces: 0, cells: 0, steps: 0 };
  return { mean: noShares(), peak: noShares(), final: noShares(), repairs, history: [] };
}

/** Takes in the shares at `time`, which a step of length `dt` has just reached. */
export function record(statistics: Statistics, shares: Shares, time: number, dt: number, end: number): void {
  const { mean, peak, final, history, repairs } = statistics;
  for (const name of SHARE_NAMES) {
    // The step ran on the flags of the state before it.
    mean[name] = time === 0 ? shares[name] : mean[name] + (final[name] - mean[name]) * dt / time;
    peak[name] = Math.max(peak[name], shares[name]);
    final[name] = shares[name];
  }
  const interval = end / HISTORY_SAMPLES;
  if (time === 0 || time === end || Math.floor(time / interval) > Math.floor(history.at(-1)!.time / interval)) {
    history.push({ time, ...shares, repairs: { ...repairs } });
  }
}
