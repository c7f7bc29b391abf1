/** One time of a film, with one quantity: what its figures are drawn from. */
import { csvField, csvRow } from "../formats/csv_row.ts";
import { drawable } from "./axes.ts";
import { extentOf, type Film, type Interval, type Panel, timeSuffix, type WholeOf, type Window } from "./figures.ts";
import { cellsIn } from "./panels.ts";
import { hasValuesFor, type Quantity, type Recipe } from "./quantities.ts";
import { centreOf, type Plane, planeOf, type Sheet, sheetOf, valueIn } from "./sheets.ts";

export interface Shown extends Panel {
  sheet: Sheet;
  /** Absent where the quantity is not known. */
  plane?: Plane;
}

export interface Scene {
  quantity: Quantity;
  recipe: Recipe;
  /** What it adds to a figure's name. */
  suffix: string;
  panels: Shown[];
}

export function sceneOf(film: Film, step: number, quantity: Quantity, wholeOf?: WholeOf): Scene {
  const recipe = film.recipes[quantity];
  const panels = film.steps[step].map((panel): Shown => {
    const sheet = sheetOf(panel.picture, film, wholeOf?.(panel.picture));
    return {
      ...panel,
      sheet,
      plane: hasValuesFor(panel.picture, film.headline, recipe) ? planeOf(sheet, recipe) : undefined,
    };
  });
  const { time } = panels[0].picture;
  return { quantity, recipe, suffix: timeSuffix(time, step === film.steps.length - 1), panels };
}

/** Those of every time that has a panel, one after the other. */
export function* scenesOf(film: Film, quantity: Quantity, wholeOf?: WholeOf): Generator<Scene> {
  for (const [step, panels] of film.steps.entries()) {
    if (panels.length > 0) yield sceneOf(film, step, quantity, wholeOf);
  }
}

/** One scale for all schemes and all times. Zero is white where the sign matters, and for schlieren. */
export function rangeOf(film: Film, quantity: Quantity, wholeOf?: WholeOf): Interval {
  const ends = scenesOf(film, quantity, wholeOf).flatMap(({ panels }) =>
    panels.flatMap(({ plane }) => plane ? extentOf(plane.values) : [])
  );
  const [low, high] = extentOf(ends), most = Math.max(-low, high, 0) || 1;
  const ranges = { rising: drawable([low, high]), signed: [-most, most], schlieren: [0, most] };
  return ranges[film.recipes[quantity].palette] as Interval;
}

/** One row for each cell in the window, panel by panel, x fastest. */
export function* cellsCsv(
  panels: Shown[],
  window: Window,
  heading: string,
  valueAt: (panel: Shown, cell: number) => string | number,
): Generator<string> {
  yield csvRow(["series", "x", "y", heading]);
  for (const panel of panels) {
    const { sheet } = panel, [[i0, j0], [i1, j1]] = cellsIn(sheet, window);
    const starts = Array.from(
      { length: i1 - i0 + 1 },
      (_, k) => `${csvField(panel.label)},${centreOf(sheet, 0, i0 + k)}`,
    );
    let chunk = "";
    for (let j = j0; j <= j1; j++) {
      const y = centreOf(sheet, 1, j);
      chunk += starts.map((start, k) => `${start},${y},${csvField(valueAt(panel, j * sheet.nx + i0 + k))}\n`).join("");
      if (j < j1 && chunk.length < 1e6) continue;
      yield chunk;
      chunk = "";
    }
  }
}

export function sceneCsv({ panels, quantity }: Scene, window: Window): Generator<string> {
  return cellsCsv(panels.filter(({ plane }) => plane), window, quantity, ({ plane }, cell) => valueIn(plane!, cell));
}
