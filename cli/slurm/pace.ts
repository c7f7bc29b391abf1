/** How often Slurm is asked, and for how long: until it answers. */
import { setTimeout as sleep } from "node:timers/promises";
import { NoAnswer } from "./client.ts";

/** squeue(1) asks programs to call it sparingly, so the pause grows. It stays far below the usual MinJobAge of 300 s. */
const PAUSE_MS = { first: 1000, longest: 30_000 };
const GROWTH = { answered: 1.1, unanswered: 2 };

export interface Clock {
  now(): number;
  sleep(ms: number, signal: AbortSignal): Promise<void>;
}

const REAL_CLOCK: Clock = {
  now: () => performance.now(),
  sleep: (ms, signal) => sleep(ms, undefined, { signal }),
};

/** Every wait throws once `signal` is aborted. */
export class Pace {
  #pause = PAUSE_MS.first;

  constructor(readonly signal: AbortSignal, readonly log: (line: string) => void, readonly clock = REAL_CLOCK) {}

  async rest(growth = GROWTH.answered): Promise<void> {
    await this.clock.sleep(this.#pause, this.signal);
    this.#pause = Math.min(this.#pause * growth, PAUSE_MS.longest);
  }

  async untilAnswered<Answer>(ask: () => Promise<Answer>): Promise<Answer> {
    for (let trouble = "";; await this.rest(GROWTH.unanswered)) {
      this.signal.throwIfAborted();
      try {
        const answer = await ask();
        if (trouble) {
          this.log("Slurm answers again.");
          this.#pause = PAUSE_MS.first;
        }
        return answer;
      } catch (error) {
        if (!(error instanceof NoAnswer) || this.signal.aborted) throw error;
        if (error.message !== trouble) this.log(`Waiting for Slurm, and leaving the jobs alone. ${error.message}`);
        trouble = error.message;
      }
    }
  }
}
