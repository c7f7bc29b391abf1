/** Bytes to text, for files as editors and spreadsheets save them. */
import { isUtf8 } from "node:buffer";
import { Diagnostics, type Source } from "../diagnostics.ts";
import { LIMITS } from "../limits.ts";

export function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a mark, UTF-16 shows as a zero in every other byte, since the text is mostly ASCII.
  const head = bytes.subarray(0, 512);
  const zeros = [0, 1].map((parity) => head.filter((byte, k) => k % 2 === parity && byte === 0).length);
  if (Math.max(...zeros) <= head.length / 4) return "utf-8";
  return zeros[1] >= zeros[0] ? "utf-16le" : "utf-16be";
}

/** Drops a byte-order mark and turns every kind of line ending into a line feed. */
export function normaliseLines(text: string): string {
  return text.replace(/^\ufeff+/, "").replace(/\r{1,2}\n|[\r\u0085\u2028\u2029]/g, "\n");
}

/** Keeps each valid UTF-8 sequence, and reads every other byte as Windows-1252: edited files often hold both. */
function decodeMixed(bytes: Uint8Array): string {
  const [utf8, legacy] = [new TextDecoder("utf-8", { ignoreBOM: true }), new TextDecoder("windows-1252")];
  let text = "", start = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] < 0x80) continue;
    const length = Math.clz32(~bytes[at] << 24);
    if (isUtf8(bytes.subarray(at, at + length))) at += length - 1;
    else {
      text += utf8.decode(bytes.subarray(start, at)) + legacy.decode(bytes.subarray(at, at + 1));
      start = at + 1;
    }
  }
  return text + utf8.decode(bytes.subarray(start));
}

/** UTF-8 or UTF-16, with or without a mark. What is neither is read as Windows-1252. */
export function decodeText(bytes: Uint8Array, encoding = encodingOf(bytes)): string {
  return normaliseLines(
    encoding === "utf-8" && !isUtf8(bytes) ? decodeMixed(bytes) : new TextDecoder(encoding).decode(bytes),
  );
}

export function checkFileSize(source: Source, bytes: number): void {
  if (bytes <= LIMITS.fileBytes) return;
  const diagnostics = new Diagnostics();
  diagnostics.error({ source, start: 0, end: 0 }, `the file is larger than the limit of ${LIMITS.fileBytes} bytes`);
  diagnostics.throwErrors();
}
