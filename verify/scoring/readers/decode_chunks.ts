/** A file's bytes to text, a chunk at a time, with the result that `decodeText` gives for the whole. */
import { Buffer, isUtf8 } from "node:buffer";
import { decodeText, normaliseLines } from "../../../dsl/syntax/decode.ts";

const [LINE_FEED, RETURN] = [0x0a, 0x0d];
/** `decodeText` tells the encoding from so many bytes. */
const HEAD = 512;

function wideEncodingOf(start: Uint8Array): string | undefined {
  const head = start.subarray(0, HEAD);
  return ["utf-16le", "utf-16be"].find((name) =>
    normaliseLines(new TextDecoder(name).decode(head)) === decodeText(head)
  );
}

function decodeNarrow(bytes: Uint8Array): string {
  if (isUtf8(bytes)) return normaliseLines(new TextDecoder().decode(bytes));
  // Behind a head of blanks, no part of the file can pass for UTF-16.
  return normaliseLines(decodeText(Buffer.concat([Buffer.alloc(HEAD, " "), bytes])).slice(HEAD));
}

/** Takes a chunk, or nothing at the end. Holds back what may be half a character or half a line end. */
type Decoder = (chunk?: Uint8Array) => string;

function narrowDecoder(): Decoder {
  let held: Uint8Array = new Uint8Array();
  return (chunk) => {
    if (!chunk) return decodeNarrow(held);
    const bytes = Buffer.concat([held, chunk]);
    // After the last byte that surely ends a character, and is no return.
    const cut = bytes.findLastIndex((byte, k) => byte !== RETURN && (byte < 0x80 || bytes[k + 1] >= 0xc0)) + 1;
    held = bytes.subarray(cut || (bytes.length > HEAD ? bytes.length : 0));
    return decodeNarrow(bytes.subarray(0, bytes.length - held.length));
  };
}

function wideDecoder(encoding: string): Decoder {
  const decoder = new TextDecoder(encoding);
  let held = "";
  return (chunk) => {
    const text = held + decoder.decode(chunk, { stream: Boolean(chunk) });
    held = chunk ? /\r*$/.exec(text.slice(-2))![0] : "";
    return normaliseLines(text.slice(0, text.length - held.length));
  };
}

/** The first chunk decides the encoding. */
export function* decodeChunks(chunks: Iterable<Uint8Array>): Generator<string> {
  let decode: Decoder | undefined;
  for (const chunk of chunks) {
    if (!decode) {
      const encoding = wideEncodingOf(chunk);
      decode = encoding ? wideDecoder(encoding) : narrowDecoder();
    }
    yield decode(chunk);
  }
  if (decode) yield decode();
}

function occurrences(byte: number, chunk: Uint8Array): number {
  let count = 0;
  for (let k = 0; k < chunk.length; k++) if (chunk[k] === byte) count++;
  return count;
}

/** Counts the lines from their ends, far faster than decoding would. Stops once there are more than `most`. */
export function countLines(chunks: Iterable<Uint8Array>, most: number): number {
  let lines = 0, isOpen = false;
  for (const chunk of chunks) {
    const end = chunk.includes(LINE_FEED) ? LINE_FEED : RETURN;
    lines += occurrences(end, chunk);
    // In UTF-16 a zero may follow the line end.
    isOpen = (chunk.at(-1) || chunk.at(-2)) !== end;
    if (lines > most) break;
  }
  return lines + Number(isOpen);
}
