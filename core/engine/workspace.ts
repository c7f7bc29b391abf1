/** One thread's view of the shared memory and the kernels. */
import type { CompiledKernels } from "./backends.ts";
import type { Kernels } from "./kernels/all.ts";
import { type Layout, type Tile, UNIFORM } from "./layout.ts";
import { Library } from "./native/library.ts";

export function createMemory({ pages, pitch, fieldSize }: Layout): WebAssembly.Memory {
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
  const doubles = new Float64Array(memory.buffer);
  doubles[UNIFORM.pitch] = pitch;
  doubles[UNIFORM.fieldSize] = fieldSize;
  return memory;
}

export class Workspace {
  readonly kernels: Kernels;
  readonly lanes: number;
  readonly doubles: Float64Array;
  readonly words: Int32Array;
  readonly shorts: Uint16Array;
  readonly bytes: Uint8Array;
  readonly tiles: Tile[];
  /** Addresses of this thread's own arrays. */
  readonly scratch: Layout["scratch"];
  readonly #library?: Library;

  constructor(
    readonly layout: Layout,
    readonly compiled: CompiledKernels,
    readonly memory: WebAssembly.Memory,
    thread: number,
  ) {
    this.doubles = new Float64Array(memory.buffer);
    this.words = new Int32Array(memory.buffer);
    this.shorts = new Uint16Array(memory.buffer);
    this.bytes = new Uint8Array(memory.buffer);
    const { exports } = compiled.backend === "wasm"
      ? new WebAssembly.Instance(compiled.module, { core: { memory } })
      : this.#library = new Library(compiled, this.bytes);
    this.kernels = exports as Kernels;
    this.lanes = compiled.lanes;
    this.tiles = Array.from({ length: layout.tileCount }, (_, index) => layout.tile(index));
    const base = layout.scratchOf(thread);
    const addresses = Object.entries(layout.scratch).map(([name, offset]) => [name, base + offset]);
    this.scratch = Object.fromEntries(addresses);
  }

  /** Kernels may run later than they are called, though in order. This waits for them, before other code touches their arrays. */
  finish(): void {
    this.#library?.finish();
  }

  /** The memory stays readable, but no kernel may be called any more. */
  close(): void {
    this.#library?.close();
  }
}
