/** Reads a table of numbers as another solver or a spreadsheet wrote it. Nothing in the data is skipped silently. */
import { type Diagnostics, Mistake, type Source, type Span } from "../../../dsl/diagnostics.ts";
import { type ColumnMap, findColumns, type Quantity, quantityOf } from "./find_columns.ts";
import {
  type Cell,
  COMMENT_MARK,
  contentOf,
  isComment,
  linesOf,
  looksNumeric,
  numberOf,
  type Separator,
  separatorOf,
  split,
  trimmed,
} from "./split_cells.ts";

export interface Table {
  /** The name of the column that each quantity was read from. */
  columns: ColumnMap;
  values: Partial<Record<Quantity, Float64Array>>;
  rows: Span[];
}

/** How far down the header may be. */
const PREAMBLE = 500;

/** The names in a line above the data, if it has one for each of the row's cells. */
function namesIn(line: Span, separator: Separator, row: Cell[]): Cell[] {
  const [lead] = new RegExp(`(?:${COMMENT_MARK.source})? *(?:(?:variables|columns)\\s*[=:])?`, "iy").exec(
    contentOf(line),
  )!;
  const readings = ([separator, ",", "\t", " "] as const).map((each) =>
    trimmed(split({ ...line, start: line.start + lead.length }, each))
  );
  return readings.find(({ length }) => length >= trimmed(row).length && length <= row.length) ?? [];
}

/** How much a line looks like the header. A title may hold one usual name by chance, and a comment several. */
function rankOf(names: Cell[], line: Span, map: ColumnMap): number {
  const known = names.map((name) => quantityOf(name, map)).filter(Boolean);
  if (known.length < 2 && (!known.includes("x") || isComment(line))) return 0;
  return known.length + (isComment(line) ? 0 : 0.5);
}

/** Finds the first row of data: the first line of numbers under a header that fits it, or else the first of all. */
function findStart(lines: Span[], map: ColumnMap): { index: number; separator: Separator; names: Cell[] } | undefined {
  let headless: ReturnType<typeof findStart>;
  let after = 0;
  for (const [index, line] of lines.slice(0, PREAMBLE).entries()) {
    const separator = isComment(line) ? undefined : separatorOf(line);
    if (!separator) continue;
    const above = lines.slice(after, index);
    const headers = above.map((each) => namesIn(each, separator, split(line, separator)));
    const ranks = headers.map((names, k) => rankOf(names, above[k], map));
    const best = ranks.lastIndexOf(Math.max(...ranks));
    if (ranks[best] > 0) {
      // A row under the header that starts with a number is data, however damaged the rest of it is.
      const isData = (row: Span, k: number) =>
        k === index || (k > after + best && looksNumeric(split(row, separator)[0]));
      return { index: lines.findIndex(isData), separator, names: headers[best] };
    }
    headless ??= { index, separator, names: [] };
    after = index + 1;
  }
  return headless;
}

export function readTable(source: Source, map: ColumnMap, dimensions: number, diagnostics: Diagnostics): Table {
  const lines = linesOf(source);
  const start = findStart(lines, map);
  if (!start) throw new Mistake({ source, start: 0, end: 0 }, "found no rows of numbers");
  const { separator, names } = start;
  const rows = lines.slice(start.index).filter((line) => !isComment(line));
  const width = names.length || trimmed(split(rows[0], separator)).length;
  const found = findColumns(names, width, map, dimensions, names[0] ?? rows[0]);

  const values: Table["values"] = Object.fromEntries(
    [...found.keys()].map((quantity) => [quantity, new Float64Array(rows.length)]),
  );
  const columns = Object.fromEntries(
    [...found].map(([quantity, index]) => [quantity, names[index]?.text ?? `column ${index + 1}`]),
  );
  rows.forEach((row, k) => {
    const cells = split(row, separator);
    const { length } = trimmed(cells);
    if (cells.length < width || length > width) {
      return diagnostics.error(row, `expected ${width} columns, but this row has ${length}`);
    }
    for (const [quantity, index] of found) {
      const { text } = cells[index];
      values[quantity]![k] = numberOf(text);
      if (Number.isFinite(values[quantity]![k])) continue;
      const fault = text === "" ? "empty" : `"${text.slice(0, 40)}", which is not a finite number`;
      diagnostics.error(cells[index], `${columns[quantity]} is ${fault}`);
    }
  });
  return { columns, values, rows };
}
