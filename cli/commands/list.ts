import type { Command } from "commander";
import { compileProblem } from "../../dsl/problem.ts";
import { meshText } from "../../reports/formats/labels.ts";
import { toPlainText } from "../../reports/formats/render_table.ts";
import { catalogue, findProblem, readProblemText } from "../storage/problem_files.ts";
import { examples } from "../terminal/options.ts";
import { say } from "../terminal/output.ts";

function list(name?: string): void {
  if (name) return say(readProblemText(findProblem(name)).trimEnd());
  const rows = catalogue().map((file) => {
    const { cells, title } = compileProblem(
      { file: file.shown, text: readProblemText(file), suite: "quick", set: [] },
      "again",
    );
    return [file.name, meshText(cells), title];
  });
  say(toPlainText({ caption: "", columns: ["Name", "Cells", "Title"], rows }));
}

export function addList(program: Command): void {
  program.command("list")
    .description("list the catalogue, or print one of its problems")
    .argument("[NAME]", "the problem to print")
    .addHelpText("after", examples("list", "list sod > mine.ivp"))
    .action(list);
}
