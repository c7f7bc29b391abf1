import { compileProblem } from "../../dsl/problem.ts";
import { compileSchemeFile } from "../../dsl/scheme_file.ts";
import { LIBRARY } from "../../dsl/schemes/library.ts";
import { meshText } from "../../reports/formats/labels.ts";
import { toPlainText } from "../../reports/formats/render_table.ts";
import { CATALOGUE_PREFIX } from "../../tables/catalogue_tables.ts";
import {
  catalogue,
  findProblem,
  isInCatalogue,
  isLibraryScheme,
  type ProblemFile,
  readProblemText,
} from "../storage/problem_files.ts";
import { findScheme } from "../storage/scheme_files.ts";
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

function libraryTable(): string {
  const rows = [...LIBRARY].map(([name, text]) => {
    const { title, schemes: [{ settings, designOrder }] } = compileSchemeFile(text);
    return [name, settings.method, String(designOrder), title];
  });
  return toPlainText({ caption: "", columns: ["Name", "Method", "Order", "Title"], rows });
}

/** A copy will not lie beside the catalogue's tables, so it names them in a way that holds in any folder and installation. */
function portableText(file: ProblemFile): string {
  const text = readProblemText(file);
  return isInCatalogue(file) ? text.replace(/\breference\s*=\s*"/g, `$&${CATALOGUE_PREFIX}`) : text;
}

function textCalled(name: string, isScheme?: boolean): string {
  if (isScheme || isLibraryScheme(name)) return findScheme(name).text;
  // In "list NAME > NAME.ivp", the shell has just made an empty file of that name.
  const shipped = catalogue().find((file) => file.name === name);
  return portableText(findProblem(name)) || (shipped && portableText(shipped)) || LIBRARY.get(name)?.text || "";
}

export function list(name: string | undefined, { schemes }: { schemes?: boolean }): number {
  say(name ? textCalled(name, schemes).trimEnd() : schemes ? libraryTable() : catalogueTable());
  return EXIT.done;
}
