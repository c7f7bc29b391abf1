/** Reads the right-hand sides of assignments: numbers, lists, intervals, words and text. */
import { intervalFlaw } from "../../core/engine/mesh_flaws.ts";
import { type Diagnostics, lineOf, Mistake, needed, spanOf, textOf } from "../diagnostics.ts";
import { type Compiled, valueOf } from "../expressions/closures.ts";
import type { Compiler } from "../expressions/compiler.ts";
import { isList, isNumber } from "../expressions/lists.ts";
import { lookalikeHint } from "../expressions/lookalikes.ts";
import { COUNT, type Range, rangeFlaw } from "../key_types.ts";
import { unknown } from "../suggest.ts";
import { type Assignment, DECIMAL_COMMA } from "../syntax/statements.ts";
import { depthChange, isSymbol, type Token, wordOf } from "../syntax/tokens.ts";

export function repeated(name: Token, first: Token): string {
  return `"${name.text}" is repeated; it was already given on line ${lineOf(first)}`;
}

/** Assignments by key. Unknown and repeated keys are reported, and left out. */
export function byKey(
  assignments: Assignment[],
  keys: readonly string[],
  diagnostics: Diagnostics,
  offered: readonly string[] = keys,
): Map<string, Assignment> {
  const found = new Map<string, Assignment>();
  for (const assignment of assignments) {
    const { key } = assignment;
    const first = found.get(wordOf(key));
    if (!keys.includes(wordOf(key))) diagnostics.error(key, unknown("key", key.text, offered));
    else if (first) diagnostics.error(key, repeated(key, first.key));
    else found.set(wordOf(key), assignment);
  }
  return found;
}

/** The comma in `1,4`: between digits, without a space. */
export function decimalCommaIn(values: Token[][]): Mistake | undefined {
  for (let k = 1; k < values.length; k++) {
    const [before, after] = [values[k - 1].at(-1)!, values[k][0]];
    if (
      /^\d+$/.test(before.text) && /^\d+(e.*)?$/i.test(after.text) &&
      before.source.text.slice(before.end, after.start) === ","
    ) {
      return new Mistake(spanOf([before, after]), `ambiguous "${textOf([before, after])}": ${DECIMAL_COMMA}`);
    }
  }
}

function readable(values: Token[][]): Token[][] {
  values.forEach((tokens) => needed(tokens[0]));
  return values;
}

export function exactly(count: number, what: string, values: Token[][]): Token[][] {
  if (readable(values).length === count) return values;
  throw (values.length > count && decimalCommaIn(values)) ||
    new Mistake(
      spanOf(values.flat()),
      lookalikeHint(values[0][0]) ??
        `expected ${what}, but found ${values.length} value${values.length > 1 ? "s" : ""}`,
    );
}

export function single({ values }: Assignment): Token[] {
  return exactly(1, "one value", values)[0];
}

/** `meant`, if the value misses it only by round-off, as 0.3/0.1 misses 3. */
export function withoutRoundOff(value: number, meant: number): number {
  return Math.abs(value - meant) <= 1e-14 * Math.abs(meant) ? meant : value;
}

export function readNumber(compiler: Compiler, name: string, range: Range, tokens: Token[]): number {
  const computed = valueOf(compiler.constant(tokens));
  const value = range === COUNT ? withoutRoundOff(computed, Math.round(computed)) : computed;
  const flaw = rangeFlaw(name, range, value);
  if (flaw) throw new Mistake(spanOf(tokens), flaw);
  return value;
}

export function readText(assignment: Assignment): string {
  const tokens = single(assignment);
  if (tokens.length === 1 && tokens[0].kind === "string") return tokens[0].text;
  throw new Mistake(spanOf(tokens), `expected text in quotation marks`);
}

export function readWord<Word extends string>(assignment: Assignment, words: readonly Word[]): Word {
  const tokens = single(assignment);
  const word = words.find((known) => tokens.length === 1 && known === tokens[0].text.toLowerCase());
  if (word) return word;
  throw new Mistake(spanOf(tokens), unknown(`value of ${wordOf(assignment.key)}`, textOf(tokens), words));
}

/** Splits at the tokens that `separates` picks, outside brackets. */
function split(tokens: Token[], separates: (token: Token, k: number) => boolean): Token[][] {
  const parts: Token[][] = [[]];
  let depth = 0;
  tokens.forEach((token, k) => {
    const inside = k > 0 && k < tokens.length - 1 && parts.at(-1)!.length > 0;
    if (depth === 0 && inside && separates(token, k)) parts.push([]);
    else parts.at(-1)!.push(token);
    depth += depthChange(token);
  });
  return parts;
}

/** Reads `400 x 400`, `400x400` and `[0, 1] × [0, 1]` as two values. */
export function splitAtCrosses(values: Token[][]): Token[][] {
  return readable(values).flatMap((tokens) => {
    const loosened = tokens.flatMap((token, k): Token[] =>
      /^x\d+$/.test(wordOf(token)) && tokens[k - 1]?.kind === "number"
        ? [{ ...token, text: "x" }, { ...token, kind: "number", text: token.text.slice(1), start: token.start + 1 }]
        : [token]
    );
    return split(loosened, (token, k) =>
      (wordOf(token) === "x" || token.source.text[token.start] === "×") &&
      (loosened[k - 1].kind !== "symbol" || isSymbol(loosened[k - 1], ")", "]")));
  });
}

function endsOf(compiler: Compiler, tokens: Token[]): Compiled[] {
  const isWrittenOut = isSymbol(tokens[0], "[") && isSymbol(tokens.at(-1), "]") && tokens.length > 2 &&
    tokens.every((token, k) => k === 0 || !isSymbol(token, "["));
  if (isWrittenOut) {
    const ends = exactly(2, "the two ends of an interval", split(tokens.slice(1, -1), (token) => isSymbol(token, ",")));
    return ends.map((end) => compiler.constant(end));
  }
  const mayBeList = tokens.some((token) => isSymbol(token, "]") || compiler.lets.has(token.text));
  const value = mayBeList ? compiler.constantValue(tokens) : undefined;
  if (value && isList(value) && value.entries.length === 2 && value.entries.every(isNumber)) return value.entries;
  throw new Mistake(spanOf(tokens), "expected an interval, such as [0, 1]");
}

export function readInterval(compiler: Compiler, tokens: Token[]): [number, number] {
  const [low, high] = endsOf(compiler, tokens).map(valueOf);
  const flaw = intervalFlaw([low, high]);
  if (flaw) throw new Mistake(spanOf(tokens), flaw);
  return [low, high];
}
