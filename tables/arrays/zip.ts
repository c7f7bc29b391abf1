/** The members of a ZIP archive. fflate's reader would neither check their sums nor give their starts alone. */
import { Buffer } from "node:buffer";
import { crc32 } from "node:zlib";
import { TABLE_LIMITS } from "../limits.ts";
import { quoted, refuse } from "../table.ts";
import { checkInflatedSize, inflated, inflatedStart } from "./inflate.ts";
import { checkLength, numberType, viewOf } from "./numbers.ts";

export interface Member {
  name: string;
  size: number;
  start(): Uint8Array;
  bytes(): Uint8Array;
}

const SIGNATURE = {
  member: 0x04034b50,
  entry: 0x02014b50,
  end: "PK\x05\x06",
  wideEnd: 0x06064b50,
  locator: 0x07064b50,
};
/** In place of a size or an offset that the ZIP64 field holds. */
const SEE_WIDE = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];

class Archive {
  readonly #view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.#view = viewOf(bytes);
  }

  number(at: number, size: 2 | 4 | 8): number {
    if (at < 0 || at + size > this.bytes.length) refuse("it is a damaged ZIP archive: its directory points outside it");
    return numberType(`u${size}`)!.read(this.#view, at, true);
  }

  expect(at: number, signature: number): void {
    if (this.number(at, 4) !== signature) refuse(`it is a damaged ZIP archive: no record starts at byte ${at}`);
  }
}

function directoryOf(archive: Archive): { count: number; first: number } {
  const { buffer, byteOffset, length } = archive.bytes;
  const end = Buffer.from(buffer, byteOffset, length).lastIndexOf(SIGNATURE.end, undefined, "latin1");
  if (end < 0) refuse("it is a ZIP archive that is cut short: its directory is missing");
  if (end < 20 || archive.number(end - 20, 4) !== SIGNATURE.locator) {
    return { count: archive.number(end + 10, 2), first: archive.number(end + 16, 4) };
  }
  const wide = archive.number(end - 12, 8);
  archive.expect(wide, SIGNATURE.wideEnd);
  return { count: archive.number(wide + 32, 8), first: archive.number(wide + 48, 8) };
}

/** Replaces the numbers that were too large for their place. */
function widened(archive: Archive, numbers: number[], extras: number, end: number): number[] {
  let at = extras;
  while (at < end && archive.number(at, 2) !== 1) at += 4 + archive.number(at + 2, 2);
  let next = 0;
  return numbers.map((value) => value === SEE_WIDE && at < end ? archive.number(at + 4 + 8 * next++, 8) : value);
}

function memberAt(archive: Archive, entry: number): { member: Member; next: number } {
  archive.expect(entry, SIGNATURE.entry);
  const [flags, method, nameLength, extraLength, commentLength] = [8, 10, 28, 30, 32].map((at) =>
    archive.number(entry + at, 2)
  );
  const [sum, ...narrow] = [16, 24, 20, 42].map((at) => archive.number(entry + at, 4));
  const extras = entry + 46 + nameLength, name = new TextDecoder().decode(archive.bytes.subarray(entry + 46, extras));
  const [size, packedSize, header] = widened(archive, narrow, extras, extras + extraLength), what = quoted(name);

  function packed(): Uint8Array {
    if (flags & 1) refuse(`${what} is encrypted; unpack the archive first`);
    if (method !== STORED && method !== DEFLATED) refuse(`${what} is not compressed with deflate; use numpy.savez`);
    archive.expect(header, SIGNATURE.member);
    const start = header + 30 + archive.number(header + 26, 2) + archive.number(header + 28, 2);
    checkLength(what, packedSize, archive.bytes.length - start);
    if (method === STORED) checkLength(what, size, packedSize);
    else checkInflatedSize(what, size, packedSize);
    return archive.bytes.subarray(start, start + packedSize);
  }
  function bytes(): Uint8Array {
    const content = method === STORED ? packed() : inflated(what, packed(), size, "raw");
    if (crc32(content) !== sum) refuse(`it is damaged: ${what} does not match its checksum`);
    return content;
  }
  const start = () => method === STORED ? packed() : inflatedStart(what, packed());
  return { member: { name, size, start, bytes }, next: extras + extraLength + commentLength };
}

export function membersOf(bytes: Uint8Array): Member[] {
  const archive = new Archive(bytes), { count, first } = directoryOf(archive);
  if (count > TABLE_LIMITS.arrays) refuse(`it is a ZIP archive of more than the limit of ${TABLE_LIMITS.arrays} files`);
  let entry = first;
  return Array.from({ length: count }, () => {
    const { member, next } = memberAt(archive, entry);
    entry = next;
    return member;
  });
}
