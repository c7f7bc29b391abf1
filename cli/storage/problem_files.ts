/** Finds and reads problem files: by path, in folders, or by their name in the catalogue. */
import { basename, dirname, extname, join, relative } from "node:path";
import { LAWS } from "../../dsl/laws/library.ts";
import { LIMITS } from "../../dsl/limits.ts";
import { isLawFile, isSchemeFile } from "../../dsl/scheme_file.ts";
import { LIBRARY } from "../../dsl/schemes/library.ts";
import { closest } from "../../dsl/suggest.ts";
import { checkFileSize, decodeText } from "../../dsl/syntax/decode.ts";
import { readStart, realPathOf, reasonOf, statOf } from "../../tables/disk.ts";
import { ROOT } from "../installation.ts";
import { CommandError } from "../terminal/exit.ts";
import { wildcardPattern } from "./wildcards.ts";

export interface ProblemFile {
  name: string;
  path: string;
  /** The path in messages and reports. The catalogue's is relative to the installation. */
  shown: string;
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

/** Made on first use: it takes milliseconds, and a command on one of the user's files sorts nothing. */
let natural: Intl.Collator | undefined;

function byName(a: { name: string }, b: { name: string }): number {
  return (natural ??= new Intl.Collator("en", { numeric: true })).compare(a.name, b.name);
}

/** Hidden files, such as editors' locks, are passed over. */
function filesIn(folder: string): ProblemFile[] {
  const entries = [...Deno.readDirSync(folder)].filter(({ name }) => !name.startsWith(".") && name !== "node_modules");
  return entries.sort(byName).flatMap(({ name, isDirectory }) =>
    isDirectory ? filesIn(join(folder, name)) : /\.ivp$/i.test(name) ? [fileAt(join(folder, name))] : []
  );
}

export function catalogue(): ProblemFile[] {
  const rank = ({ name }: ProblemFile) => LEADING.includes(name) ? LEADING.indexOf(name) : LEADING.length;
  return filesIn(CATALOGUE)
    .map((file) => ({ ...file, shown: relative(ROOT, file.path).replaceAll("\\", "/") }))
    .sort((a, b) => rank(a) - rank(b) || byName(a, b));
}

function isCatalogue(folder: string): boolean {
  return statOf(folder) !== undefined && Deno.realPathSync(folder) === Deno.realPathSync(CATALOGUE);
}

export function isCatalogueName(word: string): boolean {
  return catalogue().some(({ name }) => name === word);
}

export function isInCatalogue({ path }: ProblemFile): boolean {
  return isCatalogue(dirname(dirname(realPathOf(path))));
}

/**
 * Scripts name catalogue files without their group's folder: `problems/sod.ivp`, or `problems/*.ivp`, which a shell
 * passes on as it is when nothing matches.
 */
function inAnyGroup(argument: string): ProblemFile[] {
  const folder = dirname(argument);
  if (statOf(argument) || !isCatalogue(folder)) return [];
  const matcher = new RegExp(`^${wildcardPattern(basename(argument))}(\\.ivp)?$`);
  return filesIn(folder).filter(({ name }) => matcher.test(`${name}.ivp`)).sort(byName);
}

/** The file at a path, whose ending may be left out. */
export function usersFile(argument: string): ProblemFile | undefined {
  const path = [argument, `${argument}.ivp`].find((each) => statOf(each)?.isDirectory === false);
  return path ? fileAt(path) : undefined;
}

export function isLibraryScheme(argument: string): boolean {
  return !statOf(argument) && !usersFile(argument) && LIBRARY.has(argument.toLowerCase());
}

/** A file of the user's comes first, and so does a problem of the catalogue. */
export function isLibraryLaw(argument: string): boolean {
  const word = argument.toLowerCase();
  return LAWS.has(word) && !statOf(argument) && !usersFile(argument) && !isCatalogueName(word);
}

/** A file of the user's comes before a catalogue problem of the same name. */
export function findProblem(argument: string): ProblemFile {
  const own = usersFile(argument);
  if (own) return own;
  const found = [...catalogue().filter(({ name }) => name === argument.toLowerCase()), ...inAnyGroup(argument)];
  if (found.length === 1) return found[0];
  if (found.length > 1) throw new CommandError(`${argument} names ${found.length} files; give one problem file`);
  if (statOf(argument)) throw new CommandError(`${argument} is a folder; give one problem file`);
  if (isLibraryScheme(argument)) {
    throw new CommandError(`${argument} is a scheme of the library, not a problem; give it to --with, compare or list`);
  }
  if (isLibraryLaw(argument)) {
    throw new CommandError(`${argument} is a law of the library, not a problem; "list" shows the problems of each law`);
  }
  const guess = closest(fileAt(argument).name, catalogue().map(({ name }) => name));
  throw new CommandError(
    `${argument}: no such file or catalogue problem; ` +
      `${guess ? `did you mean "${guess}"?` : `the "list" command shows the catalogue`}`,
  );
}

function holdsLaw(file: ProblemFile): boolean {
  return isLawFile({ file: file.shown, text: readProblemText(file) });
}

function holdsProblem(file: ProblemFile): boolean {
  return !isSchemeFile({ file: file.shown, text: readProblemText(file) }) && !holdsLaw(file);
}

/**
 * With no arguments, the whole catalogue. Problems that share a file name go by their paths. Of a folder's files, only those
 * count that are `wanted`: users keep their schemes and laws beside their problems.
 */
export function findProblems(args: string[], wanted = holdsProblem): ProblemFile[] {
  if (args.length === 0) return catalogue();
  const all = args.flatMap((argument) => {
    if (!statOf(argument)?.isDirectory) {
      const matches = inAnyGroup(argument);
      return matches.length > 1 ? matches : [findProblem(argument)];
    }
    const found = filesIn(argument), files = found.filter(wanted);
    if (files.length === 0) {
      throw new CommandError(
        `${argument}: this folder holds ${
          found.length > 0 ? `${found.some(holdsLaw) ? "laws" : "schemes"}, but no problem` : "no .ivp files"
        }`,
      );
    }
    return isCatalogue(argument) ? files.sort(byName) : files;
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
