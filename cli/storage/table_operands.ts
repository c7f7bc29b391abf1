/** The tables that `score` is given: each a path, or `LABEL=PATH`. */
import { statOf } from "../../tables/disk.ts";
import { timeFolderOf } from "../../tables/folders.ts";
import { pathsMatching } from "./wildcards.ts";

export interface TableOperand {
  path: string;
  label?: string;
}

/** Several files of one of OpenFOAM's times, as `0.2/*` gives, are that folder once. */
function withFoldersJoined(operands: TableOperand[]): TableOperand[] {
  const groups = Map.groupBy(operands, (operand) => {
    const folder = timeFolderOf(operand.path);
    return folder === undefined ? operand : JSON.stringify([folder, operand.label]);
  });
  return [...groups.values()].map(([first, second]) => second ? { ...first, path: timeFolderOf(first.path)! } : first);
}

/** A path or pattern that holds `=` and finds a file has no label. A shell expands no `*` after a label, so that is done here. */
export function tableOperands(operands: string[]): TableOperand[] {
  return withFoldersJoined(operands.flatMap((operand) => {
    const isPath = statOf(pathsMatching(operand)[0]) !== undefined;
    const [, label, path = operand] = !isPath && /^([^=]+)=(.+)$/s.exec(operand) || [];
    return pathsMatching(path).map((each) => ({ path: each, label }));
  }));
}
