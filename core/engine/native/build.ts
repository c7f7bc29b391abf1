/** From kernels to a library that loads: out of the cache, or compiled into it. */
import type { Kernel } from "../../graph/kernel.ts";
import { cacheFolders, digestOf, discard, KernelCache } from "./cache.ts";
import { compileLibrary, type Compiler } from "./compiler.ts";
import { cSource } from "./emit.ts";
import { CompilerLate, messageOf, NativeUnavailable } from "./host.ts";
import { type NativeKernels, roundsRightly } from "./library.ts";
import { TimeLimit } from "./time_limit.ts";

/** What GCC takes on a recent processor: to start, to read the header of AVX-512, and for each character of our C. */
const COMPILE_SECONDS = { fixed: 0.1, header: 0.4, perCharacter: 5e-6 };

export class Build {
  readonly #source: string;
  readonly key: string;
  readonly expectedSeconds: number;
  readonly #names: string[];

  constructor(readonly compiler: Compiler, kernels: Kernel[]) {
    this.#source = cSource(kernels, compiler);
    this.key = digestOf(compiler.fingerprint + this.#source);
    this.#names = kernels.map(({ name }) => name);
    // Instructions are quoted, and cost next to nothing.
    const { fixed, header, perCharacter } = COMPILE_SECONDS, characters = this.#source.replace(/^".*/gm, "").length;
    this.expectedSeconds = fixed + (compiler.lanes > 4 ? header : 0) + perCharacter * characters;
  }

  cached(): NativeKernels | undefined {
    for (const folder of cacheFolders().filter(KernelCache.mayHold)) {
      try {
        const path = new KernelCache(folder).find(this.key);
        if (path) return this.#loaded(path);
      } catch { /* Compiling mends it, or says what is wrong. */ }
    }
  }

  /** Rejects with {@link NativeUnavailable}. */
  async compiled(signal?: AbortSignal, onCompiling?: (compiler: string) => void): Promise<NativeKernels> {
    const found = this.cached();
    if (found) return found;
    onCompiling?.(this.compiler.name);
    const troubles: string[] = [];
    for (const folder of cacheFolders()) {
      try {
        const build = (path: string) => compileLibrary(this.compiler, this.#source, path, signal);
        return this.#loaded(await new KernelCache(folder).add(this.key, build, signal));
      } catch (error) {
        if (error instanceof NativeUnavailable) throw error;
        troubles.push(`${folder}: ${messageOf(error).replace(/\s+/g, " ")}`);
      }
    }
    throw new NativeUnavailable(`kernels cannot be kept and loaded in ${troubles.join("; nor in ")}`);
  }

  /** For work that can do without. Rejects with {@link CompilerLate} once the seconds are past. */
  async compiledWithin(
    seconds: number,
    signal?: AbortSignal,
    onCompiling?: (compiler: string) => void,
  ): Promise<NativeKernels> {
    using limit = new TimeLimit(seconds, signal);
    try {
      return await this.compiled(limit.signal, onCompiling);
    } catch (error) {
      throw limit.isPast ? new CompilerLate(`the compiler "${this.compiler.given}" is slow to compile`) : error;
    }
  }

  /** An entry that fails to load is removed, so that it is built anew. */
  #loaded(path: string): NativeKernels {
    const { lanes } = this.compiler;
    const kernels: NativeKernels = { backend: "native", lanes, path, names: this.#names };
    try {
      if (roundsRightly(kernels)) return kernels;
      throw new NativeUnavailable(`the compiler "${this.compiler.given}" does not round as IEEE 754 says`);
    } catch (error) {
      discard(path);
      throw error;
    }
  }
}
