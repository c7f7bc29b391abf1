/** `reference = "FILE"`. The language reads no file, so whoever compiles a problem brings a reader. */
import type { AnyConfig } from "../core/laws/law.ts";
import type { AnyField } from "../core/mesh/field.ts";
import type { Grid } from "../core/mesh/grid.ts";
import { isNorm, leavesOf, type Measure } from "./blocks/measures.ts";
import type { ReferenceFile } from "./blocks/setting.ts";
import { type Doubt, locate, ProblemError } from "./diagnostics.ts";
import type { Identity } from "./identity.ts";

/** It may lack some variables. For a 2-D problem it may be 1-D: along x, or along the radius. */
export interface ReferenceTable extends AnyField {
  isRadial?: boolean;
  /** Tells it from a table with other values. */
  digest: string;
}

/** A problem, as far as a table must fit it. */
export interface TableHost {
  cells: number[];
  configOn(cells: number[]): AnyConfig;
}

export interface ReadTable {
  table: ReferenceTable;
  /** That of the file's own points. Evening them out makes a table no finer. */
  grid: Grid;
  /** What the file says, or leaves open, that may make it another solution than the problem's. */
  doubts: Doubt[];
}

/** Throws a `ProblemError` that points into the problem or into the table. */
export type ReferenceReader = (file: ReferenceFile, host: TableHost) => ReadTable;

export function refusal({ span }: ReferenceFile, message: string): ProblemError {
  return new ProblemError([locate(span, message)]);
}

export function requireVariables({ values }: ReferenceTable, file: ReferenceFile, measures: Measure[]): void {
  for (const measure of measures.flatMap(leavesOf)) {
    if (!("variable" in measure) || !isNorm(measure) || Object.hasOwn(values, measure.variable)) continue;
    throw refusal(file, `this table has no ${measure.variable}, which ${measure.kind}(${measure.variable}) needs`);
  }
}

/** A file holds one solution, and does not follow `--set` as a reference run does. */
export function outdatedTable({ span }: ReferenceFile, asWritten: Identity, overridden: Identity): Doubt[] {
  const changed = Object.keys(overridden).find((name) => name !== "snapshots" && asWritten[name] !== overridden[name]);
  const cause =
    `"${changed}" is overridden, which changes the solution, but the reference table still holds the old one`;
  const remedy = "Give a table for the new problem with --set reference=FILE.";
  return changed ? [{ kind: "inexact", span, cause, remedy }] : [];
}
