/** Tables, as HTML, CSV, Markdown and plain text. */
import { csvRow } from "./csv_row.ts";
import { DASH } from "./labels.ts";
import { type Markup, markup, unbroken } from "./markup.ts";

export type Tone = "passed" | "failed" | "warning" | "quiet";

export interface RichCell {
  text: string;
  /** What CSV gives and sorting uses, in full. */
  value?: number;
  tone?: Tone;
  link?: string;
  code?: boolean;
}

export type Cell = string | RichCell;

export interface Table {
  /** For its file, where the caption may change from run to run. */
  name?: string;
  caption: string;
  columns: string[];
  rows: Cell[][];
  note?: string;
  sortable?: boolean;
  /** For many columns of short texts: less room between them, and no line breaks. */
  dense?: boolean;
}

export function numeric(value: number | undefined, format: (value: number | undefined) => string = String): RichCell {
  return Number.isFinite(value) ? { text: format(value), value } : { text: DASH, value: NaN };
}

export function rich(cell: Cell): RichCell {
  return typeof cell === "string" ? { text: cell } : cell;
}

export function isNumeric({ rows }: Table, column: number): boolean {
  return rows.some((row) => rich(row[column]).value !== undefined);
}

export function toCsv({ columns, rows }: Table): string {
  return [columns, ...rows].map((row) => csvRow(row.map(rich).map(({ text, value }) => value ?? text))).join("");
}

export function markdownText(text: string): string {
  return text.replace(/[\\`*_[\]|~$@#!]/g, "\\$&").replaceAll("&", "&amp;").replaceAll("<", "&lt;").replace(
    /\s+/g,
    " ",
  );
}

export function toMarkdown(table: Table): string {
  const line = (cells: string[]) => `| ${cells.join(" | ")} |\n`;
  const [head, ...body] = [table.columns, ...table.rows].map((row) =>
    line(row.map((cell) => markdownText(rich(cell).text)))
  );
  return head + line(table.columns.map((_, k) => isNumeric(table, k) ? "--:" : "---")) + body.join("");
}

export function toPlainText(table: Table): string {
  const lines = [table.columns, ...table.rows].map((row) => row.map((cell) => rich(cell).text));
  const padders = table.columns.map((_, k) => {
    const [width, right] = [Math.max(...lines.map((line) => line[k].length)), isNumeric(table, k)];
    return (text: string) => right ? text.padStart(width) : text.padEnd(width);
  });
  return lines.map((line) => line.map((text, k) => padders[k](text)).join("  ").trimEnd()).join("\n");
}

function cellMarkup(cell: Cell, isNumber: boolean): Markup {
  const { text, value, tone, link, code } = rich(cell);
  const shown = isNumber ? text : unbroken(text);
  const content = link ? markup`<a href="#${link}">${shown}</a>` : code ? markup`<code>${shown}</code>` : shown;
  const classes = [isNumber && "number", /^[\d ]+×[\d †¶]+$/.test(text) && "mesh", tone].filter(Boolean).join(" ");
  const attributes = [classes && markup` class="${classes}"`, value !== undefined && markup` data-value="${value}"`];
  return markup`<td${attributes}>${content}</td>`;
}

const COPY_BUTTONS = ["LaTeX", "CSV", "Markdown"].map((format) =>
  markup`<button title="Copy this table as ${format}">${format}</button>`
);

export function tableMarkup(table: Table): Markup {
  const { caption, columns, rows, note, sortable, dense } = table;
  const numbers = columns.map((_, k) => isNumeric(table, k));
  const label = (name: string) => sortable ? markup`<button class="sort">${name}</button>` : name;
  const heading = (name: string, k: number) =>
    markup`<th scope="col"${numbers[k] && markup` class="number"`}>${label(name)}</th>`;
  const body = rows.map((row) => markup`<tr>${row.map((cell, k) => cellMarkup(cell, numbers[k]))}</tr>\n`);
  return markup`<figure class="table"><figcaption><b>${caption}</b> <span class="tools">${COPY_BUTTONS}</span></figcaption>
<table${dense && markup` class="dense"`}><thead><tr>${columns.map(heading)}</tr></thead>
<tbody>${body}</tbody></table>
${note && markup`<p class="note">${unbroken(note)}</p>`}</figure>\n`;
}
