/** Compiles problem files for a command. */
import type { NamedScheme } from "../../dsl/blocks/schemes.ts";
import { formatDiagnostic, ProblemError } from "../../dsl/diagnostics.ts";
import { lawIn } from "../../dsl/law_file.ts";
import { compileProblem, type Problem, type Purpose } from "../../dsl/problem.ts";
import type { SchemeText } from "../../dsl/schemes/library.ts";
import { unknown } from "../../dsl/suggest.ts";
import type { Suite } from "../../dsl/suites.ts";
import { referencesBeside } from "../../tables/files.ts";
import { lawsBeside } from "../../tables/law_files.ts";
import { CommandError } from "../terminal/exit.ts";
import { type ProblemFile, readProblemText } from "./problem_files.ts";
import { findScheme } from "./scheme_files.ts";

export interface ProblemOptions {
  suite?: Suite;
  set?: string[];
  purpose?: Purpose;
  with?: SchemeText;
}

/** A command's options, with the text that `--with` names in place of its name. */
export function withSchemeText<Options extends { with?: string }>(
  options: Options,
): Omit<Options, "with"> & Pick<ProblemOptions, "with"> {
  return { ...options, with: options.with === undefined ? undefined : findScheme(options.with) };
}

export function loadProblem(
  file: ProblemFile,
  { suite = "quick", set = [], purpose, with: guest }: ProblemOptions,
  text = readProblemText(file),
): Problem {
  return compileProblem({ file: file.shown, text, suite, set, with: guest }, purpose, {
    readReference: referencesBeside(file.path),
    readLaw: lawsBeside(file.path),
  });
}

export function lawOfFile(file: ProblemFile, set?: string[]): ReturnType<typeof lawIn> {
  return lawIn({ file: file.shown, text: readProblemText(file) }, lawsBeside(file.path), set);
}

/** Goes on past a bad one, so that all errors are reported together, each once. */
export function loadEach<Item, Loaded>(items: Item[], load: (item: Item) => Loaded): Loaded[] {
  const errors: ProblemError[] = [];
  const loaded = items.flatMap((item) => {
    try {
      return [load(item)];
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      errors.push(error);
      return [];
    }
  });
  if (errors.length === 0) return loaded;
  throw new ProblemError([
    ...new Map(errors.flatMap(({ diagnostics }) => diagnostics).map((each) => [formatDiagnostic(each), each])).values(),
  ]);
}

/** The named scheme, or the first. */
export function chooseScheme({ schemes, input }: Problem, name = schemes[0].name): NamedScheme {
  const scheme = schemes.find((each) => each.name === name);
  if (scheme) return scheme;
  throw new CommandError(`${input.file}: ${unknown("scheme", name, schemes.map((each) => each.name))}`);
}
