/** The tables that `score` is given: each a path, or `LABEL=PATH`. */
import { statOf } from "./files.ts";
import { pathsMatching } from "./wildcards.ts";

export interface TableOperand {
  path: string;
  label?: string;
}

/** A file whose name holds `=` stays a path. A shell expands no `*` after a label, so that is done here. */
export function tableOperands(operands: string[]): TableOperand[] {
  return operands.flatMap((operand) => {
    const [, label, path = operand] = !statOf(operand) && /^([^=]+)=(.+)$/s.exec(operand) || [];
    return pathsMatching(path).map((each) => ({ path: each, label }));
  });
}
