/** Writes results with their reports, and prints their summary. */
import { join } from "node:path";
import type { BenchResults } from "../../benchmarks/bench_schemas.ts";
import { compareRuns } from "../../benchmarks/statistics.ts";
import { junitReport, markdownReport } from "../../reports/formats/ci_summaries.ts";
import { type Table, toCsv, toPlainText } from "../../reports/formats/render_table.ts";
import { benchPage } from "../../reports/pages/bench_page.ts";
import { comparePage } from "../../reports/pages/compare_page.ts";
import { sweepHeadline, sweepPage, sweepTable } from "../../reports/pages/sweep_page.ts";
import { verifyPage } from "../../reports/pages/verify_page.ts";
import { comparisonHeadline, leagueTable, ordersTable, runsTable, studiesOf } from "../../reports/sections/league.ts";
import { checkGroups, convergenceTables, headline, leftUnchecked } from "../../reports/sections/verdicts.ts";
import type { CompareResults } from "../../verify/comparison/compare_schemas.ts";
import type { SweepResults, VerifyResults } from "../../verify/result_schemas.ts";
import { EXIT } from "../terminal/exit.ts";
import { say } from "../terminal/output.ts";
import { showWarnings } from "../terminal/warnings.ts";
import { PAGE_FILE, RESULTS_FILE } from "./output_folder.ts";
import { writeOverEarlier } from "./stale_verdict.ts";

/**
 * The data first: whatever else fails, the page can be made again from it. The summary comes last, so that nothing reads
 * as passed before it is stored.
 */
export function publish(
  out: string,
  results: object,
  files: { [PAGE_FILE]: () => string } & Record<string, () => string>,
  summary?: string,
): void {
  writeOverEarlier(out, RESULTS_FILE, `${JSON.stringify(results)}\n`);
  for (const [name, text] of Object.entries(files)) writeOverEarlier(out, name, text());
  if (summary) say(summary);
  say(`Report: ${join(out, PAGE_FILE)}`);
}

function captioned(table: Table): string {
  return `${table.caption}\n${toPlainText(table)}\n${table.note ? `${table.note}\n` : ""}`;
}

export function publishVerification(out: string, results: VerifyResults): number {
  for (const table of results.catalogue ? [] : convergenceTables(results)) say(captioned(table));
  for (const { name, file, checks } of checkGroups(results)) {
    for (const { text, line, scheme, detail } of checks.filter(({ outcome }) => outcome === "failed")) {
      say(`FAILED ${file ?? name}${line ? `:${line}` : ""}${scheme ? ` (${scheme})` : ""}: ${text}\n  ${detail}`);
    }
  }
  for (const problem of results.problems) {
    const { verdict, input: { file } } = problem;
    if (verdict === "unchecked") say(`NOT CHECKED ${file}: no expectation applies`);
    for (const scheme of leftUnchecked(problem)) say(`NOT CHECKED ${file} (${scheme}): this scheme has no expectation`);
  }
  showWarnings(results.warnings);
  const { title, detail } = headline(results);
  publish(out, results, {
    [PAGE_FILE]: () => verifyPage(results),
    "junit.xml": () => junitReport(results),
    "summary.md": () => markdownReport(results),
  }, `${title} ${detail}`);
  return results.verdict === "failed" ? EXIT.failed : EXIT.done;
}

/** A case that breaks down is a finding of the sweep. Only one that could not be run at all fails it. */
export function publishSweep(out: string, results: SweepResults): number {
  const table = sweepTable(results);
  const { title, detail } = sweepHeadline(results);
  say(toPlainText(table));
  showWarnings(results.warnings);
  publish(
    out,
    results,
    { [PAGE_FILE]: () => sweepPage(results), "sweep.csv": () => toCsv(table) },
    `${title} ${detail}`,
  );
  return results.rows.some((row) => row.case.failure) ? EXIT.failed : EXIT.done;
}

/** As in a sweep, a breakdown is a finding, and only a case that could not be run fails the command. */
export function publishComparison(out: string, results: CompareResults): number {
  for (const table of [...studiesOf(results).length > 0 ? [ordersTable(results)] : [], leagueTable(results)]) {
    say(captioned(table));
  }
  const failures = results.problems.flatMap(({ name, entries }) =>
    entries.flatMap(({ scheme, case: { failure } }) => failure ? [`FAILED ${name} (${scheme}): ${failure}`] : [])
  );
  for (const line of failures) say(line);
  showWarnings(results.warnings);
  const { title, detail } = comparisonHeadline(results);
  publish(out, results, {
    [PAGE_FILE]: () => comparePage(results),
    "compare.csv": () => toCsv(runsTable(results.problems)),
  }, `${title} ${detail}`);
  return failures.length > 0 ? EXIT.failed : EXIT.done;
}

export function publishBenchmarks(out: string, runs: BenchResults[]): number {
  const comparison = compareRuns(runs);
  showWarnings(runs.flatMap(({ warnings }) => warnings ?? []));
  publish(out, runs.length === 1 ? runs[0] : comparison, { [PAGE_FILE]: () => benchPage(comparison) });
  return EXIT.done;
}
