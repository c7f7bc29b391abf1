/** Any file of OpenFOAM's, up to the end of its header. */
import { constants, gunzipSync } from "node:zlib";
import { numberType } from "../arrays/numbers.ts";
import { latin1 } from "../foreign_files.ts";
import { TABLE_LIMITS } from "../limits.ts";
import { type Folder, refuse } from "../table.ts";
import { type Binary, Scanner } from "./scanner.ts";

export interface FoamFile {
  header: Map<string, string>;
  /** It stands after the header. */
  scanner: Scanner;
}

const START_BYTES = 4096;

function isGzip(bytes: Uint8Array): boolean {
  return latin1(bytes.subarray(0, 3)) === "\x1f\x8b\x08";
}

/** From a file's first bytes, which may be compressed, as `writeCompression` leaves them. */
function startOf(start: Uint8Array): Uint8Array {
  return isGzip(start) ? gunzipSync(start.subarray(0, START_BYTES), { finishFlush: constants.Z_SYNC_FLUSH }) : start;
}

export function isFoamFile(start: Uint8Array): boolean {
  try {
    const scanner = new Scanner("", startOf(start));
    return scanner.next() === "FoamFile" && scanner.next() === "{";
  } catch {
    return false;
  }
}

/** The name that the header gives, in a file that `isFoamFile`. */
export function objectIn(start: Uint8Array): string | undefined {
  return foamFileOf("", startOf(start)).header.get("object");
}

function unpacked(name: string, bytes: Uint8Array): Uint8Array {
  try {
    return isGzip(bytes) ? gunzipSync(bytes, { maxOutputLength: TABLE_LIMITS.bytes }) : bytes;
  } catch (error) {
    if (error instanceof RangeError) refuse(`${name} inflates past the limit of ${TABLE_LIMITS.bytes} bytes`);
    refuse(`${name} is cut short or damaged, and cannot be inflated`);
  }
}

function binaryOf(arch: string, scanner: Scanner): Binary {
  const typeOf = (key: string, code: string, usual: string) => {
    const bits = new RegExp(`${key}=(\\d+)`).exec(arch)?.[1] ?? usual;
    if (bits !== "32" && bits !== "64") scanner.fail(`a ${key} has ${bits} bits; run with writeFormat ascii`);
    return numberType(code + Number(bits) / 8)!;
  };
  return { scalar: typeOf("scalar", "f", "64"), label: typeOf("label", "i", "32"), isLittle: !arch.includes("MSB") };
}

export function foamFileOf(name: string, bytes: Uint8Array): FoamFile {
  const scanner = new Scanner(name, unpacked(name, bytes)), header = new Map<string, string>();
  scanner.expect("FoamFile", "OpenFOAM's header");
  scanner.expect("{");
  for (let key; (key = scanner.next()) !== "}";) {
    header.set(key, scanner.next().replaceAll('"', ""));
    scanner.expect(";");
  }
  if (header.get("format") === "binary") scanner.binary = binaryOf(header.get("arch") ?? "", scanner);
  return { header, scanner };
}

/** The first of these paths that holds a file, compressed or not. */
export function foamFileIn(folder: Folder | undefined, ...paths: string[]): FoamFile | undefined {
  for (const path of paths.flatMap((each) => [each, `${each}.gz`])) {
    const bytes = folder?.bytesOf(path);
    if (bytes) return foamFileOf(path, bytes);
  }
}
