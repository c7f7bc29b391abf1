/** Leaves out the points that no printer could tell apart, so that a million cells make a small file. */
import type { Point } from "./figures.ts";

/** In pixels: one dot at 600 to the inch. */
const DOT = 96 / 600;

/** Of the points that follow each other within one column of dots, the first, the last and the two extremes. */
export function thinnedLine(points: Point[]): Point[] {
  const kept: Point[] = [], columnOf = (k: number) => Math.floor(points[k][0] / DOT);
  for (let first = 0, last = 0; first < points.length; first = ++last) {
    let [low, high] = [first, first];
    while (last + 1 < points.length && columnOf(last + 1) === columnOf(first)) {
      last++;
      if (points[last][1] < points[low][1]) low = last;
      if (points[last][1] > points[high][1]) high = last;
    }
    for (const k of new Set([first, Math.min(low, high), Math.max(low, high), last])) kept.push(points[k]);
  }
  return kept;
}

/** The first in each pixel. A marker is three pixels wide or more, so it covers the others. */
export function thinnedMarkers(places: Point[]): Point[] {
  const taken = new Set<number>();
  return places.filter(([x, y]) => taken.size < taken.add(Math.floor(x) * 65536 + Math.floor(y)).size);
}
