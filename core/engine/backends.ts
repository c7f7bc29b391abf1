/** Chooses between the back ends. They give the same bits, so a run may change from one to the other. */
import type { BackendChoice } from "../config.ts";
import type { Law } from "../laws/law.ts";
import { BoundedCache } from "./bounded_cache.ts";
import { allKernels } from "./kernels/all.ts";
import { kindOf, type Layout } from "./layout.ts";
import { Build } from "./native/build.ts";
import { findCompiler } from "./native/compiler.ts";
import { NativeUnavailable } from "./native/host.ts";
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

/** What this thread knows of one kind of kernels. Many short runs repay compiling as well as a long one does. */
interface Account {
  build: Build;
  wasmSeconds: number;
  failure?: NativeUnavailable;
}

const accounts = new BoundedCache<Account>(64);

async function accountOf(law: Law, layout: Layout): Promise<Account> {
  const compiler = await findCompiler();
  return accounts.get(compiler.fingerprint + kindOf(layout.shape), () => ({
    build: new Build(compiler, allKernels(law, layout, compiler.lanes)),
    wasmSeconds: 0,
  }));
}

/** Layouts of one kind share a build. Rejects with {@link NativeUnavailable}. */
export async function buildFor(law: Law, layout: Layout): Promise<Build> {
  return (await accountOf(law, layout)).build;
}

export function isWorthCompiling(compileSeconds: number, wasmSeconds: number): boolean {
  return SAVING * wasmSeconds > compileSeconds;
}

/** The kernels of one run. */
export class KernelSupply {
  /** Set while the run is on WebAssembly and may yet go native. */
  #account?: Account;

  constructor(readonly law: Law, readonly layout: Layout, readonly options: BackendOptions) {}

  async first(): Promise<CompiledKernels> {
    const { backend = "auto", signal } = this.options;
    if (backend === "wasm") return wasmKernels(this.law, this.layout);
    try {
      const account = await accountOf(this.law, this.layout);
      if (backend === "native") return await account.build.compiled(signal, this.options.onCompiling);
      if (account.failure) throw account.failure;
      const cached = account.build.cached();
      if (cached) return cached;
      this.#account = account;
    } catch (error) {
      if (backend === "native" && !signal?.aborted) throw error;
      this.#fallBack(error);
    }
    return await this.faster(0) ?? wasmKernels(this.law, this.layout);
  }

  spend(seconds: number): void {
    if (this.#account) this.#account.wasmSeconds += seconds;
  }

  /** Native kernels, if it is time to compile them. `secondsLeft` is how long the run would go on without. */
  async faster(secondsLeft: number): Promise<NativeKernels | undefined> {
    const account = this.#account;
    if (!account || !isWorthCompiling(account.build.expectedSeconds, account.wasmSeconds + secondsLeft)) {
      return undefined;
    }
    this.#account = undefined;
    try {
      return await account.build.compiled(this.options.signal, this.options.onCompiling);
    } catch (error) {
      account.failure = this.#fallBack(error);
    }
  }

  /** Returns the failure, unless it is only that the run was stopped. */
  #fallBack(error: unknown): NativeUnavailable | undefined {
    if (!(error instanceof NativeUnavailable)) throw error;
    if (this.options.signal?.aborted) return undefined;
    this.options.onFallback?.(error.reason);
    return error;
  }
}
