/** Runs a tape along a row of points. Each step is a short loop, so little is spent on finding out what to do. */
import { type Compiled, SLOT } from "./closures.ts";
import { FUNCTIONS } from "./functions.ts";
import { meaningOf, type Step, type Tape } from "./tape.ts";

/** Fills the first `count` values of a step. */
type Loop = (count: number) => void;

/** Points at a time: few enough that all steps' values stay in cache. */
const STRIP = 64;

function loopOf({ operation, operands }: Step, result: Float64Array, rows: Float64Array[]): Loop {
  const [a, b] = rows, compute = FUNCTIONS.get(operation);
  switch (operands.length === 2 && operation) {
    case "+":
      return (count) => {
        for (let i = 0; i < count; i++) result[i] = a[i] + b[i];
      };
    case "-":
      return (count) => {
        for (let i = 0; i < count; i++) result[i] = a[i] - b[i];
      };
    case "*":
      return (count) => {
        for (let i = 0; i < count; i++) result[i] = a[i] * b[i];
      };
    case "/":
      return (count) => {
        for (let i = 0; i < count; i++) result[i] = a[i] / b[i];
      };
  }
  if (compute && operands.length === 1) {
    return (count) => {
      for (let i = 0; i < count; i++) result[i] = compute(a[i]);
    };
  }
  const run: Compiled["run"] = meaningOf(operation, rows.length), slots = new Float64Array(rows.length);
  return (count) => {
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < rows.length; k++) slots[k] = rows[k][i];
      result[i] = run(slots);
    }
  };
}

export class TapeRunner {
  readonly #inputs: Float64Array[];
  /** The steps that are the same along a row, and the others. */
  readonly #ofRow: { loop: Loop; values: Float64Array }[] = [];
  readonly #ofPoint: Loop[] = [];
  readonly #outputs: Float64Array[];
  #results: Float64Array[] = [];

  constructor({ steps }: Tape, outputs: number[], { dx, dy }: { dx: number; dy: number }) {
    this.#inputs = Object.keys(SLOT).map(() => new Float64Array(STRIP));
    this.#inputs[SLOT.dx].fill(dx);
    this.#inputs[SLOT.dy].fill(dy);
    const needed = new Set(outputs);
    for (const number of needed) for (const operand of steps[number].operands) needed.add(operand);
    const rows: Float64Array[] = [];
    for (const number of [...needed].sort((a, b) => a - b)) {
      const step = steps[number], { operation, operands, detail, uses } = step;
      const values = rows[number] = operation === "input" ? this.#inputs[detail] : new Float64Array(STRIP).fill(detail);
      if (operands.length === 0) continue;
      const loop = loopOf(step, values, operands.map((operand) => rows[operand]));
      if (uses & 1 << SLOT.x) this.#ofPoint.push(loop);
      else this.#ofRow.push({ loop, values });
    }
    this.#outputs = outputs.map((number) => rows[number]);
  }

  /** An array for each output, valid until the next call. */
  alongRow(x: Float64Array, y: number, t: number): Float64Array[] {
    if (this.#results[0]?.length !== x.length) this.#results = this.#outputs.map(() => new Float64Array(x.length));
    const inputs = this.#inputs, widest = Math.min(STRIP, x.length);
    inputs[SLOT.y].fill(y, 0, widest);
    inputs[SLOT.t].fill(t, 0, widest);
    for (const { loop, values } of this.#ofRow) {
      loop(1);
      values.fill(values[0], 1, widest);
    }
    for (let first = 0; first < x.length; first += STRIP) {
      const count = Math.min(STRIP, x.length - first);
      for (let i = 0; i < count; i++) inputs[SLOT.x][i] = x[first + i];
      for (const loop of this.#ofPoint) loop(count);
      this.#outputs.forEach((values, k) => {
        for (let i = 0, result = this.#results[k]; i < count; i++) result[first + i] = values[i];
      });
    }
    return this.#results;
  }

  at(x: number, y: number, t: number): number[] {
    return this.alongRow(Float64Array.of(x), y, t).map(([value]) => value);
  }
}
