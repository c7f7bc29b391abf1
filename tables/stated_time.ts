/** The time that a file says its values are at. */
import { numberOf } from "./text/split_cells.ts";

export interface StatedTime {
  time: number;
  /** How far from it the true time may lie, given the digits that it is stated with. */
  within: number;
}

/** The rounding of C's `%g`, which drops trailing zeros. */
const SIX_DIGITS = 5e-6;
/** However few its digits, a time is trusted to this share: 0.2 is far more often exact than a rounded 0.24. */
const ROUGHEST = 0.01;
const VALUE = String
  .raw`\s{0,20}(?:np\.float\d\d\()?([-+]?(?:\d{1,30}(?:[.,]\d{1,30}|\.)?|\.\d{1,30})(?:[eEdD][-+]?\d{1,3})?)`;
/** Not a clock's reading, a date, or a time in a smaller unit. */
const VALUE_END = String.raw`(?![.,]?\d|[:/-]\d|\s?[[(]?(?:[mµμun]s|min|h)\b)`;
const OTHER_TIMES = "cpu|wall|run|elapsed|clock|start|initial|creation|execution|computation|compute|total|delta|user";
const PATTERNS = [
  new RegExp(
    String
      .raw`(?<![a-z])(?<!(?:${OTHER_TIMES})[ _-])(?:solution|sim)?time(?:\s{0,20}[=:]|(?= \d+\.\d))${VALUE}${VALUE_END}`,
    "gi",
  ),
  // In lower case alone, since T is a temperature, or a Tecplot zone's title.
  new RegExp(String.raw`(?<![\p{L}\d_\\])(?<![Dd]elta )t(?:_?(?:end|final))?\s{0,20}=${VALUE}${VALUE_END}`, "gu"),
];

/** With `dropsZeros`, as for a whole number, few digits do not mean a rough value. */
export function timeFromDigits(text: string, dropsZeros = false): StatedTime | undefined {
  const time = numberOf(text);
  if (!Number.isFinite(time)) return undefined;
  const [, decimals, exponent = "0"] = /(?:[.,](\d*))?(?:[edq]([-+]?\d+))?$/i.exec(text)!;
  const rounding = 10 ** (Number(exponent) - (decimals?.length ?? 0)) / 2;
  return { time, within: Math.min(rounding, (dropsZeros || !decimals ? SIX_DIGITS : ROUGHEST) * Math.abs(time)) };
}

export function timeFromBits(time: number, bytes: number): StatedTime | undefined {
  return Number.isFinite(time) ? { time, within: Math.abs(time) * 2 ** (bytes === 4 ? -24 : -53) } : undefined;
}

/** From titles and comments, such as `time=1.8e+00` or `t = 0.2`. Where they give several times, none is stated. */
export function timeIn(text: string): StatedTime | undefined {
  for (const pattern of PATTERNS) {
    const times = [...text.matchAll(pattern)].flatMap(([, digits]) => timeFromDigits(digits) ?? []);
    if (times.length > 0) return times.every(({ time }) => time === times[0].time) ? times[0] : undefined;
  }
}

/** A clock that adds up its steps may end this share of the time away from its goal. */
const CLOCK_SLACK = 1e-9;

export function isAt({ time, within }: StatedTime, end: number): boolean {
  return Math.abs(time - end) <= within + CLOCK_SLACK * end;
}

export function isTimeName(name: string): boolean {
  return name === "t" || /^(time|timevalue|t_?(end|final))$/i.test(name);
}
