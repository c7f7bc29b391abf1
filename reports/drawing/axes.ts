/** Axes: their ticks, their labels, and the frame that they make. */
// @ts-types="npm:@types/d3-scale@4.0.9"
import { scaleLinear, scaleLog } from "d3-scale";
import type { Content } from "../formats/markup.ts";
import type { Axis, Interval } from "./figures.ts";
import { INK } from "./looks.ts";
import { type Area, type Box, FONT, LINE, pathOf, rectangle, stroke, text, textWidth, typeset } from "./svg.ts";

export interface Ruler {
  title: string;
  /** From 0 at the low end to 1 at the high one. */
  share(value: number): number;
  valueAt(share: number): number;
  /** One without a label is a minor tick. */
  ticks: { share: number; label?: string }[];
}

function labelOf(value: number, isPower: boolean): string {
  const [lead, power] = value.toExponential(11).split("e").map(Number);
  return typeset(value === 0 || !isPower ? String(Number(value.toPrecision(12))) : `${lead}e${power}`);
}

/** Where the values differ only in late digits, the roundest number among them. The ticks then count from it. */
function offsetOf([low, high]: Interval): number {
  const [middle, span] = [low / 2 + high / 2, high - low];
  if (Math.abs(middle) < 2000 * span) return 0;
  const roundings = Array.from({ length: 17 }, (_, k) => Number(middle.toPrecision(k + 1)));
  return roundings.find((value) => Math.abs(value - middle) <= span)!;
}

/** The ticks that get labels, and the minor ones. */
function logTicks([low, high]: Interval, count: number): number[][] {
  if (high / low < 2.5) return [scaleLinear([low, high], [0, 1]).ticks(count), []];
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const stride = Math.ceil((last - first) / (count + 2));
  const powers = Array.from({ length: last - first + 1 }, (_, k) => first + k);
  const at = (leads: number[], every: number) =>
    powers.filter((power) => power % every === 0).flatMap((power) => leads.map((lead) => Number(`${lead}e${power}`)));
  const leads = high / low < 10 ? [1, 1.5, 2, 3, 5, 7] : high / low < 100 ? [1, 2, 5] : [1];
  return [at(leads, stride), at(last - first > 8 ? [1] : [1, 2, 3, 4, 5, 6, 7, 8, 9], 1)];
}

/** `length` is in pixels. Labels along an axis that runs `across` the page need more room than those above each other. */
export function rulerOf(axis: Axis, [low, high]: Interval, length: number, across: boolean): Ruler {
  const scale = (axis.log ? scaleLog : scaleLinear)([low, high], [0, 1]);
  const offset = axis.log || axis.ticks ? 0 : offsetOf([low, high]);
  const count = Math.max(2, Math.round(length / (across ? 70 : 45)));
  const shareOf = (tick: number) => offset ? (tick - (low - offset)) / (high - low) : scale(tick);
  const inside = (ticks: number[]) => ticks.filter((tick) => Math.abs(shareOf(tick) - 0.5) < 0.5 + 1e-9);
  const linear = (wanted: number) => scaleLinear([low - offset, high - offset], [0, 1]).ticks(wanted);
  const [major, minor = []] =
    (axis.ticks && inside(axis.ticks).length > 1
      ? [axis.ticks]
      : axis.log
      ? logTicks([low, high], count)
      : [linear(count).length > 1 ? linear(count) : linear(2 * count)]).map(inside);
  const sizes = major.filter(Boolean).map(Math.abs);
  const isPower = (axis.log ? Math.min : Math.max)(...sizes) < 1e-3 || Math.max(...sizes) >= 1e5;
  const labels = major.map((tick) => labelOf(tick, isPower));

  const roomFor = (k: number) => across ? textWidth(labels[k]) / 2 + 4 : LINE / 2;
  const fitsEvery = (stride: number) =>
    major.every((tick, k) =>
      k < stride || length * Math.abs(shareOf(tick) - shareOf(major[k - stride])) >= roomFor(k) + roomFor(k - stride)
    );
  let stride = 1;
  while (!fitsEvery(stride)) stride++;
  const first = Math.max(major.indexOf(0), 0) % stride;
  const sizeOfOffset = Math.abs(offset) < 1e9 ? Math.abs(offset) : typeset(Math.abs(offset).toExponential());
  return {
    title: offset ? `${axis.label} ${offset > 0 ? "−" : "+"} ${sizeOfOffset}` : axis.label,
    share: scale,
    valueAt: scale.invert,
    ticks: [
      ...major.map((tick, k) => ({ share: shareOf(tick), label: k % stride === first ? labels[k] : undefined })),
      ...minor.map((tick) => ({ share: shareOf(tick) })),
    ],
  };
}

/** An interval that an axis can be drawn on, also for one value or none. */
export function drawable([low, high]: Interval, log?: boolean): Interval {
  if (low < high) return [low, high];
  if (!Number.isFinite(low)) return log ? [1, 10] : [0, 1];
  return log ? [low / 2, low * 2] : [low - (Math.abs(low) / 10 || 1), low + (Math.abs(low) / 10 || 1)];
}

const TICK = 4;
/** The room under a frame for the labels of its ticks, and for those and its title. */
export const BELOW = { labels: TICK + LINE + 2, title: TICK + 2 * LINE + 6 };

function widestLabel({ ticks }: Ruler): number {
  return Math.max(0, ...ticks.map(({ label = "" }) => textWidth(label)));
}

/** The room that a ruler needs to the left of its frame. */
export function roomLeft(y: Ruler): number {
  return widestLabel(y) + TICK + LINE + 10;
}

/** How far a label may reach past the end of a ruler that runs across. */
export function overhang(x: Ruler): number {
  return Math.max(widestLabel(x) / 2 + 1, 8);
}

export function areaOf(box: Box, x: Ruler, y: Ruler): Area {
  const { left, top, width, height } = box;
  return {
    ...box,
    place: (point) => [left + width * x.share(point[0]), top + height * (1 - y.share(point[1]))],
    pointAt: (place) => [x.valueAt((place[0] - left) / width), y.valueAt(1 - (place[1] - top) / height)],
  };
}

/** Ticks and labels under a box. */
export function below({ left, top, width, height }: Box, { ticks, title }: Ruler, hasTitle = true): Content {
  const bottom = top + height;
  const marks = ticks.map(({ share, label }) =>
    pathOf([[left + width * share, bottom], [left + width * share, bottom + (label ? TICK : TICK / 2)]])
  );
  return [
    stroke(marks.join(""), INK, 0.8),
    ticks.map(({ share, label }) => label && text([left + width * share, bottom + TICK + FONT + 1], label, "middle")),
    hasTitle && text([left + width / 2, bottom + BELOW.title - 5], title, "middle"),
  ];
}

/** Ticks to the left of a box. */
export function beside({ left, top, height }: Box, ruler: Ruler, hasLabels = true): Content {
  const { ticks, title } = ruler, yOf = (share: number) => top + height * (1 - share);
  const marks = ticks.map(({ share, label }) =>
    pathOf([[left, yOf(share)], [left - (label ? TICK : TICK / 2), yOf(share)]])
  );
  return [
    stroke(marks.join(""), INK, 0.8),
    hasLabels && [
      ticks.map(({ share, label }) => label && text([left - TICK - 2, yOf(share) + FONT / 3], label, "end")),
      text([left - roomLeft(ruler) + FONT + 1, yOf(0.5)], title, "middle", true),
    ],
  ];
}

export function frame(box: Box): Content {
  return rectangle(box, "none", INK);
}
