/** The pieces of SVG that every figure uses. They are plain attributes and real text, so that any editor opens them. */
import { type Content, type Markup, markup } from "../formats/markup.ts";
import type { Point } from "./figures.ts";
import { INK } from "./looks.ts";

/** In CSS pixels: 9 points. */
export const FONT = 12;
export const LINE = 15;

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** A box with axes. */
export interface Area extends Box {
  place(point: Point): Point;
  pointAt(place: Point): Point;
}

export interface Drawing {
  svg: string;
  width: number;
  height: number;
  areas: Area[];
}

/** Red, green, blue and opacity of each pixel from the top left, as the URL of a PNG. */
export type ToImage = (pixels: Uint8ClampedArray<ArrayBuffer>, width: number, height: number) => string;

/** Where a figure is drawn. */
export interface Room {
  /** Tells its clipping paths from those of other figures in the page. */
  name: string;
  width: number;
  toImage: ToImage;
  /** The least number of a field's pixels along each of the drawing's. Without it, each cell is one. */
  fineness?: number;
}

/** Saved figures are 4 or 6.5 inches wide. PDF viewers blur a picture that they enlarge, so a cell is many pixels. */
export const PRINT = { chart: { width: 384, height: 270 }, room: { width: 624, fineness: 2 } };

export function px(length: number): number {
  return Math.round(100 * length) / 100;
}

/** An estimate, since files are written without any font. It allows for the widest of the usual ones. */
export function textWidth(content: string): number {
  const widthOf = (c: string) =>
    /[ .,:;'|ijlft()⁻⁰-⁹¹²³]/.test(c) ? 0.4 : /[A-Zmw−+×=%@]/.test(c) ? 0.82 : c > "\u2e7f" ? 1 : 0.635;
  return FONT * [...content].reduce((total, c) => total + widthOf(c), 0);
}

/** Breaks at spaces where it can, but not beside an equals sign. */
export function linesOf(content: string, width: number): string[] {
  const lines = [""];
  const pieces = content.split(/(?<=\s)(?<!= )(?!= )/).flatMap((word) => textWidth(word) > width ? [...word] : [word]);
  for (const piece of pieces) {
    if (lines.at(-1) && textWidth((lines.at(-1) + piece).trimEnd()) > width) lines.push(piece);
    else lines[lines.length - 1] += piece;
  }
  return lines.map((line) => line.trim());
}

const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const LEVEL = "0123456789−";

/** A number's text with a true minus sign, and a power of ten for its `e`. */
export function typeset(number: string): string {
  const raised = (power: string) => [...String(Number(power))].map((c) => RAISED[c === "-" ? 10 : Number(c)]).join("");
  return number.replace(/e([-+]?\d+)/g, (_, power) => `×10${raised(power)}`).replace(/(?<![\d.])1×/g, "").replaceAll(
    "-",
    "−",
  );
}

/** Few fonts have every superscript, so each is set as small, raised digits. */
export function text([x, y]: Point, content: string, anchor: "start" | "middle" | "end", isUpright = false): Markup {
  const parts = content.split(/([⁰¹²³⁴-⁹⁻]+)/).map((part, k) =>
    k % 2 === 1
      ? markup`<tspan dy="-4.5" font-size="9">${[...part].map((c) => LEVEL[RAISED.indexOf(c)]).join("")}</tspan>`
      : k > 0 && part
      ? markup`<tspan dy="4.5">${part}</tspan>`
      : part
  );
  const place = isUpright
    ? markup`transform="translate(${px(x)} ${px(y)}) rotate(-90)"`
    : markup`x="${px(x)}" y="${px(y)}"`;
  return markup`<text ${place} text-anchor="${anchor}">${parts}</text>\n`;
}

export function textLines([x, y]: Point, lines: string[], anchor: "start" | "middle" | "end"): Markup[] {
  return lines.map((line, k) => text([x, y + LINE * k], line, anchor));
}

export function pathOf(points: Point[]): string {
  return points.map(([x, y], k) => `${k === 0 ? "M" : "L"}${px(x)} ${px(y)}`).join("");
}

export function stroke(d: string, colour: string, width: number, dash: number[] = []): Content {
  const ends = dash.length > 0 ? markup`stroke-dasharray="${dash.join(" ")}"` : markup`stroke-linecap="round"`;
  return d &&
    markup`<path d="${d}" fill="none" stroke="${colour}" stroke-width="${width}" stroke-linejoin="round" ${ends}/>\n`;
}

function placed({ left, top, width, height }: Box): Markup {
  return markup`x="${px(left)}" y="${px(top)}" width="${px(width)}" height="${px(height)}"`;
}

export function rectangle(box: Box, fill: string, outline?: string): Markup {
  return markup`<rect ${placed(box)} fill="${fill}"${outline && markup` stroke="${outline}" stroke-width="0.8"`}/>\n`;
}

/** Sharp pixels show the cells of a picture that is enlarged. In one that is shrunk they would drop thin lines. */
export function image(box: Box, url: string, isSharp: boolean): Markup {
  const sharp = isSharp && markup` image-rendering="optimizeSpeed" style="image-rendering:pixelated"`;
  return markup`<image ${placed(box)} preserveAspectRatio="none"${sharp} xlink:href="${url}"/>\n`;
}

export function clipped(name: string, box: Box, content: Content): Markup {
  const id = `clip.${name.replace(/[^\w-]/g, (c) => `.${c.charCodeAt(0)}`)}`;
  return markup`<clipPath id="${id}"><rect ${placed(box)}/></clipPath><g clip-path="url(#${id})">\n${content}</g>\n`;
}

export function drawing(exactWidth: number, exactHeight: number, content: Content, areas: Area[] = []): Drawing {
  const [width, height] = [exactWidth, exactHeight].map(Math.ceil);
  const { text: svg } = markup`<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"
 width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" fill="${INK}"
 font-family="Helvetica, Arial, 'Liberation Sans', sans-serif" font-size="${FONT}">
${rectangle({ left: 0, top: 0, width, height }, "#fff")}${content}</svg>\n`;
  return { svg, width, height, areas };
}
