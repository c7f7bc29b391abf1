/** Reads the tables of other solvers from files. */
import { basename, dirname, isAbsolute, join } from "node:path";
import type { Law } from "../core/laws/law.ts";
import { type ReferenceReader, refusal } from "../dsl/reference_table.ts";
import { decodeText } from "../dsl/syntax/decode.ts";
import { catalogueTable } from "./catalogue_tables.ts";
import { chunksOf, readStart, realPathOf, reasonOf, statOf, UnreadableFile } from "./disk.ts";
import type { ColumnMap } from "./find_columns.ts";
import { fitField, type TableField } from "./fit_field.ts";
import { fieldInFolder, remedyForFolder } from "./folders.ts";
import { TABLE_LIMITS } from "./limits.ts";
import { openTable } from "./open_table.ts";
import { readReference } from "./reference.ts";
import { type Folder, type Setup, type TableFile, Unreadable } from "./table.ts";
import { countLines, decodeChunks } from "./text/decode_chunks.ts";

/** Enough to tell any format. */
const START_BYTES = 4096;
/** Of a file beside the table that gives its time or its names. */
const SIBLING_BYTES = 16_000_000;

function cannotRead(path: string, error: unknown): UnreadableFile {
  return new UnreadableFile(path, reasonOf(error));
}

function sizeOf(path: string): number {
  const found = statOf(path);
  if (found?.isDirectory) throw new Error(`it is a folder; ${remedyForFolder(path)}`);
  if (!found) throw new Error("no such file");
  if (!found.isFile) throw new Error("it is a pipe or a device; save the table in a file");
  if (found.size > TABLE_LIMITS.bytes) throw new Error(`it is larger than the limit of ${TABLE_LIMITS.bytes} bytes`);
  return found.size;
}

function* bytesOf(path: string): Generator<Uint8Array> {
  try {
    sizeOf(path);
    yield* chunksOf(path);
  } catch (error) {
    throw cannotRead(path, error);
  }
}

function startOf(path: string, most = Infinity): Uint8Array {
  try {
    return readStart(path, Math.min(sizeOf(path), most));
  } catch (error) {
    throw cannotRead(path, error);
  }
}

function siblingText(path: string): string | undefined {
  const found = statOf(path);
  return found?.isFile && found.size <= SIBLING_BYTES ? decodeText(startOf(path)) : undefined;
}

function folderOf(path: string): Folder {
  const folder = realPathOf(dirname(path));
  return {
    name: basename(folder),
    bytesOf: (other) => statOf(join(folder, other))?.isFile ? startOf(join(folder, other)) : undefined,
  };
}

/** Puts the file's name before a fault that has no line. */
function withFile<Value>(given: string, work: (file: TableFile) => Value): Value {
  const path = statOf(given)?.isDirectory && fieldInFolder(given) || given;
  try {
    return work({
      name: path,
      folder: folderOf(path),
      start: startOf(path, START_BYTES),
      pieces: () => decodeChunks(bytesOf(path)),
      bytes: () => startOf(path),
      sibling: (name) => siblingText(join(dirname(path), name)),
    });
  } catch (error) {
    throw error instanceof Unreadable ? new UnreadableFile(given, error.message) : error;
  }
}

/** Refuses too many lines before any is parsed. They count together, since every table's field is kept to the end. */
export function checkSizes(paths: string[], law: Law): void {
  let left = TABLE_LIMITS.lines;
  for (const [k, path] of paths.entries()) {
    const points = withFile(path, (file) => openTable(file, law).points);
    left -= points ?? countLines(bytesOf(path), left);
    if (left >= 0) continue;
    const subject = k === 0 ? "it has" : "it and the tables before it have";
    const unit = points === undefined ? "lines" : "points";
    throw new UnreadableFile(path, `${subject} more than the limit of ${TABLE_LIMITS.lines} ${unit}`);
  }
}

export function readTableFile(path: string, map: ColumnMap, setup: Setup): TableField {
  return withFile(path, (file) => fitField(path, openTable(file, setup.law).read(map, setup), setup));
}

/** Reads the reference of the problem in the file at `beside`. */
export function referencesBeside(beside: string): ReferenceReader {
  return (named, host) => {
    const { path, fromCommandLine } = named;
    try {
      const found = catalogueTable(path) ?? (fromCommandLine || isAbsolute(path) ? path : join(dirname(beside), path));
      return withFile(found, (file) => readReference(named, host, file));
    } catch (error) {
      throw error instanceof UnreadableFile ? refusal(named, error.message) : error;
    }
  };
}
