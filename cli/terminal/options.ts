/** Options that several commands share, and the parsers of their values. */
import { type Command, InvalidArgumentError, Option } from "commander";
import { BACKEND_CHOICES, type BackendChoice, MAX_THREADS } from "../../core/config.ts";
import { SUITES } from "../../dsl/suites.ts";
import type { Shard } from "../../verify/result_schemas.ts";
import { BUILT_IN, LAWS } from "../../dsl/laws/library.ts";

const MAX_SHARDS = 100_000;

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? NaN : Number(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(
      `Expected a whole number, ${most < Number.MAX_SAFE_INTEGER ? `from ${least} to ${most}` : `at least ${least}`}.`,
    );
  };
}

export function notNegative(text: string): number {
  if (text.trim() !== "" && Number(text) >= 0) return Number(text);
  throw new InvalidArgumentError("Expected a number, zero or more.");
}

export function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function shardOf(text = ""): Omit<Shard, "plan"> | undefined {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  return index >= 1 && index <= count && count <= MAX_SHARDS ? { index, count } : undefined;
}

function shard(text: string): Omit<Shard, "plan"> {
  const found = shardOf(text);
  if (found) return found;
  throw new InvalidArgumentError("Expected I/N with I from 1 to N, such as 2/4.");
}

export const OPTIONS = {
  /** `others` are the words that it takes beside the library's laws. */
  equations: (description: string, ...others: string[]): Option =>
    new Option("--equations <NAME>", description).choices([BUILT_IN, ...LAWS.keys(), ...others]),
  out: (byDefault: string) => new Option("--out <DIR>", `folder for the results (default: ${byDefault})`),
  figures: () =>
    new Option("--figures <FORMAT>", "also write each figure with its data, and each table as LaTeX, under figures/")
      .choices(["svg"]),
  set: () =>
    new Option("--set <KEY=VALUE>", "override a top-level key, a scheme key or a let constant (repeatable)").argParser(
      repeatable,
    ),
  scheme: (byDefault: string) => new Option("--scheme <NAME>", `the scheme to run (default: ${byDefault})`),
  with: () =>
    new Option(
      "--with <SCHEME>",
      "run a library scheme, the first of a FILE, or FILE:NAME, in place of the problem's own",
    )
      .conflicts("scheme"),
  suite: () => new Option("--suite <NAME>", "the sizes to use").choices(SUITES).default("quick"),
  threads: () =>
    new Option("--threads <N>", "threads to use (default: as many as help)").argParser(wholeNumber(1, MAX_THREADS)),
  backend: (auto = "native where a C compiler works and repays its time") =>
    new Option("--backend <NAME>", `what runs the kernels, with the same results; auto is ${auto}`)
      .choices(BACKEND_CHOICES).default("auto"),
  maxSteps: () => new Option("--max-steps <N>", "stop each run after N steps").argParser(wholeNumber(0)),
  strict: () => new Option("--strict", "also exit 1 if anything is unchecked or incomplete, or has a warning"),
  checkpointEvery: (byDefault: number) =>
    new Option("--checkpoint-every <SECONDS>", `save a checkpoint this often (default: ${byDefault})`).argParser(
      notNegative,
    ),
};

/** The options under a heading mean nothing without the one that `leads` them. */
export function refuseGroupWithout(command: Command, heading: string, leads: string): void {
  command.hook("preAction", () => {
    const stray = command.options.find((option) =>
      option.helpGroupHeading === heading && command.getOptionValue(option.attributeName()) !== undefined
    );
    if (stray && !command.getOptionValue(leads)) command.error(`error: ${stray.long} needs --${leads}`);
  });
}

export interface SlurmOptions {
  slurm?: boolean;
  dryRun?: boolean;
  partition?: string[];
  time?: string;
  account?: string;
  sbatch?: string[];
}

export function addSlurmOptions(command: Command, slurm: string, partition: string): void {
  command.optionsGroup("Slurm:")
    .option("--slurm", slurm)
    .option("--partition <NAME>", partition, repeatable)
    .option("--time <LIMIT>", "time limit of each job")
    .option("--account <NAME>", "account to charge")
    .option("--sbatch <OPTION>", "any other sbatch option, as in --sbatch=--mem=4G (repeatable)", repeatable)
    .option("--dry-run", "print the job script and submit nothing");
  refuseGroupWithout(command, "Slurm:", "slurm");
}

export interface SolverOptions {
  solver?: { name: string; command: string }[];
  averages?: boolean;
  averagesFor?: string[];
  timeout?: number;
  /** Set in the tasks of one submission to Slurm, which may take up their own saved work. */
  sameSolver?: boolean;
}

export interface BatchOptions extends SlurmOptions, SolverOptions {
  out?: string;
  figures?: "svg";
  set?: string[];
  scheme?: string;
  with?: string;
  suite: (typeof SUITES)[number];
  threads?: number;
  backend?: BackendChoice;
  maxSteps?: number;
  checkpointEvery?: number;
  shard?: Omit<Shard, "plan">;
  shards?: number;
  resume?: boolean;
  fresh?: boolean;
  strict?: boolean;
}

/** What `verify`, `sweep` and `compare` have in common. The last has its schemes as arguments, and no default. */
export function addBatchOptions(command: Command, defaults: { out: string; scheme?: string; resume: string }): void {
  command
    .addOption(OPTIONS.out(defaults.out))
    .addOption(OPTIONS.figures())
    .addOption(OPTIONS.suite())
    .addOption(OPTIONS.set());
  if (defaults.scheme) command.addOption(OPTIONS.scheme(defaults.scheme)).addOption(OPTIONS.with());
  addRunningOptions(command.addOption(OPTIONS.maxSteps()), defaults);
}

/** Where and how a batch's cases run. */
export function addRunningOptions(command: Command, defaults: { resume: string }): void {
  command
    .addOption(OPTIONS.threads())
    .addOption(OPTIONS.backend())
    .addOption(
      new Option("--shard <I/N>", "run the I-th of N parts of equal cost, for `report` to merge").argParser(shard)
        .conflicts("slurm"),
    )
    .option("--resume", `continue from the work saved in the output folder (${defaults.resume})`)
    .addOption(new Option("--fresh", "use no saved work, not even references").conflicts("resume"))
    .addOption(OPTIONS.checkpointEvery(60));
  addSlurmOptions(command, "run the shards as a Slurm job array, and merge them", "partition to run in");
  command.option("--shards <N>", "tasks in the array (default: up to 8)", wholeNumber(1, MAX_SHARDS));
}

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  shockbench ${line}`).join("\n")}`;
}
