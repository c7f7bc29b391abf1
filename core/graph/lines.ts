/** The lines of a kernel, which a back end writes out one by one. */
import type { Place } from "./kernel.ts";
import type { Node, Operation } from "./vec.ts";

/** A variable that is assigned once. */
export interface Value {
  name: string;
  type: Node["type"];
}

/** A place whose start has been computed. */
export interface Access extends Omit<Place, "start"> {
  start: Value;
}

export interface Definition {
  kind: "define";
  result: Value;
  operation: Operation;
  operands: Value[];
  detail: number;
}

/**
 * `keep` and `recall` pass a value from one loop to a later one, through a numbered slot. The lines between `if any` and
 * `end if` are skipped unless some lane has the condition.
 */
export type Line =
  | Definition
  | { kind: "load"; result: Value; access: Access }
  | { kind: "store"; value: Value; access: Access }
  | { kind: "prefetch"; access: Access }
  | { kind: "keep"; value: Value; slot: number }
  | { kind: "recall"; result: Value; slot: number }
  | { kind: "fold"; total: Total; value: Value }
  | { kind: "if any"; result: Value; condition: Value; otherwise: Value }
  | { kind: "end if"; result: Value; value: Value };

/** Runs through a loop lane by lane, and then joins the double at `address`. */
export interface Total {
  name: string;
  by: "max" | "add";
  address: Value;
}

/** The vectors that a line reads. */
export function inputsOf(line: Line): Value[] {
  if (line.kind === "define") return line.operands;
  if (line.kind === "if any") return [line.condition, line.otherwise];
  return "value" in line ? [line.value] : [];
}
