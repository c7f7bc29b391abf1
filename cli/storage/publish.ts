/** Writes results with their reports, and prints their summary. */
import { dirname, join } from "node:path";
import type { BenchResults } from "../../benchmarks/bench_schemas.ts";
import { compareRuns } from "../../benchmarks/statistics.ts";
import { junitReport, markdownReport, scoreJunit, scoreMarkdown } from "../../reports/formats/ci_summaries.ts";
import { type Table, toCsv, toPlainText } from "../../reports/formats/render_table.ts";
import { benchPage } from "../../reports/pages/bench_page.ts";
import { changesMarkdown, changesPage } from "../../reports/pages/changes_page.ts";
import { comparePage } from "../../reports/pages/compare_page.ts";
import type { Report } from "../../reports/pages/page.ts";
import { scorePage } from "../../reports/pages/score_page.ts";
import { sweepPage, sweepTable } from "../../reports/pages/sweep_page.ts";
import { verifyPage } from "../../reports/pages/verify_page.ts";
import { agreementHeadline, labelledRuns } from "../../reports/sections/bench_agreement.ts";
import { allMeasuresTable, changesHeadline, changeTables, type Sides } from "../../reports/sections/change_tables.ts";
import { ordersTable, studiesOf } from "../../reports/sections/compared_orders.ts";
import { runsTable } from "../../reports/sections/compared_runs.ts";
import { brokenSolvers, failedRunsAmong } from "../../reports/sections/compared_solvers.ts";
import { differencesOf } from "../../reports/sections/differences.ts";
import { comparisonHeadline, leagueTable } from "../../reports/sections/league.ts";
import { talliesTable, worstFiles } from "../../reports/sections/random_league.ts";
import { errorTables, readingTable, scoreGroups, scoreHeadline } from "../../reports/sections/scores.ts";
import { failedRunsText } from "../../reports/sections/solver_runs.ts";
import { sweepHeadline } from "../../reports/sections/sweep_headline.ts";
import {
  type CheckGroup,
  checkGroups,
  convergenceTables,
  failedRunsIn,
  headline,
  leftUnchecked,
  skipIn,
} from "../../reports/sections/verdicts.ts";
import { statOf } from "../../tables/disk.ts";
import type { SweepResults } from "../../verify/batch/sweep_schemas.ts";
import type { CompareResults } from "../../verify/comparison/compare_schemas.ts";
import type { Check, VerifyResults } from "../../verify/result_schemas.ts";
import type { ScoreResults } from "../../verify/scoring/score_results.ts";
import { EXIT } from "../terminal/exit.ts";
import { remark, say } from "../terminal/output.ts";
import { showWarnings } from "../terminal/warnings.ts";
import { EarlierFiles } from "./earlier_files.ts";
import { FigureFolder } from "./figure_folder.ts";
import { checkStillHeld } from "./folder_lock.ts";
import { isOwnFile, PAGE_FILE, refuseToReplace, RESULTS_FILE } from "./output_folder.ts";
import { withdrawEarlierRun } from "./stale_verdict.ts";

/** A solver's tables of convergence are printed for up to this many problems. */
const MOST_TABLES = 10;

export interface Destination {
  out: string;
  figures?: "svg";
  /** The output folders in which frames may have been kept in full. By default, `out`. */
  sources?: string[];
}

export function readFrom(pieces: { file: string }[], destination: Destination): Destination {
  return { ...destination, sources: pieces.map(({ file }) => dirname(file)) };
}

/** Says where the page is, and writes its figures if they are wanted. The code that draws them is loaded only then. */
export async function announce({ out, figures, sources = [out] }: Destination, { exhibits }: Report): Promise<void> {
  say(`Report: ${join(out, PAGE_FILE)}`);
  if (figures) return (await import("./figure_files.ts")).writeFigures(out, exhibits, sources);
  const { isUsed, folder } = new FigureFolder(out);
  if (isUsed) remark(`${folder} is from an earlier run.`);
}

/**
 * The data first: whatever else fails, the page can be made again from it. The earlier run stays whole until that is on the
 * disk, and then gives way as a whole. The summary comes after the files, so that nothing reads as passed before it is stored.
 */
export async function publish(
  destination: Destination,
  results: object | undefined,
  reportOf: () => Report,
  files: Record<string, () => string> = {},
  summary?: string,
): Promise<void> {
  let report: Report | undefined;
  const texts = Object.entries({
    ...results && { [RESULTS_FILE]: () => `${JSON.stringify(results)}\n` },
    [PAGE_FILE]: () => (report = reportOf()).html(),
    ...files,
  });
  const folder = new EarlierFiles(destination.out);
  const clearTheWay = () => {
    checkStillHeld(destination.out);
    const names = texts.map(([name]) => name);
    // The first is replaced in one step.
    withdrawEarlierRun(destination, names, names.slice(1));
  };
  for (const [k, [name, text]] of texts.entries()) folder.write(name, text(), k === 0 ? clearTheWay : undefined);
  if (summary) say(summary);
  await announce(destination, report!);
}

function captioned(table: Table): string {
  return `${table.caption}\n${toPlainText(table)}\n${table.note ? `${table.note}\n` : ""}`;
}

function sayChecks(groups: CheckGroup[], outcome: Check["outcome"]): void {
  const word = { passed: "passed", failed: "FAILED", skipped: "NOT CHECKED" }[outcome];
  for (const { name, file, checks } of groups) {
    for (const { text, line, scheme, detail } of checks.filter((check) => check.outcome === outcome)) {
      say(`${word} ${file ?? name}${line ? `:${line}` : ""}${scheme ? ` (${scheme})` : ""}: ${text}\n  ${detail}`);
    }
  }
}

export async function publishVerification(to: Destination, results: VerifyResults): Promise<number> {
  for (
    const table of results.catalogue || (results.solver && results.problems.length > MOST_TABLES)
      ? []
      : convergenceTables(results)
  ) say(captioned(table));
  sayChecks(checkGroups(results), "failed");
  for (const problem of results.problems) {
    const { verdict, input: { file } } = problem, skip = skipIn(problem);
    if (skip) say(`SKIPPED ${file}: ${skip.reason}`);
    if (verdict === "unchecked") say(`NOT CHECKED ${file}: no expectation applies`);
    for (const scheme of leftUnchecked(problem)) say(`NOT CHECKED ${file} (${scheme}): this scheme has no expectation`);
  }
  failedRunsText(failedRunsIn(results.problems)).forEach((text) => say(text));
  showWarnings(results.warnings);
  const { title, detail } = headline(results);
  await publish(to, results, () => verifyPage(results), {
    "junit.xml": () => junitReport(results),
    "summary.md": () => markdownReport(results),
  }, `${title} ${detail}`);
  return results.verdict === "failed" ? EXIT.failed : EXIT.done;
}

/** Only a gate needs the files for CI, so only it refuses a folder where another program's have their names. */
export async function publishScore(to: Destination, results: ScoreResults, isGate: boolean): Promise<void> {
  for (const table of [readingTable(results), ...errorTables(results)]) say(captioned(table));
  sayChecks(scoreGroups({ ...results, strictness: undefined }), "passed");
  for (const outcome of ["skipped", "failed"] as const) sayChecks(scoreGroups(results), outcome);
  showWarnings(results.warnings);
  const forCi = { "junit.xml": () => scoreJunit(results, isGate), "summary.md": () => scoreMarkdown(results) };
  const files = Object.entries(forCi).filter(([name]) => {
    const path = join(to.out, name), isForeign = statOf(path) && !isOwnFile(path, name);
    if (isForeign) remark(`${path} is another program's, and is left as it is.`);
    return !isForeign;
  });
  const { title, detail } = scoreHeadline(results);
  await publish(to, results, () => scorePage(results), Object.fromEntries(files), `${title} ${detail}`);
}

/** A case that breaks down is a finding of the sweep. Only one that could not be run at all fails it. */
export async function publishSweep(to: Destination, results: SweepResults): Promise<number> {
  const table = sweepTable(results);
  const { title, detail } = sweepHeadline(results);
  say(`${toPlainText(table)}\n${table.note}`);
  showWarnings(results.warnings);
  await publish(to, results, () => sweepPage(results), { "sweep.csv": () => toCsv(table) }, `${title} ${detail}`);
  return results.rows.some((row) => row.case.failure) ? EXIT.failed : EXIT.done;
}

/** As in a sweep, a breakdown is a finding, and only a case or a solver that could not be run fails the command. */
export async function publishComparison(to: Destination, results: CompareResults): Promise<number> {
  const tables = results.random?.tallies.length
    ? [talliesTable(results)]
    : [...studiesOf(results).length > 0 ? [ordersTable(results)] : [], leagueTable(results)];
  for (const table of tables) say(captioned(table));
  const tubes = worstFiles(results);
  // `report` learns their names only here.
  refuseToReplace(to.out, tubes.map(([name]) => name));
  const failures = results.problems.flatMap(({ name, entries }) =>
    entries.flatMap(({ scheme, case: { failure } }) => failure ? [`FAILED ${name} (${scheme}): ${failure}`] : [])
  );
  for (const line of [...failures, ...failedRunsText(failedRunsAmong(results))]) say(line);
  showWarnings(results.warnings);
  const { title, detail } = comparisonHeadline(results);
  await publish(to, results, () => comparePage(results), {
    "compare.csv": () => toCsv(runsTable(results.problems)),
    ...Object.fromEntries(tubes.map(([name, text]) => [name, () => text])),
  }, `${title} ${detail}`);
  return failures.length > 0 || brokenSolvers(results).length > 0 ? EXIT.failed : EXIT.done;
}

export async function publishBenchmarks(to: Destination, runs: BenchResults[]): Promise<number> {
  const comparison = compareRuns(runs);
  showWarnings(runs.flatMap(({ warnings }) => warnings ?? []));
  const agreement = agreementHeadline(labelledRuns(comparison));
  const summary = agreement && `${agreement.title} ${agreement.detail}`;
  await publish(to, runs.length === 1 ? runs[0] : comparison, () => benchPage(comparison), {}, summary);
  return EXIT.done;
}

/** It has no results of its own. The exit code is the second run's. */
export async function publishChanges(to: Destination, sides: Sides): Promise<number> {
  const differences = differencesOf([sides[0].results, sides[1].results]);
  for (const table of changeTables(differences)) say(captioned(table));
  const { title, detail } = changesHeadline(sides, differences);
  await publish(readFrom(sides, to), undefined, () => changesPage(sides, differences), {
    "summary.md": () => changesMarkdown(sides, differences),
    "changes.csv": () => toCsv(allMeasuresTable(differences)),
  }, `A is ${sides[0].file}, and B is ${sides[1].file}.\n${title} ${detail}`);
  return sides[1].results.verdict === "failed" ? EXIT.failed : EXIT.done;
}
