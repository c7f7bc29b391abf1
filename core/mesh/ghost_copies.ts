/** A list of copies from cell to ghost cell, replayed in order. Copies of neighbouring cells merge into runs. */
import type { Layout } from "../engine/layout.ts";

/** How a ghost cell takes after its source. A wall is 1 + axis: the variable whose sign it flips. */
export const FREE = -1;
export const PERIODIC = 0;

/** Target, source, length and manner. */
const ENTRY = 4;

export class GhostCopies {
  readonly #runs: Int32Array;
  #end = 0;

  constructor(readonly layout: Layout, capacity: number) {
    this.#runs = new Int32Array(ENTRY * capacity);
  }

  clear(): void {
    this.#end = 0;
  }

  add(target: number, source: number, manner: number): void {
    const runs = this.#runs, last = this.#end - ENTRY;
    if (last >= 0 && manner === runs[last + 3]) {
      const length = runs[last + 2];
      // A block move must not read what it writes.
      if (target === runs[last] + length && source === runs[last + 1] + length && Math.abs(target - source) > length) {
        runs[last + 2]++;
        return;
      }
    }
    runs[this.#end++] = target;
    runs[this.#end++] = source;
    runs[this.#end++] = 1;
    runs[this.#end++] = manner;
  }

  copyState(doubles: Float64Array, state: number): void {
    const runs = this.#runs, end = this.#end, { fieldSize: size, variables } = this.layout;
    for (let n = 0; n < end; n += ENTRY) {
      const target = state + runs[n], source = state + runs[n + 1], length = runs[n + 2], manner = runs[n + 3];
      if (length === 1) {
        doubles[target] = doubles[source];
        doubles[target + size] = doubles[source + size];
        doubles[target + 2 * size] = doubles[source + 2 * size];
        if (variables === 4) doubles[target + 3 * size] = doubles[source + 3 * size];
      } else {
        for (let k = 0; k < variables * size; k += size) {
          doubles.copyWithin(target + k, source + k, source + k + length);
        }
      }
      if (manner <= PERIODIC) continue;
      for (let i = target + manner * size, last = i + length; i < last; i++) doubles[i] = -doubles[i];
    }
  }

  /** Free sides are left out: the flags of their ghost cells come from the indicator. */
  copyFlags(bytes: Uint8Array): void {
    const runs = this.#runs, { flags } = this.layout;
    for (let n = 0; n < this.#end; n += ENTRY) {
      if (runs[n + 3] === FREE) continue;
      for (let i = 0; i < runs[n + 2]; i++) bytes[flags + runs[n] + i] = bytes[flags + runs[n + 1] + i];
    }
  }
}
