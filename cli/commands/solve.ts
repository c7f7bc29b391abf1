import { join } from "node:path";
import { holdsAverages } from "../../core/config.ts";
import { nounOf } from "../../core/laws/vocabulary.ts";
import { brief } from "../../core/mesh/grid.ts";
import type { AnySolution } from "../../core/stepping/solve.ts";
import type { NamedScheme } from "../../dsl/blocks/schemes.ts";
import type { Problem } from "../../dsl/problem.ts";
import { historyCsv } from "../../reports/formats/csv.ts";
import { count } from "../../reports/formats/labels.ts";
import { solvePage } from "../../reports/pages/solve_page.ts";
import { describeProblem, runOnMesh } from "../../verify/batch/run.ts";
import { runWarnings } from "../../verify/batch/warnings.ts";
import type { Header, RunResult, Warning } from "../../verify/result_schemas.ts";
import { VERSION } from "../installation.ts";
import { newHeader, withBackend } from "../provenance.ts";
import { FieldFiles, type Format } from "../storage/field_files.ts";
import { LivePage } from "../storage/live_page.ts";
import { chooseScheme, lawOfFile, loadProblem, withSchemeText } from "../storage/load_problem.ts";
import { NEWS_FILE, PAGE_FILE, prepareFolder } from "../storage/output_folder.ts";
import { findProblem, type ProblemFile } from "../storage/problem_files.ts";
import { announce } from "../storage/publish.ts";
import { schemeFileOf } from "../storage/scheme_files.ts";
import { CHECKPOINT_FILE, checkpointsIn, EARLIER_CHECKPOINT_FILE } from "../storage/solve_checkpoints.ts";
import { HISTORY_FILE, SolveFolder, SUMMARY_FILE } from "../storage/solve_folder.ts";
import { keepOnlyWholeFrames, wholeKeeper } from "../storage/whole_frames.ts";
import { CommandError, EXIT } from "../terminal/exit.ts";
import { Interrupt } from "../terminal/interrupt.ts";
import type { BatchOptions } from "../terminal/options.ts";
import { remark, say, someOf } from "../terminal/output.ts";
import { duration, ProgressDisplay } from "../terminal/progress.ts";
import { noteCompiling, noteFallback, showWarnings, warnOfText } from "../terminal/warnings.ts";
import { watch } from "../terminal/watch.ts";

interface Options extends
  Pick<
    BatchOptions,
    "set" | "scheme" | "with" | "suite" | "threads" | "backend" | "maxSteps" | "checkpointEvery" | "resume" | "figures"
  > {
  out: string;
  format?: Format[];
  watch?: boolean;
}

const SUMMARY_VERSION = 1;

function summaryOf(
  problem: Problem,
  scheme: NamedScheme,
  result: RunResult,
  solution: AnySolution,
  files: string[],
  warnings: Warning[],
  { environments: [environment] }: Header,
): object {
  const { status, steps, time, seconds, backend, cells, errors, statistics, measures, history } = result;
  return {
    formatVersion: SUMMARY_VERSION,
    shockbench: VERSION,
    environment,
    problem: problem.input.file,
    title: problem.title,
    set: problem.input.set,
    with: problem.input.with?.file,
    scheme: { name: scheme.name, ...scheme.settings },
    domain: problem.domain,
    geometry: solution.field.grid.geometry,
    cells,
    status,
    breakdown: solution.breakdown,
    warnings,
    steps,
    time,
    seconds,
    backend,
    files,
    errors,
    measures: Object.fromEntries(problem.named.map((name) => [name, measures[name]])),
    history,
    statistics,
  };
}

async function runWithProgress(
  problem: Problem,
  scheme: NamedScheme,
  files: FieldFiles,
  options: Options,
  signal: AbortSignal,
) {
  using display = new ProgressDisplay();
  // Expectations are not checked here, so only the named measures are worth their time.
  const measures = new Map([...problem.measures].filter(([name]) => problem.named.includes(name)));
  const note = (text: string) => display.above(() => remark(text));
  return await runOnMesh({ ...problem, measures }, scheme, problem.cells, {
    threads: options.threads,
    backend: options.backend,
    onCompiling: (compiler) => display.above(() => noteCompiling(compiler)),
    onFallback: (reason) => display.above(() => noteFallback(reason)),
    maxSteps: options.maxSteps,
    signal,
    reference: problem.table,
    keepWhole: options.figures && wholeKeeper(options.out),
    checkpoints: options.watch ? undefined : (identity) => checkpointsIn(options, files, identity, note),
    onProgress: ({ fraction, time, steps }) => display.update(fraction, `t = ${brief(time)}, step ${steps}`),
    onSnapshot: (field, index) => files.snapshot(field, index),
  });
}

function sayOutcome(
  problem: Problem,
  { scheme }: NamedScheme,
  { status, time, steps, seconds, errors, measures }: RunResult,
): void {
  const reached = status === "finished" ? "Reached" : "Stopped by --max-steps at";
  say(`${reached} t = ${brief(time)} in ${count(steps, "step")} and ${duration(seconds)}.`);
  const { law, law: { headline } } = problem;
  const against = holdsAverages(scheme) ? ", against cell averages" : "";
  if (errors) say(`L1 ${nounOf(law, headline)} error: ${brief(errors[headline].l1)}${against}`);
  for (const name of problem.named) {
    say(`${name} = ${Number.isNaN(measures[name]) ? "not known" : brief(measures[name])}`);
  }
  if (problem.reference) say("The verify command computes the reference, and the errors against it.");
}

async function solveOnce(file: ProblemFile, options: Options, signal: AbortSignal, live?: LivePage): Promise<number> {
  const { out } = options;
  const problem = loadProblem(file, { ...withSchemeText(options), purpose: "solve" });
  const scheme = chooseScheme(problem, options.scheme);
  const ofText = warnOfText(file.name, problem, { command: "solve", schemes: [scheme], meshes: [problem.cells] });
  const folder = new SolveFolder(options, live);
  const files = new FieldFiles(
    folder,
    options.format ?? [problem.domain.length === 1 ? "csv" : "vti"],
    problem.law.headline,
    problem.snapshots.length,
  );
  // On a resume, reading the checkpoint says better what is wrong with it.
  const checkpoints = options.resume ? [] : [CHECKPOINT_FILE, EARLIER_CHECKPOINT_FILE];
  const reports = [
    PAGE_FILE,
    SUMMARY_FILE,
    ...problem.history.size > 0 ? [HISTORY_FILE] : [],
    ...live ? [NEWS_FILE] : [],
  ];
  prepareFolder(out, [...reports, ...checkpoints, ...files.names()]);

  const atStart = newHeader();
  const { result, solution } = await runWithProgress(problem, scheme, files, options, signal);
  const { status, breakdown, history } = result;
  if (status === "aborted") return EXIT.failed;
  const header = await withBackend(atStart, solution.backend);
  const last = files.finish(solution.field, breakdown !== undefined);
  const asCase = { scheme: scheme.name, settings: scheme.settings, runs: [result] };
  const warnings = [...ofText, ...runWarnings(file.name, [asCase])];
  const summary = summaryOf(
    problem,
    scheme,
    result,
    solution,
    files.written.map((each) => each.file),
    warnings,
    header,
  );
  if (history) folder.write(HISTORY_FILE, historyCsv(history));
  folder.write(SUMMARY_FILE, `${JSON.stringify(summary, null, 2)}\n`);
  const report = solvePage(describeProblem(problem), asCase, warnings, header);
  if (live) live.show(report);
  else folder.write(PAGE_FILE, report.html());
  showWarnings(warnings);

  const strays = files.strays();
  if (strays.length > 0) remark(`From an earlier run, and not in this summary: ${someOf(strays)}.`);
  if (!breakdown) sayOutcome(problem, scheme, result);
  await announce(options, report);
  if (options.figures) keepOnlyWholeFrames(out, asCase);
  if (breakdown) throw new CommandError(`${file.shown} ${breakdown}\nThe last good state is in ${last}.`, EXIT.failed);
  return EXIT.done;
}

export async function solve(argument: string, given: Partial<Options> & Pick<Options, "suite">): Promise<number> {
  const file = findProblem(argument);
  const options = { ...given, out: given.out ?? join("out", file.name) };
  if (options.watch && options.resume) {
    throw new CommandError("--watch starts afresh on every save, so it cannot --resume");
  }
  using interrupt = new Interrupt();
  if (options.watch) {
    const schemeFile = options.with === undefined ? undefined : schemeFileOf(options.with);
    // Now, since a watch goes on after any error.
    prepareFolder(options.out);
    using live = new LivePage(options.out);
    await watch(
      [file.path, schemeFile?.path, lawOfFile(file, options.set).file].filter((path) => path !== undefined),
      interrupt.signal,
      (signal) => live.during(() => solveOnce(file, options, signal, live)),
    );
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
