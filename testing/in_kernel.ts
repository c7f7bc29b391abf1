/** Runs a formula of the core as a real kernel, on rows of numbers. */
import { MAX_LANES, roundUp } from "../core/engine/layout.ts";
import { Build } from "../core/engine/native/build.ts";
import { findCompiler } from "../core/engine/native/compiler.ts";
import { Library } from "../core/engine/native/library.ts";
import { assemble } from "../core/engine/wasm/assemble.ts";
import { wasmFunction } from "../core/engine/wasm/emit.ts";
import { DoubleRow, kernel } from "../core/graph/kernel.ts";
import { Program } from "../core/graph/program.ts";
import { BACKEND } from "./scope.ts";

const PAGES = 64;

const RUN = {
  async wasm(described, memory, count) {
    const module = await assemble([wasmFunction(new Program(described), { pitch: 0, fieldSize: 0 })], PAGES);
    new WebAssembly.Instance(module, { core: { memory } }).exports.run(0, count);
  },
  async native(described, memory, count) {
    const library = new Library(
      await new Build(await findCompiler(), [described]).compiled(),
      new Uint8Array(memory.buffer),
    );
    library.exports.run(0, count);
    library.finish();
    library.close();
  },
};

/** `formula` maps a list of vectors to a list. Returns its list for each of the `rows`. */
export async function inKernel(formula, rows, backend = BACKEND) {
  const [inputs, pitch] = [rows[0].length, roundUp(rows.length, MAX_LANES)];
  let outputs;
  const described = kernel("run", ["start"], ({ start }) => {
    const row = new DoubleRow(start);
    outputs = formula(rows[0].map((_, k) => row.at(k * pitch)));
    return { loop: "doubles", statements: outputs.map((value, k) => row.set((inputs + k) * pitch, value)) };
  });
  const memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES, shared: true });
  const doubles = new Float64Array(memory.buffer);
  rows.forEach((row, i) => row.forEach((value, k) => doubles[k * pitch + i] = value));
  await RUN[backend](described, memory, rows.length);
  return rows.map((_, i) => outputs.map((_, k) => doubles[(inputs + k) * pitch + i]));
}
