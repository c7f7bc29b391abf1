/** Writes results with their reports, and prints their summary. */
import { join } from "node:path";
import type { BenchResults } from "../../benchmarks/bench_schemas.ts";
import { compareRuns } from "../../benchmarks/statistics.ts";
import { junitReport, markdownReport } from "../../reports/formats/ci_summaries.ts";
import { toCsv, toPlainText } from "../../reports/formats/render_table.ts";
import { benchPage } from "../../reports/pages/bench_page.ts";
import { sweepHeadline, sweepPage, sweepTable } from "../../reports/pages/sweep_page.ts";
import { verifyPage } from "../../reports/pages/verify_page.ts";
import { checkGroups, convergenceTables, headline } from "../../reports/sections/verdicts.ts";
import type { SweepResults, VerifyResults } from "../../verify/result_schemas.ts";
import { EXIT } from "../terminal/exit.ts";
import { say } from "../terminal/output.ts";
import { writeAtomically } from "./files.ts";
import { PAGE_FILE, RESULTS_FILE } from "./output_folder.ts";

/** The data first: whatever else fails, the page can be made again from it. */
export function publish(out: string, results: object, page: () => string, others: Record<string, string> = {}): void {
  writeAtomically(join(out, RESULTS_FILE), `${JSON.stringify(results)}\n`);
  for (const [name, text] of Object.entries({ [PAGE_FILE]: page(), ...others })) writeAtomically(join(out, name), text);
  say(`Report: ${join(out, PAGE_FILE)}`);
}

export function publishVerification(out: string, results: VerifyResults): number {
  for (const table of results.catalogue ? [] : convergenceTables(results)) {
    say(`${table.caption}\n${toPlainText(table)}\n${table.note ? `${table.note}\n` : ""}`);
  }
  for (const { name, file, checks } of checkGroups(results)) {
    for (const { text, line, scheme, detail } of checks.filter(({ outcome }) => outcome === "failed")) {
      say(`FAILED ${file ?? name}${line ? `:${line}` : ""}${scheme ? ` (${scheme})` : ""}: ${text}\n  ${detail}`);
    }
  }
  for (const { input } of results.problems.filter(({ verdict }) => verdict === "unchecked")) {
    say(`NOT CHECKED ${input.file}: no expectation applies`);
  }
  const { title, detail } = headline(results);
  say(`${title} ${detail}`);
  publish(out, results, () => verifyPage(results), {
    "junit.xml": junitReport(results),
    "summary.md": markdownReport(results),
  });
  return results.verdict === "failed" ? EXIT.failed : EXIT.done;
}

/** A case that breaks down is a finding of the sweep. Only one that could not be run at all fails it. */
export function publishSweep(out: string, results: SweepResults): number {
  const table = sweepTable(results);
  const { title, detail } = sweepHeadline(results);
  say(`${toPlainText(table)}\n${title} ${detail}`);
  publish(out, results, () => sweepPage(results), { "sweep.csv": toCsv(table) });
  return results.rows.some((row) => row.case.failure) ? EXIT.failed : EXIT.done;
}

export function publishBenchmarks(out: string, runs: BenchResults[]): number {
  const comparison = compareRuns(runs);
  publish(out, runs.length === 1 ? runs[0] : comparison, () => benchPage(comparison));
  return EXIT.done;
}
