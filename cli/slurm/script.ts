/** The batch script and the sbatch options of a job array. */
import { resolve } from "node:path";
import { selfCommand } from "../installation.ts";
import { CommandError } from "../terminal/exit.ts";
import type { SlurmOptions } from "../terminal/options.ts";

/** Text that the shell expands. Only this project's own code makes any. */
export class Expanded {
  constructor(readonly text: string) {}
}

export interface JobArray {
  /** What a task is called in messages. */
  label(task: number): string;
  tasks: number;
  /** Task I writes its results to `task-I`, and its output to `task-I.log`, in this folder. */
  folder: string;
  args: (string | Expanded)[];
  /** Operands, which follow `--` so that none is taken for an option. */
  operands: string[];
  /** Defaults, which the user's options override. */
  options: string[];
  /** Whether a task that ran out of time gains by being submitted again. */
  resumes: boolean;
}

export function quote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

export function taskFolder({ folder }: JobArray, task: number | string): string {
  return resolve(folder, `task-${task}`);
}

/** `exec` makes the solver the job's own process, so that Slurm's SIGTERM reaches it and it saves a checkpoint. */
export function scriptOf(array: JobArray): string {
  const words = (list: (string | Expanded)[]) =>
    list.map((word) => word instanceof Expanded ? word.text : quote(word)).join(" ");
  const out = `${quote(taskFolder(array, ""))}"$SLURM_ARRAY_TASK_ID"`;
  return `#!/bin/sh
exec >>${out}.log 2>&1
cd ${quote(Deno.cwd())} || exit 2
exec ${words(selfCommand())} \\
  ${words(array.args)} --out ${out} -- ${words(array.operands)}
`;
}

/** Options go on sbatch's command line, never into `#SBATCH` lines, whose quoting is not the shell's. */
export function sbatchOptions(
  array: JobArray,
  tasks: number[],
  { time, account, sbatch = [] }: SlurmOptions,
): string[] {
  const taken = sbatch.find((option) => /^(-a|--array|--wrap|--wait$|-W$|--test-only)/.test(option));
  if (taken) {
    throw new CommandError(
      `--sbatch=${taken} would get in the way: Shockbench sets the array and the script itself, and follows the jobs`,
    );
  }
  const stray = sbatch.find((option) => !option.startsWith("-"));
  if (stray) throw new CommandError(`--sbatch=${stray} is no option; give each as one word, as in --sbatch=--mem=4G`);
  const indices = tasks.length === array.tasks ? `1-${array.tasks}` : tasks.join();
  // The script keeps its own log, since sbatch would read % and \ in a path as patterns.
  const ours = ["--job-name=shockbench", "--requeue", "--output=/dev/null", `--array=${indices}`, ...array.options];
  return [...ours, ...time ? [`--time=${time}`] : [], ...account ? [`--account=${account}`] : [], ...sbatch];
}
