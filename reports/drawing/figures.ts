/** Figures as plain data. A page holds these and draws them; `--figures` draws the same ones into files. */
import type { Frame, Picture, WholeFrame } from "../../verify/frame_schemas.ts";
import type { Quantity, Recipe } from "./quantities.ts";

export type Interval = [low: number, high: number];
/** An interval of x, and one of y. */
export type Window = [x: Interval, y: Interval];
export type Point = [x: number, y: number];

export type Marker = "circle" | "square" | "triangle" | "diamond" | "cross" | "wedge" | "plus";

/** What tells one line from the others. */
export interface Look {
  colour: string;
  marker?: Marker;
  /** Lengths of dashes and gaps, in pixels. */
  dash?: number[];
}

export interface Series extends Look {
  label: string;
  /** The abscissae, or the first and the step. */
  x: number[] | { first: number; step: number };
  y: number[];
  /** A `line` has its marker on every point where there is room, and else on a few. */
  style: "line" | "dots" | "both" | "dashed" | "area";
  /** For each point, the range in which its true value lies. */
  bars?: { along: "x" | "y"; ranges: Interval[] };
  /** Left out of the legend. */
  unlisted?: boolean;
}

export interface Axis {
  label: string;
  log?: boolean;
  min?: number;
  max?: number;
  /** Values that it must reach, beside those of the series. */
  including?: number[];
  /** Ticks at these values alone. */
  ticks?: number[];
}

export interface Chart {
  kind?: "chart";
  x: Axis;
  y: Axis;
  series: Series[];
  /** As tall as it is wide. */
  square?: boolean;
  /** What its file says under it, such as its time and settings. By default, its caption in the page. */
  note?: string;
}

/** A value for each pair of settings. */
export interface HeatMap {
  kind: "heat";
  label: string;
  log?: boolean;
  /** The key that changes along a row, and its values. */
  key: string;
  columns: string[];
  rows: { label: string; cells: { value: number; text: string }[] }[];
  /** As a chart's. */
  note?: string;
}

/** What a field came from, for a saved figure to state. */
export interface Origin {
  cells?: number[];
  settings?: string;
}

export interface Panel extends Origin {
  label: string;
  picture: Picture;
  /** That of its line in a cut. */
  look: Look;
  withoutRegions?: boolean;
}

/** The 2-D fields of a problem: for each time, one panel for each scheme. */
export interface Film {
  kind: "film";
  domain: Window;
  steps: Panel[][];
  /** The variable that each picture holds as its own raster. */
  headline: string;
  recipes: Record<Quantity, Recipe>;
  /** What the problem names. The first is shown first, and `range` and `contours` are its. */
  show: Quantity[];
  range?: Interval;
  contours?: number;
}

export type Figure = Chart | HeatMap | Film;

/** A frame in full, where that has been kept. */
export type WholeOf = (frame: Frame) => WholeFrame | undefined;

export function abscissaOf({ x }: Pick<Series, "x">, k: number): number {
  return Array.isArray(x) ? x[k] : x.first + k * x.step;
}

/** Of the finite values. It runs backwards if there is none. */
export function extentOf(values: Iterable<number>): Interval {
  let low = Infinity, high = -Infinity;
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

/** What a snapshot adds to a figure's name. LaTeX would take a dot for the start of the file's ending. */
export function timeSuffix(time: number, isLast: boolean): string {
  return isLast ? "" : `-t${String(Number(time.toPrecision(12))).replace(".", "_")}`;
}
