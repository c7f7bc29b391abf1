/** Reads the tables of other solvers from files. */
import { dirname, isAbsolute, join } from "node:path";
import type { Problem } from "../../dsl/problem.ts";
import { countLines, decodeChunks } from "../../verify/scoring/readers/decode_chunks.ts";
import type { ColumnMap } from "../../verify/scoring/readers/find_columns.ts";
import { fieldFromTable, type Setup, type TableField } from "../../verify/scoring/readers/fit_field.ts";
import { TABLE_LIMITS } from "../../verify/scoring/readers/limits.ts";
import type { LongSource } from "../../verify/scoring/readers/lines.ts";
import { refusal, withTable } from "../../verify/scoring/reference_table.ts";
import { CommandError, reasonOf } from "../terminal/exit.ts";
import { chunksOf, statOf } from "./files.ts";

export function* bytesOf(path: string): Generator<Uint8Array> {
  try {
    const found = statOf(path);
    if (!found?.isFile) throw new Error("no such file");
    if (found.size > TABLE_LIMITS.bytes) throw new Error(`it is larger than the limit of ${TABLE_LIMITS.bytes} bytes`);
    yield* chunksOf(path);
  } catch (error) {
    throw new CommandError(`cannot read ${path}: ${reasonOf(error)}`);
  }
}

export function tableSource(path: string): LongSource {
  return { name: path, pieces: () => decodeChunks(bytesOf(path)) };
}

/** Refuses too many lines before any is parsed. They count together, since every table's field is kept to the end. */
export function checkSizes(paths: string[]): void {
  let left = TABLE_LIMITS.lines;
  for (const [k, path] of paths.entries()) {
    left -= countLines(bytesOf(path), left);
    if (left >= 0) continue;
    const subject = k === 0 ? "it has" : "it and the tables before it have";
    throw new CommandError(`cannot read ${path}: ${subject} more than the limit of ${TABLE_LIMITS.lines} lines`);
  }
}

export function readTableFile(path: string, map: ColumnMap, setup: Setup): TableField {
  return fieldFromTable(tableSource(path), map, setup);
}

/** Where the reference of the problem in the file at `beside` lies, if it is a file. */
function referencePath({ referenceFile }: Problem, beside: string): string | undefined {
  if (!referenceFile) return undefined;
  const { path, fromCommandLine } = referenceFile;
  return fromCommandLine || isAbsolute(path) ? path : join(dirname(beside), path);
}

export function withReferenceFile(problem: Problem, beside: string): Problem {
  const path = referencePath(problem, beside);
  if (path === undefined) return problem;
  try {
    return withTable(problem, tableSource(path));
  } catch (error) {
    throw error instanceof CommandError ? refusal(problem, error.message) : error;
  }
}
