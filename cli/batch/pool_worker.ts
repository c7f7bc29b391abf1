/** A thread that runs whole jobs, one after another, and keeps their checkpoints in the cache. */
import { join } from "node:path";
import type { BackendChoice } from "../../core/config.ts";
import type { Identity } from "../../dsl/identity.ts";
import { type Job, runJob } from "../../verify/batch/cases.ts";
import { digest } from "../../verify/batch/digest.ts";
import type { Checkpoints, Reference } from "../../verify/batch/run.ts";
import type { CaseResult } from "../../verify/result_schemas.ts";
import { every, loadCheckpoint, saveCheckpoint } from "../storage/checkpoint.ts";
import { wholeKeeper } from "../storage/whole_frames.ts";
import { CommandError } from "../terminal/exit.ts";

export interface Assignment {
  job: Job;
  threads: number;
  backend?: BackendChoice;
  cache: string;
  out: string;
  /** Whether frames are to be kept in full. */
  keepsWhole: boolean;
  resume: boolean;
  checkpointSeconds: number;
}

export type Reply =
  | { fraction: number }
  | { resumedAt: number }
  | { fallback: string }
  | { result: Reference | CaseResult; files: string[] }
  | {
    error: string;
  };

const stop = new AbortController();

function reply(message: Reply): void {
  self.postMessage(message);
}

async function work(
  { job, threads, backend, cache, out, keepsWhole, resume, checkpointSeconds }: Assignment,
): Promise<void> {
  const files: string[] = [];
  const checkpoints = (identity: Identity): Checkpoints => {
    // A finished reference is kept as its last checkpoint, under a name that all of its users share.
    const isReference = job.kind === "reference";
    const path = join(cache, `${isReference ? "reference" : job.key}-${digest(identity)}.checkpoint`);
    const due = every(checkpointSeconds);
    let savedSteps = -1;
    if (!isReference) files.push(path);
    return {
      load() {
        try {
          const checkpoint = resume ? loadCheckpoint(path, identity) : undefined;
          savedSteps = checkpoint?.clock.steps ?? -1;
          if (checkpoint && !isReference) reply({ resumedAt: checkpoint.clock.time });
          return checkpoint;
        } catch (error) {
          // In a cache, a missing or damaged file only costs the time to compute it again.
          if (!(error instanceof CommandError)) throw error;
        }
      },
      offer(simulation, gathered, status) {
        const wanted = status ? status === "aborted" || (isReference && status === "finished") : due();
        if (wanted && simulation.clock.steps !== savedSteps) saveCheckpoint(path, identity, simulation, gathered);
      },
    };
  };
  try {
    const solver = job.kind === "case" ? job.task?.solver : undefined;
    const openFolder = solver && (await import("../solver/run_folder.ts")).foldersFor(solver, out);
    const result = await runJob(job, {
      threads,
      backend,
      onFallback: (fallback) => reply({ fallback }),
      signal: stop.signal,
      checkpoints,
      keepWhole: keepsWhole ? wholeKeeper(out) : undefined,
      onProgress: ({ fraction }) => reply({ fraction }),
    }, openFolder);
    reply({ result, files });
  } catch (error) {
    reply({ error: (error as Error).message });
  }
}

self.onmessage = ({ data }: MessageEvent<Assignment | "stop">) => data === "stop" ? stop.abort() : work(data);
