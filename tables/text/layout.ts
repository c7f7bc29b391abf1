/** Where the rows of a text table start, and which of their columns holds what. */
import type { Law } from "../../core/laws/law.ts";
import { Mistake, type Span } from "../../dsl/diagnostics.ts";
import {
  type ColumnMap,
  findColumns,
  type Heading,
  isDepth,
  isRadius,
  type Quantity,
  quantityOf,
} from "../find_columns.ts";
import { type StatedTime, timeIn } from "../stated_time.ts";
import type { TextFile } from "../table.ts";
import { numberOfLine, preambleOf } from "./contents.ts";
import { placeOfLine } from "./lines.ts";
import { plutoColumns, plutoEntryOf } from "./pluto.ts";
import {
  type Cell,
  COMMENT_MARK,
  contentOf,
  isComment,
  looksNumeric,
  type Separator,
  separatorOf,
  split,
  trimmed,
} from "./split_cells.ts";
import { timeOfZone } from "./tecplot_header.ts";

export interface Layout {
  format: string;
  stated?: StatedTime;
  firstLine: number;
  separator: Separator;
  width: number;
  columns: { quantity: Quantity; index: number; name: string }[];
  depth?: string;
}

/** Characters of a line above the rows that are searched for a time. */
const LONGEST_TITLE = 2000;

type Name = Heading & Span;

interface Start {
  index: number;
  separator: Separator;
  names: Name[];
  format?: string;
  isBare?: boolean;
}

/** The names in a line above the data, if it has one for each of the row's cells. */
function namesIn(line: Span, separator: Separator, row: Cell[]): Cell[] {
  const [lead] = new RegExp(`(?:${COMMENT_MARK.source})? *(?:(?:variables|columns)\\s*[=:])?`, "iy").exec(
    contentOf(line),
  )!;
  const readings = ([separator, ",", "\t", " "] as const).map((each) =>
    trimmed(split({ ...line, start: line.start + lead.length }, each))
  );
  const filled = trimmed(row).length;
  return readings.find(({ length }) => length >= filled && length <= row.length) ?? [];
}

/** How much a line looks like the header. A title may hold one usual name by chance, and a comment several. */
function rankOf(names: Heading[], line: Span, map: ColumnMap, law: Law): number {
  const known = names.map((name) => quantityOf(name, law, map) ?? (isRadius(name, law) && "r")).filter(Boolean);
  if (known.length < 2 && (!known.includes("x") || isComment(line))) return 0;
  return known.length + (isComment(line) ? 0 : 0.5);
}

/** Finds the first row of data: the first line of numbers under a header that fits it, or else the first of all. */
function findStart(lines: Span[], map: ColumnMap, law: Law, explain = (names: Name[]) => names): Start | undefined {
  let headless: Start | undefined;
  let after = 0;
  for (const [index, line] of lines.entries()) {
    const separator = isComment(line) ? undefined : separatorOf(line);
    if (!separator) continue;
    const above = lines.slice(after, index);
    const cells = split(line, separator);
    const ranks = above.map((each) => rankOf(explain(namesIn(each, separator, cells)), each, map, law));
    const best = ranks.lastIndexOf(Math.max(...ranks));
    if (ranks[best] > 0) {
      // A row under the header that starts with a number is data, however damaged the rest of it is.
      const isData = (row: Span, k: number) =>
        k === index || (k > after + best && looksNumeric(split(row, separator)[0]));
      return { index: lines.findIndex(isData), separator, names: explain(namesIn(above[best], separator, cells)) };
    }
    headless ??= { index, separator, names: [] };
    after = index + 1;
  }
  return headless;
}

/** A header such as `1:x(m) 2:rho`, or Eilmer's `1:pos.x`. */
function withoutNumbers(names: Name[]): Name[] {
  if (!names.every(({ text }, k) => text.startsWith(`${k + 1}:`))) return [];
  return names.map((name) => ({ ...name, alias: name.text.replace(/^\d+:(pos\.)?/, "") }));
}

function numberedStart(lines: Span[], map: ColumnMap, law: Law): Start | undefined {
  const start = findStart(lines, map, law, withoutNumbers);
  return start?.names.length ? start : undefined;
}

function plutoStart(lines: Span[], start: Start, file: TextFile, law: Law, dimensions: number): Start | undefined {
  if (start.index > 0 || start.names.length > 0) return undefined;
  const found = plutoColumns(lines.map((line) => split(line, " ").map(({ text }) => text)), file, law, dimensions);
  return found && { ...start, format: found.format, names: found.names.map((name) => ({ ...lines[0], ...name })) };
}

/** One number on each line: the headline variable, unless a word above them says otherwise. */
function bareStart(lines: Span[], law: Law): Start | undefined {
  const isValue = (line: Span) => /^\s*([-+]?\.?\d\S*|[-+]?(nan|inf))\s*$/i.test(contentOf(line));
  const index = lines.findIndex(isValue);
  if (lines.filter(isValue).length < 2) return undefined;
  const above = lines[index - 1], lead = above && COMMENT_MARK.exec(contentOf(above))?.[0].length || 0;
  const words = above ? split({ ...above, start: lead }, " ") : [];
  const isNamed = words.length === 1 && (lead === 0 || quantityOf(words[0], law));
  const names = isNamed ? words : [{ ...lines[index], text: "column 1", alias: law.headline }];
  return { index, separator: " ", names, format: "column of values", isBare: true };
}

function layoutFrom(start: Start, lines: Span[], file: TextFile, map: ColumnMap, law: Law, dimensions: number): Layout {
  const { separator, names, isBare } = start;
  const first = lines.slice(start.index).find((line) => !isComment(line))!;
  const width = names.length || trimmed(split(first, separator)).length;
  const fail = (message: string, column = 0): never => {
    throw new Mistake(names[column] ?? first, message);
  };
  const found = findColumns({ names, width, hasOwnPoints: isBare, fail }, map, law, dimensions);
  const columns = [...found].map(([quantity, index]) => (
    { quantity, index, name: structuredClone(names[index]?.text) ?? `column ${index + 1}` }
  ));
  const above = lines.slice(0, lines.indexOf(first)).map(({ source }) => source.text.slice(0, LONGEST_TITLE)).join(
    "\n",
  );
  const isTecplot = /^[ \t]*zone\b/im.test(above);
  return {
    format: start.format ?? (isTecplot ? "Tecplot" : "text table"),
    stated: (isTecplot ? timeOfZone(above) : timeIn(above)) ?? plutoEntryOf(file, "tab")?.stated,
    firstLine: numberOfLine(first),
    separator,
    width,
    columns,
    depth: structuredClone(names.find((name) => isDepth(name, law))?.text),
  };
}

/** A plain header or `--column` comes first. Only where those do not settle it is the table taken for a dialect. */
export function layoutOf(file: TextFile, map: ColumnMap, law: Law, dimensions: number): Layout {
  const lines = preambleOf(file), start = findStart(lines, map, law) ?? bareStart(lines, law);
  if (!start) throw new Mistake({ ...placeOfLine(1), end: 0 }, "found no rows of numbers");
  try {
    return layoutFrom(start, lines, file, map, law, dimensions);
  } catch (error) {
    const dialect = error instanceof Mistake &&
      (numberedStart(lines, map, law) ?? plutoStart(lines, start, file, law, dimensions));
    if (!dialect) throw error;
    return layoutFrom(dialect, lines, file, map, law, dimensions);
  }
}
