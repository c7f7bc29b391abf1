/** Finished cases in the cache. One serves again for any text of its problem that asks for no other measure. */
import { join } from "node:path";
import * as v from "valibot";
import type { Job } from "../../verify/batch/cases.ts";
import { type CaseResult, caseSchema } from "../../verify/result_schemas.ts";
import { writeAtomically } from "./files.ts";

type CaseJob = Extract<Job, { kind: "case" }>;

const entrySchema = v.object({ measures: v.array(v.tuple([v.string(), v.string()])), result: caseSchema });

function pathOf(cache: string, { key }: CaseJob): string {
  return join(cache, `${key}.json`);
}

export function keepCase(cache: string, job: CaseJob, result: CaseResult): void {
  writeAtomically(pathOf(cache, job), JSON.stringify({ measures: job.measures, result }));
}

export function keptCase(cache: string, job: CaseJob): CaseResult | undefined {
  let entry;
  try {
    entry = v.parse(entrySchema, JSON.parse(Deno.readTextFileSync(pathOf(cache, job))));
  } catch {
    return undefined;
  }
  const storedNames = new Map(entry.measures.map(([name, identity]) => [identity, name]));
  if (!job.measures.every(([, identity]) => storedNames.has(identity))) return undefined;
  const runs = entry.result.runs.map((run) => ({
    ...run,
    measures: Object.fromEntries(
      job.measures.map(([name, identity]) => [name, run.measures[storedNames.get(identity)!]]),
    ),
  }));
  return { ...entry.result, runs };
}
