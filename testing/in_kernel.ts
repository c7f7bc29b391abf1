/** Runs a formula of the core as a real kernel, on rows of numbers. */
import { MAX_LANES, roundUp } from "../core/engine/layout.ts";
import { Build } from "../core/engine/native/build.ts";
import { findCompiler } from "../core/engine/native/compiler.ts";
import { Library } from "../core/engine/native/library.ts";
import { Script } from "../core/engine/script.ts";
import { assemble } from "../core/engine/wasm/assemble.ts";
import { wasmFunction } from "../core/engine/wasm/emit.ts";
import { WasmRunner } from "../core/engine/wasm/runner.ts";
import { DoubleRow, kernel } from "../core/graph/kernel.ts";
import { Program } from "../core/graph/program.ts";
import { BACKEND } from "./scope.ts";

const PAGES = 65;
const CARRY = (PAGES - 1) * 65536;

const RUNNERS = {
  async wasm(described, memory) {
    const module = await assemble([wasmFunction(new Program(described), { pitch: 0, fieldSize: 0 })], PAGES);
    return new WasmRunner({ module, names: ["run"] }, memory);
  },
  async native(described, memory) {
    return new Library(await new Build(await findCompiler(), [described]).compiled(), new Uint8Array(memory.buffer));
  },
};

/** `formula` maps a list of vectors to a list. Returns its list for each of the `rows`. One that `isLong` is reordered. */
export async function inKernel(formula, rows, backend = BACKEND, isLong = false) {
  const [inputs, pitch] = [rows[0].length, roundUp(rows.length, MAX_LANES)];
  let outputs;
  const described = kernel("run", ["start", "carry"], ({ start, carry }) => {
    const row = new DoubleRow(start);
    outputs = formula(rows[0].map((_, k) => row.at(k * pitch)));
    const statements = outputs.map((value, k) => row.set((inputs + k) * pitch, value));
    return { loop: "doubles", carry: isLong ? carry : undefined, statements };
  });
  const memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES, shared: true });
  const doubles = new Float64Array(memory.buffer);
  rows.forEach((row, i) => row.forEach((value, k) => doubles[k * pitch + i] = value));
  const [runner, script] = [await RUNNERS[backend](described, memory), new Script(["run"])];
  script.kernels.run(0, CARRY, rows.length);
  runner.run(script.calls, new Int32Array(1));
  runner.close();
  return rows.map((_, i) => outputs.map((_, k) => doubles[(inputs + k) * pitch + i]));
}
