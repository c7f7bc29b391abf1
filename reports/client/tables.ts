/** The copy buttons, and sorting by a click on a heading. */
export function startTables(): void {
  async function copy(button: HTMLButtonElement): Promise<void> {
    const text = button.dataset.copy!;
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

  for (const button of document.querySelectorAll<HTMLButtonElement>("button[data-copy]")) {
    button.onclick = () => copy(button);
  }
  for (const button of document.querySelectorAll<HTMLButtonElement>("button.sort")) {
    button.onclick = () => sort(button.closest("th")!);
  }
}
