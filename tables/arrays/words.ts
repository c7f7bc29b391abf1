/** Lines and words straight from bytes, for files that mix them with binary data or are too long for one string. */
import { Buffer } from "node:buffer";
import { quoted, refuse } from "../table.ts";
import { looksNumeric, numberOf } from "../text/split_cells.ts";
import { checkLength } from "./numbers.ts";

const [SPACE, LINE_FEED] = [0x20, 0x0a];
/** What is past this in a line or a word is dropped. */
const LONGEST = 1024;

export class Words {
  readonly bytes: Buffer;

  constructor({ buffer, byteOffset, length }: Uint8Array, public at = 0) {
    this.bytes = Buffer.from(buffer, byteOffset, length);
  }

  /** Returns whether anything is left. */
  skipBlanks(): boolean {
    while (this.bytes[this.at] <= SPACE) this.at++;
    return this.at < this.bytes.length;
  }

  #textFrom(start: number, end: number): string {
    return this.bytes.toString("utf8", start, Math.min(end, start + LONGEST));
  }

  /** The rest of the line, trimmed. */
  line(): string {
    const start = this.at, end = this.bytes.indexOf(LINE_FEED, start);
    this.at = end < 0 ? this.bytes.length : end + 1;
    return this.#textFrom(start, this.at).trim();
  }

  /** Returns where the word started. */
  #skipWord(what: string): number {
    if (!this.skipBlanks()) refuse(`it is cut short or damaged: ${what} has too few values`);
    const start = this.at;
    while (this.bytes[this.at] > SPACE) this.at++;
    return start;
  }

  word(what: string): string {
    return this.#textFrom(this.#skipWord(what), this.at);
  }

  skipWords(what: string, count: number): void {
    for (let k = 0; k < count; k++) this.#skipWord(what);
  }

  /** One component of `count` tuples. */
  numbers(what: string, count: number, components: number, component: number): Float64Array {
    checkLength(what, 2 * count * components - 1, this.bytes.length - this.at);
    return new Float64Array(count).map(() => {
      this.skipWords(what, component);
      const text = this.word(what), value = numberOf(text);
      if (Number.isNaN(value) && !looksNumeric({ text })) {
        refuse(`${what} holds ${quoted(text)}, which is not a number`);
      }
      this.skipWords(what, components - component - 1);
      return value;
    });
  }
}
