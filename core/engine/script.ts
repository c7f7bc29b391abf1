/**
 * The calls of kernels that a pass makes on a tile, written down once and then run by a back end in one go. Addresses count
 * from *bases*, which are given for each run, so one script serves every tile of its shape and every turn of the states.
 */

/** A call is the kernel's number, the list without whose entries it is skipped, and its parameters. Then come their bases. */
export const CALL = { list: 1, parameters: 2, bases: 15, size: 30 };

/** While a script is written, each base stands for a multiple of this, so that addresses are plain numbers. */
const BASE_STEP = 2 ** 36;

/** The tile's first cell in each kind of field, and the tile's own arrays. The first base is address 0. */
const BASE_NAMES = [
  "none",
  "state",
  "start",
  "next",
  "terms",
  "forcing",
  "flags",
  "tally",
  "marks",
  "lists",
  "xWalls",
  "yWalls",
  "repairedRows",
  "x",
  "y",
] as const;
type BaseName = typeof BASE_NAMES[number];

function byBase(value: (index: number) => number): Record<BaseName, number> {
  return Object.fromEntries(BASE_NAMES.map((name, index) => [name, value(index)])) as Record<BaseName, number>;
}

export const BASE_COUNT = BASE_NAMES.length;
export const BASE_INDEX = byBase((index) => index);
export const BASE = byBase((index) => index * BASE_STEP);

function baseOf(address: number): number {
  return Math.round(address / BASE_STEP) | 0;
}

export interface Runner {
  run(calls: Int32Array, bases: Int32Array): void;
  /** As in `copy_runs.ts`. */
  copyRuns(field: number, runs: Int32Array, words: number, reversing: number): void;
  /** Nothing may run after this. */
  close(): void;
}

export class Script<Kernels> {
  /** Calling one of these writes the call down. */
  readonly kernels: Kernels;
  readonly #words: number[] = [];
  #list = 0;

  /** `names` are those of the kernels, in the order of their numbers. */
  constructor(names: string[]) {
    const writerOf = (kernel: number) => (...parameters: number[]) => this.#write([kernel, this.#list, ...parameters]);
    this.kernels = Object.fromEntries(names.map((name, kernel) => [name, writerOf(kernel)])) as Kernels;
  }

  #write(values: number[]): void {
    if (values.length > CALL.bases) throw new Error("too many parameters");
    const words = this.#words;
    for (let k = 0; k < CALL.bases; k++) words.push((values[k] ?? 0) - baseOf(values[k] ?? 0) * BASE_STEP | 0);
    for (let k = 0; k < CALL.bases; k++) words.push(baseOf(values[k] ?? 0));
  }

  /** The calls that `write` makes are skipped while the list is empty. */
  ifListed(list: number, write: () => void): void {
    this.#list = list;
    write();
    this.#list = 0;
  }

  get calls(): Int32Array {
    return new Int32Array(this.#words);
  }
}
