/**
 * Frames in full, for `--figures`. Results hold only their names, so they serve resumed runs and merged shards alike.
 * Each is a file in the cache, named for its content: a line of JSON, each array of doubles, and the regions.
 */
import { join } from "node:path";
import { statOf } from "../../tables/disk.ts";
import type { WholeFrame } from "../../verify/frame_schemas.ts";
import type { CaseResult } from "../../verify/result_schemas.ts";
import { digestOf } from "./content_digest.ts";
import { removeOwn, tryTo, writeAtomically } from "./files.ts";

function folderIn(out: string): string {
  return join(out, "cache", "frames");
}

function nameOf(chunks: Uint8Array[]): string {
  return digestOf(chunks).slice(0, 32);
}

export function wholeKeeper(out: string): (frame: WholeFrame) => string {
  return ({ nx, ny, values, region = new Uint8Array() }) => {
    const chunks = [
      new TextEncoder().encode(`${JSON.stringify({ nx, ny, names: Object.keys(values) })}\n`),
      ...Object.values(values).map(({ buffer, byteOffset, byteLength }) =>
        new Uint8Array(buffer, byteOffset, byteLength)
      ),
      region,
    ];
    const name = nameOf(chunks);
    tryTo(() => Deno.mkdirSync(folderIn(out), { recursive: true }));
    writeAtomically(join(folderIn(out), name), chunks);
    return name;
  };
}

/** Nothing for one that is in none of these output folders, or is damaged. */
export function loadWhole(sources: string[], name: string): WholeFrame | undefined {
  const path = sources.map((out) => join(folderIn(out), name)).find(statOf);
  const bytes = path && Deno.readFileSync(path);
  if (!bytes || nameOf([bytes]) !== name) return undefined;
  const start = bytes.indexOf(10) + 1;
  const { nx, ny, names }: WholeFrame & { names: string[] } = JSON.parse(
    new TextDecoder().decode(bytes.subarray(0, start)),
  );
  // Doubles must start at a multiple of eight bytes.
  const data = bytes.copyWithin(0, start).subarray(0, -start), size = 8 * nx * ny;
  const values = names.map((name, k) => [name, new Float64Array(data.buffer, data.byteOffset + k * size, nx * ny)]);
  const region = data.subarray(names.length * size);
  return { nx, ny, values: Object.fromEntries(values), region: region.length > 0 ? region : undefined };
}

function namesIn({ runs }: Pick<CaseResult, "runs">): (string | undefined)[] {
  return runs.flatMap(({ frames, truth }) => [...frames, ...truth]).map(({ whole }) => whole);
}

export function isKeptWhole(out: string, result: CaseResult): boolean {
  return namesIn(result).every((name) => name && statOf(join(folderIn(out), name)));
}

/** So that the runs of one problem, as under `--watch`, do not fill the disk. */
export function keepOnlyWholeFrames(out: string, result: Pick<CaseResult, "runs">): void {
  const wanted = namesIn(result);
  for (const { name } of Deno.readDirSync(folderIn(out))) {
    if (/^[\da-f]{32}$/.test(name) && !wanted.includes(name)) removeOwn(join(folderIn(out), name));
  }
}
