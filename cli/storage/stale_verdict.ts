/** Keeps an earlier run's verdict from being taken for that of a run which ended without one. */
import { dirname, join, resolve } from "node:path";
import { statOf } from "../../tables/disk.ts";
import { removeOwn, renameOwn, tryTo, writeAtomically } from "./files.ts";
import { isOwnFile, VERIFY_FILES } from "./output_folder.ts";

/** Where a file really is, and where it is set aside. A link stays, and leads nowhere meanwhile. */
function placesOf(out: string, name: string): { path: string; aside: string } {
  let path = join(out, name);
  tryTo(() => path = resolve(dirname(path), Deno.readLinkSync(path)));
  return { path, aside: `${path}.earlier` };
}

/** Renamed and not removed, since a slip on the command line must not cost a long run's results. */
export function setVerdictAside(out: string, names = VERIFY_FILES): void {
  for (const name of names) {
    const { path, aside } = placesOf(out, name);
    // The command itself reports a folder that cannot be written to, unless it has a better error to give.
    tryTo(() => {
      if (isOwnFile(path, name) && (!statOf(aside) || isOwnFile(aside, name))) renameOwn(path, aside);
    });
  }
}

/** Writes a file in place of the one that was set aside, if any was, whose mode and link it thereby keeps. */
export function writeOverEarlier(out: string, name: string, text: string): void {
  const { path, aside } = placesOf(out, name);
  const wasSetAside = isOwnFile(aside, name);
  if (wasSetAside && !statOf(path)) {
    writeAtomically(aside, text);
    return renameOwn(aside, path);
  }
  writeAtomically(join(out, name), text);
  if (wasSetAside) removeOwn(aside);
}
