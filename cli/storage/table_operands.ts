/** The tables that `score` is given: each a path, or `LABEL=PATH`. */
import { statOf } from "../../tables/disk.ts";
import { pathsMatching } from "./wildcards.ts";

export interface TableOperand {
  path: string;
  label?: string;
}

/** A path or pattern that holds `=` and finds a file has no label. A shell expands no `*` after a label, so that is done here. */
export function tableOperands(operands: string[]): TableOperand[] {
  return operands.flatMap((operand) => {
    const isPath = statOf(pathsMatching(operand)[0]) !== undefined;
    const [, label, path = operand] = !isPath && /^([^=]+)=(.+)$/s.exec(operand) || [];
    return pathsMatching(path).map((each) => ({ path: each, label }));
  });
}
