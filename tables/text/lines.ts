/** A table's text a line at a time, so that a large one is never held whole, and the errors that point into it. */
import { locate, Mistake, ProblemError, type Source, type Span } from "../../dsl/diagnostics.ts";
import { LIMITS } from "../../dsl/limits.ts";
import { TABLE_LIMITS } from "../limits.ts";

/** A text that can be gone through, in pieces, more than once. */
export interface LongSource {
  name: string;
  pieces(): Iterable<string>;
}

/** Each line is a source of its own. */
export interface Line extends Source {
  /** From 1. */
  number: number;
  /** The text ends in it, without a line break. */
  isUnended?: boolean;
}

/** A line that is past the limit of length is cut short, but stays past it. */
export function* linesOf({ name, pieces }: LongSource): Generator<Line> {
  let number = 0, open = "";
  for (const piece of pieces()) {
    let start = 0;
    for (let end; (end = piece.indexOf("\n", start)) >= 0; start = end + 1, open = "") {
      yield { name, text: open + piece.slice(start, end), number: ++number };
    }
    if (open.length <= TABLE_LIMITS.lineLength) open += piece.slice(start);
  }
  if (open) yield { name, text: open, number: ++number, isUnended: true };
}

/** A whole line, of which only the number was kept. */
export function placeOfLine(number: number): Span {
  const source: Line = { name: "", text: "", number };
  return { source, start: 0, end: Infinity };
}

/** Collects a table's mistakes, whose spans lie in a `Line`. Their excerpts come from reading the text again. */
export class TableErrors {
  readonly #errors: { line: number; start: number; end: number; message: string }[] = [];

  constructor(readonly source: LongSource) {}

  add({ source, start, end }: Span, message: string): void {
    const line = (source as Line).number;
    if (this.#errors.some((error) => error.line === line && error.start === start)) return;
    if (this.#errors.push({ line, start, end, message }) >= LIMITS.errors) this.#throwAll();
  }

  /** The result of `work`, unless it adds or throws a mistake. Then a `ProblemError` lists them all. */
  check<Value>(work: () => Value): Value {
    try {
      const value = work();
      if (this.#errors.length === 0) return value;
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      this.add(error.span!, error.message);
    }
    this.#throwAll();
  }

  #throwAll(): never {
    const errors = this.#errors.toSorted((a, b) => a.line - b.line || a.start - b.start);
    const texts = new Map(errors.map(({ line }) => [line, ""]));
    for (const { number, text } of linesOf(this.source)) {
      if (texts.has(number)) texts.set(number, text);
      if (number >= errors.at(-1)!.line) break;
    }
    // A copy, since an excerpt would keep alive the text that it was cut from.
    throw new ProblemError(structuredClone(errors.map(({ line, start, end, message }) => ({
      ...locate({ source: { name: this.source.name, text: texts.get(line)! }, start, end }, message),
      line,
    }))));
  }
}
