/** The words and lists of an OpenFOAM file. In a binary one, only the items of a list are raw bytes. */
import { Buffer } from "node:buffer";
import { componentOf, type NumberType } from "../arrays/numbers.ts";
import { TABLE_LIMITS } from "../limits.ts";
import { quoted, refuse } from "../table.ts";
import { looksNumeric, numberOf } from "../text/split_cells.ts";

/** How a binary file stores its real numbers and its indices. */
export interface Binary {
  scalar: NumberType;
  label: NumberType;
  isLittle: boolean;
}

const [SPACE, LINE_FEED, QUOTE, HASH, SLASH] = [0x20, 0x0a, 0x22, 0x23, 0x2f];
const PUNCTUATION = new Set(Buffer.from("(){}[];"));
/** What is past this in a word is dropped. */
const LONGEST = 256;

export class Scanner {
  readonly #bytes: Buffer;
  at = 0;
  binary?: Binary;

  constructor(readonly name: string, { buffer, byteOffset, length }: Uint8Array) {
    this.#bytes = Buffer.from(buffer, byteOffset, length);
  }

  fail(cause: string): never {
    const end = Math.min(this.at, this.#bytes.length);
    const line = () => this.#bytes.subarray(0, end).reduce((count, byte) => count + Number(byte === LINE_FEED), 1);
    refuse(`in ${this.name}, at ${this.binary ? `byte ${end}` : `line ${line()}`}, ${cause}`);
  }

  #startsWith(mark: string): boolean {
    return this.#bytes[this.at] === mark.charCodeAt(0) && this.#bytes[this.at + 1] === mark.charCodeAt(1);
  }

  #skipPast(mark: string, from: number): void {
    const found = this.#bytes.indexOf(mark, this.at + from);
    this.at = found < 0 ? this.#bytes.length : found + mark.length;
  }

  #isAtComment(): boolean {
    return this.#bytes[this.at] === SLASH && (this.#startsWith("//") || this.#startsWith("/*"));
  }

  /** A word, a mark, or a string with its quotes. Empty at the end of the file. */
  next(): string {
    const bytes = this.#bytes;
    for (;;) {
      while (bytes[this.at] <= SPACE) this.at++;
      if (!this.#isAtComment()) break;
      this.#skipPast(this.#startsWith("//") ? "\n" : "*/", 2);
    }
    const start = this.at;
    if (PUNCTUATION.has(bytes[start])) this.at++;
    else if (bytes[start] === QUOTE) this.#skipPast('"', 1);
    else if (bytes[start] === HASH && this.#startsWith("#{")) this.#skipPast("#}", 2);
    else while (bytes[this.at] > SPACE && !PUNCTUATION.has(bytes[this.at]) && !this.#isAtComment()) this.at++;
    return bytes.toString("latin1", start, Math.min(this.at, start + LONGEST));
  }

  peek(): string {
    const start = this.at, word = this.next();
    this.at = start;
    return word;
  }

  unexpected(word: string, wanted: string): never {
    this.fail(word ? `${quoted(word)} stands where ${wanted} should` : `the file ends before ${wanted}`);
  }

  expect(mark: string, wanted = `"${mark}"`): void {
    const word = this.next();
    if (word !== mark) this.unexpected(word, wanted);
  }

  number(): number {
    const text = this.next(), value = numberOf(text);
    return Number.isNaN(value) && !looksNumeric({ text }) ? this.unexpected(text, "a number") : value;
  }

  /** One number, or several in brackets. */
  item(width: number): number[] {
    if (width === 1) return [this.number()];
    this.expect("(");
    const numbers = Array.from({ length: width }, () => this.number());
    this.expect(")");
    return numbers;
  }

  /** The length that starts a list. */
  count(): number {
    const word = this.next();
    if (!/^\d+$/.test(word)) this.unexpected(word, "the length of a list");
    // A list of equal items is short however many they are.
    const most = this.peek() === "{" ? TABLE_LIMITS.lines : this.#bytes.length - this.at;
    if (Number(word) > most) this.fail(`a list declares ${word} items, more than there is room for`);
    return Number(word);
  }

  /** The numbers of the list whose length has just been read, item after item. */
  items(count: number, kind: "scalar" | "label", width = 1): Float64Array {
    const { binary } = this, length = count * width, isRepeated = this.peek() === "{";
    if (count === 0 && this.peek() !== "(") return new Float64Array(0);
    this.expect(isRepeated ? "{" : "(");
    const needed = isRepeated ? 0 : length * (binary?.[kind].bytes ?? 1), left = this.#bytes.length - this.at;
    if (needed > left) {
      this.fail(`the file is cut short: a list of ${count} needs ${needed} bytes, but ${left} are left`);
    }
    let values: Float64Array;
    if (isRepeated) {
      const item = this.item(width);
      values = new Float64Array(length).map((_, k) => item[k % width]);
    } else if (binary) {
      const layout = { type: binary[kind], isLittle: binary.isLittle, count: length, components: 1 };
      values = componentOf(this.#bytes.subarray(this.at, this.at += needed), layout, 0);
    } else {
      values = new Float64Array(length);
      for (let k = 0; k < count; k++) values.set(this.item(width), k * width);
    }
    this.expect(isRepeated ? "}" : ")", `the end of a list of ${count}`);
    return values;
  }

  list(kind: "scalar" | "label", width = 1): Float64Array {
    return this.items(this.count(), kind, width);
  }
}
