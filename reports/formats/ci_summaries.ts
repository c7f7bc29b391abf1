/** A verification or a score for CI systems: JUnit XML and Markdown. */
import type { Check, VerifyResults, Warning } from "../../verify/result_schemas.ts";
import type { ScoreResults } from "../../verify/scoring/score_results.ts";
import { claimsTable } from "../sections/claims.ts";
import { errorTables, readingTable, scoreChecksTable, scoreGroups, scoreHeadline } from "../sections/scores.ts";
import { failedRunsMarkdown } from "../sections/solver_runs.ts";
import {
  basisText,
  type CheckGroup,
  checkGroups,
  convergenceTables,
  failedRunsIn,
  failuresTable,
  headline,
  leftUnchecked,
  problemsTable,
} from "../sections/verdicts.ts";
import { warningLine, warningsTable } from "../sections/warnings.ts";
import { type Markup, markup } from "./markup.ts";
import { markdownText, type Table, toMarkdown } from "./render_table.ts";

const NOTHING_CHECKED: Check = {
  text: "expectations",
  outcome: "skipped",
  detail: "not checked: no expectation applies",
};

interface Suite extends CheckGroup {
  warnings: Warning[];
}

function having(checks: Check[], outcome: Check["outcome"]): number {
  return checks.filter((check) => check.outcome === outcome).length;
}

function totals(suites: Suite[]): Markup {
  const checks = suites.flatMap((suite) => suite.checks);
  const time = suites.reduce((total, { seconds }) => total + (seconds || 0), 0).toFixed(3);
  return markup`tests="${checks.length}" failures="${having(checks, "failed")}" errors="0" time="${time}"`;
}

/** Checks share their runs, so each gets an equal part of the suite's time. */
function testCase({ name, file, checks, seconds }: Suite, check: Check): Markup {
  const { text, scheme, line, outcome, detail, output } = check;
  const place = file && line !== undefined && `${file}:${line}: `;
  const body = {
    passed: markup`<system-out>${detail}${check.basis && ` (${basisText(check)})`}</system-out>`,
    failed: markup`<failure message="${detail}">${place}${text}: ${detail}${output && `\n\n${output}`}</failure>`,
    skipped: markup`<skipped message="${detail}"/>`,
  }[outcome];
  const title = scheme ? `${scheme}: ${text}` : text, time = ((seconds || 0) / checks.length).toFixed(3);
  return markup`    <testcase classname="${name}" name="${title}" time="${time}">${body}</testcase>\n`;
}

/** By the `junit-10.xsd` of Jenkins's xUnit, which allows `skipped` and `file` on a suite alone. */
export function junitOf(given: Suite[]): string {
  const suites = given.map((suite) => suite.checks.length > 0 ? suite : { ...suite, checks: [NOTHING_CHECKED] });
  const elements = suites.map((suite) => {
    const warnings = suite.warnings.map(warningLine).join("\n");
    const more = markup`skipped="${having(suite.checks, "skipped")}"${suite.file && markup` file="${suite.file}"`}`;
    return markup`  <testsuite name="${suite.name}" ${totals([suite])} ${more}>
${suite.checks.map((check) => testCase(suite, check))}${
      warnings && markup`    <system-err>${warnings}</system-err>\n`
    }  </testsuite>\n`;
  });
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="shockbench" ${totals(suites)}>\n${elements}</testsuites>\n`.text;
}

export function junitReport(results: VerifyResults): string {
  return junitOf(
    checkGroups(results).map((group, k) => {
      const problem = results.problems.at(k);
      const unchecked = (problem ? leftUnchecked(problem) : []).map((scheme) => ({ ...NOTHING_CHECKED, scheme }));
      return {
        ...group,
        warnings: results.warnings.filter((warning) => warning.problem === problem?.name),
        checks: group.checks.length > 0 ? [...group.checks, ...unchecked] : [],
      };
    }),
  );
}

/** A gate that fails for want of a check must not show green here, so it counts each such gap as a failure. */
export function scoreJunit(results: ScoreResults, isGate: boolean): string {
  return junitOf(
    scoreGroups(results).map((group, k) => ({
      ...group,
      warnings: k === 0 ? results.warnings : [],
      checks: (group.checks.length > 0 ? group.checks : [NOTHING_CHECKED]).map((check) =>
        isGate && check.outcome === "skipped" ? { ...check, outcome: "failed" } : check
      ),
    })),
  );
}

/** Tables without rows are left out. */
export function markdownOf(
  heading: string,
  { title, detail }: { title: string; detail: string },
  tables: Table[],
): string {
  const section = (table: Table) =>
    `## ${markdownText(table.caption)}\n\n${toMarkdown(table)}${table.note ? `\n${markdownText(table.note)}\n` : ""}`;
  return [
    `# ${heading}\n\n**${title}** ${markdownText(detail)}\n`,
    ...tables.filter(({ rows }) => rows.length > 0).map(section),
  ].join("\n");
}

export function markdownReport(results: VerifyResults): string {
  return markdownOf("Shockbench verification", headline(results), [
    failuresTable(results),
    warningsTable(results.warnings),
    problemsTable(results),
    claimsTable(results.claims),
    ...convergenceTables(results),
  ]) + failedRunsMarkdown(failedRunsIn(results.problems));
}

export function scoreMarkdown(results: ScoreResults): string {
  return markdownOf(`Shockbench score: ${markdownText(results.name)}`, scoreHeadline(results), [
    scoreChecksTable(results),
    warningsTable(results.warnings),
    ...errorTables(results),
    readingTable(results),
  ]);
}
