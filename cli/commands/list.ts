import { compileProblem } from "../../dsl/problem.ts";
import { meshText } from "../../reports/formats/labels.ts";
import { toPlainText } from "../../reports/formats/render_table.ts";
import { catalogue, findProblem, readProblemText } from "../storage/problem_files.ts";
import { EXIT } from "../terminal/exit.ts";
import { say } from "../terminal/output.ts";

function catalogueTable(): string {
  const rows = catalogue().map((file) => {
    const { cells, title } = compileProblem(
      { file: file.shown, text: readProblemText(file), suite: "quick", set: [] },
      "again",
    );
    return [file.name, meshText(cells), title];
  });
  return toPlainText({ caption: "", columns: ["Name", "Cells", "Title"], rows });
}

export function list(name?: string): number {
  say(name ? readProblemText(findProblem(name)).trimEnd() : catalogueTable());
  return EXIT.done;
}
