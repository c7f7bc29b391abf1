import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { BENCH_VERSION, type BenchResults, type Sample } from "../../benchmarks/bench_schemas.ts";
import { benchCases, type Selection } from "../../benchmarks/cases.ts";
import { describeMachine } from "../../benchmarks/machine.ts";
import { changesFrom, summarise } from "../../benchmarks/statistics.ts";
import { percent, surcharge } from "../../reports/formats/labels.ts";
import { numeric, toPlainText } from "../../reports/formats/render_table.ts";
import { throughputTable } from "../../reports/pages/bench_page.ts";
import { denoCommand, ROOT, VERSION } from "../installation.ts";
import { describeCode } from "../provenance.ts";
import { printDryRun, runArrays } from "../slurm/follow.ts";
import type { JobArray } from "../slurm/script.ts";
import { prepareFolder, REPORT_FILES, RESULTS_FILE } from "../storage/output_folder.ts";
import { publishBenchmarks } from "../storage/publish.ts";
import { findResults, readResults } from "../storage/read_results.ts";
import { CommandError, EXIT } from "../terminal/exit.ts";
import { Interrupt } from "../terminal/interrupt.ts";
import type { SlurmOptions } from "../terminal/options.ts";
import { say } from "../terminal/output.ts";
import { ProgressDisplay } from "../terminal/progress.ts";

interface Options extends Selection, SlurmOptions {
  out?: string;
  label?: string;
  against?: string;
  threshold: number;
}

/** Each round is a process of its own. A machine's speed drifts, and samples taken in a row would hide that. */
const ROUNDS = { full: 3, quick: 2 };

async function runRound(selection: Selection, signal: AbortSignal, onSample: (sample: Sample) => void): Promise<void> {
  const [program, ...args] = [
    ...denoCommand("bench"),
    "--no-check",
    join(ROOT, "benchmarks", "throughput_bench.ts"),
    "--",
    JSON.stringify(selection),
  ];
  const child = new Deno.Command(program, { args, signal, env: { NO_COLOR: "1" }, stdin: "null", stdout: "piped" })
    .spawn();
  const chatter: string[] = [];
  for await (const line of createInterface({ input: Readable.from(child.stdout) })) {
    if (line.startsWith('{"name"')) onSample(JSON.parse(line));
    else chatter.push(line);
  }
  if (!(await child.status).success && !signal.aborted) {
    throw new CommandError(`deno bench failed:\n${chatter.join("\n")}`, EXIT.failed);
  }
}

async function measure({ quick, filter, label }: Options): Promise<BenchResults> {
  const cases = benchCases({ quick, filter });
  const rounds = quick ? ROUNDS.quick : ROUNDS.full;
  const samples: Sample[] = [];
  using interrupt = new Interrupt();
  using display = new ProgressDisplay();
  for (let round = 0; round < rounds; round++) {
    await runRound({ quick, filter }, interrupt.signal, (sample) => {
      samples.push(sample);
      display.update(
        (round + cases.findIndex(({ name }) => name === sample.name) / cases.length) / rounds,
        sample.name,
      );
    });
    interrupt.check("No results were saved.");
  }
  const machine = describeMachine();
  return {
    kind: "bench",
    formatVersion: BENCH_VERSION,
    created: new Date().toISOString(),
    label: label ?? machine.cpu,
    version: VERSION,
    ...describeCode(),
    machine,
    rounds,
    cases: cases.map((definition) => summarise(definition, samples.filter(({ name }) => name === definition.name))),
  };
}

function readEarlier(path: string, out: string): BenchResults {
  const [file, another] = findResults(path);
  const results = readResults(file);
  if (another || results.kind !== "bench") {
    throw new CommandError(`${path}: --against needs the results of one bench run`);
  }
  if (resolve(file) === resolve(out, RESULTS_FILE)) {
    throw new CommandError(`this run would replace ${file}; choose another folder with --out`);
  }
  const [then, now] = [results.machine.cpu, describeMachine().cpu];
  if (then !== now) {
    throw new CommandError(
      `${file} is not comparable: it was measured on "${then}", and this is "${now}". The report command compares machines.`,
    );
  }
  return results;
}

function judgeAgainst(earlier: BenchResults, results: BenchResults, threshold: number): number {
  const changes = changesFrom(earlier, results, threshold / 100);
  const rows = changes.map(({ name, slowdown, noise, regressed, incomparable }) => [
    name,
    numeric(slowdown, () => surcharge(1 + slowdown)),
    numeric(noise, percent),
    incomparable ? `not comparable: ${incomparable}` : regressed ? "SLOWER" : "ok",
  ]);
  say(toPlainText({ caption: "", columns: ["Case", "Time", "Noise", `Beyond ${threshold}% and the noise?`], rows }));
  if (changes.every(({ incomparable }) => incomparable)) {
    throw new CommandError("no case could be compared with the earlier results");
  }
  return changes.some(({ regressed }) => regressed) ? EXIT.failed : EXIT.done;
}

/** One job for each partition, with its node to itself. */
async function benchOnSlurm(out: string, options: Options): Promise<number> {
  const { quick, filter, label } = options;
  const partitions = [...new Set(options.partition?.flatMap((list) => list.split(",")) ?? [""])];
  const arrays = partitions.map((partition, k): JobArray => ({
    label: () => partition ? `partition ${partition}` : "the benchmark",
    tasks: 1,
    folder: join(out, "slurm", String(k + 1)),
    args: [
      "bench",
      ...quick ? ["--quick"] : [],
      ...filter ? [`--filter=${filter}`] : [],
      ...label || partition ? [`--label=${`${label ?? ""} ${partition}`.trim()}`] : [],
    ],
    operands: [],
    options: ["--exclusive", ...partition ? [`--partition=${partition}`] : []],
    resumes: false,
  }));
  if (options.dryRun) return printDryRun(arrays, options);
  const { files, losses } = await runArrays(arrays, options);
  if (files.length > 0) publishBenchmarks(out, files.map((file) => readResults(file) as BenchResults));
  if (losses.length > 0) throw new CommandError(losses.join("\n"), EXIT.failed);
  return EXIT.done;
}

export async function bench(options: Options): Promise<number> {
  const { label, against, filter } = options;
  const out = options.out ??
    `out/bench${label ? `-${label.replace(/[^\p{L}\d.-]+/gu, "-")}` : ""}${against ? "-latest" : ""}`;
  if (benchCases(options).length === 0) {
    throw new CommandError(`no case's name contains "${filter}"; names read like "${benchCases({})[0].name}"`);
  }
  if (against && options.slurm) {
    throw new CommandError("--against compares on one machine, so it does not go with --slurm");
  }
  const earlier = against ? readEarlier(against, out) : undefined;
  if (!options.dryRun) prepareFolder(out, REPORT_FILES);
  if (options.slurm) return benchOnSlurm(out, options);
  const results = await measure(options);
  say(toPlainText(throughputTable(results)));
  publishBenchmarks(out, [results]);
  return earlier ? judgeAgainst(earlier, results, options.threshold) : EXIT.done;
}
