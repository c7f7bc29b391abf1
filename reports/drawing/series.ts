/** One series of a chart: its line, its markers and its bars. */
import { type Content, markup } from "../formats/markup.ts";
import { abscissaOf, type Marker, type Point, type Series } from "./figures.ts";
import { type Area, pathOf, px, stroke } from "./svg.ts";
import { thinnedLine, thinnedMarkers } from "./thinning.ts";

function polygon(...corners: Point[]): (middle: Point, size: number) => string {
  return ([x, y], size) => `${pathOf(corners.map(([a, b]) => [x + size * a, y + size * b]))}Z`;
}

function crossed(a: number, b: number): (middle: Point, size: number) => string {
  return (middle, size) => polygon([-a, -b], [a, b])(middle, size) + polygon([b, -a], [-b, a])(middle, size);
}

const SHAPES: Record<Marker, (middle: Point, size: number) => string> = {
  circle: ([x, y], r) => `M${px(x - r)} ${px(y)}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0Z`,
  square: polygon([-0.9, -0.9], [0.9, -0.9], [0.9, 0.9], [-0.9, 0.9]),
  triangle: polygon([0, -1.3], [1.15, 0.75], [-1.15, 0.75]),
  wedge: polygon([0, 1.3], [1.15, -0.75], [-1.15, -0.75]),
  diamond: polygon([0, -1.3], [1.1, 0], [0, 1.3], [-1.1, 0]),
  cross: crossed(1, 1),
  plus: crossed(1.3, 0),
};

/** In pixels. */
export const THIN = 0.9;
export const SAMPLE_WIDTH = 26;
export const AREA_OPACITY = 0.13;

function markersPath({ marker = "circle" }: Series, places: Point[], size: number): string {
  return places.map((place) => SHAPES[marker](place, size)).join("");
}

/** Markers are filled, unless the series is one scheme among others. */
export function isFilled({ dash }: Series): boolean {
  return !dash;
}

function markers(series: Series, d: string): Content {
  const { colour } = series;
  return d &&
    markup`<path d="${d}" fill="${isFilled(series) ? colour : "none"}" stroke="${colour}" stroke-width="${THIN}"/>\n`;
}

/** How its line is drawn, if it has one. */
export function penOf({ style, dash = [], marker }: Series): { width: number; dash: number[] } | undefined {
  if (style === "dots") return undefined;
  return style === "dashed" ? { width: THIN, dash: [5, 4] } : { width: marker ? 1.3 : 1, dash };
}

function line(series: Series, d: string): Content {
  const pen = penOf(series);
  return pen && stroke(d, series.colour, pen.width, pen.dash);
}

export function sampleOf(series: Series, [x, y]: Point): Content {
  const isMarked = series.marker || series.style === "dots" || series.style === "both";
  return [
    line(series, pathOf([[x - SAMPLE_WIDTH / 2, y], [x + SAMPLE_WIDTH / 2, y]])),
    isMarked && markers(series, markersPath(series, [[x, y]], 3)),
  ];
}

/** Where each point lies. One that an axis has no place for is left out, and breaks the line. */
export function placesOf(series: Series, area: Area): (Point | undefined)[] {
  return series.y.map((y, k) => {
    const x = abscissaOf(series, k), place = area.place([x, y]);
    return [x, y, ...place].every(Number.isFinite) ? place : undefined;
  });
}

export function isInside({ left, top, width, height }: Area, [x, y]: Point): boolean {
  return x > left - 0.5 && x < left + width + 0.5 && y > top - 0.5 && y < top + height + 0.5;
}

/** Without the pieces that lie wholly to one side of the area, so that a zoom saves as a small file. */
function visiblePath(places: (Point | undefined)[], { left, top, width, height }: Area): string {
  const sides = ([x, y]: Point) => [x < left, x > left + width, y < top, y > top + height];
  const runs: Point[][] = [];
  places.forEach((to, k) => {
    const from = places[k - 1];
    if (!from || !to || sides(from).some((isPast, side) => isPast && sides(to)[side])) return;
    if (runs.at(-1)?.at(-1) === from) runs.at(-1)!.push(to);
    else runs.push([from, to]);
  });
  return runs.map((run) => pathOf(thinnedLine(run))).join("");
}

/** In pixels: beyond any frame. */
const FAR = 1e4;

/** A bar that runs off the frame has no cap at that end. */
function barsPath({ bars }: Series, places: (Point | undefined)[], area: Area): string {
  if (!bars) return "";
  const axis = bars.along === "x" ? 0 : 1;
  const paths = places.map((place, k) => {
    if (!place || !bars.ranges[k].every(Number.isFinite)) return "";
    const [low, high] = bars.ranges[k].map((end, side) => {
      const at = area.place([end, end])[axis];
      // A logarithmic axis has no place for an end at zero or below.
      return Number.isFinite(at) ? at : side === axis ? -FAR : FAR;
    });
    const at = (along: number, across: number): Point =>
      axis === 0 ? [along, place[1] + across] : [place[0] + across, along];
    return [[at(low, 0), at(high, 0)], [at(low, -3), at(low, 3)], [at(high, -3), at(high, 3)]].map(pathOf).join("");
  });
  return paths.join("");
}

/** In pixels: points that are this far apart each get a marker, and a denser line gets one this often. */
const SPACING = { every: 5, few: 55 };
/** More lines than this need three times the room, or their markers merge. */
const CROWD = 4;

/** The paths of its markers and its bars. It is line `index` of `count`, so that the few markers of lines that lie on each other are staggered. */
export function marksOf(
  series: Series,
  area: Area,
  index: number,
  count: number,
  places = placesOf(series, area),
): { markers: string; bars: string } {
  const { style, marker } = series;
  const inside = places.filter((place): place is Point => place !== undefined && isInside(area, place));
  const spacing = area.width / inside.length, stride = Math.round(SPACING.few / spacing);
  const hasAll = style === "dots" || style === "both" || (marker && spacing >= (count > CROWD ? 3 : 1) * SPACING.every);
  const isOneOfFew = (_: Point, k: number) => k % stride === Math.floor((index + 0.5) / count * stride);
  return {
    markers: hasAll
      ? markersPath(series, thinnedMarkers(inside), spacing > 15 ? 3 : spacing > SPACING.every ? 2.3 : 1.6)
      : markersPath(series, marker && count > 1 ? inside.filter(isOneOfFew) : [], 2.8),
    bars: barsPath(series, places, area),
  };
}

export function drawSeries(
  series: Series,
  area: Area,
  index: number,
  count: number,
): { lines: Content; marks: Content } {
  const { style, colour } = series;
  const places = placesOf(series, area), paths = marksOf(series, area, index, count, places);
  const known = places.filter((place) => place !== undefined), floor = area.top + area.height;
  const under = style === "area" && known.length > 0 &&
    markup`<path d="${pathOf([[known[0][0], floor], ...known, [known.at(-1)![0], floor]])}Z" fill="${colour}"
 opacity="${AREA_OPACITY}"/>`;
  return {
    lines: [under, line(series, visiblePath(places, area)), stroke(paths.bars, colour, THIN)],
    marks: markers(series, paths.markers),
  };
}
