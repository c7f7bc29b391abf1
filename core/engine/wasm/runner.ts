/** Runs scripts on WebAssembly kernels. */
import { copyRuns } from "../copy_runs.ts";
import { CALL, type Runner } from "../script.ts";
import type { WasmKernels } from "./module.ts";

export class WasmRunner implements Runner {
  readonly #kernels: ((...parameters: number[]) => void)[];
  readonly #words: Int32Array;
  readonly #doubles: Float64Array;

  constructor({ module, names }: WasmKernels, memory: WebAssembly.Memory) {
    const { exports } = new WebAssembly.Instance(module, { core: { memory } });
    this.#kernels = names.map((name) => exports[name] as () => void);
    this.#words = new Int32Array(memory.buffer);
    this.#doubles = new Float64Array(memory.buffer);
  }

  run(calls: Int32Array, bases: Int32Array): void {
    const words = this.#words;
    const at = (word: number) => calls[word] + bases[calls[word + CALL.bases]];
    for (let call = 0; call < calls.length; call += CALL.size) {
      const list = at(call + CALL.list) >>> 2, p = call + CALL.parameters;
      if (list !== 0 && words[list] === words[list + 1]) continue;
      // Spelt out, since a spread would make an array for every call.
      // deno-fmt-ignore
      this.#kernels[calls[call]](
        at(p), at(p + 1), at(p + 2), at(p + 3), at(p + 4), at(p + 5), at(p + 6),
        at(p + 7), at(p + 8), at(p + 9), at(p + 10), at(p + 11), at(p + 12),
      );
    }
  }

  copyRuns(field: number, runs: Int32Array, words: number, reversing: number): void {
    copyRuns(this.#doubles, field, runs, words, reversing);
  }

  close(): void {}
}
