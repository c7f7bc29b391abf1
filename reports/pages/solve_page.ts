/** The page of a single run. */
import type { CaseResult, Description, Header, Warning } from "../../verify/result_schemas.ts";
import { count, timeText } from "../formats/labels.ts";
import { runDetails, runPictures } from "../sections/problem_section.ts";
import { warningsMarkup } from "../sections/warnings.ts";
import { banner, note, Page, type Report } from "./page.ts";

export function solvePage(
  problem: Description,
  result: CaseResult,
  warnings: Warning[],
  { created, environments }: Header,
): Report {
  const page = new Page(problem.title);
  const [{ status, breakdown, time, steps }] = result.runs;
  const reached = `t = ${timeText(time)} after ${count(steps, "step")}.`;
  return page.render([
    breakdown
      ? banner("failed", "Failed.", `The run ${breakdown} The plots show the last good state.`)
      : status === "finished"
      ? banner(
        warnings.length > 0 ? "warning" : "quiet",
        warnings.length > 0 ? "Solved with warnings," : "Solved",
        `to ${reached} The verify command checks expectations.`,
      )
      : banner("warning", "Stopped early,", `at ${reached}`),
    warningsMarkup(page, warnings),
    runPictures(page, problem, [result]),
    problem.source && note(problem.source),
    runDetails(page, problem, [result]),
    page.environmentSection(created, environments),
  ]);
}
