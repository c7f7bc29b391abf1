/** The records of a Tecplot file that stand between its numbers. */
import { Mistake, type Span } from "../../dsl/diagnostics.ts";
import { TABLE_LIMITS } from "../limits.ts";
import { type StatedTime, timeFromDigits, timeIn } from "../stated_time.ts";
import { pointsOf, refuse, refuseVolume } from "../table.ts";
import { contentOf, numberOf } from "./split_cells.ts";

export interface Zone {
  place: Span;
  stated?: StatedTime;
  /** Its time is a 0 that may stand for none. */
  isStatic: boolean;
  /** Points along I and J, if it declares them. */
  sizes?: number[];
  /** All of one variable, and then all of the next. */
  isBlock: boolean;
  isOnCells(variable: number): boolean;
}

const QUOTED = /"[^"]*"/g;
const NEXT_RECORD = /\b(?:zone|title|filetype|datasetauxdata|varauxdata|text|geometry)\b/i;

export function isTecplot(lines: Span[]): boolean {
  return lines.some((line) => /^\s*(title\s*=.*)?variables\s*=/i.test(contentOf(line)));
}

/** The lines of a block can look like rows. */
export function hasBlocks(lines: Span[]): boolean {
  return isTecplot(lines) && lines.some((line) => /^[^#]*\b(datapacking|f)\s*=\s*block/i.test(contentOf(line)));
}

/** The same length of text, in which no title or name can pass for a keyword. */
function masked(header: string): string {
  return header.replace(QUOTED, (text) => "_".repeat(text.length));
}

export function variablesIn(header: string): string[] | undefined {
  const key = /\bvariables\s*=/i.exec(masked(header));
  if (!key) return undefined;
  const rest = header.slice(key.index + key[0].length), list = rest.slice(0, NEXT_RECORD.exec(masked(rest))?.index);
  const names = [...list.matchAll(/"([^"]*)"|'([^']*)'|[^\s,]+/g)].map(([bare, a, b]) => (a ?? b ?? bare).trim());
  if (names.length > TABLE_LIMITS.arrays) refuse(`it has more than the limit of ${TABLE_LIMITS.arrays} variables`);
  return names;
}

const SOLUTION_TIME = /\bsolutiontime\s*=\s*([^\s,]{1,40})/i;

/** Tecplot itself gives a zone that has no time the strand 0 and the time 0. */
function hasFillerTime(header: string): boolean {
  const keys = masked(header);
  return /\bstrandid\s*=\s*0+(?![^\s,])/i.test(keys) && numberOf(SOLUTION_TIME.exec(keys)?.[1] ?? "") === 0;
}

/** A whole number as a zone's title is its count, and no time. */
export function timeOfZone(given: string): StatedTime | undefined {
  const header = hasFillerTime(given) ? given.replace(SOLUTION_TIME, "") : given;
  const title = /\bT\s*=\s*"\s*([-+]?\d{0,20}\.[\dEeDd+-]{0,40})\s*"/.exec(header)?.[1];
  const digits = SOLUTION_TIME.exec(header)?.[1] ?? title;
  return digits ? timeFromDigits(digits) : timeIn(header);
}

function cellCentred(keys: string): Zone["isOnCells"] {
  const ranges = [...keys.matchAll(/\[([\d\s,-]{1,200})\]\s*=\s*cellcentered/gi)].flatMap(([, list]) =>
    list.split(",").map((range) => range.split("-").map(Number))
  );
  return (variable) => ranges.some(([from, to = from]) => from <= variable + 1 && variable + 1 <= to);
}

export function hasZone(header: string): boolean {
  return /\bzone\b/i.test(masked(header));
}

export function zoneIn(header: string, place: Span): Zone {
  const keys = masked(header).replace(/^[^]*\bzone\b/i, " ");
  const valueOf = (key: string) => new RegExp(`[\\s,](?:${key})\\s*=\\s*([^\\s,]+)`, "i").exec(keys)?.[1];
  if (/^fe/i.test(valueOf("zonetype") ?? "") || /^fe/i.test(valueOf("f") ?? "")) {
    refuse("it holds a Tecplot zone of finite elements; write an ordered zone, or interpolate onto a uniform mesh");
  }
  if (valueOf("varsharelist|passivevarlist|d")) {
    throw new Mistake(place, "this zone shares or omits variables; write each zone with all of its own");
  }
  const declared = ["i", "j", "k"].map((key) => Number(valueOf(key) ?? 1));
  if (!declared.every((size) => Number.isInteger(size) && size > 0)) {
    throw new Mistake(place, "I, J and K of this zone must be whole numbers above 0");
  }
  if (declared.every((size) => size > 1)) refuseVolume(declared);
  pointsOf(declared);
  const sizes = valueOf("i|j|k") ? [...declared.filter((size) => size > 1), 1, 1].slice(0, 2) : undefined;
  const isBlock = /^block/i.test(valueOf("datapacking|f") ?? "") || /cellcentered/i.test(keys);
  if (isBlock && !sizes) throw new Mistake(place, "this zone is in blocks, but has no I that says how long they are");
  const stated = timeOfZone(header), isStatic = !stated && hasFillerTime(header);
  return {
    place,
    stated: isStatic ? { time: 0, within: 0 } : stated,
    isStatic,
    sizes,
    isBlock,
    isOnCells: cellCentred(keys),
  };
}
