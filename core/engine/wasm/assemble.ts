/** Assembles kernels into a module. The assembler is loaded only when a run needs it. */
import type loadWabt from "wabt";

let wabt: ReturnType<typeof loadWabt> | undefined;

/** A module that exports the given functions and imports one shared memory as `core.memory`. */
export async function assemble(functions: string[], pages: number): Promise<WebAssembly.Module> {
  const text = `(module (import "core" "memory" (memory ${pages} ${pages} shared))\n${functions.join("\n")})`;
  const parsed = (await (wabt ??= import("wabt").then(({ default: load }) => load()))).parseWat("kernels.wat", text, {
    simd: true,
    threads: true,
  });
  try {
    // With names, a profiler shows each kernel as itself.
    return new WebAssembly.Module(new Uint8Array(parsed.toBinary({ write_debug_names: true }).buffer));
  } finally {
    parsed.destroy();
  }
}
