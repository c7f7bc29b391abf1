/** What is asked of Slurm, and what its commands' answers mean. */
import { CommandError, EXIT } from "../terminal/exit.ts";
import { call, type Outcome } from "./process.ts";

/** The states of squeue(1) that a job does not leave by itself. Any other, known or new, counts as alive. */
const FINAL_STATES = [
  "BOOT_FAIL",
  "CANCELLED",
  "COMPLETED",
  "DEADLINE",
  "FAILED",
  "NODE_FAIL",
  "OUT_OF_MEMORY",
  "PREEMPTED",
  "TIMEOUT",
];

export function isAlive(state: string | undefined): boolean {
  return state !== undefined && !FINAL_STATES.includes(state);
}

/** Slurm's words for trouble that says nothing about the request. */
const PASSING_TROUBLE = new RegExp(
  `(error|fatal): .*(${
    [
      "unable to contact slurm controller",
      "timed out",
      "zero bytes were transmitted",
      "communication \\w+ failure",
      "connection (refused|reset)",
      "missing socket",
      "unexpected message",
      "standby mode",
      "job record, try again",
      "temporarily (unavailable|unable|disabled)",
      "authentication (error|credential)",
      "problem talking to the database",
    ].join("|")
  })`,
  "i",
);

/** There was no answer. What was asked may have been done all the same. */
export class NoAnswer extends CommandError {
  constructor(program: string, cause: string) {
    super(`${program} failed: ${cause.split("\n").at(-1)}`, EXIT.failed);
  }
}

/** sbatch would say the same again. */
export class Refusal extends CommandError {
  constructor(cause: string) {
    super(`sbatch refused the job: ${cause}`);
  }
}

export interface JobId {
  id: string;
  /** Present when the job went to another cluster. */
  cluster?: string;
}

export interface QueuedTask {
  job: JobId;
  index: number;
  state: string;
  /** The path of its script. */
  command: string;
}

/** Each method throws `NoAnswer` where asking again may help. */
export interface Slurm {
  /** Nothing, if sbatch succeeded without naming the job, as under `--quiet`. */
  submit(options: string[], script: string, signal: AbortSignal): Promise<JobId | undefined>;
  /** The tasks of one array, or of all. Slurm forgets a task some minutes after its end. */
  queue(of: Partial<JobId>, signal: AbortSignal): Promise<QueuedTask[]>;
  cancel(job: JobId, signal: AbortSignal): Promise<void>;
}

/** Only the last error is Slurm's verdict. Before it comes whatever a site's own rules have to say. */
function wasUnanswered({ end, error }: Outcome): boolean {
  const verdict = error.split("\n").findLast((line) => /(error|fatal): /.test(line)) ?? "";
  return end === "stopped" || (end === "failed" && PASSING_TROUBLE.test(verdict));
}

function about({ cluster }: Partial<JobId>): string[] {
  return cluster ? [`--clusters=${cluster}`] : [];
}

/** A row may take several lines, since a path may hold a line break. */
export function tasksIn(listing: string): QueuedTask[] {
  let cluster: string | undefined;
  return listing.split(/^(?=CLUSTER: |\d+ \S+ [A-Z_]+ )/m).flatMap((row) => {
    cluster = /^CLUSTER: (\S+)/.exec(row)?.[1] ?? cluster;
    const [, id, index, state, command] = /^(\d+) (\d+) (\S+) (.*)/s.exec(row) ?? [];
    return id ? [{ job: { id, cluster }, index: Number(index), state, command: command.trim() }] : [];
  });
}

export const SLURM: Slurm = {
  async submit(options, script, signal) {
    const outcome = await call("sbatch", ["--parsable", ...options, script], signal);
    if (wasUnanswered(outcome)) throw new NoAnswer("sbatch", outcome.error);
    if (outcome.end === "failed") throw new Refusal(outcome.error || outcome.output);
    const [, id, cluster] = /^(\d+)(?:;(.+))?$/m.exec(outcome.output) ?? [];
    return id ? { id, cluster } : undefined;
  },

  async queue(of, signal) {
    const which = [...of.id ? [`--jobs=${of.id}`] : [], ...about(of)];
    const args = ["--array", "--all", "--states=all", "--format=%F %K %T %o", ...which];
    const { end, output, error } = await call("squeue", args, signal);
    // A listing that came with such trouble may lack a cluster's jobs.
    const answered = (end === "succeeded" || /invalid job id/i.test(error)) && !PASSING_TROUBLE.test(error);
    if (!answered) throw new NoAnswer("squeue", error);
    return tasksIn(output);
  },

  async cancel(job, signal) {
    const { end, error } = await call("scancel", [...about(job), job.id], signal);
    if (end !== "succeeded" || PASSING_TROUBLE.test(error)) throw new NoAnswer("scancel", error);
  },
};

export interface ArrayLimit {
  tasks: number;
  /** The setting of slurm.conf that it comes from. */
  setting: string;
}

/** Our indices start at 1, and the largest is one less than MaxArraySize. No limit is known where scontrol will not say. */
export async function arrayLimit(signal: AbortSignal): Promise<ArrayLimit> {
  const outcome = await call("scontrol", ["show", "config"], signal).catch(() => undefined);
  if (outcome && wasUnanswered(outcome)) throw new NoAnswer("scontrol", outcome.error);
  const numberAt = (pattern: RegExp) => Number(pattern.exec(outcome?.output ?? "")?.[1] ?? Infinity);
  const byIndex = Math.max(numberAt(/^MaxArraySize\s*=\s*(\d+)/m) - 1, 0);
  const byCount = numberAt(/^SchedulerParameters\s*=.*\bmax_array_tasks=(\d+)/im);
  return byCount < byIndex
    ? { tasks: byCount, setting: "max_array_tasks" }
    : { tasks: byIndex, setting: "MaxArraySize" };
}
