/** Chooses the AVX2 instructions for a loop's lines. They name values, to which `registers.ts` then gives places. */
import type { Access, Definition, Line, Value } from "../../../graph/lines.ts";
import type { Operation } from "../../../graph/vec.ts";
import type { Frame } from "./frame.ts";

/** An operand as the assembler writes it, or a place in a row, whose pointer must be fetched first. */
export type Address = string | Access;

export interface Arithmetic {
  kind: "arithmetic";
  name: string;
  result: Value;
  /** In Intel's order. The second, or a lone one, may stay in memory. */
  sources: Value[];
  /** The instruction that does the same with the first two exchanged. */
  swapped?: string;
}

export type Instruction =
  | Arithmetic
  | { kind: "load flags"; result: Value; sources: []; address: Address }
  | { kind: "prefetch"; sources: []; address: Address }
  | { kind: "store"; sources: [Value]; address: Address }
  | { kind: "if any"; result: Value; sources: [condition: Value, otherwise: Value] }
  | { kind: "end if"; result: Value; sources: [Value] };

/** The name, and that with the operands exchanged. */
const PLAIN: Partial<Record<Operation, [string, string?]>> = {
  add: ["vaddpd", "vaddpd"],
  sub: ["vsubpd"],
  mul: ["vmulpd", "vmulpd"],
  div: ["vdivpd"],
  sqrt: ["vsqrtpd"],
  above: ["vcmpgt_oqpd", "vcmplt_oqpd"],
  atMost: ["vcmple_oqpd", "vcmpge_oqpd"],
  equals: ["vcmpeqpd", "vcmpeqpd"],
  and: ["vandpd", "vandpd"],
  or: ["vorpd", "vorpd"],
  union: ["vorpd", "vorpd"],
  intersection: ["vandpd", "vandpd"],
};

/** These take their operands the other way round. */
const REVERSED: Partial<Record<Operation, string>> = { min: "vminpd", max: "vmaxpd", unless: "vandnpd" };

const SIGN = 1n << 63n;

export class Selection {
  readonly instructions: Instruction[] = [];
  /** Where values lie that no instruction makes. */
  readonly homes = new Map<Value, Address>();
  /** C that must run before the instructions, and after them. */
  readonly before: { target: string; line: Definition }[] = [];
  readonly after: { source: string; access: Access }[] = [];

  constructor(lines: Line[], readonly frame: Frame) {
    for (const line of lines) this.#add(line);
  }

  #add(line: Line): void {
    const { instructions, homes, frame } = this;
    switch (line.kind) {
      case "define":
        return this.#define(line);
      case "load":
        if (line.result.type === "Vec") homes.set(line.result, line.access);
        else instructions.push({ kind: "load flags", result: line.result, sources: [], address: line.access });
        return;
      case "prefetch":
        return void instructions.push({ kind: "prefetch", sources: [], address: line.access });
      case "recall":
        return void homes.set(line.result, frame.carried(line.slot));
      case "keep":
        return this.#store(line.value, frame.carried(line.slot));
      case "store": {
        if (line.value.type === "Vec") return this.#store(line.value, line.access);
        const { operand, variable } = frame.slotFor(line);
        this.after.push({ source: variable, access: line.access });
        return this.#store(line.value, operand);
      }
      case "fold": {
        const [total, { operand }] = [fresh(), frame.slotFor(line.total)];
        homes.set(total, operand);
        return this.#store(this.#emit(`v${line.total.by}pd`, [line.value, total]), operand);
      }
      case "if any":
        return void instructions.push({
          kind: "if any",
          result: line.result,
          sources: [line.condition, line.otherwise],
        });
      case "end if":
        return void instructions.push({ kind: "end if", result: line.result, sources: [line.value] });
    }
  }

  #store(value: Value, address: Address): void {
    this.instructions.push({ kind: "store", sources: [value], address });
  }

  #emit(name: string, sources: Value[], result = fresh(), swapped?: string): Value {
    this.instructions.push({ kind: "arithmetic", name, result, sources, swapped });
    return result;
  }

  #define(line: Definition): void {
    const { operation, operands, operands: [a, b, c], result, detail } = line, { frame } = this;
    const masked = (name: string, value: Value, bits: bigint, into = fresh()) =>
      this.#emit(name, [value, frame.bits(bits)], into, name);
    const [name, swapped] = PLAIN[operation] ?? [];
    if (name) this.#emit(name, operands, result, swapped);
    else if (REVERSED[operation]) this.#emit(REVERSED[operation], [b, a], result);
    else if (operation === "abs") masked("vandpd", a, SIGN - 1n, result);
    else if (operation === "neg") masked("vxorpd", a, SIGN, result);
    else if (operation === "not") masked("vxorpd", a, 2n * SIGN - 1n, result);
    else if (operation === "flag") masked("vandpd", a, BigInt(detail), result);
    else if (operation === "has") this.#emit("vpcmpgtq", [masked("vandpd", a, BigInt(detail)), frame.bits(0n)], result);
    else if (operation === "asExponent") this.#emit("vpsllvq", [a, frame.bits(52n)], result);
    else if (operation === "exponent") {
      const bits = this.#emit("vpsrlvq", [masked("vandpd", a, SIGN - 1n), frame.bits(52n)]);
      this.#emit("vsubpd", [this.#emit("vorpd", [bits, frame.number(2 ** 52)]), frame.number(2 ** 52 + 1023)], result);
    } else if (operation === "select") {
      if (Object.is(frame.valueOf(b), 0)) this.#emit("vandpd", [a, c], result, "vandpd");
      else if (Object.is(frame.valueOf(a), 0)) this.#emit("vandnpd", [c, b], result);
      else this.#emit("vblendvpd", [b, a, c], result);
    } else if (operation === "before") {
      const { operand, variable } = frame.slotFor(line);
      this.before.push({ target: variable, line });
      this.homes.set(result, operand);
    } else throw new Error(`"${operation}" has no instruction`);
  }
}

function fresh(): Value {
  return { name: "", type: "Vec" };
}
