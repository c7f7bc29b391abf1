/** What explains a figure: the entries of a legend, and colour bars. */
import { type Content, markup } from "../formats/markup.ts";
import { BELOW, below, frame, overhang, rulerOf } from "./axes.ts";
import { colourAt, type Rgb } from "./colours.ts";
import type { Axis, Interval, Point } from "./figures.ts";
import { type Box, image, LINE, linesOf, textLines, textWidth, type ToImage } from "./svg.ts";

export interface Key {
  content: Content;
  height: number;
}

export interface Entry {
  label: string;
  /** Draws its sample around a place. */
  sample(middle: Point): Content;
}

const GAP = 10;

/** Entries in rows, as many in each as fit. */
export function legend(entries: Entry[], { left, top, width }: Omit<Box, "height">, sampleWidth: number): Key {
  let [x, y, bottom] = [0, 0, 0];
  const content = entries.map(({ label, sample }) => {
    const lines = linesOf(label, width - sampleWidth - 4);
    const size = { width: sampleWidth + 4 + Math.max(...lines.map(textWidth)), height: LINE * lines.length };
    if (x > 0 && x + size.width > width) [x, y] = [0, bottom];
    const box = { left: left + x, top: top + y, ...size };
    x += size.width + GAP;
    bottom = Math.max(bottom, y + size.height);
    return markup`<g>${[
      sample([box.left + sampleWidth / 2, box.top + LINE / 2]),
      textLines([box.left + sampleWidth + 4, box.top + LINE - 3.5], lines, "start"),
    ]}</g>\n`;
  });
  return { content, height: bottom };
}

/** Words under a figure, in the middle of their room. */
export function footnote(words: string, { left, top, width }: Omit<Box, "height">): Key {
  const lines = words ? linesOf(words, width) : [];
  return { content: textLines([left + width / 2, top + LINE - 4], lines, "middle"), height: LINE * lines.length };
}

const BAR = { width: 340, height: 10, samples: 256 };

/** In the middle of its room. */
export function colourBar(
  axis: Axis,
  range: Interval,
  palette: Rgb[],
  room: Omit<Box, "height">,
  toImage: ToImage,
): Key {
  const ends = overhang(rulerOf(axis, range, BAR.width, true));
  const width = Math.min(BAR.width, room.width - 2 * ends);
  const box = { left: room.left + (room.width - width) / 2, top: room.top, width, height: BAR.height };
  const colours = Array.from({ length: BAR.samples }, (_, k) => [...colourAt(palette, k / (BAR.samples - 1)), 255]);
  const ruler = rulerOf(axis, range, width, true), title = linesOf(ruler.title, room.width);
  return {
    content: [
      image(box, toImage(Uint8ClampedArray.from(colours.flat()), BAR.samples, 1), true),
      frame(box),
      below(box, ruler, false),
      textLines([box.left + width / 2, box.top + BAR.height + BELOW.title - 5], title, "middle"),
    ],
    height: BAR.height + BELOW.title + LINE * (title.length - 1),
  };
}
