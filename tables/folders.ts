/** OpenFOAM's table is a folder of fields, for which any one of them may stand. */
import { basename, dirname, join } from "node:path";
import { namesIn, readStart, realPathOf, statOf } from "./disk.ts";
import { isFoamFile, objectIn } from "./openfoam/foam_file.ts";
import { USUAL_FIELDS } from "./openfoam/time_folder.ts";

/** Room for the banner above a header. */
const START_BYTES = 4096;

function holds(path: string, test: (start: Uint8Array) => boolean): boolean {
  try {
    return statOf(path)?.isFile === true && test(readStart(path, START_BYTES));
  } catch {
    // Whoever reads the file says why it cannot be.
    return false;
  }
}

/** The file that stands for a folder, if that is one of OpenFOAM's times. */
export function fieldInFolder(folder: string): string | undefined {
  return USUAL_FIELDS.flatMap((name) => [name, `${name}.gz`]).map((name) => join(folder, name)).find((path) =>
    holds(path, isFoamFile)
  );
}

export function remedyForFolder(folder: string): string {
  const times = namesIn(folder).filter((name) => Number.isFinite(Number(name)) && fieldInFolder(join(folder, name)));
  const latest = times.sort((a, b) => Number(a) - Number(b)).at(-1);
  return latest ? `give one time of this OpenFOAM case, such as ${join(folder, latest)}` : "name the files in it";
}

/** The folder of a time, for anything that OpenFOAM wrote into it. A copy under another name is a table of its own. */
export function timeFolderOf(path: string): string | undefined {
  const folder = dirname(path), isInTime = Number.isFinite(Number(basename(realPathOf(folder)) || NaN));
  const name = basename(path, ".gz");
  const isPart = ["uniform", "polyMesh"].includes(name) ||
    holds(path, (start) => isFoamFile(start) && objectIn(start) === name);
  return isInTime && isPart && fieldInFolder(folder) ? folder : undefined;
}
