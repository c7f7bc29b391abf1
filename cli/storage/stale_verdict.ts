/** Keeps an earlier run's verdict from being taken for that of a run which ended without one. */
import { join } from "node:path";
import { removeOwn, statOf } from "./files.ts";
import { isOwnFile, VERIFY_FILES } from "./output_folder.ts";

const EARLIER = ".earlier";

/** Renamed and not removed, since a slip on the command line must not cost a long run's results. */
export function setVerdictAside(out: string, names = VERIFY_FILES): void {
  for (const name of names) {
    const path = join(out, name), aside = path + EARLIER;
    try {
      if (isOwnFile(path, name) && (!statOf(aside) || isOwnFile(aside, name))) Deno.renameSync(path, aside);
    } catch {
      // The command itself reports a folder that cannot be written to, unless it has a better error to give.
    }
  }
}

/** For when a new verdict stands in its place. */
export function dropEarlierVerdict(out: string): void {
  for (const name of VERIFY_FILES) {
    if (isOwnFile(join(out, name + EARLIER), name)) removeOwn(join(out, name + EARLIER));
  }
}
