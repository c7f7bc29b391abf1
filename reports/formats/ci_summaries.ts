/** A verification for CI systems: JUnit XML and Markdown. */
import type { Check, VerifyResults } from "../../verify/result_schemas.ts";
import {
  type CheckGroup,
  checkGroups,
  claimsTable,
  convergenceTables,
  failuresTable,
  headline,
  problemsTable,
} from "../sections/verdicts.ts";
import { type Markup, markup } from "./markup.ts";
import { markdownText, type Table, toMarkdown } from "./render_table.ts";

const NOTHING_CHECKED: Check = { text: "expectations", outcome: "skipped", detail: "nothing was checked" };

function counts(checks: Check[]): Markup {
  const having = (outcome: Check["outcome"]) => checks.filter((check) => check.outcome === outcome).length;
  return markup`tests="${checks.length}" failures="${having("failed")}" errors="0" skipped="${having("skipped")}"`;
}

function testCase({ name, file }: CheckGroup, { text, scheme, line, outcome, detail }: Check): Markup {
  const place = file && markup` file="${file}"${line !== undefined && markup` line="${line}"`}`;
  const body = {
    passed: markup`<system-out>${detail}</system-out>`,
    failed: markup`<failure message="${detail}">${text}: ${detail}</failure>`,
    skipped: markup`<skipped message="${detail}"/>`,
  }[outcome];
  const title = scheme ? `${scheme}: ${text}` : text;
  return markup`    <testcase classname="${name}" name="${title}"${place}>${body}</testcase>\n`;
}

export function junitReport(results: VerifyResults): string {
  const groups = checkGroups(results).map((group) =>
    group.checks.length > 0 ? group : { ...group, checks: [NOTHING_CHECKED] }
  );
  const suites = groups.map((group) =>
    markup`  <testsuite name="${group.name}" ${counts(group.checks)}>
${group.checks.map((check) => testCase(group, check))}  </testsuite>\n`
  );
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="shockbench" ${counts(groups.flatMap(({ checks }) => checks))}>\n${suites}</testsuites>\n`.text;
}

export function markdownReport(results: VerifyResults): string {
  const { title, detail } = headline(results);
  const section = (table: Table) =>
    `## ${markdownText(table.caption)}\n\n${toMarkdown(table)}${table.note ? `\n${markdownText(table.note)}\n` : ""}`;
  const tables = [
    failuresTable(results),
    problemsTable(results),
    claimsTable(results.claims),
    ...convergenceTables(results),
  ];
  return [
    `# Shockbench verification\n\n**${title}** ${markdownText(detail)}\n`,
    ...tables.filter(({ rows }) => rows.length > 0).map(section),
  ].join("\n");
}
