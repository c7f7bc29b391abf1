/** Figures as files: drawn at the size of a journal's columns, each with its data. */
import { chartCsv, type ChartView, drawChart, withoutHidden } from "./chart.ts";
import { drawField, fieldName, type FieldView } from "./field.ts";
import type { Chart, Figure, Film, HeatMap, WholeOf, Window } from "./figures.ts";
import { drawHeatMap, heatMapCsv } from "./heat_map.ts";
import { originOf } from "./origins.ts";
import { drawRegionMap, hasLimitedCells, regionsCsv } from "./region_map.ts";
import { rangeOf, type Scene, sceneCsv, sceneOf } from "./scene.ts";
import { type Drawing, PRINT, type ToImage } from "./svg.ts";

export interface Print {
  /** Within its section, and without an ending. */
  name: string;
  draw(toImage: ToImage): Drawing;
  csv(): Iterable<string>;
}

export function chartPrint(name: string, chart: Chart, { window, hidden }: ChartView = {}): Print {
  const shown = withoutHidden(chart, hidden);
  return {
    name,
    draw: () => drawChart(shown, { name, ...PRINT.chart }, window),
    csv: () => chartCsv(shown, window),
  };
}

export function heatMapPrint(name: string, map: HeatMap): Print {
  return {
    name,
    draw: (toImage) => drawHeatMap(map, { name, ...PRINT.room, toImage }),
    csv: () => heatMapCsv(map),
  };
}

export function fieldPrint(scene: Scene, view: FieldView): Print {
  const name = fieldName(scene, view);
  return {
    name,
    draw: (toImage) => drawField(scene, view, { name, ...PRINT.room, toImage }, originOf(scene)),
    csv: () => sceneCsv(scene, view.window),
  };
}

export function regionsPrint(scene: Scene, window: Window): Print {
  const name = `regions${scene.suffix}`;
  return {
    name,
    draw: (toImage) => drawRegionMap(scene, window, { name, ...PRINT.room, toImage }, originOf(scene)),
    csv: () => regionsCsv(scene, window),
  };
}

/** Each quantity that the problem names, and the regions, at each time. One scene is in memory at a time. */
function* filmPrints(film: Film, wholeOf: WholeOf): Generator<Print> {
  for (const [k, quantity] of film.show.entries()) {
    const [chosen, contours] = k === 0 ? [film.range, film.contours] : [];
    const range = chosen ?? rangeOf(film, quantity, wholeOf);
    const view = { window: film.domain, range, isChosen: chosen !== undefined, contours };
    for (const step of film.steps.keys()) {
      const scene = sceneOf(film, step, quantity, wholeOf);
      if (scene.panels.some(({ plane }) => plane)) yield fieldPrint(scene, { ...view, style: "colour" });
      if (contours) yield fieldPrint(scene, { ...view, style: "contours" });
      if (k === 0 && hasLimitedCells(scene)) yield regionsPrint(scene, film.domain);
    }
  }
}

export function printsOf(name: string, figure: Figure, wholeOf: WholeOf): Iterable<Print> {
  if (figure.kind === "film") return filmPrints(figure, wholeOf);
  return [figure.kind === "heat" ? heatMapPrint(name, figure) : chartPrint(name, figure)];
}
