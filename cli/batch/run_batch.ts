/** The one way through a batch of cases: its folder, then a cluster, or else its shard, its back end and the pool. */
import type { Case } from "../../verify/batch/cases.ts";
import type { CaseResult, Header, Shard } from "../../verify/result_schemas.ts";
import { newHeader, withBackend } from "../provenance.ts";
import { runShardsOnSlurm } from "../slurm/shards.ts";
import { clearRunFolders } from "../solver/run_folder.ts";
import { prepareFolder } from "../storage/output_folder.ts";
import type { Destination } from "../storage/publish.ts";
import type { BatchOptions } from "../terminal/options.ts";
import { remark } from "../terminal/output.ts";
import { prepareBackend } from "./backend.ts";
import { Pool } from "./pool.ts";
import { selectShard } from "./sharding.ts";

export interface Batch<Each extends Case> {
  /** The command with its own options, and then its arguments, as a shard on a cluster repeats them. */
  command: string[];
  args: string[];
  out: string;
  /** What it writes there. */
  files: string[];
  cases: Each[];
  /** Made before the cases were, if they need it. */
  header?: Header;
  /** Reuses saved work even without `--resume`. */
  resumes?: boolean;
  /** Its cases are too many and too short for a line each. */
  quiet?: boolean;
  /** Work that only the first shard does. It comes before the cases, so that it does not disturb their times. */
  once?(): Promise<void>;
  /** Takes the cases that ran here, each with its result. Returns the exit code. */
  publish(destination: Destination, ran: [Each, CaseResult][], header: Header & { shard?: Shard }): Promise<number>;
}

export async function runBatch<Each extends Case>(batch: Batch<Each>, options: BatchOptions): Promise<number> {
  const { out, cases: all } = batch;
  if (!options.dryRun) prepareFolder(out, batch.files);
  if (options.slurm) return runShardsOnSlurm(batch.command, batch.args, all, out, options);

  const { cases, shard } = selectShard(all, options.shard);
  const [ofSchemes, ownOfSchemes] = [all, cases].map((some) => some.filter(({ task }) => !task));
  const needsNone = ofSchemes.length === 0 && options.backend !== "native";
  const backend = needsNone ? "wasm" : await prepareBackend(options, ofSchemes, ownOfSchemes);
  const plain = { ...batch.header ?? newHeader(), shard };
  const header = ofSchemes.length > 0 ? await withBackend(plain, backend) : plain;
  if (options.solver) clearRunFolders(out);
  if (options.solver && options.resume && !options.sameSolver) {
    remark("note: --resume does not apply to a solver, which may have changed. All of its runs are made again.");
  }
  if ((shard?.index ?? 1) === 1) await batch.once?.();
  let results: CaseResult[];
  {
    using pool = new Pool({ ...options, out, resume: options.resume || batch.resumes, quiet: batch.quiet }, backend);
    results = await pool.runAll(cases);
  }
  return batch.publish({ ...options, out }, cases.map((each, k) => [each, results[k]]), header);
}
