/**
 * Which job may run a script. An sbatch that timed out can still submit at any later time, so no look at the queue
 * proves that it will not. Instead the job and its follower race to make one file, and what the winner wrote stands.
 * A hard link makes it, since that is atomic on NFS too.
 */
import { dirname } from "node:path";
import { statOf } from "../../tables/disk.ts";
import { removeOwn, temporaryIn, tryTo, writeAtomically } from "../storage/files.ts";
import { quote } from "./script.ts";

export const NOBODY = "nobody";

/** Names `candidate`, a job's id or `NOBODY`, unless another was named first. Returns the one that stands. */
export function claim(file: string, candidate: string): string {
  const draft = temporaryIn(dirname(file));
  writeAtomically(draft, `${candidate}\n`);
  const linked = tryTo(() => Deno.linkSync(draft, file));
  removeOwn(draft);
  if (linked) return candidate;
  // Without hard links the follower alone writes the file, which still stops a job that starts later.
  if (!statOf(file)) writeAtomically(file, `${candidate}\n`);
  return Deno.readTextFileSync(file).trim();
}

/** The job's side, as lines of its script. */
export function claimInShell(file: string): string {
  return `# Only the job that is named in this file may run.
claim=${quote(file)}
draft="$claim.$SLURM_JOB_ID"
echo "$SLURM_ARRAY_JOB_ID" >"$draft" && ln "$draft" "$claim" 2>/dev/null
rm -f "$draft"
if read -r owner <"$claim" && [ "$owner" != "$SLURM_ARRAY_JOB_ID" ]; then exit 0; fi`;
}
