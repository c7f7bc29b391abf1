/** Chooses between the back ends. They give the same bits, so a run may change from one to the other. */
import type { BackendChoice } from "../config.ts";
import type { Law } from "../laws/law.ts";
import { BoundedCache } from "./bounded_cache.ts";
import { allKernels } from "./kernels/all.ts";
import { kindOf, type Layout } from "./layout.ts";
import { Build } from "./native/build.ts";
import { type Compiler, findCompiler, findCompilerWithin } from "./native/compiler.ts";
import { CompilerLate, NativeUnavailable } from "./native/host.ts";
import type { NativeKernels } from "./native/library.ts";
import { type WasmKernels, wasmKernels } from "./wasm/module.ts";

/** Plain data, so that it can go to another thread. */
export type CompiledKernels = WasmKernels | NativeKernels;

export interface BackendOptions {
  backend?: BackendChoice;
  signal?: AbortSignal;
  onFallback?: (reason: string) => void;
  onCompiling?: (compiler: string) => void;
}

/** The share of WebAssembly's time that native kernels save, about. */
const SAVING = 0.6;
const USUAL_COMPILE_SECONDS = 1;

/** What this thread knows of one kind of kernels. Many short runs repay compiling as well as a long one does. */
interface Account {
  build: Build;
  wasmSeconds: number;
  failure?: NativeUnavailable;
}

const accounts = new BoundedCache<Account>(64);

function accountOf(compiler: Compiler, law: Law, layout: Layout): Account {
  return accounts.get(compiler.fingerprint + kindOf(layout.shape), () => ({
    build: new Build(compiler, allKernels(law, layout, compiler.lanes)),
    wasmSeconds: 0,
  }));
}

/** Layouts of one kind share a build. Rejects with {@link NativeUnavailable}. */
export async function buildFor(law: Law, layout: Layout): Promise<Build> {
  return accountOf(await findCompiler(), law, layout).build;
}

export function isWorthCompiling(compileSeconds: number, wasmSeconds: number): boolean {
  return SAVING * wasmSeconds > compileSeconds;
}

/**
 * The seconds that `auto` waits for the compiler to name itself, and for a build, before work of `wasmSeconds` goes on
 * without. The least are many times what a sound compiler takes.
 */
export const PATIENCE = {
  forAnswer: (wasmSeconds: number): number => Math.max(1, wasmSeconds / 10),
  forBuild: (build: Build, wasmSeconds: number): number =>
    Math.max(5 * Math.max(build.expectedSeconds, USUAL_COMPILE_SECONDS), wasmSeconds / 4),
};

/** The kernels of one run. Call {@link close} when done. */
export class KernelSupply {
  /** Whether the run is on WebAssembly, and has yet to ask for native kernels. */
  #mayAsk = false;
  /** Missing while the compiler has not answered. */
  #account?: Account;
  #wasmSeconds = 0;
  /** What came of asking: the kernels, or an error that is no reason to fall back. */
  #arrived?: () => NativeKernels;
  readonly #closed = new AbortController();
  readonly #signal: AbortSignal;

  constructor(readonly law: Law, readonly layout: Layout, readonly options: BackendOptions) {
    this.#signal = AbortSignal.any([this.#closed.signal, ...options.signal ? [options.signal] : []]);
  }

  async first(): Promise<CompiledKernels> {
    const { backend = "auto", onCompiling } = this.options;
    try {
      if (backend === "native") {
        return await this.#open(await findCompiler(this.#signal)).build.compiled(this.#signal, onCompiling);
      }
      const kernels = backend === "auto" && await this.#withoutLongWait();
      if (kernels) return kernels;
    } catch (error) {
      if (backend === "native" && !this.#signal.aborted) throw error;
      this.#mayAsk = error instanceof CompilerLate;
      this.#fallBack(error);
    }
    return wasmKernels(this.law, this.layout);
  }

  spend(seconds: number): void {
    this.#wasmSeconds += seconds;
    if (this.#account) this.#account.wasmSeconds += seconds;
  }

  /**
   * Native kernels, once they have come. They are compiled while the run goes on, if that is worth it: `secondsLeft` is how
   * long the run would take without.
   */
  faster(secondsLeft: number): NativeKernels | undefined {
    const arrived = this.#arrived, compileSeconds = this.#account?.build.expectedSeconds ?? USUAL_COMPILE_SECONDS;
    if (this.#mayAsk && isWorthCompiling(compileSeconds, this.#wasmSeconds + secondsLeft)) {
      this.#mayAsk = false;
      this.#compileMeanwhile().catch((error) =>
        this.#arrived = () => {
          throw error;
        }
      );
    }
    this.#arrived = undefined;
    return arrived?.();
  }

  /** Stops a compiler that is still at work. */
  close(): void {
    this.#closed.abort();
  }

  #open(compiler: Compiler): Account {
    return this.#account = accountOf(compiler, this.law, this.layout);
  }

  /** From the cache, or compiled because earlier runs have repaid it, each too short to see its kernels arrive. */
  async #withoutLongWait(): Promise<NativeKernels | undefined> {
    const { build, failure, wasmSeconds } = this.#open(await findCompilerWithin(PATIENCE.forAnswer(0), this.#signal));
    const cached = build.cached();
    if (cached) return cached;
    if (failure) throw failure;
    this.#mayAsk = !isWorthCompiling(build.expectedSeconds, wasmSeconds);
    if (this.#mayAsk) return undefined;
    return await build.compiledWithin(PATIENCE.forBuild(build, 0), this.#signal, this.options.onCompiling);
  }

  async #compileMeanwhile(): Promise<void> {
    try {
      const { build } = this.#account ?? this.#open(await findCompiler(this.#signal));
      const kernels = await build.compiled(this.#signal, this.options.onCompiling);
      this.#arrived = () => kernels;
    } catch (error) {
      this.#fallBack(error);
    }
  }

  /** It is no failure that the run was stopped, or has ended. */
  #fallBack(error: unknown): void {
    if (!(error instanceof NativeUnavailable)) throw error;
    if (this.#signal.aborted) return;
    if (this.#account) this.#account.failure = error;
    this.options.onFallback?.(error.reason);
  }
}
