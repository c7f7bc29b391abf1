/** A list of copies from cell to ghost cell, replayed in order. Copies of neighbouring cells merge into runs. */
import { RUN } from "../engine/copy_runs.ts";
import type { Layout } from "../engine/layout.ts";
import type { Workspace } from "../engine/workspace.ts";

/** How a ghost cell takes after its source. A wall is `WALL` + the axis that it lies across. */
export const FREE = -1;
export const PERIODIC = 0;
export const WALL = 1;
const NEVER = -2;

const { target: TARGET, source: SOURCE, targetStep: TARGET_STEP, sourceStep: SOURCE_STEP } = RUN;
const { length: LENGTH, manner: MANNER, size: ENTRY } = RUN;

export class GhostCopies {
  readonly #runs: Int32Array;
  #end = 0;
  /** For each conserved quantity, the manner that changes its sign, if any does. */
  readonly #reversedBy: number[];

  constructor(readonly layout: Layout, capacity: number) {
    this.#runs = new Int32Array(ENTRY * capacity);
    this.#reversedBy = Array.from({ length: layout.variables }, (_, k) => {
      const axis = layout.normals.findIndex((normals) => normals.includes(k));
      return axis < 0 ? NEVER : WALL + axis;
    });
  }

  clear(): void {
    this.#end = 0;
  }

  add(target: number, source: number, manner: number): void {
    const last = this.#end - ENTRY;
    if (this.#extend(last, target, source, manner)) return;
    // The two sides of a row take turns. A copy may go ahead of the other side's unless it reads them.
    if (last > 0 && !this.#writes(last, source) && this.#extend(last - ENTRY, target, source, manner)) return;
    this.#runs.set([target, source, 0, 0, 1, manner], this.#end);
    this.#end += ENTRY;
  }

  #writes(run: number, cell: number): boolean {
    const runs = this.#runs, first = runs[run + TARGET];
    const last = first + runs[run + TARGET_STEP] * (runs[run + LENGTH] - 1);
    return cell >= Math.min(first, last) && cell <= Math.max(first, last);
  }

  #extend(run: number, target: number, source: number, manner: number): boolean {
    const runs = this.#runs;
    if (run < 0 || manner !== runs[run + MANNER]) return false;
    const length = runs[run + LENGTH];
    const targetStep = (target - runs[run + TARGET]) / length, sourceStep = (source - runs[run + SOURCE]) / length;
    const continues = length === 1
      ? Math.abs(targetStep) === 1
      : targetStep === runs[run + TARGET_STEP] && sourceStep === runs[run + SOURCE_STEP];
    if (!continues) return false;
    runs[run + TARGET_STEP] = targetStep;
    runs[run + SOURCE_STEP] = sourceStep;
    runs[run + LENGTH]++;
    return true;
  }

  /** A variable at a time, so that many rows' ends are on their way from memory at once. */
  copyState({ runner }: Workspace, state: number): void {
    for (let k = 0; this.#end > 0 && k < this.layout.variables; k++) {
      runner.copyRuns(state + k * this.layout.fieldSize, this.#runs, this.#end, this.#reversedBy[k]);
    }
  }

  /** For further fields, which only a periodic seam hands on. */
  copyAcrossSeams(doubles: Float64Array, first: number, fields: number): void {
    for (let k = 0; k < fields; k++) this.#copyPlainly(doubles, first + k * this.layout.fieldSize, PERIODIC);
  }

  /** For the bytes at address `flags`. Free sides are left out: the flags of their ghost cells come from the indicator. */
  copyFlags(bytes: Uint8Array, flags: number): void {
    this.#copyPlainly(bytes, flags, Infinity);
  }

  /** The runs whose manner lies between `PERIODIC` and `lastManner`. */
  #copyPlainly(values: Float64Array | Uint8Array, first: number, lastManner: number): void {
    const runs = this.#runs;
    for (let run = 0; run < this.#end; run += ENTRY) {
      if (runs[run + MANNER] === FREE || runs[run + MANNER] > lastManner) continue;
      const target = first + runs[run + TARGET], source = first + runs[run + SOURCE];
      const targetStep = runs[run + TARGET_STEP], sourceStep = runs[run + SOURCE_STEP];
      for (let n = 0; n < runs[run + LENGTH]; n++) values[target + n * targetStep] = values[source + n * sourceStep];
    }
  }
}
