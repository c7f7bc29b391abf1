/** The problems of a comparison, each compiled with every scheme: the standard set, those of `--on`, or random tubes. */
import { resolve } from "node:path";
import { ProblemError } from "../../dsl/diagnostics.ts";
import { randomTube } from "../../dsl/euler/random_tubes.ts";
import { BUILT_IN } from "../../dsl/laws/library.ts";
import { compileProblem, type Problem, type ProblemText } from "../../dsl/problem.ts";
import { statOf } from "../../tables/disk.ts";
import { referencesBeside } from "../../tables/files.ts";
import { lawsBeside } from "../../tables/law_files.ts";
import { compileEntry } from "../../verify/comparison/plan.ts";
import { type Standard, STANDARD_SET, STANDARD_SETS_OF_LAWS } from "../../verify/comparison/standard_set.ts";
import { loadEach } from "../storage/load_problem.ts";
import { catalogue, findProblems, readProblemText } from "../storage/problem_files.ts";
import { CommandError } from "../terminal/exit.ts";
import { type CompareOptions, DEFAULT_SEED } from "./compare_usage.ts";

/** A scheme, with the overrides that reach it. */
type Guest = Pick<ProblemText, "with" | "set">;

interface Chosen {
  name: string;
  input: ProblemText;
  /** Where a reference file is looked for. */
  path?: string;
  standard?: Standard;
}

export interface Loaded extends Chosen {
  /** The problem with each scheme in turn. */
  compiled: Problem[];
  /** Why the measure of `--by` cannot be taken on it. */
  misfit?: ProblemError;
}

/** A comma that is part of a file's name separates nothing. */
function splitList(list: string): string[] {
  const names = statOf(list) ? [list] : list.split(",").map((name) => name.trim());
  if (names.includes("")) throw new CommandError(`--on "${list}" has an empty name; expected PROBLEM,PROBLEM,…`);
  return names;
}

/** A problem of the standard set runs the same way when `--on` names it, so that its figures are the same. */
function fromFiles({ on, equations = BUILT_IN, suite, set = [] }: CompareOptions): Chosen[] {
  const shipped = catalogue(), fileOf = (standard: Standard) => shipped.find(({ name }) => name === standard.name)!;
  const sets: Record<string, Standard[]> = { [BUILT_IN]: STANDARD_SET, ...STANDARD_SETS_OF_LAWS };
  return loadEach(on ? findProblems(on.flatMap(splitList)) : sets[equations].map(fileOf), (file) => ({
    name: file.name,
    input: { file: file.shown, text: readProblemText(file), suite, set },
    path: file.path,
    standard: Object.values(sets).flat().find((each) => fileOf(each).path === resolve(file.path)),
  }));
}

function randomTubes({ random, seed = DEFAULT_SEED, by, suite, set = [] }: CompareOptions, guest: Guest): Chosen[] {
  const inputOf = (name: string, text: string) => ({ file: `${name}.ivp`, text, suite, set });
  const setting = compileProblem({ ...inputOf("tube-1", randomTube(seed, 1)), ...guest, by }, "again");
  return Array.from({ length: random! }, (_, k) => {
    const name = `tube-${k + 1}`;
    return { name, input: inputOf(name, randomTube(seed, k + 1, setting)) };
  });
}

/** A measure need not fit every problem, as an error fits none without a truth. One that fits none is a mistake. */
export function loadProblems(guests: Guest[], options: CompareOptions): Loaded[] {
  const loaded = loadEach(options.random ? randomTubes(options, guests[0]) : fromFiles(options), (chosen): Loaded => {
    const { input, path, standard } = chosen;
    const readers = path === undefined ? {} : { readReference: referencesBeside(path), readLaw: lawsBeside(path) };
    const compileBy = (by?: string) =>
      loadEach(guests, (guest) => compileEntry({ ...input, ...guest, by }, standard, readers));
    try {
      return { ...chosen, compiled: compileBy(options.by) };
    } catch (error) {
      if (options.by === undefined || !(error instanceof ProblemError)) throw error;
      return { ...chosen, compiled: compileBy(), misfit: error };
    }
  });
  if (loaded.every(({ misfit }) => misfit)) {
    throw (loaded.find(({ compiled }) => compiled[0].truth) ?? loaded[0]).misfit;
  }
  return loaded;
}
