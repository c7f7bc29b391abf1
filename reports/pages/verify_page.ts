/** The report of a verification. It leads with the verdict and the failures, and then a gallery. */
import type { Check, ProblemResult, VerifyResults } from "../../verify/result_schemas.ts";
import { convergencePlots } from "../figures/convergence_plots.ts";
import { count } from "../formats/labels.ts";
import type { Content } from "../formats/markup.ts";
import { anchorsOf } from "../formats/names.ts";
import { claimChecks, claimsTable } from "../sections/claims.ts";
import { groupOf, type Part, withGallery } from "../sections/gallery.ts";
import { runDetails, runPictures } from "../sections/problem_section.ts";
import { failedRunsMarkup } from "../sections/solver_runs.ts";
import { stabilityDetails } from "../sections/stability_section.ts";
import { checksTable, failedRunsIn, failuresTable, headline, problemsTable, standingOf } from "../sections/verdicts.ts";
import { warningsMarkup } from "../sections/warnings.ts";
import { banner, folded, note, Page, type Report } from "./page.ts";

const PAPER =
  "Chu, Feng, Kolotilov, Kurganov and Ostapenko, “Novel Adaptive Methods for Hyperbolic Conservation Laws " +
  "Based on New Quasi-Linear Seventh- and Ninth-Order Schemes”.";

function checksMarkup(page: Page, { checks, uncheckedSchemes }: ProblemResult): Content {
  if (checks.length === 0) return note("Nothing was checked. Add an expect block to the problem.");
  const passed = checks.filter(({ outcome }) => outcome === "passed");
  const others = checksTable(checks.filter(({ outcome }) => outcome !== "passed"), uncheckedSchemes);
  return [
    others.rows.length > 0 && page.table({ ...others, caption: "Checks not passed" }),
    passed.length > 0 && folded(`${count(passed.length, "check")} passed`, page.table(checksTable(passed))),
  ];
}

function problemDetails(page: Page, { warnings }: VerifyResults, problem: ProblemResult): Content {
  const { name, source, cases, convergence } = problem;
  return [
    runPictures(page, problem, cases),
    source && note(source),
    warningsMarkup(page, warnings.filter((warning) => warning.problem === name)),
    checksMarkup(page, problem),
    failedRunsMarkup(failedRunsIn([problem])),
    runDetails(page, problem, cases, convergencePlots(page, problem, convergence)),
  ];
}

function partsOf(page: Page, results: VerifyResults): Part[] {
  const { problems, analysis, claims } = results, anchorOf = anchorsOf(problems);
  const ofMethod = (name: string, title: string, checks: Check[], bodyOf: () => Content) => {
    const tone = checks.some(({ outcome }) => outcome === "failed") ? "failed" as const : "passed" as const;
    return { card: { anchor: name, name, title, group: "the method", standing: { text: tone, tone } }, bodyOf };
  };
  const isPapers = ({ input }: ProblemResult) => Number(results.catalogue && groupOf(input.file) === "paper");
  return [
    ...problems.toSorted((a, b) => isPapers(b) - isPapers(a)).map((problem) => {
      const { name, title, input, domain } = problem, standing = standingOf(problem, results);
      const words = `${domain.length}-D ${domain.length}D`;
      const card = { anchor: anchorOf(name), name, title, group: groupOf(input.file), standing, words };
      return { card, bodyOf: () => problemDetails(page, results, problem) };
    }),
    ...analysis ? [ofMethod("stability", "Stability", analysis.checks, () => stabilityDetails(page, analysis))] : [],
    ...claims.length > 0
      ? [
        ofMethod(
          "claims",
          "The paper's claims",
          claimChecks(claims),
          () => [note(PAPER), page.table(claimsTable(claims))],
        ),
      ]
      : [],
  ];
}

export function verifyPage(results: VerifyResults): Report {
  const { problems, warnings, created, environments } = results;
  const page = new Page(results.solver ? `Verification of ${results.solver.name}` : "Shockbench verification");
  const { title, tone, detail } = headline(results);
  const failures = failuresTable(results);
  return page.render(withGallery(page, partsOf(page, results), {
    above: [
      banner(tone, title, detail),
      failures.rows.length > 0 && page.table(failures),
      warningsMarkup(page, warnings, anchorsOf(problems)),
    ],
    under: () => folded("As a table", page.table(problemsTable(results))),
    below: () => page.environmentSection(created, environments),
  }));
}
