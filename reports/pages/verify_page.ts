/** The report of a verification. It leads with the verdict and the failures. */
import type { ProblemResult, VerifyResults } from "../../verify/result_schemas.ts";
import { convergencePlots } from "../figures/convergence_plots.ts";
import { VERDICT_LABELS } from "../formats/labels.ts";
import { type Markup, markup } from "../formats/markup.ts";
import { tableMarkup } from "../formats/render_table.ts";
import { runDetails } from "../sections/problem_section.ts";
import { stabilitySection } from "../sections/stability_section.ts";
import {
  anchorOf,
  checksTable,
  claimsTable,
  failuresTable,
  headline,
  problemsTable,
  TONES,
} from "../sections/verdicts.ts";
import { banner, note, Page } from "./page.ts";

const PAPER =
  "Chu, Feng, Kolotilov, Kurganov and Ostapenko, “Novel Adaptive Methods for Hyperbolic Conservation Laws " +
  "Based on New Quasi-Linear Seventh- and Ninth-Order Schemes”.";

function problemSection(page: Page, problem: ProblemResult, index: number): Markup {
  const { name, title, source, verdict, checks, cases, convergence } = problem;
  const heading = markup`${title}<span class="badge ${TONES[verdict]}">${VERDICT_LABELS[verdict]}</span>`;
  return page.section(anchorOf(index), heading, [
    source && note(source),
    checks.length > 0
      ? tableMarkup(checksTable(checks))
      : note("Nothing was checked. Add an expect block to the problem."),
    runDetails(page, problem, cases, convergencePlots(page, convergence)),
  ], { text: name, tone: TONES[verdict] });
}

export function verifyPage(results: VerifyResults): string {
  const { verdict, problems, analysis, claims, created, environments } = results;
  const page = new Page("Shockbench verification");
  const { title, detail } = headline(results);
  const failures = failuresTable(results);
  return page.render([
    banner(TONES[verdict], title, detail),
    failures.rows.length > 0 && tableMarkup(failures),
    tableMarkup(problemsTable(results)),
    claims.length > 0 && page.section("claims", "The paper's claims", [note(PAPER), tableMarkup(claimsTable(claims))]),
    analysis && stabilitySection(page, analysis),
    problems.map((problem, k) => problemSection(page, problem, k)),
    page.environmentSection(created, environments),
  ]);
}
