/** Writes results with their reports, and reads them back. */
import { join, resolve } from "node:path";
import * as v from "valibot";
import {
  BENCH_VERSION,
  type BenchResults,
  benchSchema,
  type Comparison,
  comparisonSchema,
} from "../benchmarks/results.ts";
import { compareRuns } from "../benchmarks/statistics.ts";
import { decodeText } from "../dsl/decode.ts";
import { printable } from "../dsl/diagnostics.ts";
import { benchPage } from "../reports/bench_page.ts";
import { junitReport, markdownReport } from "../reports/ci_summaries.ts";
import { sweepHeadline, sweepPage, sweepTable } from "../reports/sweep_page.ts";
import { toCsv, toPlainText } from "../reports/table.ts";
import { checkGroups, convergenceTables, headline } from "../reports/verdicts.ts";
import { verifyPage } from "../reports/verify_page.ts";
import {
  RESULTS_VERSION,
  type SweepResults,
  sweepSchema,
  type VerifyResults,
  verifySchema,
} from "../verify/results.ts";
import { CommandError, EXIT, reasonOf } from "./exit.ts";
import { statOf, writeAtomically } from "./files.ts";

export type Results = VerifyResults | SweepResults | BenchResults | Comparison;

export const RESULTS_FILE = "results.json";
export const PAGE_FILE = "index.html";
export const REPORT_FILES = [RESULTS_FILE, PAGE_FILE];
export const SWEEP_FILES = [...REPORT_FILES, "sweep.csv"];
export const VERIFY_FILES = [...REPORT_FILES, "junit.xml", "summary.md"];

const FORMATS = {
  verify: { schema: verifySchema, version: RESULTS_VERSION },
  sweep: { schema: sweepSchema, version: RESULTS_VERSION },
  bench: { schema: benchSchema, version: BENCH_VERSION },
  comparison: { schema: comparisonSchema, version: BENCH_VERSION },
};

export function readResults(file: string): Results {
  const refusal = (cause: string) => new CommandError(`${file}: ${cause}`);
  let parsed: unknown;
  try {
    parsed = JSON.parse(decodeText(Deno.readFileSync(file)));
  } catch (error) {
    throw refusal(error instanceof SyntaxError ? `damaged: it is not valid JSON (${error.message})` : reasonOf(error));
  }
  const head = v.safeParse(
    v.object({ kind: v.picklist(["verify", "sweep", "bench", "comparison"]), formatVersion: v.number() }),
    parsed,
  );
  if (!head.success) {
    throw refusal(`not the results of verify, sweep or bench: its "kind" or "formatVersion" is missing or unknown`);
  }
  const { schema, version } = FORMATS[head.output.kind];
  if (head.output.formatVersion > version) {
    throw refusal(`its formatVersion is ${head.output.formatVersion}, which needs a newer Shockbench`);
  }
  const checked = v.safeParse(schema, parsed, { abortEarly: true });
  if (checked.success) return checked.output;
  throw refusal(`damaged at ${v.getDotPath(checked.issues[0])}: ${checked.issues[0].message}`);
}

/**
 * A results file itself, or the one in a folder, or those in its subfolders. A merge that was written beside its own
 * parts is passed over when it is about to be made again, at `output`. Otherwise it might be stale, and is refused.
 */
export function findResults(path: string, output?: string): string[] {
  const found = statOf(path);
  if (!found) throw new CommandError(`${path}: no such file or folder`);
  if (!found.isDirectory) return [path];
  const own = join(path, RESULTS_FILE);
  const nested = [...Deno.readDirSync(path)].map(({ name }) => join(path, name, RESULTS_FILE)).filter(statOf).sort();
  if (nested.length === 0 && !statOf(own)) {
    throw new CommandError(`${path}: found no ${RESULTS_FILE} in this folder or its subfolders`);
  }
  if (nested.length === 0) return [own];
  if (!statOf(own) || (output && resolve(own) === resolve(output))) return nested;
  throw new CommandError(
    `${path} has a ${RESULTS_FILE} of its own and others in its subfolders; name the file or the subfolders`,
  );
}

export function say(text: string): void {
  console.log("%s", printable(text));
}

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
