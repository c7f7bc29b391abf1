/** A file's bytes to text, a chunk at a time, with the result that `decodeText` gives for the whole. */
import { Buffer } from "node:buffer";
import { decodeText, encodingOf, normaliseLines } from "../../dsl/syntax/decode.ts";

const [LINE_FEED, RETURN] = [0x0a, 0x0d];
/** Bytes with no place to cut them are held back up to here. */
const MOST_HELD = 512;

/** Takes a chunk, or nothing at the end. Holds back what may be half a character or half a line end. */
type Decoder = (chunk?: Uint8Array) => string;

function narrowDecoder(): Decoder {
  let held: Uint8Array = new Uint8Array();
  return (chunk) => {
    if (!chunk) return decodeText(held, "utf-8");
    const bytes = Buffer.concat([held, chunk]);
    // After the last byte that surely ends a character, and is no return.
    const cut = bytes.findLastIndex((byte, k) => byte !== RETURN && (byte < 0x80 || bytes[k + 1] >= 0xc0)) + 1;
    held = bytes.subarray(cut || (bytes.length > MOST_HELD ? bytes.length : 0));
    return decodeText(bytes.subarray(0, bytes.length - held.length), "utf-8");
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
      const encoding = encodingOf(chunk);
      decode = encoding === "utf-8" ? narrowDecoder() : wideDecoder(encoding);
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
