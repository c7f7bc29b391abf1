/** One command's dealings with the jobs of an output folder: it takes them over or starts them, and leaves them in order. */
import { basename, join } from "node:path";
import { digest } from "../../verify/batch/digest.ts";
import { removeOwn, tryTo } from "../storage/files.ts";
import { makeFolder } from "../storage/output_folder.ts";
import { CommandError } from "../terminal/exit.ts";
import { Interrupt } from "../terminal/interrupt.ts";
import type { SlurmOptions } from "../terminal/options.ts";
import { ProgressDisplay } from "../terminal/progress.ts";
import { isAlive, Refusal, SLURM, type Slurm } from "./client.ts";
import { Follower, type Surroundings } from "./follow.ts";
import { type Clock, Pace } from "./pace.ts";
import { type JobRecord, readRecord, RECORD_VERSION, removeRecord, type Submission } from "./record.ts";
import { checkSbatchOptions } from "./sbatch_options.ts";
import { type JobArray, quote } from "./script.ts";
import { Submitter } from "./submitter.ts";
import { isAtWork } from "./task.ts";

export interface Work {
  out: string;
  /** Their folders lie in `slurmFolder(out)`. */
  arrays: JobArray[];
  /** Changes with all that decides the results and is not in the arrays' arguments, such as the code. */
  plan: string;
  fresh?: boolean;
  /** It depends on a solver, which may change unseen. So what its jobs left is used only while some are still at work. */
  isPerishable?: boolean;
}

export interface Harvest {
  /** The results files that the tasks left. */
  files: string[];
  /** A line about each task that left none. */
  losses: string[];
}

export function slurmFolder(out: string): string {
  return join(out, "slurm");
}

export function continuation({ fresh, isPerishable }: Work): string {
  if (isPerishable) return "The same command starts anew, since the solver may change meanwhile.";
  return `The same command${fresh ? " without --fresh" : ""} continues from what is saved.`;
}

function scancelOf({ job, clusters }: Submission): string[] {
  const cluster = job?.cluster ?? clusters;
  return job ? [`scancel ${cluster ? `--clusters=${quote(cluster)} ` : ""}${job.id}`] : [];
}

function howToGoOn(open: Submission[]): string {
  const cancel = open.flatMap(scancelOf).join("; ");
  return `The same command attaches to them again.${cancel && ` To cancel them: ${cancel}`}`;
}

/** Jobs of other work are neither ours to cancel, nor may new ones share their folders. Those that are ending get time. */
async function awaitVacancy({ submissions }: JobRecord, { folder, submitter, pace }: Surroundings): Promise<void> {
  for (const submission of submissions) {
    while (true) {
      const states = [...(await pace.untilAnswered(() => submitter.statesOf(submission))).values()];
      if (!submission.job || !states.some(isAlive)) break;
      if (states.some(isAtWork)) {
        throw new CommandError(
          `job ${submission.job.id} is still at work in ${folder}, with other problems, options or code: see ${
            submitter.scriptFile(submission)
          }. Repeat its command to attach to it, choose another --out, or cancel it: ${scancelOf(submission)}`,
        );
      }
      await pace.rest();
    }
  }
}

async function isUnderWay({ submissions }: JobRecord, { submitter, pace }: Surroundings): Promise<boolean> {
  for (const submission of submissions) {
    const states = await pace.untilAnswered(() => submitter.statesOf(submission));
    if ([...states.values()].some(isAtWork)) return true;
  }
  return false;
}

async function followerFor(
  { arrays, plan, fresh = false, isPerishable }: Work,
  around: Surroundings,
): Promise<Follower> {
  const work = digest([plan, arrays.map(({ tasks, args, operands }) => [tasks, args, operands])]);
  const stored = readRecord(around.folder);
  if (stored?.work === work && stored.folders.length === arrays.length && (stored.fresh || !fresh)) {
    const inPlace = arrays.map((array, k) => ({ ...array, folder: join(around.folder, stored.folders[k]) }));
    if (!isPerishable || await isUnderWay(stored, around)) return new Follower(inPlace, stored, around);
    around.display.log(
      "The earlier jobs have ended, and the solver may have changed since, so it runs again. " +
        `If they finished, "report ${quote(inPlace[0].folder)}" gives their results.`,
    );
  }
  if (stored) await awaitVacancy(stored, around);
  const folders = arrays.map(({ folder }) => basename(folder));
  const record: JobRecord = { formatVersion: RECORD_VERSION, work, fresh, folders, submissions: [] };
  const follower = new Follower(arrays, record, around);
  // Results of an earlier submission must not stand in for a task that dies in this one.
  for (const { resultsFile } of follower.tasks) removeOwn(resultsFile);
  return follower;
}

/** What the jobs have saved is now old work, which a later `--fresh` must not take up. */
function keepAsSavedWork(follower: Follower): void {
  follower.record.fresh = false;
  follower.save();
}

/** Returns what to tell the user. */
async function cancelJobs(follower: Follower, work: Work): Promise<string> {
  const left = await follower.cancel();
  if (left.length > 0) return `Slurm does not answer, so the jobs are NOT cancelled. ${howToGoOn(left)}`;
  tryTo(() => keepAsSavedWork(follower));
  return `The jobs are cancelled. ${continuation(work)}`;
}

/** Jobs are cancelled only at Ctrl-C, or when they are the first part of something that sbatch refuses. */
async function followToEnd(work: Work, options: SlurmOptions, slurm: Slurm, clock?: Clock): Promise<Follower> {
  using interrupt = new Interrupt();
  using display = new ProgressDisplay();
  const folder = slurmFolder(work.out);
  const pace = new Pace(interrupt.signal, (line) => display.log(line), clock);
  const submitter = new Submitter(folder, slurm, interrupt.signal);
  let follower: Follower | undefined;
  try {
    follower = await followerFor(work, { folder, options, submitter, pace, display });
    for (const array of follower.arrays) makeFolder(array.folder);
    await follower.follow();
    interrupt.signal.throwIfAborted();
    return follower;
  } catch (error) {
    const open = follower?.open ?? [];
    if (follower && interrupt.byCtrlC) interrupt.check(await cancelJobs(follower, work));
    interrupt.check(follower ? `The jobs go on. ${howToGoOn(open)}` : "No job was submitted or cancelled.");
    if (follower && open.some(({ job }) => job)) {
      display.log(error instanceof Refusal ? await cancelJobs(follower, work) : `The jobs go on. ${howToGoOn(open)}`);
    }
    throw error;
  }
}

/**
 * Returns what `publish` returns. The record stays until then, so that a kill cannot cost finished jobs. The caller holds the
 * output folder, since two followers would each resubmit the same task.
 */
export async function runArrays(
  work: Work,
  options: SlurmOptions,
  publish: (harvest: Harvest) => Promise<number>,
  slurm = SLURM,
  clock?: Clock,
): Promise<number> {
  checkSbatchOptions(options);
  const folder = slurmFolder(work.out);
  makeFolder(folder);
  const follower = await followToEnd(work, options, slurm, clock);
  const { found = [], lost = [] } = Object.groupBy(follower.tasks, (task) => task.hasResults ? "found" : "lost");
  try {
    return await publish({ files: found.map(({ resultsFile }) => resultsFile), losses: lost.map(({ loss }) => loss) });
  } finally {
    if (lost.length > 0 && !work.isPerishable && work.arrays.every(({ resumes }) => resumes)) keepAsSavedWork(follower);
    else removeRecord(folder);
  }
}
