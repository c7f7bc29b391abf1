import { count, meshText } from "../../reports/formats/labels.ts";
import { loadEach, loadProblem, type ProblemOptions } from "../storage/load_problem.ts";
import { findProblems } from "../storage/problem_files.ts";
import { EXIT } from "../terminal/exit.ts";
import { say } from "../terminal/output.ts";
import { warnOfText } from "../terminal/warnings.ts";

export function validate(args: string[], options: ProblemOptions): number {
  loadEach(findProblems(args), (file) => {
    const check = (suite: ProblemOptions["suite"]) => {
      const problem = loadProblem(file, { ...options, suite });
      const meshes = new Map([problem.cells, ...problem.meshes].map((cells) => [String(cells), cells]));
      warnOfText(file.name, problem, { command: "validate", schemes: problem.schemes, meshes: [...meshes.values()] });
      return problem;
    };
    const { cells, schemes, expectations, suites } = check(options.suite);
    suites.filter((other) => other !== options.suite).forEach(check);
    say(
      `${file.shown}: valid; ${meshText(cells)} cells, ${count(schemes.length, "scheme")}, ` +
        `${count(expectations.length, "expectation")}`,
    );
  });
  return EXIT.done;
}
