/** Submits job arrays and follows them to their end. Slurm does the scheduling. */
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { removeOwn, statOf } from "../storage/files.ts";
import { prepareFolder, RESULTS_FILE } from "../storage/output_folder.ts";
import { CommandError, EXIT } from "../terminal/exit.ts";
import { Interrupt } from "../terminal/interrupt.ts";
import type { SlurmOptions } from "../terminal/options.ts";
import { say } from "../terminal/output.ts";
import { ProgressDisplay } from "../terminal/progress.ts";
import { cancel, FINAL_STATES, type JobId, submit, taskStates } from "./client.ts";
import { type JobArray, quote, sbatchOptions, scriptOf, taskFolder } from "./script.ts";

/** squeue(1) asks programs to call it sparingly, so the pause grows. It stays far below the usual MinJobAge of 300 s. */
const POLL_MS = { first: 1000, growth: 1.1, longest: 30_000 };
/** A task is over once it has looked so twice: a requeued one passes through a final state. */
const CONFIRMATIONS = 2;
/** A shared file system may show a finished task's results late. */
const PATIENCE_FOR_RESULTS_MS = 60_000;
const MAX_SUBMISSIONS = 50;
const MAX_FAILED_POLLS = 20;
/** The fate of these tasks was the cluster's, not their own. */
const WORTH_RESUBMITTING = ["TIMEOUT", "PREEMPTED", "NODE_FAIL"];

interface Task {
  array: JobArray;
  index: number;
  job?: JobId;
  state: string;
  submissions: number;
  timesSeenOver: number;
  lastSeenAlive: number;
}

function resultsOf({ array, index }: Pick<Task, "array" | "index">): string {
  return join(taskFolder(array, index), RESULTS_FILE);
}

function isOver(task: Task): boolean {
  if (task.timesSeenOver < CONFIRMATIONS) return false;
  return task.state !== "COMPLETED" || statOf(resultsOf(task)) !== undefined ||
    performance.now() - task.lastSeenAlive > PATIENCE_FOR_RESULTS_MS;
}

function indicesOf({ tasks }: JobArray): number[] {
  return Array.from({ length: tasks }, (_, k) => k + 1);
}

export function printDryRun(arrays: JobArray[], options: SlurmOptions): number {
  for (const array of arrays) {
    const command = ["sbatch", ...sbatchOptions(array, indicesOf(array), options)].map(quote).join(" ");
    say(scriptOf(array).replace("\n", () => `\n${`Submitted with: ${command}`.replace(/^/gm, "# ")}\n`));
  }
  return EXIT.done;
}

async function submitWaiting(tasks: Task[], options: SlurmOptions, display: ProgressDisplay): Promise<void> {
  for (const [array, waiting] of Map.groupBy(tasks.filter(({ job }) => !job), (task) => task.array)) {
    const job = await submit(sbatchOptions(array, waiting.map(({ index }) => index), options), scriptOf(array));
    for (const task of waiting) {
      Object.assign(task, { job, state: "PENDING", submissions: task.submissions + 1, timesSeenOver: 0 });
    }
    display.log(`Submitted job ${job.id}: ${waiting.map(({ index }) => array.label(index)).join(", ")}`);
  }
}

async function poll(tasks: Task[], display: ProgressDisplay): Promise<void> {
  for (const [job, ofJob] of Map.groupBy(tasks.filter((task) => !isOver(task)), (task) => task.job!)) {
    const states = await taskStates(job);
    for (const task of ofJob) {
      const state = states.get(task.index);
      if (state && state !== task.state) display.log(`${task.array.label(task.index)}: ${state}`);
      const alive = state !== undefined && !FINAL_STATES.includes(state);
      task.state = state ?? (FINAL_STATES.includes(task.state) ? task.state : "no longer known to Slurm");
      task.timesSeenOver = alive ? 0 : task.timesSeenOver + 1;
      if (alive) task.lastSeenAlive = performance.now();
      const again = task.array.resumes && WORTH_RESUBMITTING.includes(task.state) && task.submissions < MAX_SUBMISSIONS;
      if (again && isOver(task) && !statOf(resultsOf(task))) Object.assign(task, { job: undefined, timesSeenOver: 0 });
    }
  }
}

/** Returns the results files that the tasks left, and a line about each task that left none. */
export async function runArrays(
  arrays: JobArray[],
  options: SlurmOptions,
): Promise<{ files: string[]; losses: string[] }> {
  const tasks = arrays.flatMap((array) =>
    indicesOf(array).map((index): Task => ({
      array,
      index,
      state: "",
      submissions: 0,
      timesSeenOver: 0,
      lastSeenAlive: performance.now(),
    }))
  );
  for (const { folder } of arrays) prepareFolder(folder);
  // Results of an earlier submission must not stand in for a task that dies in this one.
  for (const task of tasks) removeOwn(resultsOf(task));

  using interrupt = new Interrupt();
  using display = new ProgressDisplay();
  try {
    for (
      let pause = POLL_MS.first, failures = 0;
      !tasks.every(isOver);
      pause = Math.min(pause * POLL_MS.growth, POLL_MS.longest)
    ) {
      await submitWaiting(tasks, options, display);
      await sleep(pause, undefined, { signal: interrupt.signal }).catch(() => {});
      interrupt.check("The jobs are cancelled; the same command continues from their checkpoints.");
      try {
        await poll(tasks, display);
        failures = 0;
      } catch (error) {
        if (!(error instanceof CommandError) || ++failures === MAX_FAILED_POLLS) throw error;
      }
      const byState = [...Map.groupBy(tasks, ({ state }) => state.toLowerCase())].map(([state, some]) =>
        `${some.length} ${state}`
      );
      display.update(tasks.filter(isOver).length / tasks.length, byState.join(", "));
    }
  } finally {
    for (const job of new Set(tasks.filter((task) => !isOver(task)).map(({ job }) => job))) if (job) await cancel(job);
  }
  const lost = tasks.filter((task) => !statOf(resultsOf(task)));
  return {
    files: tasks.filter((task) => !lost.includes(task)).map(resultsOf),
    losses: lost.map(({ array, index, state }) =>
      `${array.label(index)} is missing: its job ended as ${state}. See ${taskFolder(array, index)}.log`
    ),
  };
}
