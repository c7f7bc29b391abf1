import { count, meshText } from "../../reports/formats/labels.ts";
import { loadEach, loadProblem, type ProblemOptions } from "../storage/load_problem.ts";
import { findProblems } from "../storage/problem_files.ts";
import { EXIT } from "../terminal/exit.ts";
import { say } from "../terminal/output.ts";

export function validate(args: string[], options: ProblemOptions): number {
  loadEach(findProblems(args), (file) => {
    const { cells, schemes, expectations, suites } = loadProblem(file, options);
    for (const suite of suites.filter((other) => other !== options.suite)) loadProblem(file, { ...options, suite });
    say(
      `${file.shown}: valid; ${meshText(cells)} cells, ${count(schemes.length, "scheme")}, ` +
        `${count(expectations.length, "expectation")}`,
    );
  });
  return EXIT.done;
}
