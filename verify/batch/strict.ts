/** What `--strict` holds against a verification that has not failed otherwise. */
import type { Check, ProblemResult, Warning } from "../result_schemas.ts";

function demand(text: string, offenders: string[]): Check {
  return offenders.length > 0
    ? { text, outcome: "failed", detail: `not so for ${offenders.join(", ")}` }
    : { text, outcome: "passed", detail: "so it is" };
}

export function warningsCheck(warnings: Warning[]): Check {
  return demand("nothing has a warning", [...new Set(warnings.map(({ problem }) => problem))]);
}

export function strictChecks(problems: ProblemResult[], warnings: Warning[], isPart: boolean): Check[] {
  return [
    warningsCheck(warnings),
    demand(
      "every scheme has an expectation",
      problems.flatMap(({ name, verdict, uncheckedSchemes }) =>
        verdict === "unchecked" ? [name] : uncheckedSchemes.map((scheme) => `${name} (${scheme})`)
      ),
    ),
    demand(
      "every run and check is complete",
      isPart
        ? ["a single shard; give --strict to the report command"]
        : problems.filter(({ verdict }) => verdict === "incomplete").map(({ name }) => name),
    ),
  ];
}
