/** Reads a table of numbers as another solver or a spreadsheet wrote it. Nothing in the data is skipped silently. */
import { Mistake, type Span } from "../../../dsl/diagnostics.ts";
import { type ColumnMap, findColumns, isRadius, type Quantity, quantityOf } from "./find_columns.ts";
import { TABLE_LIMITS } from "./limits.ts";
import { type Line, linesOf, type LongSource, placeOfLine, type TableErrors } from "./lines.ts";
import {
  type Cell,
  COMMENT_MARK,
  contentOf,
  isComment,
  looksNumeric,
  numberOf,
  type Separator,
  separatorOf,
  spanOfContent,
  split,
  textsOf,
  trimmed,
} from "./split_cells.ts";

export interface Table {
  /** The name of the column that each quantity was read from. */
  columns: ColumnMap;
  values: Partial<Record<Quantity, Float64Array>>;
  /** The number of the line that each row is on. */
  lines: Int32Array;
}

/** How far down the header may be. */
const PREAMBLE = 500;
const FIRST_CAPACITY = 1024;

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
function rankOf(names: Cell[], line: Span, map: ColumnMap): number {
  const known = names.map((name) => quantityOf(name, map) ?? (isRadius(name) && "r")).filter(Boolean);
  if (known.length < 2 && (!known.includes("x") || isComment(line))) return 0;
  return known.length + (isComment(line) ? 0 : 0.5);
}

/** Finds the first row of data: the first line of numbers under a header that fits it, or else the first of all. */
function findStart(lines: Span[], map: ColumnMap): { index: number; separator: Separator; names: Cell[] } | undefined {
  let headless: ReturnType<typeof findStart>;
  let after = 0;
  for (const [index, line] of lines.entries()) {
    const separator = isComment(line) ? undefined : separatorOf(line);
    if (!separator) continue;
    const above = lines.slice(after, index);
    const cells = split(line, separator);
    const ranks = above.map((each) => rankOf(namesIn(each, separator, cells), each, map));
    const best = ranks.lastIndexOf(Math.max(...ranks));
    if (ranks[best] > 0) {
      // A row under the header that starts with a number is data, however damaged the rest of it is.
      const isData = (row: Span, k: number) =>
        k === index || (k > after + best && looksNumeric(split(row, separator)[0]));
      return { index: lines.findIndex(isData), separator, names: namesIn(above[best], separator, cells) };
    }
    headless ??= { index, separator, names: [] };
    after = index + 1;
  }
  return headless;
}

/** The lines that hold anything. */
function* contentsOf(source: LongSource): Generator<Span> {
  for (const line of linesOf(source)) {
    if (line.number > TABLE_LIMITS.lines) {
      throw new Mistake(placeOfLine(1), `this table has more than the limit of ${TABLE_LIMITS.lines} lines`);
    }
    const content = spanOfContent(line);
    if (content) yield content;
  }
}

function numberOfLine({ source }: Span): number {
  return (source as Line).number;
}

interface Layout {
  firstLine: number;
  separator: Separator;
  width: number;
  columns: { quantity: Quantity; index: number; name: string }[];
}

function layoutOf(source: LongSource, map: ColumnMap, dimensions: number): Layout {
  // Copies, since each line would keep alive the piece of text that it was cut from.
  const lines = contentsOf(source).take(PREAMBLE).map((line) => structuredClone(line)).toArray();
  const start = findStart(lines, map);
  if (!start) throw new Mistake({ ...placeOfLine(1), end: 0 }, "found no rows of numbers");
  const { separator, names } = start;
  const first = lines.slice(start.index).find((line) => !isComment(line))!;
  const width = names.length || trimmed(split(first, separator)).length;
  const columns = [...findColumns(names, width, map, dimensions, names[0] ?? first)].map(([quantity, index]) => (
    { quantity, index, name: structuredClone(names[index]?.text) ?? `column ${index + 1}` }
  ));
  return { firstLine: numberOfLine(first), separator, width, columns };
}

export function hasColumnFor(wanted: Quantity, source: LongSource, map: ColumnMap): boolean {
  return layoutOf(source, map, 1).columns.some(({ quantity }) => quantity === wanted);
}

function doubled<Values extends Float64Array | Int32Array>(
  values: Values,
  Kind: new (length: number) => Values,
): Values {
  const larger = new Kind(2 * values.length);
  larger.set(values);
  return larger;
}

/** Keeps only numbers, in typed arrays, which lie outside the heap. With `hasGaps`, the caller judges values that are not finite. */
export function readTable(
  source: LongSource,
  map: ColumnMap,
  dimensions: number,
  errors: TableErrors,
  hasGaps = false,
): Table {
  const { firstLine, separator, width, columns } = layoutOf(source, map, dimensions);
  let lines = new Int32Array(FIRST_CAPACITY);
  let values = columns.map(() => new Float64Array(FIRST_CAPACITY));
  let rows = 0;
  for (const row of contentsOf(source)) {
    if (numberOfLine(row) < firstLine || isComment(row)) continue;
    const texts = textsOf(row, separator);
    const length = texts.findLastIndex((text) => text !== "") + 1;
    if (texts.length < width || length > width) {
      errors.add(row, `expected ${width} columns, but this row has ${length}`);
      continue;
    }
    if (rows === lines.length) {
      lines = doubled(lines, Int32Array);
      values = values.map((column) => doubled(column, Float64Array));
    }
    for (let k = 0; k < columns.length; k++) {
      const { index, name, quantity } = columns[k], text = texts[index];
      if (Number.isFinite(values[k][rows] = numberOf(text)) || (hasGaps && quantity !== "x" && quantity !== "y")) {
        continue;
      }
      const fault = text === "" ? "empty" : `"${text.slice(0, 40)}", which is not a finite number`;
      errors.add(split(row, separator)[index], `${name} is ${fault}`);
    }
    lines[rows++] = numberOfLine(row);
  }
  return {
    columns: Object.fromEntries(columns.map(({ quantity, name }) => [quantity, name])),
    values: Object.fromEntries(columns.map(({ quantity }, k) => [quantity, values[k].subarray(0, rows)])),
    lines: lines.subarray(0, rows),
  };
}
