/** A page's tables: copying, sorting, and fitting into a narrow page. */
import { toLatex } from "../formats/latex.ts";
import { type Table, toCsv, toMarkdown } from "../formats/render_table.ts";
import { all, one } from "./elements.ts";
import { fitted } from "./fitting.ts";

const FORMATS: Record<string, (table: Table) => string> = { LaTeX: toLatex, CSV: toCsv, Markdown: toMarkdown };

/** In the order in which the reader has it. */
function contentOf(table: HTMLTableElement): Table {
  const [head, ...rows] = [...table.rows].map(({ cells }) =>
    [...cells].map(({ textContent, dataset: { value } }) => ({
      text: textContent,
      value: value === undefined ? undefined : Number(value),
    }))
  );
  return { caption: "", columns: head.map(({ text }) => text), rows };
}

async function copy(button: HTMLElement, text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // Some browsers keep the clipboard API from pages opened as files.
    document.addEventListener("copy", (event) => {
      event.clipboardData!.setData("text/plain", text);
      event.preventDefault();
    }, { once: true });
    if (!document.execCommand("copy")) return;
  }
  button.classList.add("copied");
  setTimeout(() => button.classList.remove("copied"), 1200);
}

function sort(heading: HTMLTableCellElement): void {
  const sign = heading.ariaSort === "ascending" ? -1 : 1;
  for (const other of heading.parentElement!.children) other.ariaSort = null;
  heading.ariaSort = sign > 0 ? "ascending" : "descending";
  const body = heading.closest("table")!.tBodies[0];
  const cellOf = (row: HTMLTableRowElement) => row.cells[heading.cellIndex];
  const compare = (a: HTMLElement, b: HTMLElement) => {
    if (a.dataset.value === undefined) {
      return sign * a.textContent.localeCompare(b.textContent, "en", { numeric: true });
    }
    const [first, second] = [Number(a.dataset.value), Number(b.dataset.value)];
    // Rows without a value stay last either way.
    return Number(Number.isNaN(first)) - Number(Number.isNaN(second)) || sign * (first - second) || 0;
  };
  body.append(...[...body.rows].sort((a, b) => compare(cellOf(a), cellOf(b))));
}

/** In characters and pixels: a text this long cannot be read in a narrower column. */
const CRAMPED = { length: 40, width: 150 };

function fits(table: HTMLTableElement, width: number): boolean {
  const isCramped = (cell: HTMLElement) => cell.textContent.length > CRAMPED.length && cell.offsetWidth < CRAMPED.width;
  return table.offsetWidth <= width && !all("td", table).some(isCramped);
}

/** A table that does not fit the page is set tighter. Failing that, it shows each row as a block, with its headings. */
function fit(table: HTMLTableElement, width: number): void {
  table.classList.remove("tight", "stacked");
  if (fits(table, width)) return;
  table.classList.add("tight");
  if (fits(table, width)) return;
  const headings = [...table.rows[0].cells].map(({ textContent }) => textContent);
  for (const cell of all<HTMLTableCellElement>("td", table)) cell.dataset.heading = headings[cell.cellIndex];
  table.classList.replace("tight", "stacked");
}

export function startTables(): void {
  for (const figure of all("figure.table")) {
    const table = one<HTMLTableElement>("table", figure);
    fitted(figure, (width) => fit(table, width));
    for (const button of all(".tools button", figure)) {
      button.onclick = () => copy(button, FORMATS[button.textContent](contentOf(table)));
    }
    for (const button of all("button.sort", table)) button.onclick = () => sort(button.closest("th")!);
  }
}
