/** Output that is whole or absent, whatever happens to the process or the disk. */
import { dirname, join } from "node:path";
import { CommandError, EXIT, reasonOf } from "../terminal/exit.ts";

export type Chunks = string | Iterable<string | Uint8Array>;

export const TEMPORARY = /^\.shockbench-[\da-f-]{36}\.tmp$/;

export function statOf(path: string | URL): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}

export function temporaryIn(folder: string): string {
  return join(folder, `.shockbench-${crypto.randomUUID()}.tmp`);
}

/** For a file that this tool wrote. One that is gone already is no error. */
export function removeOwn(path: string): void {
  try {
    Deno.removeSync(path);
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

/** Writes beside the target, flushes to the disk, then renames. */
export function writeAtomically(path: string, chunks: Chunks): void {
  const temporary = temporaryIn(dirname(path));
  try {
    {
      using file = Deno.openSync(temporary, { write: true, createNew: true });
      for (const chunk of typeof chunks === "string" ? [chunks] : chunks) {
        const bytes = typeof chunk === "string" ? new TextEncoder().encode(chunk) : chunk;
        for (let written = 0; written < bytes.length;) written += file.writeSync(bytes.subarray(written));
      }
      file.syncDataSync();
    }
    Deno.renameSync(temporary, path);
  } catch (error) {
    if (statOf(temporary)) removeOwn(temporary);
    throw new CommandError(`cannot write ${path}: ${reasonOf(error)}`, EXIT.failed);
  }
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
