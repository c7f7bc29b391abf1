/** The part of a batch that one invocation runs, and the merging of the parts. */
import type { AuditResults } from "../../verify/audit/audit_schemas.ts";
import { mergeAudits } from "../../verify/audit/conclude.ts";
import { assignShards, type Case } from "../../verify/batch/cases.ts";
import { digest } from "../../verify/batch/digest.ts";
import { mergedHeader, shardFlaws } from "../../verify/batch/shards.ts";
import { mergeVerifications } from "../../verify/batch/suite.ts";
import { concludeSweep } from "../../verify/batch/sweep.ts";
import type { SweepResults } from "../../verify/batch/sweep_schemas.ts";
import type { CompareResults } from "../../verify/comparison/compare_schemas.ts";
import { mergeComparisons } from "../../verify/comparison/conclude.ts";
import type { Shard, VerifyResults } from "../../verify/result_schemas.ts";
import { codeFingerprint } from "../provenance.ts";
import {
  type Destination,
  publishComparison,
  publishSweep,
  publishVerification,
  readFrom,
} from "../storage/publish.ts";
import { publishAudit } from "../storage/publish_audit.ts";
import type { BatchResults } from "../storage/read_results.ts";
import { CommandError } from "../terminal/exit.ts";
import type { BatchOptions } from "../terminal/options.ts";

/** The same on every machine that has the same problems, options and code, wherever its files lie. */
export function planOf(cases: Case[]): string {
  const described = cases.map((
    { label, problem: { input, table }, scheme, meshes, maxSteps, task },
  ) => [
    label,
    digest(input.text),
    input.suite,
    input.set,
    scheme.name,
    meshes,
    maxSteps,
    input.with?.text,
    ...input.law ? [input.law.text] : [],
    input.by,
    table?.digest,
    task,
  ]);
  return digest([codeFingerprint(), described]);
}

export function selectShard<Each extends Case>(
  cases: Each[],
  wanted: BatchOptions["shard"],
): { cases: Each[]; shard?: Shard } {
  if (!wanted) return { cases };
  const shards = assignShards(cases, wanted.count);
  return { cases: cases.filter((_, k) => shards[k] === wanted.index), shard: { plan: planOf(cases), ...wanted } };
}

/** Shards that are run from one place must not overwrite each other. */
export function outputFolder({ out, shard }: Pick<BatchOptions, "out" | "shard">, byDefault: string): string {
  return out ?? (shard ? `${byDefault}-shards/${shard.index}-of-${shard.count}` : byDefault);
}

/** Publishes the whole that the pieces make, or names why they make none. Returns the exit code. */
export function publishMerged(
  destination: Destination,
  pieces: { file: string; results: BatchResults }[],
  strict?: boolean,
): Promise<number> {
  const flaws = shardFlaws(pieces);
  if (flaws.length > 0) {
    throw new CommandError(`cannot merge the results:\n${flaws.map((flaw) => `  ${flaw}`).join("\n")}`);
  }
  const parts = pieces.map(({ results }) => results).sort((a, b) => a.shard!.index - b.shard!.index);
  const [header, to] = [mergedHeader(parts), readFrom(pieces, destination)];
  if (parts[0].kind === "verify") {
    return publishVerification(to, mergeVerifications(parts as VerifyResults[], header, strict));
  }
  if (parts[0].kind === "audit") return publishAudit(to, mergeAudits(parts as AuditResults[], header, strict));
  if (parts[0].kind === "compare") return publishComparison(to, mergeComparisons(parts as CompareResults[], header));
  const sweeps = parts as SweepResults[];
  return publishSweep(to, concludeSweep({ ...sweeps[0], rows: sweeps.flatMap(({ rows }) => rows) }, header));
}
