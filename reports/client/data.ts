/**
 * What a page hands to its scripts. Each script in this folder is one function that is embedded as source text,
 * so it can use nothing from outside itself but its arguments and the browser.
 */
import type { OrderAnalysis, Picture } from "../../verify/result_schemas.ts";

/** What tells one line from the others. */
export interface Look {
  colour: string;
  marker?: "circle" | "rect" | "triangle" | "rectRot" | "crossRot";
  /** Lengths of dashes and gaps, in pixels. */
  dash?: number[];
}

export interface Series extends Look {
  label: string;
  /** The abscissae, or the first and the step. */
  x: number[] | { first: number; step: number };
  y: number[];
  style: "line" | "dots" | "both" | "dashed" | "area";
  /** For each point, the range in which its true value lies. */
  bars?: { along: "x" | "y"; ranges: [number, number][] };
  /** Left out of the legend. */
  unlisted?: boolean;
}

export interface Axis {
  label: string;
  log?: boolean;
  min?: number;
  max?: number;
  /** Ticks at these values alone. */
  ticks?: number[];
}

export interface ChartData {
  x: Axis;
  y: Axis;
  series: Series[];
  /** One unit is as long on both axes. */
  square?: boolean;
  zoomable?: boolean;
}

export interface PictureData {
  picture: Picture;
  /** The density at the two ends of the colour scale. */
  scale: [number, number];
  /** Cell width over cell height. */
  cellAspect: number;
}

export interface PageData {
  charts: ChartData[];
  pictures: PictureData[];
  /** 256 colours as #rrggbb. */
  colourMap: string[];
  /** The colours of the regions, by flag. */
  regionColours: string[];
  /** Hiding a series hides those of its name in every chart. */
  linksLegends?: boolean;
  orders?: OrderAnalysis[];
}

/** Draws a chart on a canvas, or redraws the one that is there. */
export type DrawChart = (canvas: HTMLCanvasElement, data: ChartData) => void;
