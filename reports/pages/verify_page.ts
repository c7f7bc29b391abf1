/** The report of a verification. It leads with the verdict and the failures. */
import type { ProblemResult, VerifyResults } from "../../verify/result_schemas.ts";
import { convergencePlots } from "../figures/convergence_plots.ts";
import { type Markup, markup } from "../formats/markup.ts";
import { tableMarkup } from "../formats/render_table.ts";
import { claimsTable } from "../sections/claims.ts";
import { runDetails } from "../sections/problem_section.ts";
import { stabilitySection } from "../sections/stability_section.ts";
import { anchorOf, checksTable, failuresTable, headline, problemsTable, standingOf } from "../sections/verdicts.ts";
import { warningsMarkup } from "../sections/warnings.ts";
import { banner, note, Page } from "./page.ts";

const PAPER =
  "Chu, Feng, Kolotilov, Kurganov and Ostapenko, “Novel Adaptive Methods for Hyperbolic Conservation Laws " +
  "Based on New Quasi-Linear Seventh- and Ninth-Order Schemes”.";

function problemSection(page: Page, results: VerifyResults, problem: ProblemResult, index: number): Markup {
  const { name, title, source, checks, uncheckedSchemes, cases, convergence } = problem;
  const { text, tone } = standingOf(problem, results);
  return page.section(anchorOf(index), markup`${title}<span class="badge ${tone}">${text}</span>`, [
    source && note(source),
    warningsMarkup(results.warnings.filter((warning) => warning.problem === name)),
    checks.length > 0
      ? tableMarkup(checksTable(checks, uncheckedSchemes))
      : note("Nothing was checked. Add an expect block to the problem."),
    runDetails(page, problem, cases, convergencePlots(page, convergence)),
  ], { text: name, tone });
}

export function verifyPage(results: VerifyResults): string {
  const { problems, warnings, analysis, claims, created, environments } = results;
  const page = new Page("Shockbench verification");
  const { title, tone, detail } = headline(results);
  const failures = failuresTable(results);
  return page.render([
    banner(tone, title, detail),
    failures.rows.length > 0 && tableMarkup(failures),
    warningsMarkup(warnings, (name) => anchorOf(problems.findIndex((problem) => problem.name === name))),
    tableMarkup(problemsTable(results)),
    claims.length > 0 && page.section("claims", "The paper's claims", [note(PAPER), tableMarkup(claimsTable(claims))]),
    analysis && stabilitySection(page, analysis),
    problems.map((problem, k) => problemSection(page, results, problem, k)),
    page.environmentSection(created, environments),
  ]);
}
