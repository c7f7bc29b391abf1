import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { decodeText } from "../../dsl/syntax/decode.ts";
import { SEED } from "../../testing/problems.ts";
import { countLines, decodeChunks } from "./decode_chunks.ts";

const ENCODINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(text, "utf16le"),
  (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  (text) => Buffer.concat(text.split("°").flatMap((part) => [Buffer.from(part), Buffer.of(0xb0)])),
];
const START = "x rho\n".repeat(100);

function* chunked(bytes, size) {
  yield bytes.subarray(0, 512);
  for (let at = 512; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

Deno.test("a file decodes the same wherever its chunks end", async () => {
  const scraps = fc.array(
    fc.constantFrom("1 ", "\n", "\r\n", "\r\r\n", "1\r1", "ρ", "−", "°", "𝜌", "\0\0\0", "\u2028"),
  );
  await fc.assert(
    fc.property(scraps, fc.constantFrom(...ENCODINGS), fc.integer({ min: 1, max: 9 }), (parts, encode, size) => {
      const bytes = encode(START + parts.join(""));
      assert.equal([...decodeChunks(chunked(bytes, size))].join(""), decodeText(bytes));
    }),
    { seed: SEED, numRuns: 1000 },
  );
});

Deno.test("lines are counted in every encoding and with every ending, and no further than asked", () => {
  for (const encode of ENCODINGS.slice(0, 4)) {
    for (const ending of ["\n", "\r\n", "\r\r\n", "\r"]) {
      const text = START.replaceAll("\n", ending);
      assert.deepEqual([text, `${text}1`].map((each) => countLines([encode(each)], 1000)), [100, 101]);
    }
  }
  assert.equal(countLines(Array(9).fill(Buffer.from(START)), 250), 300);
});
