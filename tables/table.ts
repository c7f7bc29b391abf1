/** What every reader is given, and what it returns. */
import type { AnyConfig } from "../core/laws/law.ts";
import { Mistake, printable } from "../dsl/diagnostics.ts";
import type { ColumnMap, Quantity } from "./find_columns.ts";
import { TABLE_LIMITS } from "./limits.ts";
import type { StatedTime } from "./stated_time.ts";
import { type LongSource, placeOfLine } from "./text/lines.ts";

export interface TextFile extends LongSource {
  /** The text of a small file in the same folder, if there is one. */
  sibling?(name: string): string | undefined;
}

/** The folder of a table that is spread over several files. */
export interface Folder {
  name: string;
  /** By a path from the folder. Undefined if there is no such file. */
  bytesOf(path: string): Uint8Array | undefined;
}

export interface TableFile extends TextFile {
  folder?: Folder;
  /** The first few thousand bytes. */
  start: Uint8Array;
  /** All of them. Readers of text do without. */
  bytes(): Uint8Array;
}

/** What a table must fit. */
export interface Setup extends Pick<AnyConfig, "domain" | "boundary" | "law" | "end" | "geometry"> {
  /** The problem's own mesh, whose proportions tell the shape of values that come without coordinates. */
  cells?: number[];
  /** Only for a problem that has solid cells. A table may hold anything there, or leave them out. */
  solidOn?: (cells: number[]) => AnyConfig["solid"];
  /** The values of the variables that the problem never changes. */
  idle?: () => Record<string, number>;
}

/** Points and their values, in the file's order. */
export interface Table {
  format: string;
  stated?: StatedTime;
  /** The name of the column that each quantity was read from. */
  columns: ColumnMap;
  values: Partial<Record<Quantity, Float64Array>>;
  /** The ends of the cells along x, where the file gives them. */
  faces?: Float64Array;
  /** For text: the number of the line that each row is on. */
  text?: { source: LongSource; lines: Int32Array };
  /** The name of a column that looks like a third coordinate. */
  depth?: string;
  /** The order of the axes, where the file leaves it open. */
  assumedOrder?: string;
  /** The last value, where the file seems to end in the middle of it. */
  cutValue?: string;
  /** Its values were sampled from another mesh. */
  isResampled?: boolean;
}

/** A file whose format is known. */
export interface OpenTable {
  /** For a file of arrays, how many points it declares. */
  points?: number;
  /** Those of the data. Undefined for a list of values, which could have either. */
  dimensions(setup: Setup): number | undefined;
  read(map: ColumnMap, setup: Setup): Table;
}

/** A fault with no line to point at. The message is a clause, to follow the file's name. */
export class Unreadable extends Error {
  constructor(message: string) {
    super(printable(message));
  }
}

export function refuse(message: string): never {
  throw new Unreadable(message);
}

/** To be thrown, inside `TableErrors.check` if the table is text. */
export function faultAt({ text }: Table, row: number, message: string): Mistake | Unreadable {
  return text ? new Mistake(placeOfLine(text.lines[row]), message) : new Unreadable(message);
}

/** A piece of a file for a message. */
export function quoted(text: string): string {
  return `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;
}

export const COPY_AGAIN = "Check that it was written and copied whole.";

export const RESAMPLED = "was resampled by VTK, which shifts cell data by up to half a cell";
export const GIVE_ORIGINAL = "Give the file that the solver wrote. A .vtu of a uniform mesh is read as it is.";

export function endsWithin(value: string): string {
  return `may be cut short: its last value, ${value}, is shorter than those above it, and no line break follows`;
}

/** The number of points of a mesh or an array, if the limit allows it. */
export function pointsOf(sizes: number[]): number {
  const points = sizes.reduce((product, size) => product * size, 1);
  if (points <= TABLE_LIMITS.lines) return points;
  refuse(`it declares ${sizes.join(" × ")} points, more than the limit of ${TABLE_LIMITS.lines}`);
}

export function refuseVolume(sizes: number[]): never {
  refuse(`it holds 3-D data, of ${sizes.join(" × ")} points, and problems are 1-D or 2-D; save a slice in x and y`);
}

export function baseName({ name }: TextFile): string {
  return name.replace(/^.*[\\/]/s, "");
}
