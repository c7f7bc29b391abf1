import { join } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { brief } from "../../core/grid.ts";
import type { Solution } from "../../core/solve.ts";
import type { Problem } from "../../dsl/problem.ts";
import type { NamedScheme } from "../../dsl/schemes.ts";
import { unknown } from "../../dsl/suggest.ts";
import { solvePage } from "../../reports/solve_page.ts";
import type { RunResult } from "../../verify/results.ts";
import { type Checkpoints, describeProblem, type Identity, runOnMesh } from "../../verify/run.ts";
import { every, loadCheckpoint, saveCheckpoint } from "../checkpoint.ts";
import { CommandError, EXIT } from "../exit.ts";
import { type Format, FORMATS, snapshotName, writeField, writeSeries } from "../field_files.ts";
import { prepareFolder, statOf, writeAtomically } from "../files.ts";
import { newHeader, VERSION } from "../installation.ts";
import { Interrupt } from "../interrupt.ts";
import { type BatchOptions, examples, OPTIONS } from "../options.ts";
import { chooseScheme, findProblem, loadProblem, type ProblemFile } from "../problems.ts";
import { duration, ProgressDisplay } from "../progress.ts";
import { PAGE_FILE, say } from "../results.ts";
import { watch } from "../watch.ts";

interface Options
  extends Pick<BatchOptions, "set" | "scheme" | "suite" | "threads" | "maxSteps" | "checkpointEvery" | "resume"> {
  out: string;
  format?: Format[];
  watch?: boolean;
}

const SUMMARY_VERSION = 1;
const SUMMARY_FILE = "summary.json";
const CHECKPOINT_FILE = "checkpoint.bin";
const CHECKPOINT_SECONDS = 600;

function formats(text: string, earlier: Format[] = []): Format[] {
  const named = text.toLowerCase().split(",").map((word) => {
    const format = FORMATS.find((known) => known === word.trim());
    if (!format) throw new InvalidArgumentError(unknown("format", word, FORMATS));
    return format;
  });
  return [...new Set([...earlier, ...named])];
}

function checkpointsIn({ out, resume, checkpointEvery, watch }: Options, identity: Identity): Checkpoints {
  const path = join(out, CHECKPOINT_FILE);
  const due = every(checkpointEvery ?? CHECKPOINT_SECONDS);
  // A run that was never asked for checkpoints, and ends before the first, leaves none.
  let keepsOne = resume || checkpointEvery !== undefined;
  return {
    load: () => resume ? loadCheckpoint(path, identity) : undefined,
    offer(simulation, frames, status) {
      const wanted = status === "finished" ? keepsOne : status !== undefined || due();
      if (!wanted || watch) return;
      saveCheckpoint(path, identity, simulation, frames);
      keepsOne = true;
    },
  };
}

function summaryOf(
  problem: Problem,
  scheme: NamedScheme,
  result: RunResult,
  solution: Solution,
  files: string[],
): object {
  const { status, steps, time, seconds, cells, errors, statistics, measures } = result;
  return {
    formatVersion: SUMMARY_VERSION,
    shockbench: VERSION,
    problem: problem.input.file,
    title: problem.title,
    set: problem.input.set,
    scheme: { name: scheme.name, ...scheme.settings },
    domain: problem.domain,
    cells,
    status,
    breakdown: solution.breakdown,
    steps,
    time,
    seconds,
    files,
    errors,
    measures: Object.fromEntries(problem.named.map((name) => [name, measures[name]])),
    statistics,
  };
}

async function solveOnce(file: ProblemFile, options: Options, signal: AbortSignal): Promise<number> {
  const { out, threads, maxSteps } = options;
  const problem = loadProblem(file, { ...options, purpose: "solve" });
  const scheme = chooseScheme(problem, options.scheme);
  const format = options.format ?? [problem.domain.length === 1 ? "csv" : "vti"];
  prepareFolder(out, [PAGE_FILE, SUMMARY_FILE, CHECKPOINT_FILE, ...format.map((extension) => `final.${extension}`)]);

  let outcome: Awaited<ReturnType<typeof runOnMesh>>;
  {
    using display = new ProgressDisplay();
    // Expectations are not checked here, so only the named measures are worth their time.
    const measures = new Map([...problem.measures].filter(([name]) => problem.named.includes(name)));
    outcome = await runOnMesh({ ...problem, measures }, scheme, problem.cells, {
      threads,
      maxSteps,
      signal,
      checkpoints: (identity) => checkpointsIn(options, identity),
      onProgress: ({ fraction, time, steps }) => display.update(fraction, `t = ${brief(time)}, step ${steps}`),
      onSnapshot: (field, index) => writeField(out, snapshotName(index), field, format),
    });
  }
  const { result, solution } = outcome;
  const { status, time, steps, seconds, breakdown, errors } = result;
  if (status === "aborted") return EXIT.failed;

  // A broken run must not leave a file that reads as its final state.
  const stem = breakdown ? "last-good" : "final";
  writeField(out, stem, solution.field, format);
  const reached = problem.snapshots.filter((each) => each <= time).map((each, k) => ({
    stem: snapshotName(k),
    time: each,
  }));
  const fields = [...reached, { stem, time }];
  const files = fields.flatMap((each) => format.map((extension) => `${each.stem}.${extension}`)).filter((name) =>
    statOf(join(out, name))
  );
  if (format.includes("vti")) files.push(writeSeries(out, fields.filter((each) => files.includes(`${each.stem}.vti`))));
  writeAtomically(
    join(out, SUMMARY_FILE),
    `${JSON.stringify(summaryOf(problem, scheme, result, solution, files), null, 2)}\n`,
  );
  const page = solvePage(
    describeProblem(problem),
    { scheme: scheme.name, settings: scheme.settings, runs: [result] },
    newHeader(),
  );
  writeAtomically(join(out, PAGE_FILE), page);

  if (breakdown) {
    throw new CommandError(
      `${file.shown} ${breakdown}\nThe last good state is in ${join(out, `${stem}.${format[0]}`)}.`,
      EXIT.failed,
    );
  }
  const error = errors ? ` L1 density error ${brief(errors.rho.l1)}.` : "";
  say(
    `${status === "finished" ? "Reached" : "Stopped by --max-steps at"} t = ${brief(time)} in ${steps} steps and ${
      duration(seconds)
    }.${error}`,
  );
  say(`Report: ${join(out, PAGE_FILE)}`);
  return EXIT.done;
}

async function solve(argument: string, given: Partial<Options> & Pick<Options, "suite">): Promise<number> {
  const file = findProblem(argument);
  const options = { ...given, out: given.out ?? join("out", file.name) };
  if (options.watch && options.resume) {
    throw new CommandError("--watch starts afresh on every save, so it cannot --resume");
  }
  using interrupt = new Interrupt();
  if (options.watch) {
    await watch(file.path, interrupt.signal, (signal) => solveOnce(file, options, signal));
    return EXIT.done;
  }
  const code = await solveOnce(file, options, interrupt.signal);
  if (code !== EXIT.done) {
    interrupt.check(
      `Saved the checkpoint ${join(options.out, CHECKPOINT_FILE)}; the same command with --resume continues.`,
    );
  }
  return code;
}

export function addSolve(program: Command): void {
  program.command("solve")
    .description("run one problem, and write its field, a summary and a page")
    .argument("<FILE>", "a problem file, or a name from the catalogue")
    .addOption(OPTIONS.out("out/NAME"))
    .addOption(OPTIONS.set())
    .addOption(OPTIONS.scheme("the first"))
    .addOption(OPTIONS.suite())
    .addOption(OPTIONS.threads())
    .addOption(OPTIONS.maxSteps())
    .option("--format <LIST>", "any of csv, vti and npy (default: csv in 1-D, vti in 2-D)", formats)
    .addOption(OPTIONS.checkpointEvery(CHECKPOINT_SECONDS))
    .option("--resume", "continue from the checkpoint in the output folder")
    .option("--watch", "run again whenever the file is saved")
    .addHelpText(
      "after",
      examples(
        "solve sod",
        "solve mine.ivp --set cells=800 --set order=5 --format csv,npy",
        "solve implosion --suite paper --checkpoint-every 60",
      ),
    )
    .action(async (argument, options) => void (Deno.exitCode = await solve(argument, options)));
}
