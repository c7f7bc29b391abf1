/** Submits the tasks that have no job, and follows all to their end. Slurm does the scheduling. */
import type { SlurmOptions } from "../terminal/options.ts";
import type { ProgressDisplay } from "../terminal/progress.ts";
import { Refusal } from "./client.ts";
import type { Pace } from "./pace.ts";
import { timeLimit } from "./process.ts";
import { type JobRecord, type Submission, writeRecord } from "./record.ts";
import { clustersOf, sbatchOptions } from "./sbatch_options.ts";
import { indicesOf, type JobArray } from "./script.ts";
import type { Submitter } from "./submitter.ts";
import { isAtWork, Task } from "./task.ts";

/** Someone is waiting at the terminal, so a controller that is away is not waited for. */
const CANCELLING_MS = 30_000;

export interface Surroundings {
  /** The one that holds the record. */
  folder: string;
  options: SlurmOptions;
  submitter: Submitter;
  pace: Pace;
  display: ProgressDisplay;
}

function labelsOf(tasks: Task[]): string {
  return tasks.map(({ label }) => label).join(", ");
}

export class Follower {
  readonly tasks: Task[];
  readonly #announced = new Set<Submission>();
  #hasSeenWork = false;

  constructor(readonly arrays: JobArray[], readonly record: JobRecord, readonly around: Surroundings) {
    this.tasks = arrays.flatMap((array, place) =>
      indicesOf(array).map((index) =>
        new Task(array, index, record.submissions.find((each) => each.array === place && each.tasks.includes(index)))
      )
    );
  }

  /** Throws a `Refusal` only while no work is under way. */
  async follow(): Promise<void> {
    const { tasks, around: { pace, display } } = this;
    while (true) {
      await pace.untilAnswered(async () => {
        await this.#poll();
        await this.#submitWaiting();
      });
      const over = tasks.filter(({ isOver }) => isOver).length;
      if (over === tasks.length) return;
      const byState = [...Map.groupBy(tasks, ({ state }) => state.toLowerCase())];
      display.update(over / tasks.length, byState.map(([state, some]) => `${some.length} ${state}`).join(", "));
      await pace.rest();
    }
  }

  /** Those that may still be in the queue. */
  get open(): Submission[] {
    return [...this.#openTasks().keys()];
  }

  /** Returns the submissions that could not be cancelled. */
  async cancel(): Promise<Submission[]> {
    using limit = timeLimit(CANCELLING_MS);
    const { open } = this;
    const stopped = await Promise.all(open.map((submission) => this.around.submitter.cancel(submission, limit.signal)));
    return open.filter((_, k) => !stopped[k]);
  }

  save(): void {
    const byLatest = [...Map.groupBy(this.tasks, ({ submission }) => submission)];
    this.record.submissions = byLatest.flatMap(([submission, tasks]) =>
      submission ? [{ ...submission, tasks: tasks.map(({ index }) => index) }] : []
    );
    writeRecord(this.around.folder, this.record);
  }

  #openTasks(): Map<Submission, Task[]> {
    return Map.groupBy(this.tasks.filter((task) => task.submission && !task.isOver), (task) => task.submission!);
  }

  #announce(verb: string, submission: Submission, tasks: Task[]): void {
    this.#announced.add(submission);
    this.save();
    this.around.display.log(`${verb} job ${submission.job!.id}: ${labelsOf(tasks)}`);
  }

  async #poll(): Promise<void> {
    const { submitter, pace, display } = this.around;
    for (const [submission, tasks] of this.#openTasks()) {
      const states = await submitter.statesOf(submission);
      if (!submission.job) {
        for (const task of tasks) task.startOver();
        continue;
      }
      if (!this.#announced.has(submission)) this.#announce("Attached to", submission, tasks);
      for (const task of tasks) {
        const state = states.get(task.index);
        if (state && state !== task.state) display.log(`${task.label}: ${state}`);
        this.#hasSeenWork ||= isAtWork(state);
        task.observe(state, pace.clock.now());
      }
    }
  }

  async #submitWaiting(): Promise<void> {
    const { submitter, options, display } = this.around;
    const waiting = this.tasks.filter(({ submission, isOver }) => !submission && !isOver);
    for (const [array, tasks] of Map.groupBy(waiting, (task) => task.array)) {
      const submission: Submission = {
        token: crypto.randomUUID(),
        array: this.arrays.indexOf(array),
        tasks: tasks.map(({ index }) => index),
        clusters: clustersOf(options),
      };
      for (const task of tasks) task.submission = submission;
      this.save();
      try {
        await submitter.submit(submission, array, sbatchOptions(array, submission.tasks, options));
        for (const task of tasks) task.accepted();
        this.#announce("Submitted", submission, tasks);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        for (const task of tasks) task.refused(error.message);
        this.save();
        if (!this.#hasSeenWork) throw error;
        display.log(`${labelsOf(tasks)}: ${error.message}`);
      }
    }
  }
}
