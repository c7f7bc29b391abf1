/** One task of a job array, and what its states in the queue say of its fate. */
import { join } from "node:path";
import { statOf } from "../../tables/disk.ts";
import { RESULTS_FILE } from "../storage/output_folder.ts";
import { isAlive } from "./client.ts";
import type { Submission } from "./record.ts";
import { type JobArray, taskFolder } from "./script.ts";

/** A task is over once it has looked so twice: a requeued one passes through a final state. */
const CONFIRMATIONS = 2;
/** A shared file system may show a finished task's results late. */
const PATIENCE_FOR_RESULTS_MS = 60_000;
const MAX_SUBMISSIONS = 50;
const FORGOTTEN = "no longer known to Slurm";
/** A shard whose expectation fails writes its results and then exits with 1, which Slurm calls FAILED. */
const MAY_LEAVE_RESULTS = ["COMPLETED", "FAILED", FORGOTTEN];
/** The fate of these tasks was the cluster's, not their own. */
const WORTH_RESUBMITTING = ["TIMEOUT", "PREEMPTED", "NODE_FAIL"];

/** A task that was cancelled is in this state while it saves its checkpoint. */
export function isAtWork(state: string | undefined): boolean {
  return isAlive(state) && state !== "COMPLETING";
}

export class Task {
  state = "";
  isOver = false;
  #submissions = 0;
  #sightOfEnd?: { first: number; times: number };
  #refusal?: string;
  /** An earlier command submitted it, and this one has not seen it at work. If it has died, a rerun means "try again". */
  #isLeftOver: boolean;

  /** With no `submission`, it waits for one. */
  constructor(readonly array: JobArray, readonly index: number, public submission?: Submission) {
    this.#isLeftOver = submission !== undefined;
  }

  get label(): string {
    return this.array.label(this.index);
  }

  get resultsFile(): string {
    return join(taskFolder(this.array, this.index), RESULTS_FILE);
  }

  get hasResults(): boolean {
    return statOf(this.resultsFile) !== undefined;
  }

  get loss(): string {
    const again = this.#refusal ? `, and then ${this.#refusal}` : "";
    const cause = this.state ? `its job ended as ${this.state}${again}` : this.#refusal;
    return `${this.label} is missing: ${cause}. See ${taskFolder(this.array, this.index)}.log`;
  }

  accepted(): void {
    this.state = "PENDING";
    this.#submissions++;
  }

  refused(cause: string): void {
    this.#refusal = cause;
    this.submission = undefined;
    this.isOver = true;
  }

  /** `state` is missing if Slurm does not list the task. */
  observe(state: string | undefined, now: number): void {
    this.state = state ?? (this.state && !isAlive(this.state) ? this.state : FORGOTTEN);
    if (isAtWork(state)) this.#isLeftOver = false;
    if (isAlive(state)) return this.#sightOfEnd = undefined;
    const end = this.#sightOfEnd ??= { first: now, times: 0 };
    if (++end.times < CONFIRMATIONS) return;
    if (this.hasResults) this.isOver = true;
    else if (this.#deservesAnotherJob()) this.startOver();
    else this.isOver = !MAY_LEAVE_RESULTS.includes(this.state) || now - end.first > PATIENCE_FOR_RESULTS_MS;
  }

  startOver(): void {
    this.submission = this.#sightOfEnd = undefined;
    this.#isLeftOver = false;
  }

  #deservesAnotherJob(): boolean {
    if (this.#isLeftOver) return this.state !== "COMPLETED";
    return this.array.resumes && WORTH_RESUBMITTING.includes(this.state) && this.#submissions < MAX_SUBMISSIONS;
  }
}
