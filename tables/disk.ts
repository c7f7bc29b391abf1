/** Reading files, for the tables and for the command line. */

export function statOf(path: string | URL): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}

/** The operating system's reason, without Deno's repetition of the call and the path. */
export function reasonOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return message.replace(/ \(os error \d+\).*$/s, "").replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase());
}

const CHUNK_BYTES = 1 << 20;

/** A file's content, without holding all of it. Each chunk is valid until the next. */
export function* chunksOf(path: string): Generator<Uint8Array> {
  using file = Deno.openSync(path);
  const buffer = new Uint8Array(CHUNK_BYTES);
  for (let read; (read = file.readSync(buffer));) yield buffer.subarray(0, read);
}

export function readStart(path: string, bytes: number): Uint8Array {
  using file = Deno.openSync(path);
  const buffer = new Uint8Array(bytes);
  let length = 0;
  for (let read; length < bytes && (read = file.readSync(buffer.subarray(length)));) length += read;
  return buffer.subarray(0, length);
}

/** Bad input that has no line to point at. */
export class UnreadableFile extends Error {
  constructor(path: string, reason: string) {
    super(`cannot read ${path}: ${reason}`);
  }
}

/** Nothing for what is no folder. */
export function namesIn(folder: string): string[] {
  return statOf(folder)?.isDirectory ? [...Deno.readDirSync(folder)].map(({ name }) => name) : [];
}

/** Without links and `..`, if there is such a path. */
export function realPathOf(path: string): string {
  return statOf(path) ? Deno.realPathSync(path) : path;
}
