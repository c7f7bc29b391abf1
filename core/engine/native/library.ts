/** Calls compiled kernels through Deno's FFI, on the memory that WebAssembly's would use. */
export interface NativeKernels {
  backend: "native";
  lanes: number;
  /** The compiler's name. */
  compiler: string;
  path: string;
  /** The kernels, in the order of their numbers. */
  names: string[];
}

/** The words of one call in the queue: the kernel's number, and its parameters. */
export const CALL_SIZE = 12;
const QUEUE_SIZE = 128 * CALL_SIZE;

const SYMBOLS = {
  runQueue: { parameters: ["pointer", "buffer", "u32"], result: "void" },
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

/**
 * A call through the FFI can take as long as a kernel does on a row. So calling one of `exports` only joins a queue,
 * and one call runs them all.
 */
export class Library {
  readonly exports: object;
  readonly #queue = new Uint32Array(QUEUE_SIZE);
  #end = 0;
  readonly #start: Deno.PointerValue;
  #library?: Deno.DynamicLibrary<typeof SYMBOLS>;

  /** Holding on to `memory` keeps the pointer to it valid. */
  constructor({ path, names }: NativeKernels, readonly memory: Uint8Array) {
    this.#library = Deno.dlopen(path, SYMBOLS);
    this.#start = Deno.UnsafePointer.of(memory as Uint8Array<ArrayBuffer>);
    this.#library.symbols.preferLargePages(this.#start, BigInt(memory.length));
    this.exports = Object.fromEntries(names.map((name, number) => [name, this.#queued(number)]));
  }

  #queued(number: number): (...parameters: number[]) => void {
    const queue = this.#queue;
    // Spelt out, since a rest parameter would make an array for every call.
    return (a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0, i = 0, j = 0, k = 0) => {
      const call = this.#end;
      queue[call] = number;
      queue[call + 1] = a, queue[call + 2] = b, queue[call + 3] = c, queue[call + 4] = d;
      queue[call + 5] = e, queue[call + 6] = f, queue[call + 7] = g, queue[call + 8] = h;
      queue[call + 9] = i, queue[call + 10] = j, queue[call + 11] = k;
      if ((this.#end += CALL_SIZE) === QUEUE_SIZE) this.finish();
    };
  }

  finish(): void {
    if (this.#end > 0) this.#library!.symbols.runQueue(this.#start, this.#queue, this.#end);
    this.#end = 0;
  }

  close(): void {
    this.#library?.close();
    this.#library = undefined;
  }
}
