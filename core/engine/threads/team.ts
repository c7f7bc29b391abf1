/** The calling thread and its helpers. A cell gets the same bits in any tile, so results do not depend on the thread count. */
import type { Workspace } from "../workspace.ts";
import { CONTROL, createControl, Schedule, SPINS } from "./schedule.ts";
import type { Briefing } from "./worker.ts";

/** A tile takes milliseconds. Naps are counted, not the clock, so that suspending the process does no harm. */
const NAP_MS = 50;
const NAPS_BEFORE_GIVING_UP = 400;

/** A helper thread died or stopped answering. */
export class WorkerFailure extends Error {
  constructor(cause: string) {
    super(`a worker thread failed: ${cause}. One thread (--threads 1) needs no workers.`);
  }
}

export class Team {
  readonly #schedule: Schedule;
  readonly #workers: Worker[] = [];
  #failure = "it stopped in the middle of a step";

  private constructor(readonly space: Workspace, readonly patience: number) {
    this.#schedule = new Schedule(space, createControl(space.layout.threads), 0);
  }

  /** `script` and `patience` let tests bring a helper that dies. */
  static async start(
    space: Workspace,
    script = new URL("./worker.ts", import.meta.url),
    patience = NAPS_BEFORE_GIVING_UP,
  ): Promise<Team> {
    const team = new Team(space, patience);
    try {
      await Promise.all(Array.from({ length: space.layout.threads - 1 }, (_, k) => team.#hire(script, k + 1)));
    } catch (error) {
      team.close();
      throw error;
    }
    return team;
  }

  #hire(script: URL, thread: number): Promise<unknown> {
    const { control, space: { layout: { shape, threads }, compiled, memory } } = this.#schedule;
    const worker = new Worker(script, { type: "module" });
    this.#workers.push(worker);
    return new Promise((resolve, reject) => {
      worker.onmessage = resolve;
      worker.onerror = (event) => {
        event.preventDefault();
        this.#failure = event.message;
        Atomics.store(control, CONTROL.failed, 1);
        reject(new WorkerFailure(event.message));
      };
      worker.postMessage({ shape, threads, thread, compiled, memory, control } satisfies Briefing);
    });
  }

  /** Runs a pass over every tile, and returns when all are done. */
  run(pass: number, current: number): void {
    const schedule = this.#schedule;
    if (this.#workers.length === 0) {
      for (let tile = 0; tile < schedule.space.layout.tileCount; tile++) schedule.run(pass, current, tile);
      return;
    }
    const { control } = schedule;
    schedule.open(pass, current);
    schedule.work();
    for (let spin = 0, naps = 0;; spin++) {
      if (Atomics.load(control, CONTROL.failed) || naps > this.patience) throw new WorkerFailure(this.#failure);
      const unfinished = Atomics.load(control, CONTROL.unfinished);
      if (unfinished === 0) return;
      if (spin > SPINS && Atomics.wait(control, CONTROL.unfinished, unfinished, NAP_MS) === "timed-out") naps++;
    }
  }

  close(): void {
    const { control } = this.#schedule;
    Atomics.store(control, CONTROL.closed, 1);
    Atomics.add(control, CONTROL.round, 1);
    Atomics.notify(control, CONTROL.round);
    for (const worker of this.#workers) worker.terminate();
    this.space.close();
  }
}
