/** The folder that a command writes to, and the names of the files in it. */
import { extname, join } from "node:path";
import { VTK_MARK } from "../../reports/formats/vti.ts";
import { GENERATOR } from "../../reports/pages/page.ts";
import { TUBE_MARK } from "../../reports/sections/random_league.ts";
import { readStart, reasonOf, statOf } from "../../tables/disk.ts";
import { CommandError } from "../terminal/exit.ts";
import { removeOwn, TEMPORARY, temporaryIn } from "./files.ts";
import { holdFolder } from "./folder_lock.ts";

export const RESULTS_FILE = "results.json";
export const PAGE_FILE = "index.html";
export const REPORT_FILES = [RESULTS_FILE, PAGE_FILE];
export const SWEEP_FILES = [...REPORT_FILES, "sweep.csv"];
export const COMPARE_FILES = [...REPORT_FILES, "compare.csv"];
export const VERIFY_FILES = [...REPORT_FILES, "junit.xml", "summary.md"];
export const CHANGES_FILES = [PAGE_FILE, "summary.md", "changes.csv"];
/** All that may stand beside a `results.json`, and would be taken for its reports. */
export const RESULT_FAMILY = [...new Set([...VERIFY_FILES, ...SWEEP_FILES, ...COMPARE_FILES, ...CHANGES_FILES])];
export const FIGURES_FOLDER = "figures";
/** In that folder: the files there that are this tool's. */
export const FIGURE_LIST = "written.json";
/** What an open page asks for under `solve --watch`. */
export const NEWS_FILE = "watch.js";

/** No write takes this long, so an older temporary file was left by a process that was killed. */
const ABANDONED_AFTER_MS = 3_600_000;

/** What the start of this tool's own files holds, by their name or its ending. */
const SIGNATURES: Record<string, string> = {
  ".html": GENERATOR,
  ".json": '"formatVersion"',
  ".md": "# Shockbench",
  ".xml": '<testsuites name="shockbench"',
  "sweep.csv": ",Outcome,",
  "compare.csv": ",Outcome,",
  "changes.csv": ",A,B,Change\n",
  [NEWS_FILE]: "shockbenchNews(",
  "history.csv": ",steps\n",
  ".csv": ",region\n",
  ".npy": "('region', '|u1')",
  ".vti": VTK_MARK,
  ".pvd": VTK_MARK,
  ".ivp": TUBE_MARK,
  ".bin": "shockbench checkpoint",
};

/** An empty file is nobody's work. */
export function isOwnFile(path: string, name: string): boolean {
  if (!statOf(path)?.isFile) return false;
  const start = new TextDecoder().decode(readStart(path, 4096));
  return start === "" || start.includes(SIGNATURES[name] ?? SIGNATURES[extname(name)]);
}

function inFolder(folder: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    if (error instanceof CommandError) throw error;
    throw new CommandError(`cannot write to the folder ${folder}: ${reasonOf(error)}. Choose another with --out.`);
  }
}

/** Makes sure that a folder exists and can be written to. It takes no lock, as for a folder within the command's own. */
export function makeFolder(folder: string): void {
  inFolder(folder, () => {
    Deno.mkdirSync(folder, { recursive: true });
    const probe = temporaryIn(folder);
    try {
      Deno.writeTextFileSync(probe, "probe");
    } finally {
      if (statOf(probe)) removeOwn(probe);
    }
    for (const { name } of Deno.readDirSync(folder)) {
      const modified = TEMPORARY.test(name) ? statOf(join(folder, name))?.mtime?.getTime() : undefined;
      if (modified && Date.now() - modified > ABANDONED_AFTER_MS) removeOwn(join(folder, name));
    }
  });
}

export function refuseToReplace(folder: string, names: string[]): void {
  for (const name of names) {
    const path = join(folder, name);
    if (!statOf(path) || isOwnFile(path, name)) continue;
    throw new CommandError(
      `${path} was not written by Shockbench, and would be replaced. Move it, or choose another folder with --out.`,
    );
  }
}

/**
 * Takes a folder for this command, and makes sure, before any work is done, that `names` can be written there and would
 * replace only our own files.
 */
export function prepareFolder(folder: string, names: string[] = []): void {
  inFolder(folder, () => {
    Deno.mkdirSync(folder, { recursive: true });
    holdFolder(folder);
  });
  makeFolder(folder);
  refuseToReplace(folder, names);
}
