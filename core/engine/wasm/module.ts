/** Builds the WebAssembly kernels for a layout. */
import type { Law } from "../../laws/law.ts";
import { allKernels } from "../kernels/all.ts";
import type { Layout } from "../layout.ts";
import { assemble } from "./assemble.ts";
import { WASM_LANES, wasmFunction } from "./emit.ts";

export interface WasmKernels {
  backend: "wasm";
  lanes: number;
  module: WebAssembly.Module;
}

const CACHE_SIZE = 64;
const modules = new Map<string, Promise<WebAssembly.Module>>();

/** Runs of one shape share a module, and with it the optimised machine code. */
export async function wasmKernels(law: Law, layout: Layout): Promise<WasmKernels> {
  const key = JSON.stringify([layout.shape, layout.pages]);
  if (!modules.has(key)) {
    if (modules.size === CACHE_SIZE) modules.clear();
    const functions = allKernels(law, layout, WASM_LANES).map((kernel) => wasmFunction(kernel, layout));
    modules.set(key, assemble(functions, layout.pages));
  }
  return { backend: "wasm", lanes: WASM_LANES, module: await modules.get(key)! };
}
