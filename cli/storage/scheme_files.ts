/** Finds and reads the files that state schemes: by path, or by their name in the library. */
import { schemeNamesIn } from "../../dsl/scheme_file.ts";
import { FIRST_SCHEMES, LIBRARY, type SchemeText } from "../../dsl/schemes/library.ts";
import { closest, unknown } from "../../dsl/suggest.ts";
import { statOf } from "../../tables/disk.ts";
import { CommandError } from "../terminal/exit.ts";
import { remark } from "../terminal/output.ts";
import { isCatalogueName, type ProblemFile, readProblemText, usersFile } from "./problem_files.ts";

/** The user's file that `FILE` or `FILE:NAME` stands for. One of `FIRST_SCHEMES` never does, so that no file can pose as that rival. */
export function schemeFileOf(argument: string): (ProblemFile & { scheme?: string }) | undefined {
  if (FIRST_SCHEMES.includes(argument.toLowerCase())) return undefined;
  const [, path, scheme] = /^(.+):([^:/\\]+)$/.exec(argument) ?? [];
  const [whole, part] = [usersFile(argument), path === undefined ? undefined : usersFile(path)];
  return whole ?? (part && { ...part, scheme });
}

function notFound(argument: string): CommandError {
  if (statOf(argument)) return new CommandError(`${argument} is a folder; give one scheme file`);
  if (isCatalogueName(argument)) {
    return new CommandError(`${argument} is a problem, not a scheme; compare takes problems as --on A,B`);
  }
  const guess = closest(argument, [...LIBRARY.keys()]);
  return new CommandError(
    `${argument}: no such file or library scheme; ${
      guess ? `did you mean "${guess}"?` : `"list --schemes" shows the library`
    }`,
  );
}

export function findScheme(argument: string): SchemeText {
  const file = schemeFileOf(argument);
  if (!file) {
    const [ofLibrary, namesake] = [LIBRARY.get(argument.toLowerCase()), usersFile(argument)];
    if (!ofLibrary) throw notFound(argument);
    if (namesake) remark(`${argument} is the library's scheme; for your own file, write ./${namesake.path}`);
    return ofLibrary;
  }
  const { shown, scheme } = file, text = readProblemText(file);
  if (LIBRARY.has(argument.toLowerCase())) remark(`${argument} is your file ${shown}, and not the library's scheme`);
  const names = schemeNamesIn({ file: shown, text });
  if (scheme !== undefined && !names.includes(scheme)) {
    throw new CommandError(`${shown}: ${unknown("scheme", scheme, names)}`);
  }
  if (scheme === undefined && names.length > 1) {
    remark(`${shown} has ${names.length} schemes, and the first is taken; for another, write ${shown}:${names[1]}`);
  }
  return { file: shown, text, scheme };
}
