/** The memory of a kernel's own: its constants, what is fixed during a call, its rows' pointers, and room to spill. */
import type { Access, Definition, Value } from "../../../graph/lines.ts";
import { bitsOf } from "../../double_bits.ts";

const VECTOR = 32;

export class Frame {
  /** The bits of each constant's lanes. */
  readonly constants = new Map<bigint, Value>();
  /** The values that C computes before the loops, and that instructions read. */
  readonly fixed = new Set<Value>();
  readonly rows = new Map<string, { number: number; access: Access }>();
  readonly #slots = new Map<object | string, number>();
  readonly #numbers = new Map<Value, number>();
  readonly #constantNumbers = new Map<Value, number>();

  constructor(invariants: Definition[]) {
    for (const { operation, result, detail } of invariants) {
      if (operation === "constant") this.#numbers.set(result, detail);
    }
  }

  get size(): number {
    return this.#slots.size;
  }

  /** Of a constant. */
  valueOf(value: Value): number | undefined {
    return this.#numbers.get(value);
  }

  bits(bits: bigint): Value {
    if (!this.constants.has(bits)) {
      const value: Value = { name: "", type: "Vec" };
      this.#constantNumbers.set(value, this.constants.size);
      this.constants.set(bits, value);
    }
    return this.constants.get(bits)!;
  }

  number(value: number): Value {
    return this.bits(bitsOf(value));
  }

  /** Where a value lies that is the same in every iteration. */
  invariant(value: Value): string {
    const number = this.valueOf(value);
    const constant = this.#constantNumbers.get(number === undefined ? value : this.number(number));
    if (constant !== undefined) return `${VECTOR * constant}(%[constants])`;
    this.fixed.add(value);
    return this.slotFor(value).operand;
  }

  /** A vector's room, as an instruction and as C name it. */
  slotFor(owner: object | string): { operand: string; variable: string } {
    if (!this.#slots.has(owner)) this.#slots.set(owner, this.#slots.size);
    const slot = this.#slots.get(owner)!;
    return { operand: `${VECTOR * slot}(%[frame])`, variable: `frame[${slot}]` };
  }

  carried(slot: number): string {
    return `${VECTOR * slot}(%[carried])`;
  }

  /** Where the pointer to column 0 of an access's row lies. */
  pointerTo(access: Access): string {
    const key = [access.start.name, access.line, access.variable].join();
    if (!this.rows.has(key)) this.rows.set(key, { number: this.rows.size, access: { ...access, column: 0 } });
    return `${8 * this.rows.get(key)!.number}(%[rows])`;
  }
}
