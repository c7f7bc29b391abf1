/** The lines of a table, their cells, and the numbers in them. */
import type { Source, Span } from "../../../dsl/diagnostics.ts";

export interface Cell extends Span {
  text: string;
}

/** A space stands for any run of blanks. */
export type Separator = ";" | "\t" | "," | " ";

export const COMMENT_MARK = /^\s*(#+|%+|!+|\/\/)/;
const NUMBER = /^([-+]?(?:\d+\.?\d*|\.\d+))(?:[edq]([-+]?\d+)|([-+]\d{3}))?$/i;
const NOT_FINITE = /^[-+]?(nan.*|inf(inity)?|\*+|1\.#.*)$/i;

export function contentOf({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}

export function isComment(line: Span): boolean {
  return COMMENT_MARK.test(contentOf(line));
}

/** The lines that hold anything, each without a comment that follows its content. */
export function linesOf(source: Source): Span[] {
  return [...source.text.matchAll(/^.*$/gm)].flatMap(({ 0: text, index }) => {
    if (!/[^\s,;"\p{Cc}]/u.test(text)) return [];
    const comment = COMMENT_MARK.test(text) ? -1 : text.search(/\s(#|!|\/\/)\s/);
    return [{ source, start: index, end: index + (comment < 0 ? text.length : comment) }];
  });
}

/** Takes Fortran's `1.0D-3` and `1.0-120`, and a decimal comma. NaN for anything else. */
export function numberOf(text: string): number {
  const match = NUMBER.exec(text.replace(",", ".").replace(/[−–]/g, "-"));
  return match ? Number(`${match[1]}e${match[2] ?? match[3] ?? 0}`) : NaN;
}

export function looksNumeric({ text }: Cell): boolean {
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

/** Without the empty cells that a trailing separator leaves. */
export function trimmed(cells: Cell[]): Cell[] {
  return cells.slice(0, cells.findLastIndex(({ text }) => text !== "") + 1);
}

/** The separator under which a line is a row of numbers. Commas come last, since they may be decimal marks. */
export function separatorOf(line: Span): Separator | undefined {
  const text = contentOf(line);
  return ([";", "\t", " ", ","] as const).find((separator) => {
    if (separator === " " && /,\s|\s,|\..*,|,.*\./.test(text)) return false;
    // Tabs that indent, or that mix with spaces, are only blanks.
    if (separator === "\t" && /^\t|\d +[-+.\d]/.test(text)) return false;
    const cells = split(line, separator).filter((cell) => cell.text !== "");
    const numeric = cells.filter(looksNumeric).length;
    // A title is words between blanks too, so there most must be numbers.
    return numeric >= 2 && (2 * numeric > cells.length || (separator !== " " && looksNumeric(cells[0])));
  });
}
