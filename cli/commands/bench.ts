import { join } from "node:path";
import { BENCH_VERSION, type BenchResults } from "../../benchmarks/bench_schemas.ts";
import { benchCases, type Selection } from "../../benchmarks/cases.ts";
import { changesFrom, warningsOf } from "../../benchmarks/judgement.ts";
import { describeMachine } from "../../benchmarks/machine.ts";
import { compareRuns } from "../../benchmarks/statistics.ts";
import type { Backend, BackendChoice } from "../../core/config.ts";
import { Build } from "../../core/engine/native/build.ts";
import { findCompilerWithin } from "../../core/engine/native/compiler.ts";
import { NativeUnavailable } from "../../core/engine/native/host.ts";
import { toPlainText } from "../../reports/formats/render_table.ts";
import { changesHeadline, changesTable } from "../../reports/sections/bench_changes.ts";
import { throughputTable, wholeRunsTable } from "../../reports/sections/bench_tables.ts";
import { readEarlier } from "../bench/earlier.ts";
import { measure } from "../bench/rounds.ts";
import { VERSION } from "../installation.ts";
import { describeCode } from "../provenance.ts";
import { printDryRun } from "../slurm/dry_run.ts";
import { runArrays, slurmFolder } from "../slurm/run_arrays.ts";
import type { JobArray } from "../slurm/script.ts";
import { prepareFolder, REPORT_FILES } from "../storage/output_folder.ts";
import { publishBenchmarks } from "../storage/publish.ts";
import { readResults } from "../storage/read_results.ts";
import { CommandError, EXIT } from "../terminal/exit.ts";
import type { SlurmOptions } from "../terminal/options.ts";
import { say } from "../terminal/output.ts";
import { noteFallback } from "../terminal/warnings.ts";
import { ROUNDS } from "./bench_usage.ts";

interface Options extends Selection, SlurmOptions {
  out?: string;
  figures?: "svg";
  label?: string;
  backend: BackendChoice;
  rounds?: number;
  yardstick?: string;
  against?: string;
  threshold: number;
  strict?: boolean;
}

/** How long `auto` waits for each step of the trial. Leaving the native cases out loses results, so it is generous. */
const COMPILER_SECONDS = 10;

/** Nothing if native cases are not wanted, or cannot run. A library without kernels tries every step. */
async function nativeSetup(backend: BackendChoice): Promise<BenchResults["native"]> {
  if (backend === "wasm") return undefined;
  try {
    const seconds = backend === "auto" ? COMPILER_SECONDS : Infinity;
    const compiler = await findCompilerWithin(seconds);
    await new Build(compiler, []).compiledWithin(seconds);
    return { compiler: compiler.name, flags: compiler.command.slice(1).join(" "), lanes: compiler.lanes };
  } catch (error) {
    if (backend === "native" || !(error instanceof NativeUnavailable)) throw error;
    noteFallback(error.reason);
  }
}

function casesOn(backends: Backend[], options: Options): ReturnType<typeof benchCases> {
  const cases = benchCases(options, backends);
  if (cases.length > 0) return cases;
  const [{ name }] = benchCases({ whole: options.whole }, backends);
  throw new CommandError(
    `no case's name contains "${options.filter}"${
      backends.length === 1 ? ` on the ${backends[0]} back end` : ""
    }; names read like "${name}"`,
  );
}

async function benchHere(options: Options): Promise<BenchResults> {
  const { backend, quick, whole, label, yardstick, rounds = quick || whole ? ROUNDS.few : ROUNDS.full } = options;
  const native = await nativeSetup(backend);
  const cases = casesOn(!native ? ["wasm"] : backend === "native" ? ["native"] : ["wasm", "native"], options);
  const machine = describeMachine();
  const results: BenchResults = {
    kind: "bench",
    formatVersion: BENCH_VERSION,
    created: new Date().toISOString(),
    label: label ?? machine.cpu,
    version: VERSION,
    ...describeCode(),
    machine,
    native,
    ...await measure(cases, rounds, yardstick),
  };
  return { ...results, warnings: warningsOf(results) };
}

function exitCodeOf(runs: BenchResults[], { strict }: Options): number {
  const tones = runs.flatMap((
    { against, warnings = [] },
  ) => [against && changesHeadline(against).tone, ...warnings.map(() => "warning")]);
  return tones.includes("failed") || (strict && tones.includes("warning")) ? EXIT.failed : EXIT.done;
}

/** One job for each partition, with its node to itself. */
async function benchOnSlurm(out: string, options: Options): Promise<number> {
  const { quick, whole, filter, label, backend, rounds, yardstick } = options;
  const passed = Object.entries({ filter, rounds, yardstick, backend: backend === "auto" ? undefined : backend });
  const partitions = [...new Set(options.partition?.flatMap((list) => list.split(",")) ?? [""])];
  const arrays = partitions.map((partition, k): JobArray => ({
    label: () => partition ? `partition ${partition}` : "the benchmark",
    tasks: 1,
    folder: join(slurmFolder(out), String(k + 1)),
    args: [
      "bench",
      ...quick ? ["--quick"] : [],
      ...whole ? ["--whole"] : [],
      ...passed.flatMap(([name, value]) => value ? [`--${name}=${value}`] : []),
      ...label || partition ? [`--label=${`${label ?? ""} ${partition}`.trim()}`] : [],
    ],
    operands: [],
    options: ["--exclusive", ...partition ? [`--partition=${partition}`] : []],
    resumes: false,
  }));
  if (options.dryRun) return printDryRun(arrays, options);
  return await runArrays({ out, arrays, plan: describeCode().code }, options, async ({ files, losses }) => {
    const runs = files.map((file) => readResults(file) as BenchResults);
    if (runs.length > 0) await publishBenchmarks({ ...options, out }, runs);
    if (losses.length > 0) throw new CommandError(losses.join("\n"), EXIT.failed);
    return exitCodeOf(runs, options);
  });
}

export async function bench(options: Options): Promise<number> {
  const { label, against, backend, whole, threshold } = options;
  const out = options.out ??
    `out/bench${whole ? "-whole" : ""}${label ? `-${label.replace(/[^\p{L}\d.-]+/gu, "-")}` : ""}${
      against ? "-latest" : ""
    }`;
  const wanted = casesOn(backend === "auto" ? ["wasm", "native"] : [backend], options).map(({ name }) => name);
  if (against && options.slurm) {
    throw new CommandError("--against compares on one machine, so it does not go with --slurm");
  }
  if (options.yardstick !== undefined && !whole) {
    throw new CommandError("--yardstick is held against whole runs, so it needs --whole");
  }
  const earlier = against ? readEarlier(against, out, wanted) : undefined;
  if (!options.dryRun) prepareFolder(out, REPORT_FILES);
  if (options.slurm) return benchOnSlurm(out, options);
  const results = await benchHere(options);
  if (earlier) {
    const changes = changesFrom(earlier, results, threshold / 100, wanted);
    results.against = { label: earlier.label, created: earlier.created, threshold, changes };
  }
  const [run] = compareRuns([results]).runs;
  const table = whole ? wholeRunsTable(run) : throughputTable(run);
  say(`${toPlainText(table)}\n${table.note}`);
  await publishBenchmarks({ ...options, out }, [results]);
  if (results.against) {
    const { title, detail } = changesHeadline(results.against), changes = changesTable(results.against);
    say(`\n${changes.note}\n${toPlainText(changes)}\n${title} ${detail}`);
  }
  return exitCodeOf([results], options);
}
