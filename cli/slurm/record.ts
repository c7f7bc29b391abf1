/** The stored record of an output folder's jobs, by which a later command finds them again. */
import { join } from "node:path";
import * as v from "valibot";
import { reasonOf, statOf } from "../../tables/disk.ts";
import { removeOwn, writeAtomically } from "../storage/files.ts";
import { CommandError } from "../terminal/exit.ts";

export const RECORD_VERSION = 1;
const RECORD_FILE = "jobs.json";

const wholeFrom = (least: number) => v.pipe(v.number(), v.integer(), v.minValue(least));
const textLike = (pattern: RegExp) => v.pipe(v.string(), v.regex(pattern));

/** One call of sbatch. It is stored before the call, since the caller may not live to see the job's id. */
const submissionSchema = v.object({
  /** The name of its script, which tells its job from any other with the same id. */
  token: textLike(/^[\da-f-]{36}$/),
  /** The place of its array in `folders`. */
  array: wholeFrom(0),
  tasks: v.array(wholeFrom(1)),
  /** What sbatch was given as `--clusters`. */
  clusters: v.optional(v.string()),
  job: v.optional(v.object({ id: textLike(/^\d+$/), cluster: v.optional(v.string()) })),
});

const recordSchema = v.object({
  formatVersion: v.literal(RECORD_VERSION),
  /** A digest of what the tasks compute. Where and for how long they may run is no part of it. */
  work: v.string(),
  /** Whether the jobs began with no saved work, and no command has yet cancelled them or reported their end. */
  fresh: v.boolean(),
  /** Of each array, beside the record. */
  folders: v.array(textLike(/^\w[\w-]*$/)),
  /** The latest of each task. */
  submissions: v.array(submissionSchema),
});

export type Submission = v.InferOutput<typeof submissionSchema>;
export type JobRecord = v.InferOutput<typeof recordSchema>;

export function readRecord(folder: string): JobRecord | undefined {
  const file = join(folder, RECORD_FILE);
  if (!statOf(file)) return undefined;
  const unusable = (cause: string) =>
    new CommandError(`${file}: ${cause}. Remove it once squeue shows none of its jobs, or choose another --out.`);
  let parsed: unknown;
  try {
    parsed = JSON.parse(Deno.readTextFileSync(file));
  } catch (error) {
    throw unusable(error instanceof SyntaxError ? "damaged: it is not valid JSON" : reasonOf(error));
  }
  if (v.is(v.object({ formatVersion: v.number() }), parsed) && parsed.formatVersion > RECORD_VERSION) {
    throw new CommandError(`${file}: its formatVersion is ${parsed.formatVersion}, which needs a newer Shockbench`);
  }
  const checked = v.safeParse(recordSchema, parsed, { abortEarly: true });
  if (checked.success) return checked.output;
  throw unusable(`damaged at ${v.getDotPath(checked.issues[0]) ?? "its top"}: ${checked.issues[0].message}`);
}

export function writeRecord(folder: string, record: JobRecord): void {
  writeAtomically(join(folder, RECORD_FILE), `${JSON.stringify(record)}\n`);
}

export function removeRecord(folder: string): void {
  removeOwn(join(folder, RECORD_FILE));
}
