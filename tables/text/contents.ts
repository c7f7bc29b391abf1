/** The lines of a text that hold anything. */
import { Mistake, type Span } from "../../dsl/diagnostics.ts";
import { TABLE_LIMITS } from "../limits.ts";
import { type Line, linesOf, type LongSource, placeOfLine } from "./lines.ts";
import { spanOfContent } from "./split_cells.ts";

/** How far down the header may be. */
const PREAMBLE = 500;

export function* contentsOf(source: LongSource): Generator<Span> {
  for (const line of linesOf(source)) {
    if (line.number > TABLE_LIMITS.lines) {
      throw new Mistake(placeOfLine(1), `this table has more than the limit of ${TABLE_LIMITS.lines} lines`);
    }
    const content = spanOfContent(line);
    if (content) yield content;
  }
}

export function numberOfLine({ source }: Span): number {
  return (source as Line).number;
}

export function preambleOf(source: LongSource): Span[] {
  // Copies, since each line would keep alive the piece of text that it was cut from.
  return contentsOf(source).take(PREAMBLE).map((line) => structuredClone(line)).toArray();
}
