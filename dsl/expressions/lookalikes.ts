/** Finds letters that were typed for the digits they resemble, as in 2OO. */
import type { Span } from "../diagnostics.ts";

const DIGIT_FOR: Record<string, string> = { O: "0", o: "0", l: "1", I: "1" };
const LETTERS = /[OolI]/g;
const NUMBER = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][-+]?\d+)?`;
/** A number, or a mesh such as 400x400. */
const MEANT = new RegExp(`^${NUMBER}(?:x${NUMBER})?$`);
/** What would be one number, were its letters digits. */
const WORD = /(?:[\p{L}\d_.]|(?<=[\d.OolI][eEdD])[-+])+/gu;
const LONGEST_NUMBER = 40;

/** What to tell the user, if the text around a place looks like such a number. */
export function lookalikeHint({ source, start }: Span): string | undefined {
  const from = Math.max(0, start - LONGEST_NUMBER);
  const words = [...source.text.slice(from, start + LONGEST_NUMBER).matchAll(WORD)];
  const typed = words.find(({ 0: word, index }) => from + index + word.length > start)?.[0] ?? "";
  const letters = [...new Set(typed.match(LETTERS))];
  const meant = typed.replace(LETTERS, (letter) => DIGIT_FOR[letter]);
  // Names such as "lo" are more likely words.
  if (letters.length === 0 || !MEANT.test(meant) || /^[a-z]{2,}$/.test(typed)) return undefined;
  const swaps = letters.map((letter) => `the letter ${letter} for the digit ${DIGIT_FOR[letter]}`);
  return `"${typed}" has ${swaps.join(" and ")}; did you mean ${meant}?`;
}
