/** Draws which cells of a 2-D field are smooth, rough, contact, guard or solid. */
import { rgbOf } from "./colours.ts";
import { timeOf, titleOf } from "./field.ts";
import type { Point, Window } from "./figures.ts";
import { footnote, legend } from "./legend.ts";
import { INK, REGIONS } from "./looks.ts";
import { drawPanels, paint } from "./panels.ts";
import { cellsCsv, type Scene, type Shown } from "./scene.ts";
import { SOLID } from "./sheets.ts";
import { type Area, type Drawing, rectangle, type Room } from "./svg.ts";

const COLOURS = REGIONS.map(({ colour }) => rgbOf(colour));
const SWATCH = 10;

export function regionPanels({ panels }: Scene): Shown[] {
  return panels.filter(({ withoutRegions }) => !withoutRegions);
}

/** Whether the map would be more than blank. */
export function hasLimitedCells(scene: Scene): boolean {
  return regionPanels(scene).some(({ sheet }) => sheet.region.some((code) => code !== 0 && code !== SOLID));
}

export function drawRegionMap(scene: Scene, window: Window, room: Room, note = ""): Drawing {
  const shown = regionPanels(scene);
  const panels = shown.map((panel) => ({
    title: titleOf(panel, scene.panels),
    draw: (area: Area) => paint(panel.sheet, window, area, (cell) => COLOURS[panel.sheet.region[cell]], room),
  }));
  const marksGuard = shown.every(({ picture }) => picture.others);
  const entries = REGIONS.filter((_, code) => code < SOLID || shown.some(({ sheet }) => sheet.region.includes(code)))
    .map(({ name, colour }) => ({
      label: name === "smooth" && !marksGuard ? "smooth or guard" : name,
      sample: ([x, y]: Point) =>
        rectangle({ left: x - SWATCH / 2, top: y - SWATCH / 2, width: SWATCH, height: SWATCH }, colour, INK),
    }));
  return drawPanels(panels, window, room, (box) => {
    const width = Math.min(box.width - 2, 68 * entries.length + (marksGuard ? 0 : 70));
    const { content, height } = legend(entries, { ...box, left: box.left + (box.width - width) / 2, width }, SWATCH);
    const words = footnote([timeOf(scene), note].filter(Boolean).join("; "), { ...box, top: box.top + height + 4 });
    return { content: [content, words.content], height: height + 4 + words.height };
  });
}

export function regionsCsv(scene: Scene, window: Window): Generator<string> {
  return cellsCsv(regionPanels(scene), window, "region", ({ sheet }, cell) => REGIONS[sheet.region[cell]].name);
}
