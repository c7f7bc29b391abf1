/** A batch as a Slurm job array, one shard for each task. */
import { join } from "node:path";
import type { Case } from "../../verify/batch/cases.ts";
import { planOf, publishMerged } from "../batch/sharding.ts";
import { solverArguments } from "../solver/solvers.ts";
import { type BatchResults, readResults } from "../storage/read_results.ts";
import { CommandError, EXIT } from "../terminal/exit.ts";
import { Interrupt } from "../terminal/interrupt.ts";
import type { BatchOptions } from "../terminal/options.ts";
import { remark } from "../terminal/output.ts";
import { type ArrayLimit, arrayLimit } from "./client.ts";
import { printDryRun } from "./dry_run.ts";
import { Pace } from "./pace.ts";
import { continuation, runArrays, slurmFolder } from "./run_arrays.ts";
import { checkSbatchOptions } from "./sbatch_options.ts";
import { Expanded, type JobArray } from "./script.ts";

const DEFAULT_SHARDS = 8;

/** Waits for an answer, since a guess could split the work otherwise than the jobs that are under way. */
async function askForLimit(): Promise<ArrayLimit> {
  using interrupt = new Interrupt();
  try {
    return await new Pace(interrupt.signal, remark).untilAnswered(() => arrayLimit(interrupt.signal));
  } finally {
    interrupt.check("No job was submitted or cancelled.");
  }
}

/** `command` is the command's name with its own options. Returns the exit code. */
export async function runShardsOnSlurm(
  command: string[],
  operands: string[],
  cases: Case[],
  out: string,
  options: BatchOptions,
): Promise<number> {
  checkSbatchOptions(options);
  const limit = options.dryRun ? undefined : await askForLimit();
  if (limit && limit.tasks < (options.shards ?? 1)) {
    throw new CommandError(`this cluster's ${limit.setting} allows at most ${limit.tasks} shards`);
  }
  const count = options.shards ?? Math.min(DEFAULT_SHARDS, cases.length, limit?.tasks ?? Infinity);
  const plan = planOf(cases);
  const { suite, scheme, maxSteps, checkpointEvery, set = [], threads, partition, fresh, solver } = options;
  const passed = Object.entries({
    suite,
    scheme,
    with: options.with,
    figures: options.figures,
    backend: options.backend === "auto" ? undefined : options.backend,
    "max-steps": maxSteps,
    "checkpoint-every": checkpointEvery,
  });
  const array: JobArray = {
    label: (task) => `shard ${task}/${count}`,
    tasks: count,
    folder: join(slurmFolder(out), `${plan.slice(0, 8)}-${count}${fresh || solver ? `-${Date.now()}` : ""}`),
    args: [
      ...command,
      ...passed.flatMap(([name, value]) => value === undefined ? [] : [`--${name}=${value}`]),
      ...set.map((text) => `--set=${text}`),
      ...solverArguments(options),
      "--resume",
      new Expanded(`--shard="$SLURM_ARRAY_TASK_ID"/${count}`),
      new Expanded('--threads="${SLURM_CPUS_PER_TASK:-1}"'),
    ],
    operands,
    options: [
      ...threads ? [`--cpus-per-task=${threads}`] : [],
      ...partition ? [`--partition=${partition.join()}`] : [],
    ],
    resumes: true,
  };
  if (options.dryRun) return printDryRun([array], options);
  const work = { out, arrays: [array], plan, fresh, isPerishable: solver !== undefined };
  return runArrays(work, options, ({ files, losses }) => {
    if (losses.length > 0) throw new CommandError([...losses, continuation(work)].join("\n"), EXIT.failed);
    return publishMerged(
      { ...options, out },
      files.map((file) => ({ file, results: readResults(file) as BatchResults })),
      options.strict,
    );
  });
}
