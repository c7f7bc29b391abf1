/** Finds and reads problem files: by path, in folders, or by their name in the catalogue. */
import { basename, extname, join } from "node:path";
import { decodeText } from "../dsl/decode.ts";
import { formatDiagnostic, ProblemError } from "../dsl/diagnostics.ts";
import { LIMITS } from "../dsl/limits.ts";
import type { Suite } from "../dsl/outline.ts";
import { checkFileSize, compileProblem, type Problem, type Purpose } from "../dsl/problem.ts";
import type { NamedScheme } from "../dsl/schemes.ts";
import { closest, unknown } from "../dsl/suggest.ts";
import { CommandError, reasonOf } from "./exit.ts";
import { readStart, statOf } from "./files.ts";
import { ROOT } from "./installation.ts";

export interface ProblemFile {
  name: string;
  path: string;
  /** The path in messages and reports. The catalogue's is relative to the installation. */
  shown: string;
}

export interface ProblemOptions {
  suite?: Suite;
  set?: string[];
  purpose?: Purpose;
}

const CATALOGUE = join(ROOT, "problems");
/** The paper's problems lead the catalogue, in its order. */
const LEADING = [
  "sod",
  "lax",
  "simple-wave",
  "vortex",
  "titarev-toro",
  "blast",
  "configuration-3",
  "configuration-6",
  "implosion",
  "rayleigh-taylor",
];

function fileAt(path: string): ProblemFile {
  return { name: basename(path, extname(path)), path, shown: path };
}

/** Hidden files, such as editors' locks, are passed over. */
function filesIn(folder: string): ProblemFile[] {
  const entries = [...Deno.readDirSync(folder)].filter(({ name }) => !name.startsWith(".") && name !== "node_modules");
  return entries.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true })).flatMap((
    { name, isDirectory },
  ) => isDirectory ? filesIn(join(folder, name)) : /\.ivp$/i.test(name) ? [fileAt(join(folder, name))] : []);
}

export function catalogue(): ProblemFile[] {
  const rank = ({ name }: ProblemFile) => LEADING.includes(name) ? LEADING.indexOf(name) : LEADING.length;
  return filesIn(CATALOGUE).map((file) => ({ ...file, shown: `problems/${file.name}.ivp` })).sort((a, b) =>
    rank(a) - rank(b)
  );
}

/** A file of the user's comes before a catalogue problem of the same name. */
export function findProblem(argument: string): ProblemFile {
  const path = [argument, `${argument}.ivp`].find((each) => statOf(each)?.isDirectory === false);
  const found = path ? fileAt(path) : catalogue().find(({ name }) => name === argument.toLowerCase());
  if (found) return found;
  if (statOf(argument)) throw new CommandError(`${argument} is a folder; give one problem file`);
  const guess = closest(fileAt(argument).name, catalogue().map(({ name }) => name));
  throw new CommandError(
    `${argument}: no such file or catalogue problem; ` +
      `${guess ? `did you mean "${guess}"?` : `the "list" command shows the catalogue`}`,
  );
}

/** With no arguments, the whole catalogue. Problems that share a file name go by their paths. */
export function findProblems(args: string[]): ProblemFile[] {
  if (args.length === 0) return catalogue();
  const all = args.flatMap((argument) => {
    if (!statOf(argument)?.isDirectory) return [findProblem(argument)];
    const files = filesIn(argument);
    if (files.length === 0) throw new CommandError(`${argument}: this folder holds no .ivp files`);
    return files;
  });
  const files = [...new Map(all.map((file) => [file.path, file])).values()];
  const longName = ({ path, shown, name }: ProblemFile) => path === shown ? path : `${name} (catalogue)`;
  return files.map((file) =>
    files.some((other) => other !== file && other.name === file.name) ? { ...file, name: longName(file) } : file
  );
}

/** Reads no more than the limit, so that a huge file or an endless device is refused at once. */
export function readProblemText({ path, shown }: ProblemFile): string {
  let bytes: Uint8Array;
  try {
    bytes = readStart(path, LIMITS.fileBytes + 1);
  } catch (error) {
    throw new CommandError(`cannot read ${shown}: ${reasonOf(error)}`);
  }
  checkFileSize({ name: shown, text: "" }, bytes.length);
  return decodeText(bytes);
}

const warned = new Set<string>();

export function loadProblem(
  file: ProblemFile,
  { suite = "quick", set = [], purpose }: ProblemOptions,
  text = readProblemText(file),
): Problem {
  const problem = compileProblem({ file: file.shown, text, suite, set }, purpose);
  // As shipped, the catalogue is unstable only on purpose.
  const asShipped = file.path !== file.shown && set.length === 0;
  for (const warning of asShipped ? [] : problem.warnings.map(formatDiagnostic)) {
    if (!warned.has(warning)) console.error(warning);
    warned.add(warning);
  }
  return problem;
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
