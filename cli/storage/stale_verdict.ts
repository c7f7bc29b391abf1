/** Keeps an earlier run's verdict from being taken for that of a run which ended without one. */
import { remark } from "../terminal/output.ts";
import { EarlierFiles } from "./earlier_files.ts";
import { FigureFolder } from "./figure_folder.ts";
import { tryTo } from "./files.ts";
import { FolderInUse, holdFolder } from "./folder_lock.ts";
import { RESULT_FAMILY, VERIFY_FILES } from "./output_folder.ts";

/**
 * Renamed and not removed, since a slip on the command line must not cost a long run's results. Throws only if the folder
 * is in use: the command itself reports one that cannot be written to, unless it has a better error to give.
 */
export function setVerdictAside(out: string, names = VERIFY_FILES): void {
  try {
    holdFolder(out);
  } catch (error) {
    if (error instanceof FolderInUse) throw error;
  }
  const earlier = new EarlierFiles(out);
  for (const name of names) tryTo(() => earlier.setAside(name));
}

/** Those of another kind of command would be taken for a part of this run, whose files are `own`. */
function setOtherReportsAside(out: string, own: string[]): void {
  const earlier = new EarlierFiles(out);
  const others = RESULT_FAMILY.filter((name) => !own.includes(name) && earlier.setAside(name));
  if (others.length > 0) remark(`Another command's files in ${out} now end in .earlier: ${others.join(", ")}.`);
}

/** Clears the way for a run whose reports are `own`, and which is about to write successors to the files `replaced`. */
export function withdrawEarlierRun(
  { out, figures }: { out: string; figures?: "svg" },
  own: string[],
  replaced: string[],
): void {
  const earlier = new EarlierFiles(out);
  for (const name of replaced) earlier.withdraw(name);
  setOtherReportsAside(out, own);
  if (figures) new FigureFolder(out).setEarlierAside();
}
