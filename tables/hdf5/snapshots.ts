/** A file may hold several solutions, in groups. This chooses one, and finds what belongs to it by the paths. */
import type { NdArray } from "../arrays/npy.ts";
import { BY_HEADER_ALONE, type ColumnMap } from "../find_columns.ts";
import type { StatedTime } from "../stated_time.ts";
import { quoted, refuse, type Setup } from "../table.ts";
import { type Clock, lastName } from "./datasets.ts";

const MOST_LISTED = 4;

/** How many names two paths start with in common. A series compares every pair, so nothing is split. */
function nearness(a: string, b: string): number {
  let names = 0;
  for (let k = 0; k <= a.length && (a[k] ?? "/") === (b[k] ?? "/"); k++) if ((a[k] ?? "/") === "/") names++;
  return names;
}

/** Of the `items` that lie no nearer to another solution's headline variable than to this one's, the nearest. */
export function nearestTo<Item>(own: string, all: string[], items: Item[], pathOf: (item: Item) => string): Item[] {
  const most = items.reduce((best, item) => Math.max(best, nearness(pathOf(item), own)), 0);
  return items.filter((item) => nearness(pathOf(item), own) === most)
    .filter((item) => all.every((other) => nearness(pathOf(item), other) <= most));
}

/** Several different times count as none. A `t_end` is as often the run's goal, so it counts only where there is no other. */
export function timeOf(own: string, all: string[], clocks: Clock[]): StatedTime | undefined {
  const isPlain = ({ path }: Clock) => !/(end|final)$/i.test(lastName(path));
  for (const some of [clocks.filter(isPlain), clocks]) {
    const times = nearestTo(own, all, some, ({ path }) => path).flatMap((clock) => clock.read() ?? []);
    const agrees = ({ time, within }: StatedTime) => Math.abs(time - times[0].time) <= within + times[0].within;
    if (times.length > 0) return times.every(agrees) ? times[0] : undefined;
  }
}

/** Of the headline variable's datasets, the one whose time is nearest to the problem's end. */
export function chooseSnapshot(candidates: NdArray[], clocks: Clock[], map: ColumnMap, { end, law }: Setup): NdArray {
  if (candidates.length === 1) return candidates[0];
  const paths = candidates.map(({ name }) => name);
  const distances = paths.map((path) => Math.abs((timeOf(path, paths, clocks)?.time ?? NaN) - end));
  const least = Math.min(...distances), nearest = candidates.filter((_, k) => distances[k] === least);
  if (nearest.length === 1) return nearest[0];
  const listed = paths.slice(0, MOST_LISTED).map(quoted).join(", ") + (paths.length > MOST_LISTED ? " and more" : "");
  const remedy = map === BY_HEADER_ALONE ? "save one alone" : `choose with --column ${law.headline}=PATH`;
  refuse(`${listed} could each be ${law.headline}, and no times tell them apart; ${remedy}`);
}
