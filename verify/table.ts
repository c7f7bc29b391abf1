/** Reads a table of numbers as another solver or a spreadsheet wrote it. Nothing in the data is skipped silently. */
import { type Diagnostics, Mistake, type Source, type Span } from "../dsl/diagnostics.ts";

/** What a column can stand for, and its usual names, in lower case and without punctuation. */
const USUAL_NAMES = {
  x: ["x", "x1", "x1v", "xc", "xcoord", "coordx", "pos", "position", "points0"],
  y: ["y", "x2", "x2v", "yc", "ycoord", "coordy", "points1"],
  rho: ["rho", "ρ", "density", "dens", "den", "d"],
  u: ["u", "ux", "vx", "v1", "vx1", "vel", "vel1", "velx", "velocity", "velocityx", "xvelocity", "xvel"],
  v: ["v", "uy", "vy", "v2", "vx2", "vel2", "vely", "velocityy", "yvelocity", "yvel"],
  p: ["p", "pressure", "press", "pres", "prs", "pgas"],
  mx: [
    "mx",
    "m",
    "m1",
    "mom",
    "mom1",
    "momx",
    "xmom",
    "momentum",
    "momentumx",
    "xmomentum",
    "rhou",
    "ρu",
    "rhov1",
    "rhovx",
  ],
  my: ["my", "m2", "mom2", "momy", "ymom", "momentumy", "ymomentum", "rhov", "ρv", "rhov2", "rhovy"],
  energy: ["energy", "e", "etot", "totalenergy", "rhoe", "ρe", "rhoetotal", "ener"],
};

export type Quantity = keyof typeof USUAL_NAMES;
export const QUANTITIES = Object.keys(USUAL_NAMES) as Quantity[];

/** For a quantity, the name or the number (from 1) of its column. */
export type ColumnMap = Partial<Record<Quantity, string>>;

export interface Table {
  /** The name of the column that each quantity was read from. */
  columns: ColumnMap;
  values: Partial<Record<Quantity, Float64Array>>;
  rows: Span[];
}

interface Cell extends Span {
  text: string;
}

type Separator = ";" | "\t" | "," | " ";
const COMMENT = /^\s*(#+|%+|!+|\/\/)/;
const NUMBER = /^([-+]?(?:\d+\.?\d*|\.\d+))(?:[edq]([-+]?\d+)|([-+]\d{3}))?$/i;
const NOT_FINITE = /^[-+]?(nan.*|inf(inity)?|\*+|1\.#.*)$/i;

/** Takes Fortran's `1.0D-3` and `1.0-120`, and a decimal comma. NaN for anything else. */
function numberOf(text: string): number {
  const match = NUMBER.exec(text.replace(",", ".").replace(/[−–]/g, "-"));
  return match ? Number(`${match[1]}e${match[2] ?? match[3] ?? 0}`) : NaN;
}

function looksNumeric({ text }: Cell): boolean {
  return !Number.isNaN(numberOf(text)) || NOT_FINITE.test(text);
}

function split(line: Span, separator: Separator): Cell[] {
  const text = line.source.text.slice(line.start, line.end);
  const pattern = separator === " "
    ? /"[^"]*"|\S+/g
    : new RegExp(`(?<=^|${separator})(?: *"[^"]*" *|[^${separator}]*)`, "g");
  const cells = [...text.matchAll(pattern)].map(({ 0: raw, index }) => ({
    source: line.source,
    start: line.start + index,
    end: line.start + index + raw.length,
    text: raw.trim().replace(/^(["'])(.*)\1$/, "$2").trim(),
  }));
  while (cells.at(-1)?.text === "") cells.pop();
  return cells;
}

/** The separator under which a line is mostly numbers. Commas come last, since they may be decimal marks. */
function separatorOf(line: Span): Separator | undefined {
  const text = line.source.text.slice(line.start, line.end);
  return ([";", "\t", " ", ","] as const).find((separator) => {
    if (separator === " " && /,\s|\s,|\..*,|,.*\./.test(text)) return false;
    const cells = split(line, separator).filter((cell) => cell.text !== "");
    const numeric = cells.filter(looksNumeric).length;
    return numeric >= 2 && 2 * numeric > cells.length &&
      (separator !== "\t" || cells.every((cell) => !/\d\s+[-+.\d]/.test(cell.text)));
  });
}

/** A column's name without its unit, its case or its punctuation. */
function plainName(name: string): string {
  return name.replace(/^\[\d+\]=?/, "").replace(/\s*[([].*[)\]]$/, "").toLowerCase().replace(/[^\p{L}\d]/gu, "");
}

/** The names in a line above the data, if it has one for each column. */
function namesIn(line: Span, separator: Separator, width: number): Cell[] | undefined {
  const text = line.source.text.slice(line.start, line.end);
  const lead = /^\s*(?:#+|%+|!+|\/\/)?\s*(?:(?:variables|columns)\s*[=:])?/i.exec(text)![0];
  const names = { ...line, start: line.start + (separator === " " ? lead.length : lead.trimEnd().length) };
  const withoutUnits = (cells: Cell[]) => cells.filter((cell) => !/^(\(.*\)|\[.*\])$/.test(cell.text));
  const readings = ([separator, ",", " "] as const).map((each) => withoutUnits(split(names, each)));
  // With a real separator, more names than values means that the last columns are empty, which is then reported.
  return readings.find(({ length }) => length === width) ??
    (separator !== " " && readings[0].length > width ? readings[0] : undefined);
}

function findColumns(names: Cell[], width: number, map: ColumnMap, place: Span): Map<Quantity, number> {
  const found = new Map<Quantity, number>();
  for (const [quantity, wanted] of Object.entries(map) as [Quantity, string][]) {
    const named = names.findIndex(({ text }) => text === wanted);
    const index = /^\d+$/.test(wanted)
      ? Number(wanted) - 1
      : named >= 0
      ? named
      : names.findIndex(({ text }) => plainName(text) === plainName(wanted));
    if (index < 0 || index >= width) {
      throw new Mistake(place, `no column "${wanted}" for --column ${quantity}=${wanted}`);
    }
    found.set(quantity, index);
  }
  const mapped = [...found.values()];
  names.forEach((name, index) => {
    const quantity = QUANTITIES.find((each) => USUAL_NAMES[each].includes(plainName(name.text)));
    if (!quantity || quantity in map || mapped.includes(index)) return;
    if (found.has(quantity)) {
      throw new Mistake(
        name,
        `"${
          names[found.get(quantity)!].text
        }" and "${name.text}" could both be ${quantity}; choose with --column ${quantity}=NAME`,
      );
    }
    found.set(quantity, index);
  });
  return found;
}

/** How far down the header may be. */
const PREAMBLE = 500;

/** Finds the first row of data: the first line of numbers under a header that fits it, or else the first of all. */
function findStart(lines: Span[], map: ColumnMap) {
  const candidates = [];
  let after = 0;
  for (const [index, line] of lines.slice(0, PREAMBLE).entries()) {
    const separator = COMMENT.test(line.source.text.slice(line.start, line.end)) ? undefined : separatorOf(line);
    if (!separator) continue;
    const width = Math.max(
      ...lines.slice(index, index + 2).filter((row) => separatorOf(row) === separator).map((row) =>
        split(row, separator).length
      ),
    );
    const wanted = [...Object.values(USUAL_NAMES).flat(), ...Object.values(map).map(plainName)];
    const headers = lines.slice(after, index).map((above) => namesIn(above, separator, width) ?? []);
    const scores = headers.map((names) => names.filter(({ text }) => wanted.includes(plainName(text))).length);
    const best = Math.max(0, ...scores);
    if (best > 0) {
      const header = scores.lastIndexOf(best);
      // A row under the header that starts with a number is data, however damaged the rest of it is.
      const first = lines.findIndex((row, k) =>
        k === index || (k > after + header && split(row, separator).slice(0, 1).some(looksNumeric))
      );
      return { index: first, separator, width: headers[header].length, names: headers[header] };
    }
    candidates.push({ index, separator, width, names: [] });
    after = index + 1;
  }
  return candidates.at(0);
}

export function readTable(source: Source, map: ColumnMap, diagnostics: Diagnostics): Table {
  const lines = [...source.text.matchAll(/^.*[^\s,;"\p{Cc}].*$/gmu)].map(({ 0: text, index }) => ({
    source,
    start: index,
    end: index + text.length,
  }));
  const start = findStart(lines, map);
  if (!start) throw new Mistake({ source, start: 0, end: 0 }, "found no rows of numbers");
  const { separator, width, names } = start;
  const rows = lines.slice(start.index).filter((line) => !COMMENT.test(source.text.slice(line.start, line.end)));
  const found = findColumns(names, width, map, names[0] ?? rows[0]);
  const absent = (["x", "rho"] as const).find((quantity) => !found.has(quantity));
  if (absent) {
    const hint = names.length > 0
      ? `name it with --column ${absent}=NAME`
      : "without a header, number the columns: --column x=1 --column rho=2";
    throw new Mistake(names[0] ?? rows[0], `found no column for ${absent}; ${hint}`);
  }

  const values: Table["values"] = Object.fromEntries(
    [...found.keys()].map((quantity) => [quantity, new Float64Array(rows.length)]),
  );
  const columns = Object.fromEntries(
    [...found].map(([quantity, index]) => [quantity, names[index]?.text ?? `column ${index + 1}`]),
  );
  rows.forEach((row, k) => {
    const cells = split(row, separator);
    if (cells.length !== width) {
      return diagnostics.error(row, `expected ${width} columns, but this row has ${cells.length}`);
    }
    for (const [quantity, index] of found) {
      const { text } = cells[index];
      values[quantity]![k] = numberOf(text);
      if (Number.isFinite(values[quantity]![k])) continue;
      diagnostics.error(
        cells[index],
        text === ""
          ? `${columns[quantity]} is empty`
          : `${columns[quantity]} is "${text.slice(0, 40)}", which is not a finite number`,
      );
    }
  });
  return { columns, values, rows };
}
