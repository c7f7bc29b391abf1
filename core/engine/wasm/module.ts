/** Builds the WebAssembly kernels for a layout. */
import { Program } from "../../graph/program.ts";
import type { Law } from "../../laws/law.ts";
import { allKernels } from "../kernels/all.ts";
import { kindOf, type Layout } from "../layout.ts";
import { assemble } from "./assemble.ts";
import { WASM_LANES, wasmFunction } from "./emit.ts";

export interface WasmKernels {
  backend: "wasm";
  lanes: number;
  module: WebAssembly.Module;
}

const MOST_KEPT = { modules: 64, programs: 8 };
const modules = new Map<string, Promise<WebAssembly.Module>>();
const programs = new Map<string, Program[]>();

function kept<Value>(cache: Map<string, Value>, most: number, key: string, make: () => Value): Value {
  if (!cache.has(key)) {
    if (cache.size === most) cache.clear();
    cache.set(key, make());
  }
  return cache.get(key)!;
}

/** Runs of one shape share a module, and with it the optimised machine code. Those of one kind share its programs. */
export async function wasmKernels(law: Law, layout: Layout): Promise<WasmKernels> {
  const ofKind = () => allKernels(law, layout, WASM_LANES).map((kernel) => new Program(kernel));
  const module = kept(modules, MOST_KEPT.modules, JSON.stringify([layout.shape, layout.pages]), () => {
    const functions = kept(programs, MOST_KEPT.programs, kindOf(layout.shape), ofKind).map((program) =>
      wasmFunction(program, layout)
    );
    return assemble(functions, layout.pages);
  });
  return { backend: "wasm", lanes: WASM_LANES, module: await module };
}
