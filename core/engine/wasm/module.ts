/** Builds the WebAssembly kernels for a layout. */
import { Program } from "../../graph/program.ts";
import type { Law } from "../../laws/law.ts";
import { BoundedCache } from "../bounded_cache.ts";
import { allKernels } from "../kernels/all.ts";
import { kindOf, type Layout } from "../layout.ts";
import { assemble } from "./assemble.ts";
import { WASM_LANES, wasmFunction } from "./emit.ts";

export interface WasmKernels {
  backend: "wasm";
  lanes: number;
  module: WebAssembly.Module;
  names: string[];
}

const modules = new BoundedCache<Promise<WebAssembly.Module>>(64);
const programs = new BoundedCache<Program[]>(8);

/** Runs of one shape share a module, and with it the optimised machine code. Those of one kind share its programs. */
export async function wasmKernels(law: Law, layout: Layout): Promise<WasmKernels> {
  const ofKind = () => allKernels(law, layout, WASM_LANES).map((kernel) => new Program(kernel));
  const module = modules.get(JSON.stringify([layout.shape, layout.pages]), () => {
    const functions = programs.get(kindOf(layout.shape), ofKind).map((program) => wasmFunction(program, layout));
    return assemble(functions, layout.pages);
  });
  const names = WebAssembly.Module.exports(await module).map(({ name }) => name);
  return { backend: "wasm", lanes: WASM_LANES, module: await module, names };
}
