import type { Command } from "commander";
import { count, meshText } from "../../reports/formats/labels.ts";
import { loadEach, loadProblem, type ProblemOptions } from "../storage/load_problem.ts";
import { findProblems } from "../storage/problem_files.ts";
import { examples, OPTIONS } from "../terminal/options.ts";
import { say } from "../terminal/output.ts";

function validate(args: string[], options: ProblemOptions): void {
  loadEach(findProblems(args), (file) => {
    const { cells, schemes, expectations, suites } = loadProblem(file, options);
    for (const suite of suites.filter((other) => other !== options.suite)) loadProblem(file, { ...options, suite });
    say(
      `${file.shown}: valid; ${meshText(cells)} cells, ${count(schemes.length, "scheme")}, ` +
        `${count(expectations.length, "expectation")}`,
    );
  });
}

export function addValidate(program: Command): void {
  program.command("validate")
    .description("check problem files without running them")
    .argument("<FILE...>", "problem files, folders of them, or names from the catalogue")
    .addOption(OPTIONS.set())
    .addOption(OPTIONS.suite())
    .addHelpText("after", examples("validate mine.ivp", "validate my-problems/ --set cells=400"))
    .action(validate);
}
