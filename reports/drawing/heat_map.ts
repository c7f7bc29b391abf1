/** Draws a sweep's values as a grid of coloured cells. */
import { csvRow } from "../formats/csv_row.ts";
import { markup } from "../formats/markup.ts";
import { drawable } from "./axes.ts";
import { colourAt, PALETTES } from "./colours.ts";
import { extentOf, type HeatMap } from "./figures.ts";
import { colourBar, footnote } from "./legend.ts";
import { type Drawing, drawing, LINE, linesOf, rectangle, type Room, text, textLines, textWidth } from "./svg.ts";

const WIDEST_CELL = 110;

/** Numbers and headings that have no room are left out. Each cell still names its own when it is pointed at. */
export function drawHeatMap(
  { label, log, key, columns, rows, note = "" }: HeatMap,
  { width: room, toImage }: Room,
): Drawing {
  const scaled = (value: number) => log ? Math.log(value) : value;
  const isKnown = (value: number) => Number.isFinite(value) && Number.isFinite(scaled(value));
  const range = drawable(extentOf(rows.flatMap(({ cells }) => cells.map(({ value }) => value).filter(isKnown))), log);
  const [low, high] = range.map(scaled);
  const labels = rows.map((row) => linesOf(row.label, 0.4 * room));
  const left = extentOf(labels.flat().map(textWidth))[1] + 8, top = 2 * LINE + 6;
  const width = Math.min((room - left - 1) / columns.length, WIDEST_CELL);
  const height = LINE * extentOf(labels.map(({ length }) => length))[1] + 8;
  const stride = Math.ceil((extentOf(columns.map(textWidth))[1] + 4) / width);
  const middleOf = (column: number) => left + width * (column + 0.5);

  const lines = rows.map(({ label, cells }, j) => [
    textLines([left - 6, top + height * j + LINE], labels[j], "end"),
    cells.map(({ value, text: shown }, i) => {
      const share = (scaled(value) - low) / (high - low);
      const fill = isKnown(value) ? `rgb(${colourAt(PALETTES.rising, share)})` : "#fff";
      return markup`<g fill="${isKnown(value) && share < 0.6 ? "#fff" : "#000"}">${[
        markup`<title>${label}${label && ", "}${key} = ${columns[i]}: ${shown}</title>`,
        rectangle({ left: left + width * i, top: top + height * j, width, height }, fill, width > 8 ? "#fff" : fill),
        textWidth(shown) < width + 4 && text([middleOf(i), top + height * (j + 0.5) + 4], shown, "middle"),
      ]}</g>`;
    }),
  ]);
  const whole = Math.min(Math.max(left + width * columns.length + 1, 300), room),
    bottom = top + height * rows.length + 12;
  const bar = colourBar({ label, log }, range, PALETTES.rising, { left: 0, top: bottom, width: whole }, toImage);
  const words = footnote(note, { left: 0, top: bottom + bar.height, width: whole });
  return drawing(whole, bottom + bar.height + words.height, [
    text([middleOf((columns.length - 1) / 2), LINE - 2], key, "middle"),
    columns.map((heading, i) => i % stride === stride >> 1 && text([middleOf(i), top - 6], heading, "middle")),
    lines,
    bar.content,
    words.content,
  ]);
}

export function heatMapCsv({ label, key, columns, rows }: HeatMap): string[] {
  const lines = rows.flatMap((row) => row.cells.map(({ value }, i) => csvRow([row.label, columns[i], value])));
  return [csvRow(["settings", key, label]), ...lines];
}
