/** One thread's view of the shared memory and the kernels. */
import type { CompiledKernels } from "./backends.ts";
import type { Kernels } from "./kernels/all.ts";
import { type Layout, type Tile, UNIFORM } from "./layout.ts";
import { Library } from "./native/library.ts";
import { BASE_COUNT, type Runner, Script } from "./script.ts";
import { WasmRunner } from "./wasm/runner.ts";

export function createMemory({ pages, pitch, fieldSize }: Layout): WebAssembly.Memory {
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
  const doubles = new Float64Array(memory.buffer);
  doubles[UNIFORM.pitch] = pitch;
  doubles[UNIFORM.fieldSize] = fieldSize;
  return memory;
}

export class Workspace {
  readonly lanes: number;
  readonly doubles: Float64Array;
  readonly words: Int32Array;
  readonly shorts: Uint16Array;
  readonly bytes: Uint8Array;
  readonly tiles: Tile[];
  /** Addresses of this thread's own arrays. */
  readonly scratch: Layout["scratch"];
  /** The addresses that scripts count from, as `BASE_INDEX` orders them. */
  readonly bases = new Int32Array(BASE_COUNT);
  readonly runner: Runner;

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
    this.runner = compiled.backend === "wasm" ? new WasmRunner(compiled, memory) : new Library(compiled, this.bytes);
    this.lanes = compiled.lanes;
    this.tiles = Array.from({ length: layout.tileCount }, (_, index) => layout.tile(index));
    const base = layout.scratchOf(thread);
    const addresses = Object.entries(layout.scratch).map(([name, offset]) => [name, base + offset]);
    this.scratch = Object.fromEntries(addresses);
  }

  /** Writes down the calls that `write` makes. */
  script(write: (script: Script<Kernels>) => void): Int32Array {
    const script = new Script<Kernels>(this.compiled.names);
    write(script);
    return script.calls;
  }

  run(calls: Int32Array): void {
    this.runner.run(calls, this.bases);
  }

  /** The memory stays readable, but no kernel may be called any more. */
  close(): void {
    this.runner.close();
  }
}
