/** A chart of lines and markers: what its axes span, and its files. */
import { csvRow } from "../formats/csv_row.ts";
import { areaOf, BELOW, below, beside, drawable, frame, overhang, roomLeft, rulerOf } from "./axes.ts";
import { abscissaOf, type Chart, extentOf, type Interval, type Series, type Window } from "./figures.ts";
import { footnote, legend } from "./legend.ts";
import { drawSeries, SAMPLE_WIDTH, sampleOf } from "./series.ts";
import { clipped, type Drawing, drawing, type Room } from "./svg.ts";

/** What the reader has changed. */
export interface ChartView {
  window?: Window;
  /** Labels of series. */
  hidden?: Set<string>;
}

export function withoutHidden(chart: Chart, hidden?: Set<string>): Chart {
  return { ...chart, series: chart.series.filter(({ label }) => !hidden?.has(label)) };
}

/** How far error bars may stretch an axis. Longer ones run off the frame, so that they cannot flatten the lines. */
function reachOfBars([low, high]: Interval, log?: boolean): Interval {
  if (log) {
    const factor = Math.max(Math.sqrt(high / low), 1.5);
    return [low / factor, high * factor];
  }
  const more = Math.max((high - low) / 2, Math.abs(low) / 4, Math.abs(high) / 4);
  return [low - more, high + more];
}

/** Of the values, with a margin at each end that the axis leaves open. */
function intervalOf(chart: Chart, along: "x" | "y", values: number[]): Interval {
  const { log, min, max, including = [] } = chart[along];
  const ends = chart.series.flatMap(({ bars }) =>
    bars?.along === along ? bars.ranges.flat().filter(Number.isFinite) : []
  );
  const own = extentOf(values.concat(including, min ?? [], max ?? []).filter((value) => !log || value > 0));
  const [least, most] = reachOfBars(own, log);
  const [low, high] = drawable(extentOf([...own, ...ends.map((end) => Math.min(Math.max(end, least), most))]), log);
  if (log) {
    const margin = Math.max((high / low) ** 0.05, 1.02);
    return [min ?? low / margin, max ?? high * margin];
  }
  return drawable([min ?? low - 0.05 * (high - low), max ?? high + 0.05 * (high - low)]);
}

/** The axis of y fits the part of the series that the axis of x shows. */
export function windowOf(chart: Chart): Window {
  const x = intervalOf(chart, "x", chart.series.flatMap((series) => series.y.map((_, k) => abscissaOf(series, k))));
  const isShown = (series: Series, k: number) => abscissaOf(series, k) >= x[0] && abscissaOf(series, k) <= x[1];
  return [x, intervalOf(chart, "y", chart.series.flatMap((series) => series.y.filter((_, k) => isShown(series, k))))];
}

const TOP = 9;

/** The legend and the note come on top of `height`. */
export function drawChart(
  chart: Chart,
  { name, width, height }: Pick<Room, "name" | "width"> & { height: number },
  window: Window = windowOf(chart),
): Drawing {
  const [xs, ys] = window;
  const tallest = height - TOP - BELOW.title;
  const left = roomLeft(rulerOf(chart.y, ys, tallest, false));
  const widest = width - left - overhang(rulerOf(chart.x, xs, width - left, true));
  const [across, up] = chart.square ? Array(2).fill(Math.min(widest, tallest)) : [widest, tallest];
  const [x, y] = [rulerOf(chart.x, xs, across, true), rulerOf(chart.y, ys, tallest, false)];

  const entries = chart.series.filter(({ unlisted }) => !unlisted).map((series) => ({
    label: series.label,
    sample: sampleOf.bind(undefined, series),
  }));
  const key = legend(entries, { left, top: 2, width: width - left }, SAMPLE_WIDTH);
  const area = areaOf({ left, top: key.height + TOP, width: across, height: up }, x, y);
  const drawn = chart.series.map((series, k, { length }) => drawSeries(series, area, k, length));
  const whole = chart.square && entries.length < 2 ? left + across + overhang(x) : width;
  const bottom = area.top + up + BELOW.title;
  const words = footnote(chart.note ?? "", { left: 0, top: bottom, width: whole });
  return drawing(
    whole,
    bottom + words.height,
    [
      key.content,
      // The first line lies on top, and so above the truth. Markers come after the lines that they belong to or comment on.
      clipped(name, area, drawn.map(({ lines }) => lines).reverse()),
      drawn.map(({ marks }) => marks),
      frame(area),
      below(area, x),
      beside(area, y),
      words.content,
    ],
  );
}

/** Round-off must not lose a point that lies on the frame. A value that is not a number marks a gap, and stays. */
function isPast(value: number, [low, high]: Interval): boolean {
  return value < low - 1e-14 * Math.abs(low) || value > high + 1e-14 * Math.abs(high);
}

/** One row for each point within the window, or else within the ends that the chart gives its axis of x. */
export function* chartCsv({ x, y, series }: Chart, window?: Window): Generator<string> {
  const [xs, ys]: Window = window ?? [[x.min ?? -Infinity, x.max ?? Infinity], [-Infinity, Infinity]];
  const hasBars = series.some(({ bars }) => bars);
  yield csvRow(["series", x.label, y.label, ...hasBars ? ["95% from", "95% to"] : []]);
  for (const each of series) {
    const rangeAt = (k: number) => hasBars ? each.bars?.ranges[k] ?? [NaN, NaN] : [];
    const xAt = (k: number) => Array.isArray(each.x) ? each.x[k] : Number(abscissaOf(each, k).toPrecision(14));
    const rowAt = (value: number, k: number) =>
      isPast(abscissaOf(each, k), xs) || isPast(value, ys) ? "" : csvRow([each.label, xAt(k), value, ...rangeAt(k)]);
    yield each.y.map(rowAt).join("");
  }
}
