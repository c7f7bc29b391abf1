/** Draws a 2-D field in colours, as contour lines, or both. */
import { digitsWithin, significant, timesText } from "../formats/labels.ts";
import type { Content } from "../formats/markup.ts";
import { colourAt, paletteFor, rgbOf } from "./colours.ts";
import { bandsOf, contourLines, crossingsAt, crossingsIn, levelsOf } from "./contours.ts";
import type { Interval, Point, Window } from "./figures.ts";
import { colourBar, footnote, type Key } from "./legend.ts";
import { REGIONS } from "./looks.ts";
import { type Brush, cellsIn, drawPanels, paint, placeInCells } from "./panels.ts";
import type { Scene, Shown } from "./scene.ts";
import { SOLID } from "./sheets.ts";
import { type Area, type Box, type Drawing, linesOf, pathOf, type Room, stroke, textLines, typeset } from "./svg.ts";

export interface FieldView {
  style: "colour" | "contours" | "both";
  window: Window;
  range: Interval;
  /** Whether `range` is the user's, and not the field's own. */
  isChosen?: boolean;
  /** How many, or the levels themselves. */
  contours?: number | number[];
  /** The ends of a line cut. */
  cut?: Point[];
}

const DEFAULT_CONTOURS = 30;
/** Contours with more points than this in a panel, about 3 MB of them, are drawn as dark cells. */
const MOST_POINTS = 200_000;
const BLACK = [0, 0, 0];
const [WHITE, SOLID_COLOUR] = [REGIONS[0], REGIONS[SOLID]].map(({ colour }) => rgbOf(colour));

export function fieldName({ quantity, suffix }: Scene, { style }: Pick<FieldView, "style">): string {
  return `${quantity}${{ colour: "", contours: "-contours", both: "-with-contours" }[style]}${suffix}`;
}

/** A lone scheme without a name needs no heading. */
export function titleOf({ label }: Shown, panels: Shown[]): string {
  return panels.length === 1 && label === "default" ? "" : label;
}

export function timeOf({ panels }: Scene): string {
  return typeset(timesText(panels.map(({ picture }) => picture.time)));
}

/** With `bands`, the cells that a contour passes are black. */
export function colours(
  { sheet, plane }: Shown,
  { recipe }: Scene,
  { style, window, range: [low, high] }: FieldView,
  area: Area,
  brush: Brush,
  bands?: Int16Array,
): Content {
  const [palette, { values }] = [paletteFor(recipe.palette, [low, high]), plane!];
  const colourOf = (cell: number) =>
    Number.isNaN(values[cell])
      ? SOLID_COLOUR
      : bands && crossingsAt(bands, sheet.nx, cell) > 0
      ? BLACK
      : style === "contours"
      ? WHITE
      : colourAt(palette, (values[cell] - low) / (high - low));
  return (style !== "contours" || bands !== undefined || sheet.region.includes(SOLID)) &&
    paint(sheet, window, area, colourOf, brush);
}

/**
 * About the least difference that a page's packed field holds. A full field takes it too, so that both draw alike, unless
 * its mesh is so fine that a real slope would be lost.
 */
function toleranceOf({ sheet: { nx, ny }, plane }: Shown, [low, high]: Interval): number {
  return Math.max(2 * plane!.blur, (high - low) / Math.max(65535, 100 * nx, 100 * ny));
}

/** Those of negative levels are dashed. */
function lines(panel: Shown, { window, range }: FieldView, levels: number[], area: Area): Content {
  const { sheet, plane } = panel;
  return [...Map.groupBy(levels, (level) => level < 0)].map(([isNegative, some]) => {
    const found = contourLines(plane!.values, sheet.nx, cellsIn(sheet, window, 1), some, toleranceOf(panel, range));
    const d = found.map((line) => pathOf(line.map((at) => placeInCells(sheet, area, at)))).join("");
    return stroke(d, "#000", 0.6, isNegative ? [3, 2] : []);
  });
}

/** Levels that the reader gave keep all their digits. */
function levelsText(levels: number[], areGiven: boolean, range: Interval, label: string): string {
  const listed = levels.map((level) => typeset(significant(level, areGiven ? 15 : digitsWithin(range))));
  return areGiven || levels.length === 1
    ? `contours of ${label} at ${listed.join(", ")}`
    : `${levels.length} contours of ${label} from ${listed[0]} to ${listed.at(-1)}`;
}

/** Each panel's bands, if the contours of any are too many to be lines. */
function crowdedBands(
  { panels }: Scene,
  { window, range }: FieldView,
  levels: number[],
): (Int16Array | undefined)[] | undefined {
  const all = panels.map((panel) =>
    panel.plane && bandsOf(panel.plane.values, levels.map((level) => level + toleranceOf(panel, range)))
  );
  const isCrowded = ({ sheet }: Shown, k: number) =>
    all[k] && crossingsIn(all[k], sheet.nx, cellsIn(sheet, window)) > MOST_POINTS;
  return panels.some(isCrowded) ? all : undefined;
}

/** `note` is a last line under it. */
export function drawField(scene: Scene, view: FieldView, room: Room, note = ""): Drawing {
  const { style, window, range, isChosen = false, contours = DEFAULT_CONTOURS, cut } = view;
  const { label, palette } = scene.recipe, time = timeOf(scene);
  const levels = Array.isArray(contours) ? contours : levelsOf(contours, range, isChosen);
  const crowded = style === "colour" ? undefined : crowdedBands(scene, view, levels);
  const panels = scene.panels.map((panel, k) => ({
    title: titleOf(panel, scene.panels),
    draw(area: Area): Content {
      const { left, top, width, height } = area, cutPath = cut ? pathOf(cut.map(area.place)) : "";
      if (!panel.plane) return textLines([left + width / 2, top + height / 2], linesOf("not known", width), "middle");
      return [
        colours(panel, scene, view, area, room, crowded?.[k]),
        style !== "colour" && !crowded && lines(panel, view, levels, area),
        stroke(cutPath, "#fff", 3),
        stroke(cutPath, "#d55e00", 1.5, [5, 3]),
      ];
    },
  }));
  return drawPanels(panels, window, room, (box: Omit<Box, "height">): Key => {
    const bar = style === "contours"
      ? undefined
      : colourBar({ label }, range, paletteFor(palette, range), box, room.toImage);
    const ofLevels = levelsText(levels, Array.isArray(contours), range, label);
    const manner = crowded
      ? ", as the cells that they pass"
      : levels.some((level) => level < 0)
      ? ", dashed below 0"
      : "";
    const top = bar?.height ?? 0;
    const words = footnote(style === "colour" ? time : `${time}; ${ofLevels}${manner}`, { ...box, top: box.top + top });
    const last = footnote(note, { ...box, top: box.top + top + words.height });
    return { content: [bar?.content, words.content, last.content], height: top + words.height + last.height };
  });
}
