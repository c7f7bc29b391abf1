/** Output that is whole or absent, whatever happens to the process or the disk. */
import { dirname, join } from "node:path";
import { reasonOf, statOf } from "../../tables/disk.ts";
import { CommandError, EXIT } from "../terminal/exit.ts";

export type Chunks = string | Iterable<string | Uint8Array>;

/** Called when a new file is whole, at `draft`, and is about to take its place. */
export type BeforeReplacing = (draft: string) => void;

interface Replacing {
  beforeReplacing?: BeforeReplacing;
  /** The file that hands on who may use it. By default, the one that is replaced. */
  heirOf?: string;
}

export const TEMPORARY = /^\.shockbench-[\da-f-]{36}\.tmp$/;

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

/** For what some systems or users cannot do, and a write can do without. Returns whether it worked. */
export function tryTo(work: () => void): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

/** A symbolic link stays, and its file is replaced. The link itself gives way if it leads to no file that can be. */
function destinationOf(path: string): string {
  let destination = path;
  tryTo(() => {
    if (!Deno.lstatSync(path).isSymlink || !Deno.statSync(path).isFile) return;
    const linked = Deno.realPathSync(path), probe = temporaryIn(dirname(linked));
    Deno.openSync(probe, { write: true, createNew: true, mode: 0 }).close();
    removeOwn(probe);
    destination = linked;
  });
  return destination;
}

/** Gives a file the owner, group and mode of another. A different group gets no more than everyone had. */
function copyAccess({ uid, gid, mode }: Deno.FileInfo, path: string): void {
  const sameGroup = tryTo(() => Deno.chownSync(path, null, gid));
  const allowed = sameGroup ? 0o777 : 0o707 | (mode! & 0o007) << 3;
  tryTo(() => Deno.chmodSync(path, mode! & allowed));
  tryTo(() => Deno.chownSync(path, uid, null));
}

/** A rename survives a power cut only once its folder is flushed. Windows and some file systems cannot do that. */
function flushFolder(path: string): void {
  tryTo(() => {
    using folder = Deno.openSync(path);
    folder.syncSync();
  });
}

export function writeChunks(file: Deno.FsFile, chunks: Chunks): void {
  for (const chunk of typeof chunks === "string" ? [chunks] : chunks) {
    const bytes = typeof chunk === "string" ? new TextEncoder().encode(chunk) : chunk;
    for (let written = 0; written < bytes.length;) written += file.writeSync(bytes.subarray(written));
  }
}

/** Writes beside the target, flushes to the disk, then renames. A file that is replaced hands on who may use it. */
export function writeAtomically(path: string, chunks: Chunks, { beforeReplacing, heirOf }: Replacing = {}): void {
  const destination = destinationOf(path);
  const temporary = temporaryIn(dirname(destination));
  const replaced = statOf(heirOf ?? destination);
  const hasMode = replaced?.isFile && Deno.build.os !== "windows";
  try {
    {
      // Private until it is whole, since its group may not yet be the right one.
      const mode = hasMode ? replaced.mode! & 0o600 : undefined;
      using file = Deno.openSync(temporary, { write: true, createNew: true, mode });
      writeChunks(file, chunks);
      if (hasMode) copyAccess(replaced, temporary);
      file.syncSync();
    }
    beforeReplacing?.(temporary);
    Deno.renameSync(temporary, destination);
  } catch (error) {
    if (statOf(temporary)) removeOwn(temporary);
    if (error instanceof CommandError) throw error;
    throw new CommandError(`cannot write ${path}: ${reasonOf(error)}`, EXIT.failed);
  }
  flushFolder(dirname(destination));
}

/** For a file that this tool wrote, within its folder. */
export function renameOwn(from: string, to: string): void {
  Deno.renameSync(from, to);
  flushFolder(dirname(to));
}
