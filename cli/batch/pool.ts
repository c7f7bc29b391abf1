/** Spreads jobs over the cores, dearest first, and keeps finished cases so that a later invocation can skip them. */
import { join } from "node:path";
import type { Backend, BackendChoice } from "../../core/config.ts";
import { brief } from "../../core/mesh/grid.ts";
import { usefulThreads } from "../../core/stepping/simulation.ts";
import { type Case, type Executor, type Job, runCases, totalCost } from "../../verify/batch/cases.ts";
import type { Reference } from "../../verify/batch/run.ts";
import type { CaseResult } from "../../verify/result_schemas.ts";
import { skipOf } from "../../verify/solver/skips.ts";
import { codeFingerprint } from "../provenance.ts";
import { removeOwn } from "../storage/files.ts";
import { keepCase, keptCase } from "../storage/kept_cases.ts";
import { makeFolder } from "../storage/output_folder.ts";
import { isKeptWhole } from "../storage/whole_frames.ts";
import { Interrupt } from "../terminal/interrupt.ts";
import { duration, ProgressDisplay } from "../terminal/progress.ts";
import { noteFallback } from "../terminal/warnings.ts";
import { dismissThreads, returnThread, takeThread } from "./idle_threads.ts";
import type { Assignment, Reply } from "./pool_worker.ts";

export interface PoolOptions {
  out: string;
  /** Keep each frame in full too. */
  figures?: "svg";
  threads?: number;
  backend?: BackendChoice;
  /** Take finished and half-finished cases from the cache. */
  resume?: boolean;
  /** Take nothing from the cache, not even references. */
  fresh?: boolean;
  checkpointEvery?: number;
  /** Shows the progress alone, and no line for each case. */
  quiet?: boolean;
  /** Promises that no solver has changed since its cases were saved. Nothing else could tell. */
  sameSolver?: boolean;
}

const CHECKPOINT_SECONDS = 60;

interface Task {
  job: Job;
  resolve(result: Reference | CaseResult): void;
  reject(error: Error): void;
}

function outcomeOf({ runs, solver }: CaseResult): string {
  const { breakdown } = runs.find((run) => run.breakdown) ?? {};
  if (breakdown) return solver ? breakdown : "broke down";
  return skipOf(runs)?.word ?? duration(runs.reduce((total, run) => total + run.seconds, 0));
}

export class Pool implements Disposable {
  readonly #cache: string;
  readonly #cores: number;
  readonly #interrupt = new Interrupt();
  readonly #display = new ProgressDisplay();
  readonly #busy = new Map<Worker, { job: Job; fraction: number }>();
  readonly #queue: Task[] = [];
  #cost = { total: 0, done: 0 };
  #cases = { total: 0, done: 0 };
  #hasSolver = false;
  #hasNamedFailure = false;

  /** The cases run on `backend`. References, and a solver's yardsticks, are not timed, so under `auto` each chooses its own. */
  constructor(readonly options: PoolOptions, readonly backend: Backend) {
    this.#cache = join(options.out, "cache", codeFingerprint());
    this.#cores = options.threads ?? navigator.hardwareConcurrency;
    makeFolder(this.#cache);
    this.#interrupt.signal.addEventListener("abort", () => {
      for (const worker of this.#busy.keys()) worker.postMessage("stop");
      this.#dispatch();
    });
  }

  /** The results, in the order of the cases. Throws if interrupted, once every running case has saved itself. */
  async runAll(cases: Case[]): Promise<CaseResult[]> {
    this.#cost = { total: totalCost(cases), done: 0 };
    this.#cases = { total: cases.length, done: 0 };
    this.#hasSolver = cases.some(({ task }) => task);
    const results = await Promise.all(runCases(cases, this.execute));
    this.checkInterrupt();
    return results;
  }

  checkInterrupt(): void {
    this.#interrupt.check(
      this.#hasSolver
        ? "The solver was stopped. Its runs will be made again, since it may change meanwhile."
        : "The work so far is saved; the same command with --resume continues it.",
    );
  }

  readonly execute: Executor = (job) => {
    const { resume, fresh, sameSolver } = this.options;
    const kept = job.kind === "case" && resume && !fresh && (!job.task || sameSolver)
      ? keptCase(this.#cache, job)
      : undefined;
    if (kept && (!this.options.figures || isKeptWhole(this.options.out, kept))) {
      this.#cost.total -= job.cost;
      this.#log(job, "kept from an earlier invocation");
      return Promise.resolve({ ...kept, reused: true });
    }
    return new Promise((resolve, reject) => {
      this.#queue.push({ job, resolve, reject });
      // Later, so that the jobs of one batch are all queued before the dearest is picked.
      queueMicrotask(() => this.#dispatch());
    });
  };

  [Symbol.dispose](): void {
    for (const worker of this.#busy.keys()) worker.terminate();
    dismissThreads(this.#interrupt.signal.aborted);
    this.#display[Symbol.dispose]();
    this.#interrupt[Symbol.dispose]();
  }

  #dispatch(): void {
    if (this.#interrupt.signal.aborted) {
      for (const { reject } of this.#queue.splice(0)) reject(new Error("interrupted"));
    }
    // Cases wait for references, so those go first.
    this.#queue.sort(({ job: a }, { job: b }) =>
      Number(a.kind === "reference") - Number(b.kind === "reference") || a.cost - b.cost
    );
    while (this.#queue.length > 0 && this.#busy.size < this.#cores) {
      const share = Math.floor(this.#cores / Math.min(this.#cores, this.#queue.length + this.#busy.size));
      this.#start(this.#queue.pop()!, share);
    }
  }

  #start({ job, resolve, reject }: Task, share: number): void {
    const worker = takeThread();
    const running = { job, fraction: 0 };
    this.#busy.set(worker, running);
    const finish = (settle: () => void) => {
      this.#busy.delete(worker);
      this.#cost.done += job.cost;
      try {
        settle();
      } catch (error) {
        reject(error as Error);
      }
      this.#dispatch();
    };
    worker.onerror = (event) => {
      event.preventDefault();
      worker.terminate();
      finish(() => reject(new Error(`its thread failed: ${event.message}`)));
    };
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("resumedAt" in data) return this.#display.log(`${job.label}: continuing from t = ${brief(data.resumedAt)}`);
      if ("fallback" in data) return this.#display.above(() => noteFallback(data.fallback));
      if ("fraction" in data) {
        running.fraction = data.fraction;
        return this.#showProgress();
      }
      returnThread(worker);
      finish(() => "error" in data ? reject(new Error(data.error)) : resolve(this.#keep(job, data.result, data.files)));
    };
    const { resume = false, fresh, checkpointEvery = CHECKPOINT_SECONDS } = this.options;
    const assignment: Assignment = {
      job,
      threads: Math.min(share, usefulThreads(job.meshes.at(-1)!)),
      backend: job.kind === "reference" || job.task ? this.options.backend : this.backend,
      cache: this.#cache,
      out: this.options.out,
      keepsWhole: this.options.figures !== undefined,
      resume: !fresh && (resume || job.kind === "reference"),
      checkpointSeconds: checkpointEvery,
    };
    worker.postMessage(assignment);
  }

  /** Stores a finished case in place of its checkpoints. */
  #keep(job: Job, result: Reference | CaseResult, checkpoints: string[]): Reference | CaseResult {
    if (job.kind === "reference" || !("runs" in result) || result.runs.some(({ status }) => status === "aborted")) {
      return result;
    }
    if (!job.task || this.options.sameSolver) keepCase(this.#cache, job, result);
    checkpoints.forEach(removeOwn);
    this.#log(job, outcomeOf(result));
    // A solver that hangs would otherwise keep its user waiting for hours, without a word.
    if (this.options.quiet && !this.#hasNamedFailure && result.runs.some(({ solver }) => solver?.folder)) {
      this.#hasNamedFailure = true;
      this.#display.log(`${job.label}: ${outcomeOf(result)}`);
    }
    return result;
  }

  #log({ label }: Job, outcome: string): void {
    if (this.options.quiet) return;
    // A case that finishes within --max-steps runs again with its reference.
    const total = this.#cases.total = Math.max(this.#cases.total, this.#cases.done + 1);
    this.#display.log(`[${String(++this.#cases.done).padStart(String(total).length)}/${total}] ${label}: ${outcome}`);
  }

  #showProgress(): void {
    const running = [...this.#busy.values()];
    const done = running.reduce((total, { job, fraction }) => total + job.cost * fraction, this.#cost.done);
    this.#display.update(Math.min(1, done / this.#cost.total), running.map(({ job }) => job.label).join("; "));
  }
}
