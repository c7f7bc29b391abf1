import { resolve } from "node:path";
import type { Problem, ProblemText } from "../../dsl/problem.ts";
import { overridesLet } from "../../dsl/scheme_file.ts";
import { LIBRARY, type SchemeText } from "../../dsl/schemes/library.ts";
import type { FileWarning } from "../../dsl/warnings/gather.ts";
import { statOf } from "../../tables/disk.ts";
import { referencesBeside } from "../../tables/files.ts";
import { fitted } from "../../verify/batch/results_size.ts";
import type { Contestant } from "../../verify/comparison/compare_schemas.ts";
import { concludeComparison, unrankedEntry } from "../../verify/comparison/conclude.ts";
import { caseOf, compileEntry, planProblem } from "../../verify/comparison/plan.ts";
import { type Standard, STANDARD_SET } from "../../verify/comparison/standard_set.ts";
import type { Warning } from "../../verify/result_schemas.ts";
import { dispersionOf } from "../../verify/stability/dispersion.ts";
import { runBatch } from "../batch/run_batch.ts";
import { outputFolder } from "../batch/sharding.ts";
import { newHeader } from "../provenance.ts";
import { loadEach } from "../storage/load_problem.ts";
import { COMPARE_FILES } from "../storage/output_folder.ts";
import { catalogue, findProblems, type ProblemFile, readProblemText } from "../storage/problem_files.ts";
import { publishComparison } from "../storage/publish.ts";
import { findScheme } from "../storage/scheme_files.ts";
import { CommandError } from "../terminal/exit.ts";
import type { BatchOptions } from "../terminal/options.ts";
import { showFileWarnings } from "../terminal/warnings.ts";

interface Loaded {
  name: string;
  input: ProblemText;
  standard?: Standard;
  /** The problem with each scheme in turn. */
  compiled: Problem[];
}

/** A comma that is part of a file's name separates nothing. */
function splitList(list: string): string[] {
  const names = statOf(list) ? [list] : list.split(",").map((name) => name.trim());
  if (names.includes("")) throw new CommandError(`--on "${list}" has an empty name; expected PROBLEM,PROBLEM,…`);
  return names;
}

/** A problem of the standard set runs the same way when `--on` names it, so that its figures are the same. */
function chooseProblems(on?: string[]): { file: ProblemFile; standard?: Standard }[] {
  const files = catalogue();
  const set = STANDARD_SET.map((standard) => ({ standard, file: files.find(({ name }) => name === standard.name)! }));
  if (!on) return set;
  return findProblems(on.flatMap(splitList)).map((file) => ({
    file,
    standard: set.find((each) => each.file.path === resolve(file.path))?.standard,
  }));
}

function findSchemes(args: string[]): SchemeText[] {
  const sources = args.map(findScheme);
  for (const [k, { file, text, scheme }] of sources.entries()) {
    const first = sources.findIndex((other) =>
      resolve(other.file) === resolve(file) && other.text === text && other.scheme === scheme
    );
    if (first === k) continue;
    throw new CommandError(
      args[first] === args[k] ? `${args[k]} is given twice` : `${args[first]} and ${args[k]} are the same scheme`,
    );
  }
  return sources;
}

/** A constant that only some of the schemes have is set in those. */
function overridesFor(source: SchemeText, sources: SchemeText[], set: string[]): string[] {
  return set.filter((override) =>
    overridesLet(override, source) || !sources.some((other) => overridesLet(override, other))
  );
}

/** Schemes that share a name, with each other or with one of the library's, go by their files. */
function contestantsOf(compiled: Problem[]): Contestant[] {
  const names = compiled.map(({ schemes }) => schemes[0].name);
  return compiled.map(({ input, schemes: [{ name, settings, designOrder }] }) => {
    const { file, text } = input.with!;
    const isClear = names.indexOf(name) === names.lastIndexOf(name) && (LIBRARY.get(name)?.text ?? text) === text;
    return { name: isClear ? name : `${name} (${file})`, file, text, settings, designOrder, dispersion: [] };
  });
}

/** The warnings of a problem's text with each scheme. One that does not come with all of them is a scheme's own. */
function warnOfTexts({ name, compiled }: Loaded, meshes: number[][], schemes: Contestant[]): Warning[] {
  const found = compiled.map((problem) => problem.warnings({ command: "verify", schemes: problem.schemes, meshes }));
  const isShared = ({ scheme, place, cause }: FileWarning) =>
    !scheme && found.every((list) => list.some((other) => other.place === place && other.cause === cause));
  return showFileWarnings(
    name,
    found.flatMap((list, s) => list.map((each) => isShared(each) ? each : { ...each, scheme: schemes[s].name })),
  );
}

export function compare(args: string[], options: BatchOptions & { on?: string[] }): Promise<number> {
  const { on, suite, set = [], maxSteps } = options;
  const sources = findSchemes(args);
  const guests = sources.map((source) => ({ with: source, set: overridesFor(source, sources, set) }));
  const loaded = loadEach(chooseProblems(on), ({ file, standard }): Loaded => {
    const input = { file: file.shown, text: readProblemText(file), suite, set };
    const compiled = loadEach(
      guests,
      (guest) => compileEntry({ ...input, ...guest }, standard, referencesBeside(file.path)),
    );
    return { name: file.name, input, standard, compiled };
  });
  const schemes = contestantsOf(loaded[0].compiled);
  const problems = loaded.map(({ name, input, compiled, standard }) => planProblem(name, input, compiled[0], standard));
  const header = newHeader();
  const { CPU, Cores, Deno: version } = header.environments[0];
  const all = fitted(loaded.flatMap(({ name, compiled }, p) =>
    compiled.map((problem, s) => ({
      ...caseOf(problems[p], problem, `${CPU}, ${Cores} cores, Deno ${version}`),
      label: `${name}, ${schemes[s].name}`,
      maxSteps,
      planned: problems[p],
      contestant: schemes[s].name,
    }))
  ));
  const warnings = loaded.flatMap((each, p) => warnOfTexts(each, problems[p].meshes, schemes));

  return runBatch({
    command: ["compare", ...(on ?? []).map((list) => `--on=${list}`)],
    args,
    out: outputFolder(options, "out/compare"),
    files: COMPARE_FILES,
    cases: all,
    header,
    async once() {
      for (const [s, problem] of loaded[0].compiled.entries()) {
        schemes[s].dispersion = await dispersionOf(problem.schemes[0].scheme);
      }
    },
    publish(destination, ran, ofShard) {
      for (const [{ planned, contestant }, result] of ran) planned.entries.push(unrankedEntry(contestant, result));
      return publishComparison(destination, concludeComparison({ schemes, problems, warnings }, ofShard));
    },
  }, options);
}
