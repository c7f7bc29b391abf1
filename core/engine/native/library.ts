/** Calls compiled kernels through Deno's FFI, on the memory that WebAssembly's would use. */
import type { Runner } from "../script.ts";

export interface NativeKernels {
  backend: "native";
  lanes: number;
  path: string;
  /** The kernels, in the order of their numbers. */
  names: string[];
}

const SYMBOLS = {
  runScript: { parameters: ["pointer", "buffer", "u32", "buffer"], result: "void" },
  copyRuns: { parameters: ["pointer", "i32", "buffer", "i32", "i32"], result: "void" },
  preferLargePages: { parameters: ["pointer", "usize"], result: "void" },
  roundingFaults: { parameters: ["f64"], result: "i32" },
} as const;

export function roundsRightly({ path }: NativeKernels): boolean {
  const library = Deno.dlopen(path, SYMBOLS);
  try {
    return library.symbols.roundingFaults(1 + 2 ** -30) === 0;
  } finally {
    library.close();
  }
}

export class Library implements Runner {
  readonly #start: Deno.PointerValue;
  #library?: Deno.DynamicLibrary<typeof SYMBOLS>;

  /** Holding on to `memory` keeps the pointer to it valid. */
  constructor({ path }: NativeKernels, readonly memory: Uint8Array) {
    this.#library = Deno.dlopen(path, SYMBOLS);
    this.#start = Deno.UnsafePointer.of(memory as Uint8Array<ArrayBuffer>);
    this.#library.symbols.preferLargePages(this.#start, BigInt(memory.length));
  }

  run(calls: Int32Array, bases: Int32Array): void {
    this.#library!.symbols.runScript(
      this.#start,
      calls as Int32Array<ArrayBuffer>,
      calls.length,
      bases as Int32Array<ArrayBuffer>,
    );
  }

  copyRuns(field: number, runs: Int32Array, words: number, reversing: number): void {
    this.#library!.symbols.copyRuns(this.#start, field, runs as Int32Array<ArrayBuffer>, words, reversing);
  }

  close(): void {
    this.#library?.close();
    this.#library = undefined;
  }
}
