import { holdsAverages } from "../../core/config.ts";
import { namesOf } from "../../core/laws/vocabulary.ts";
import { distinctMeshes } from "../../core/mesh/grid.ts";
import { tableauOf } from "../../core/schemes/integrators.ts";
import { factsOf } from "../../core/schemes/tableau_analysis.ts";
import type { NamedScheme } from "../../dsl/blocks/schemes.ts";
import { compileLawFile } from "../../dsl/law_file.ts";
import { LAWS, type LawText } from "../../dsl/laws/library.ts";
import { compileSchemeFile, isLawFile, isSchemeFile } from "../../dsl/scheme_file.ts";
import type { SchemeText } from "../../dsl/schemes/library.ts";
import { count, meshText, settingsText } from "../../reports/formats/labels.ts";
import { lawsBeside } from "../../tables/law_files.ts";
import { loadEach, loadProblem, type ProblemOptions } from "../storage/load_problem.ts";
import {
  findProblems,
  isLibraryLaw,
  isLibraryScheme,
  type ProblemFile,
  readProblemText,
} from "../storage/problem_files.ts";
import { findScheme } from "../storage/scheme_files.ts";
import { EXIT } from "../terminal/exit.ts";
import { say } from "../terminal/output.ts";
import { showFileWarnings, warnOfText } from "../terminal/warnings.ts";

function integratorText({ scheme }: NamedScheme): string {
  const { stages, order, imaginaryLimit, realLimit, sspCoefficient } = factsOf(tableauOf(scheme));
  const shown = (value: number) => Number(value.toFixed(4));
  return `in time: order ${order}, ${count(stages, "stage")}; stable to ${
    shown(imaginaryLimit)
  } on the imaginary axis and ` +
    `${shown(realLimit)} on the real; ${sspCoefficient > 0 ? `SSP coefficient ${shown(sspCoefficient)}` : "not SSP"}`;
}

function validateLaw(input: LawText, { set }: ProblemOptions): void {
  const { title, law, warnings } = compileLawFile(input, { set, readLaw: lawsBeside(input.file) });
  showFileWarnings(title, warnings);
  say(`${input.file}: valid on made-up states; the law ${law.name}, of ${namesOf(law.variables).join(", ")}`);
}

function validateSchemes(input: SchemeText, { set }: ProblemOptions): void {
  const { title, schemes, warnings } = compileSchemeFile(input, set, lawsBeside(input.file));
  showFileWarnings(title, warnings);
  say(`${input.file}: valid; ${count(schemes.length, "scheme")}`);
  for (const named of schemes) {
    const { name, scheme, settings, designOrder } = named,
      where = holdsAverages(scheme) && designOrder > 2 ? " in 1-D" : "";
    say(`  ${name}: ${settingsText(settings)}; order ${designOrder} on smooth flow${where}`);
    say(`    ${integratorText(named)}`);
  }
}

function validateFile(file: ProblemFile, options: ProblemOptions): void {
  const input = { file: file.shown, text: readProblemText(file) };
  if (isSchemeFile(input)) return validateSchemes(input, options);
  if (isLawFile(input)) return validateLaw(input, options);
  const check = (suite: ProblemOptions["suite"]) => {
    const problem = loadProblem(file, { ...options, suite }, input.text);
    const meshes = distinctMeshes([problem.cells, ...problem.meshes]);
    warnOfText(file.name, problem, { command: "validate", schemes: problem.schemes, meshes });
    return problem;
  };
  const { cells, schemes, expectations, suites } = check(options.suite);
  suites.filter((other) => other !== options.suite).forEach(check);
  say(
    `${file.shown}: valid; ${meshText(cells)} cells, ${count(schemes.length, "scheme")}, ` +
      `${count(expectations.length, "expectation")}`,
  );
  for (const named of schemes.filter(({ scheme }) => scheme.integrator !== "ssp3")) {
    say(`  ${named.name}, ${integratorText(named)}`);
  }
}

export function validate(args: string[], options: ProblemOptions): number {
  const paths = args.filter((argument) => !isLibraryScheme(argument) && !isLibraryLaw(argument));
  loadEach(paths.length > 0 ? findProblems(paths, () => true) : [], (file) => validateFile(file, options));
  loadEach(args.filter(isLibraryScheme), (name) => validateSchemes(findScheme(name), options));
  loadEach(args.filter(isLibraryLaw), (name) => validateLaw(LAWS.get(name.toLowerCase())!, options));
  return EXIT.done;
}
