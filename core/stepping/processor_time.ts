/** Processor time, as `node:process` reports it. */

/** The system counts it in ticks, of at most this many seconds. */
export const TICK = 0.016;

export function secondsOf({ user, system }: { user: number; system: number }): number {
  return (user + system) / 1e6;
}
