/** Writes an audit's four files, and prints what it found. */
import { toPlainText } from "../../reports/formats/render_table.ts";
import { auditPage } from "../../reports/pages/audit_page.ts";
import {
  auditHeadline,
  auditJunit,
  auditMarkdown,
  failedRunsOf,
  failureLines,
  leftOutSentences,
  requirementCell,
  traitsTable,
} from "../../reports/sections/audit.ts";
import { failedRunsText } from "../../reports/sections/solver_runs.ts";
import type { AuditResults } from "../../verify/audit/audit_schemas.ts";
import { EXIT } from "../terminal/exit.ts";
import { say } from "../terminal/output.ts";
import { showWarnings } from "../terminal/warnings.ts";
import { type Destination, publish } from "./publish.ts";

export async function publishAudit(to: Destination, results: AuditResults): Promise<number> {
  const { requirements, traits, warnings, verdict } = results;
  if (traits.some(({ seen }) => seen)) {
    const { caption, rows } = traitsTable(results);
    say(`${toPlainText({ caption, columns: [caption, ""], rows: rows.map((row) => row.slice(0, 2)) })}\n`);
  }
  if (requirements.length > 0) {
    const rows = requirements.map((each) => {
      const { text } = requirementCell(each, results);
      return [each.statement, each.name, each.outcome === "passed" ? text : text.toUpperCase()];
    });
    say(`${toPlainText({ caption: "", columns: ["Requirements", "", ""], rows })}\n`);
    leftOutSentences(results).forEach((sentence) => say(`${sentence}\n`));
  }
  for (const requirement of requirements.filter(({ outcome }) => outcome === "failed")) {
    say(`FAILED ${requirement.name}\n${failureLines(requirement).map((line) => `  ${line}\n`).join("")}`);
  }
  failedRunsText(failedRunsOf(results)).forEach((text) => say(text));
  showWarnings(warnings);
  const { title, detail } = auditHeadline(results);
  await publish(to, results, () => auditPage(results), {
    "junit.xml": () => auditJunit(results),
    "summary.md": () => auditMarkdown(results),
  }, `${title} ${detail}`);
  return verdict === "failed" ? EXIT.failed : EXIT.done;
}
