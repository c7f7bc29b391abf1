/** Slurm's own commands. Each is started without a shell, so every argument stays data. */
import { CommandError, EXIT } from "../terminal/exit.ts";
import { remark } from "../terminal/output.ts";

/** The states of squeue(1) that a job does not leave by itself. Any other, known or new, counts as alive. */
export const FINAL_STATES = [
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

/**
 * Deno starts a listed program only without the variables that load other code into it. And squeue and scancel take
 * filters from theirs, which would hide our jobs.
 */
const WITHHELD = /^(LD|DYLD|SQUEUE|SCANCEL)_/;

async function call(
  program: string,
  args: string[],
  input = "",
): Promise<{ success: boolean; output: string; error: string }> {
  let child: Deno.ChildProcess;
  try {
    const env = Object.fromEntries(Object.entries(Deno.env.toObject()).filter(([name]) => !WITHHELD.test(name)));
    child = new Deno.Command(program, { args, clearEnv: true, env, stdin: "piped", stdout: "piped", stderr: "piped" })
      .spawn();
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotCapable)) throw error;
    throw new CommandError(
      `--slurm needs Slurm, but ${program} was not found on the PATH. Without --slurm, the work runs on this machine.`,
    );
  }
  // A program that refuses its arguments closes its input unread, and its own message is the one to show.
  const written = new Blob([input]).stream().pipeTo(child.stdin).catch(() => {});
  const [{ success, stdout, stderr }] = await Promise.all([child.output(), written]);
  const [output, error] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes).trim());
  return { success, output, error };
}

/** An array's largest index is one less than MaxArraySize. Unknown where scontrol will not say. */
export async function largestArrayIndex(): Promise<number> {
  const { output } = await call("scontrol", ["show", "config"]).catch(() => ({ output: "" }));
  return Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(output)?.[1] ?? Infinity) - 1;
}

export interface JobId {
  id: string;
  /** Present when the job went to another cluster. */
  cluster?: string;
}

function about({ cluster }: JobId): string[] {
  return cluster ? [`--clusters=${cluster}`] : [];
}

export async function submit(options: string[], script: string): Promise<JobId> {
  const { success, output, error } = await call("sbatch", ["--parsable", ...options], script);
  const [, id, cluster] = /^(\d+)(?:;(.+))?$/m.exec(output) ?? [];
  if (!success || !id) throw new CommandError(`sbatch refused the job: ${error || output}`);
  return { id, cluster };
}

/** The state of each task by its index. Slurm forgets a task some minutes after its end. */
export async function taskStates(job: JobId): Promise<Map<number, string>> {
  const { success, output, error } = await call("squeue", [
    "--noheader",
    "--array",
    "--all",
    "--states=all",
    `--jobs=${job.id}`,
    "--format=%K %T",
    ...about(job),
  ]);
  if (!success && !/invalid job id/i.test(error)) throw new CommandError(`squeue failed: ${error}`, EXIT.failed);
  return new Map([...output.matchAll(/^\s*(\d+) (\S+)/gm)].map(([, index, state]) => [Number(index), state]));
}

export async function cancel(job: JobId): Promise<void> {
  const { success, error } = await call("scancel", [...about(job), job.id]);
  if (!success) remark(`scancel ${job.id} failed: ${error}`);
}
