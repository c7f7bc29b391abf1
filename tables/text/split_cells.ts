/** The content of a line of a table, its cells, and the numbers in them. */
import { Mistake, type Span } from "../../dsl/diagnostics.ts";
import { TABLE_LIMITS } from "../limits.ts";
import type { Line } from "./lines.ts";

export interface Cell extends Span {
  text: string;
}

/** A space stands for any run of blanks. */
export type Separator = ";" | "\t" | "," | " ";

export const COMMENT_MARK = /^\s*(#+|%+|!+|\/\/)/;
const PLAIN_NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const NUMBER = /^([-+]?(?:\d+(?:\.\d*)?|\.\d+))(?:[edq]([-+]?\d+)|([-+]\d{3}))?$/i;
const NOT_FINITE = /^[-+]?(nan.*|inf(inity)?|\*+|1\.#.*)$/i;

export function contentOf({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}

export function isComment(line: Span): boolean {
  return COMMENT_MARK.test(contentOf(line));
}

/** A line without the comment that follows its content, or undefined if it holds nothing. */
export function spanOfContent(source: Line): Span | undefined {
  const { text } = source, { lineLength } = TABLE_LIMITS;
  const comment = COMMENT_MARK.test(text) ? -1 : text.search(/\s(#|!|\/\/)\s/);
  const line = { source, start: 0, end: comment < 0 ? text.length : comment };
  if (line.end <= lineLength) return /[^\s,;"\p{Cc}]/u.test(text) ? line : undefined;
  if (isComment(line)) return undefined;
  throw new Mistake(line, `this line is longer than the limit of ${lineLength} characters`);
}

/** Takes Fortran's `1.0D-3` and `1.0-120`, and a decimal comma. NaN for anything else. */
export function numberOf(text: string): number {
  if (PLAIN_NUMBER.test(text)) return Number(text);
  const match = NUMBER.exec(text.replace(",", ".").replace(/[−–]/g, "-"));
  return match ? Number(`${match[1]}e${match[2] ?? match[3] ?? 0}`) : NaN;
}

export function looksNumeric({ text }: Pick<Cell, "text">): boolean {
  return !Number.isNaN(numberOf(text)) || NOT_FINITE.test(text);
}

/** A unit in brackets may hold spaces, and stays with the name before it. */
const WORD = /(?:"[^"]*"|[^\s([]+|\[\d+\]=?\S+)(?: ?(?:\([^)]{0,40}\)|\[(?!\d+\])[^\]]{0,40}\]))?(?!\S)|\S+/g;

export function split(line: Span, separator: Separator): Cell[] {
  const pattern = separator === " " ? WORD : new RegExp(`(?<=^|${separator})(?: *"[^"]*" *|[^${separator}]*)`, "g");
  return [...contentOf(line).matchAll(pattern)].map(({ 0: raw, index }) => ({
    source: line.source,
    start: line.start + index,
    end: line.start + index + raw.length,
    text: raw.trim().replace(/^(["'])(.*)\1$/, "$2").trim(),
  }));
}

/** The texts that `split` gives, several times faster on the usual row, which has no quotes or brackets. */
export function textsOf(line: Span, separator: Separator): string[] {
  const content = contentOf(line);
  if (/["'([]/.test(content)) return split(line, separator).map(({ text }) => text);
  return separator === " " ? content.match(/\S+/g) ?? [] : content.split(separator).map((text) => text.trim());
}

/** Without the empty cells that a trailing separator leaves. */
export function trimmed(cells: Cell[]): Cell[] {
  return cells.slice(0, cells.findLastIndex(({ text }) => text !== "") + 1);
}

/** The separator under which a line is a row of numbers. Commas come last, since they may be decimal marks. */
export function separatorOf(line: Span): Separator | undefined {
  const text = contentOf(line);
  return ([";", "\t", " ", ","] as const).find((separator) => {
    if (separator === " " && text.includes(",") && /,\s|\s,|\./.test(text)) return false;
    // Tabs that indent, or that mix with spaces, are only blanks.
    if (separator === "\t" && /^\t|\d +[-+.\d]/.test(text)) return false;
    const cells = split(line, separator).filter((cell) => cell.text !== "");
    const numeric = cells.filter(looksNumeric).length;
    // A title is words between blanks too, so there most must be numbers.
    return numeric >= 2 && (2 * numeric > cells.length || (separator !== " " && looksNumeric(cells[0])));
  });
}
