import { namesOf } from "../../core/laws/vocabulary.ts";
import { compileLawFile } from "../../dsl/law_file.ts";
import { BUILT_IN, LAWS } from "../../dsl/laws/library.ts";
import { compileProblem } from "../../dsl/problem.ts";
import { compileSchemeFile } from "../../dsl/scheme_file.ts";
import { LIBRARY } from "../../dsl/schemes/library.ts";
import { unknown } from "../../dsl/suggest.ts";
import { meshText } from "../../reports/formats/labels.ts";
import { toPlainText } from "../../reports/formats/render_table.ts";
import { CATALOGUE_PREFIX } from "../../tables/catalogue_tables.ts";
import {
  catalogue,
  findProblem,
  isInCatalogue,
  isLibraryLaw,
  isLibraryScheme,
  type ProblemFile,
  readProblemText,
} from "../storage/problem_files.ts";
import { findScheme } from "../storage/scheme_files.ts";
import { CommandError, EXIT } from "../terminal/exit.ts";
import { say } from "../terminal/output.ts";

function catalogueTable(): string {
  const rows = catalogue().map((file) => {
    const { cells, title, law } = compileProblem(
      { file: file.shown, text: readProblemText(file), suite: "quick", set: [] },
      "again",
    );
    return [file.name, meshText(cells), law.digest ? law.name : BUILT_IN, title];
  });
  return toPlainText({ caption: "", columns: ["Name", "Cells", "Law", "Title"], rows });
}

function libraryTable(): string {
  const rows = [...LIBRARY].map(([name, text]) => {
    const { title, schemes: [{ settings, designOrder }] } = compileSchemeFile(text);
    return [name, settings.method, String(designOrder), title];
  });
  return toPlainText({ caption: "", columns: ["Name", "Method", "Order", "Title"], rows });
}

function lawsTable(): string {
  const rows = [...LAWS].map(([name, text]) => {
    const { title, law } = compileLawFile(text, { isTrusted: true });
    return [name, namesOf(law.variables).join(", "), title];
  });
  return toPlainText({ caption: "", columns: ["Name", "Variables", "Title"], rows });
}

function lawText(name: string): string {
  const found = LAWS.get(name.toLowerCase());
  if (found) return found.text;
  throw new CommandError(unknown("law", name, [...LAWS.keys()]));
}

/** A copy will not lie beside the catalogue's tables, so it names them in a way that holds in any folder and installation. */
function portableText(file: ProblemFile): string {
  const text = readProblemText(file);
  return isInCatalogue(file) ? text.replace(/\breference\s*=\s*"/g, `$&${CATALOGUE_PREFIX}`) : text;
}

function textCalled(name: string, isScheme?: boolean): string {
  if (isScheme || isLibraryScheme(name)) return findScheme(name).text;
  if (isLibraryLaw(name)) return lawText(name);
  // In "list NAME > NAME.ivp", the shell has just made an empty file of that name.
  const shipped = catalogue().find((file) => file.name === name);
  return portableText(findProblem(name)) || (shipped && portableText(shipped)) ||
    (LIBRARY.get(name) ?? LAWS.get(name))?.text || "";
}

export function list(
  name: string | undefined,
  { schemes, equations }: { schemes?: boolean; equations?: boolean },
): number {
  if (equations) say(name ? lawText(name).trimEnd() : lawsTable());
  else say(name ? textCalled(name, schemes).trimEnd() : schemes ? libraryTable() : catalogueTable());
  return EXIT.done;
}
