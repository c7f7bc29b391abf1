/** What `--strict` holds against a verification that has not failed otherwise. */
import type { Check, ProblemResult, Warning } from "../result_schemas.ts";

export function strictChecks(problems: ProblemResult[], warnings: Warning[], isPart: boolean): Check[] {
  const names = (keep: (problem: ProblemResult) => boolean) => problems.filter(keep).map(({ name }) => name);
  const demands: [text: string, offenders: string[]][] = [
    ["nothing has a warning", [...new Set(warnings.map(({ problem }) => problem))]],
    [
      "every scheme has an expectation",
      problems.flatMap(({ name, verdict, uncheckedSchemes }) =>
        verdict === "unchecked" ? [name] : uncheckedSchemes.map((scheme) => `${name} (${scheme})`)
      ),
    ],
    [
      "every run and check is complete",
      isPart
        ? ["a single shard; give --strict to the report command"]
        : names(({ verdict }) => verdict === "incomplete"),
    ],
  ];
  return demands.map(([text, offenders]) =>
    offenders.length > 0
      ? { text, outcome: "failed", detail: `not so for ${offenders.join(", ")}` }
      : { text, outcome: "passed", detail: "so it is" }
  );
}
