/** Inflation that stops at the size which the file declares. */
import { constants, inflateRawSync, inflateSync } from "node:zlib";
import { TABLE_LIMITS } from "../limits.ts";
import { refuse } from "../table.ts";

/** Deflate can do no better. */
const BEST_RATIO = 1032;
/** Compressed bytes that hold any header. */
const START_BYTES = 2048;

export function checkInflatedSize(what: string, size: number, compressed: number): void {
  if (size > TABLE_LIMITS.bytes) {
    refuse(`${what} would inflate to ${size} bytes, more than the limit of ${TABLE_LIMITS.bytes}`);
  }
  if (size > BEST_RATIO * compressed) refuse(`it is damaged: ${what} declares ${size} bytes, in ${compressed}`);
}

function inflating(what: string, work: () => Uint8Array): Uint8Array {
  try {
    return work();
  } catch (error) {
    const isLong = error instanceof RangeError;
    refuse(`it is damaged: ${what} ${isLong ? "inflates past its declared size" : "cannot be inflated"}`);
  }
}

export function inflated(what: string, bytes: Uint8Array, size: number, wrapping: "raw" | "zlib"): Uint8Array {
  checkInflatedSize(what, size, bytes.length);
  const inflate = wrapping === "raw" ? inflateRawSync : inflateSync;
  const result = inflating(what, () => inflate(bytes, { maxOutputLength: Math.max(size, 1) }));
  if (result.length !== size) refuse(`it is damaged: ${what} inflates to ${result.length} bytes, not ${size}`);
  return result;
}

export function inflatedStart(what: string, raw: Uint8Array): Uint8Array {
  return inflating(what, () => inflateRawSync(raw.subarray(0, START_BYTES), { finishFlush: constants.Z_SYNC_FLUSH }));
}
