/** The report of a verification. It leads with the verdict and the failures, and then a gallery. */
import type { Check, ProblemResult, VerifyResults } from "../../verify/result_schemas.ts";
import { convergencePlots } from "../figures/convergence_plots.ts";
import { count, listed } from "../formats/labels.ts";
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

function checksNotPassed(page: Page, { checks, uncheckedSchemes }: ProblemResult): Content {
  if (checks.length === 0) return note("Nothing was checked. Add an expect block to the problem.");
  const table = checksTable(checks.filter(({ outcome }) => outcome !== "passed"), uncheckedSchemes);
  return table.rows.length > 0 && page.table({ ...table, caption: "Checks not passed" });
}

/** What went wrong comes before the plots. */
function problemDetails(page: Page, { warnings }: VerifyResults, problem: ProblemResult): Content {
  const { name, source, cases, checks, convergence } = problem;
  const passed = checks.filter(({ outcome }) => outcome === "passed");
  return [
    checksNotPassed(page, problem),
    failedRunsMarkup(failedRunsIn([problem])),
    warningsMarkup(page, warnings.filter((warning) => warning.problem === name)),
    runPictures(page, problem, cases),
    source && note(source),
    passed.length > 0 && folded(`${count(passed.length, "check")} passed`, page.table(checksTable(passed))),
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
      const isWarned = results.warnings.some((warning) => warning.problem === name);
      const words = `${domain.length}-D ${domain.length}D${isWarned ? " with warnings" : ""}`;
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

function titleOf({ solver, problems }: VerifyResults): string {
  const few = problems.length > 0 && problems.length <= 3 && listed(problems.map(({ name }) => name));
  const subject = [solver?.name, few].filter(Boolean).join(" on ");
  return subject ? `Verification of ${subject}` : "Shockbench verification";
}

export function verifyPage(results: VerifyResults): Report {
  const { problems, warnings, created, environments } = results;
  const page = new Page(titleOf(results));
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
