/** How kernels address the arrays of the layout. */
import type { Conserved } from "../formulas/gas.ts";
import { type Layout, UNIFORM } from "../layout.ts";
import { DoubleRow, type Int, uniform } from "../simd/kernel.ts";
import type { Vec } from "../simd/vec.ts";

export function parameter(name: keyof typeof UNIFORM, axis = 0): Vec {
  return uniform(8 * (UNIFORM[name] + axis));
}

/** Remembers results, so that a formula can name a value twice and still load it once. */
export function once<Value>(make: (...indices: number[]) => Value): (...indices: number[]) => Value {
  const made = new Map<string, Value>();
  return (...indices) => {
    const key = indices.join();
    if (!made.has(key)) made.set(key, make(...indices));
    return made.get(key)!;
  };
}

/** The conserved state at an offset from the current cell. */
export function stateAt(layout: Layout, address: Int): (offset: number) => Conserved {
  const row = new DoubleRow(address);
  return once((offset) => Array.from({ length: layout.variables }, (_, k) => row.at(k * layout.fieldSize + offset)));
}

/**
 * Scratch rows that are reused in turn, so that a stencil's inputs stay in cache.
 * Returns the row at an offset from `row`, which is counted from the lowest ghost row.
 */
export function ring(layout: Layout, start: Int, depth: number, arrays: number, row: Int): (j: number) => DoubleRow {
  return once((j) =>
    new DoubleRow(start.plus(row.plus(j + depth).modulo(depth).times(8 * arrays * layout.scratchPitch)))
  );
}
