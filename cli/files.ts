/** Output that is whole or absent, whatever happens to the process or the disk. */
import { dirname, extname, join } from "node:path";
import { VTK_MARK } from "../reports/fields/vti.ts";
import { GENERATOR } from "../reports/page.ts";
import { CommandError, EXIT, reasonOf } from "./exit.ts";

export type Chunks = string | Iterable<string | Uint8Array>;

const TEMPORARY = /^\.shockbench-[\da-f-]{36}\.tmp$/;
/** No write takes this long, so an older temporary file was left by a process that was killed. */
const ABANDONED_AFTER_MS = 3_600_000;

export function statOf(path: string | URL): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}

function temporaryIn(folder: string): string {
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

/** What the start of this tool's own files holds, by their name or its ending. */
const SIGNATURES: Record<string, string> = {
  ".html": GENERATOR,
  ".json": '"formatVersion"',
  ".md": "# Shockbench",
  ".xml": '<testsuites name="shockbench"',
  "sweep.csv": ",Outcome,",
  ".csv": ",p,region\n",
  ".npy": "('region', '|u1')",
  ".vti": VTK_MARK,
  ".pvd": VTK_MARK,
  ".bin": "shockbench checkpoint",
};

/** An empty file is nobody's work. */
function isOwn(path: string, name: string): boolean {
  const start = new TextDecoder().decode(readStart(path, 4096));
  return start === "" || start.includes(SIGNATURES[name] ?? SIGNATURES[extname(name)]);
}

/** Makes sure, before any work is done, that `names` can be written in a folder and would replace only our own files. */
export function prepareFolder(folder: string, names: string[] = []): void {
  try {
    Deno.mkdirSync(folder, { recursive: true });
    const probe = temporaryIn(folder);
    try {
      Deno.writeTextFileSync(probe, "probe");
    } finally {
      if (statOf(probe)) removeOwn(probe);
    }
    for (const { name } of Deno.readDirSync(folder)) {
      const modified = TEMPORARY.test(name) ? statOf(join(folder, name))?.mtime?.getTime() : undefined;
      if (modified && Date.now() - modified > ABANDONED_AFTER_MS) removeOwn(join(folder, name));
    }
  } catch (error) {
    throw new CommandError(`cannot write to the folder ${folder}: ${reasonOf(error)}. Choose another with --out.`);
  }
  for (const name of names) {
    const path = join(folder, name), found = statOf(path);
    if (!found || (found.isFile && isOwn(path, name))) continue;
    throw new CommandError(
      `${path} was not written by Shockbench, and would be replaced. Move it, or choose another folder with --out.`,
    );
  }
}
