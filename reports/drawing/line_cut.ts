/** A field's values along a straight line. They are those of the cells that it crosses, with no interpolation. */
import { timeOf } from "./field.ts";
import { type Chart, extentOf, type Film, type Interval, type Point, type Series } from "./figures.ts";
import { originOf } from "./origins.ts";
import type { Quantity } from "./quantities.ts";
import { type Scene, scenesOf } from "./scene.ts";
import { cellAt, cellSize, centreOf, covers, indexAt, valueIn } from "./sheets.ts";

export function lineCut(scene: Scene, [from, to]: Point[]): Chart {
  const { panels, recipe } = scene;
  const span = [to[0] - from[0], to[1] - from[1]], fixed = span.indexOf(0);
  const series = panels.flatMap(({ label, look, sheet, plane }): Series[] => {
    if (!plane) return [];
    // One point for each cell, along the axis on which it crosses more of them.
    const [across, up] = cellSize(sheet).map((size, axis) => Math.abs(span[axis]) / size), axis = across >= up ? 0 : 1;
    const [first, last] = [from, to].map((end) => indexAt(sheet, axis, end[axis])), way = Math.sign(last - first);
    const centres = Array.from(
      { length: Math.abs(last - first) + 1 },
      (_, n) => centreOf(sheet, axis, first + way * n),
    );
    const shares = centres.map((centre) => (centre - from[axis]) / span[axis]);
    const pointAt = (share: number): Point => [from[0] + share * span[0], from[1] + share * span[1]];
    return [{
      label,
      x: fixed >= 0 ? centres : shares.map((share) => share * Math.hypot(...span)),
      y: shares.map((share) =>
        covers(sheet, pointAt(Math.min(Math.max(share, 0), 1))) ? valueIn(plane, cellAt(sheet, pointAt(share))) : NaN
      ),
      style: "line",
      ...look,
    }];
  });
  const label = fixed >= 0
    ? `${"yx"[fixed]}, along ${"xy"[fixed]} = ${from[fixed]}`
    : `distance from (${from.join(", ")}) to (${to.join(", ")})`;
  return {
    x: { label },
    y: { label: recipe.label },
    series,
    note: [timeOf(scene), originOf(scene)].filter(Boolean).join("; "),
  };
}

/** What a cut holds at any time. */
export function extentOfCut(film: Film, quantity: Quantity, ends: Point[]): Interval {
  return extentOf(scenesOf(film, quantity).flatMap((scene) => lineCut(scene, ends).series.flatMap(({ y }) => y)));
}
