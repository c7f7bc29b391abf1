/** Writes a kernel as a function in WebAssembly text. Sizes are compiled in, so that every access is one pointer plus a constant. */
import type { Access, Definition, Line, Total, Value } from "../../graph/lines.ts";
import type { Program } from "../../graph/program.ts";
import { STRIP } from "../../graph/short_loops.ts";
import type { Operation } from "../../graph/vec.ts";
import { bitsOf } from "../double_bits.ts";
import { withSharedLocals } from "./locals.ts";

export const WASM_LANES = 2;

/** In elements: from a row of the grid to the next, and from a field to the next. */
export interface Sizes {
  pitch: number;
  fieldSize: number;
}

const COLUMN = "(local.get $column)";

function eachByte(value: number): string {
  return `(v128.const i8x16${` ${value}`.repeat(16)})`;
}

function eachDouble(value: number): string {
  const bits = bitsOf(value);
  return `(v128.const i64x2 ${bits} ${bits})`;
}

function get({ name }: Pick<Value, "name">): string {
  return `(local.get $${name})`;
}

/**
 * An instruction that takes the operands as they are, or a function of them and the detail. Conditions are all ones where
 * they hold. Beside doubles, a flag is in each byte of its lane.
 */
const OPERATIONS: Record<Operation, string | ((operand: string, detail: number, hoist: Hoist) => string)> = {
  add: "f64x2.add",
  sub: "f64x2.sub",
  mul: "f64x2.mul",
  div: "f64x2.div",
  sqrt: "f64x2.sqrt",
  // V8 rebuilds the sign mask for every f64x2.abs and f64x2.neg; these two keep theirs outside the loop.
  abs: (a, _, hoist) => `(v128.and ${a} ${hoist(`(v128.const i64x2${" 0x7fffffffffffffff".repeat(2)})`)})`,
  neg: (a, _, hoist) => `(v128.xor ${a} ${hoist(eachDouble(-0))})`,
  min: "f64x2.pmin",
  max: "f64x2.pmax",
  asExponent: (a) => `(i64x2.shl ${a} (i32.const 52))`,
  // As the last bits of 2^52, the exponent's bits are a whole number.
  exponent: (a, _, hoist) => {
    const bits = `(i64x2.shr_u (v128.and ${a} ${hoist(eachDouble(Infinity))}) (i32.const 52))`;
    return `(f64x2.sub (v128.or ${bits} ${hoist(eachDouble(2 ** 52))}) ${hoist(eachDouble(2 ** 52 + 1023))})`;
  },
  select: "v128.bitselect",
  above: "f64x2.gt",
  atMost: "f64x2.le",
  equals: "f64x2.eq",
  before: (limit, _, hoist) =>
    `(i32x4.gt_s ${hoist(`(i32x4.sub (i32x4.splat ${limit}) (v128.const i32x4 0 0 1 1))`)} (i32x4.splat ${COLUMN}))`,
  and: "v128.and",
  or: "v128.or",
  unless: "v128.andnot",
  not: (a, _, hoist) => `(v128.xor ${a} ${hoist(eachByte(255))})`,
  union: "v128.or",
  intersection: "v128.and",
  plus: "i32.add",
  times: "i32.mul",
  modulo: "i32.rem_u",
  uniform: "v128.load64_splat",
  constant: (_, value) => eachDouble(value),
  whole: (_, value) => `(i32.const ${value})`,
  parameter: (_, index) => `(local.get ${index})`,
  window: (both, lanes) => `(i8x16.shuffle ${Array.from({ length: 16 }, (_, k) => 8 * lanes + k).join(" ")} ${both})`,
  has: (a, pattern, hoist) => `(i8x16.ne (v128.and ${a} ${hoist(eachByte(pattern))}) ${hoist(eachByte(0))})`,
  flag: (a, pattern, hoist) => `(v128.and ${a} ${hoist(eachByte(pattern))})`,
  flags: (_, pattern) => eachByte(pattern),
};

/** Computes a vector before the loop, and returns the text that reads it. */
type Hoist = (text: string) => string;

export function wasmFunction(program: Program, sizes: Sizes): string {
  const { kernel } = program;
  const signature = kernel.parameters.map((name) => `(param $${name} i32)`).join(" ");
  return `(func $${kernel.name} (export "${kernel.name}") ${signature}\n${new Writer(program, sizes).body()})`;
}

class Writer {
  readonly #locals = new Set([
    "(local $turn i32)",
    "(local $column i32)",
    "(local $carried i32)",
    "(local $strip i32)",
    "(local $stop i32)",
    "(local $end i32)",
  ]);
  readonly #before: string[] = [];
  readonly #hoisted = new Map<string, string>();
  /** Offsets in WebAssembly are unsigned, so a row's pointer starts at the lowest offset used with it. */
  readonly #lowest = new Map<Value, number>();

  constructor(readonly program: Program, readonly sizes: Sizes) {}

  body(): string {
    const { invariants, loops, totals } = this.program;
    for (const line of invariants) this.#before.push(this.#define(line));
    for (const access of loops.flatMap(accessesIn)) {
      this.#lowest.set(access.start, Math.min(this.#lowest.get(access.start) ?? Infinity, this.#offset(access)));
    }
    for (const [start, lowest] of this.#lowest) {
      this.#locals.add(`(local $${start.name}_here i32)`);
      const first = `(i32.add ${get(start)} (i32.const ${lowest}))`;
      this.#before.push(this.#assign({ name: `${start.name}_first`, type: "Int" }, first));
    }
    for (const { name, by } of totals) {
      this.#before.push(this.#assign({ name, type: "Vec" }, eachDouble(by === "max" ? -Infinity : 0)));
    }
    const text = this.#loops();
    return [...this.#locals, ...this.#before, ...text, ...totals.map(joinTotal)].join("\n");
  }

  #offset({ column, line, variable, elementBytes }: Access): number {
    return (column + line * this.sizes.pitch + variable * this.sizes.fieldSize) * elementBytes;
  }

  /** `$turn` is a column, or the address of a list's entry. */
  #loops(): string[] {
    const { loops, list, slots, kernel: { loop, unrolled = 1 } } = this.program;
    const step = list ? 2 : loop === "bytes" ? 16 : WASM_LANES * unrolled;
    const [strip, end] = ["(local.get $strip)", "(local.get $end)"],
      full = `(i32.add ${strip} (i32.const ${STRIP * step}))`;
    return [
      `(local.set $strip ${list ? `(i32.load ${get(list)})` : "(i32.const 0)"})`,
      `(local.set $end ${list ? `(i32.load offset=4 ${get(list)})` : "(local.get $count)"})`,
      `(if (i32.ge_u ${strip} ${end}) (then (return)))`,
      "(loop $strips",
      `(local.set $stop ${slots > 0 ? `(select ${full} ${end} (i32.lt_u ${full} ${end}))` : end})`,
      ...loops.flatMap((lines) => this.#loop(lines, step)),
      `(br_if $strips (i32.lt_u (local.tee $strip (local.get $stop)) ${end})))`,
    ];
  }

  #loop(lines: Line[], step: number): string[] {
    const { list, carry, slots } = this.program, turn = "(local.get $turn)";
    const rows = new Map(accessesIn(lines).map(({ start, elementBytes }) => [start.name, elementBytes]));
    return [
      "(local.set $turn (local.get $strip))",
      carry ? `(local.set $carried ${get(carry)})` : "",
      "(loop $next",
      `(local.set $column ${list ? `(i32.load16_u ${turn})` : turn})`,
      ...[...rows].map(([name, bytes]) =>
        `(local.set $${name}_here (i32.add (local.get $${name}_first) (i32.mul ${COLUMN} (i32.const ${bytes}))))`
      ),
      ...withSharedLocals(lines).map((line) => this.#line(line)),
      carry ? `(local.set $carried (i32.add (local.get $carried) (i32.const ${16 * slots})))` : "",
      `(local.set $turn (i32.add ${turn} (i32.const ${step})))`,
      `(br_if $next (i32.lt_u ${turn} (local.get $stop))))`,
    ];
  }

  #assign({ name, type }: Value, text: string): string {
    this.#locals.add(`(local $${name} ${type === "Int" ? "i32" : "v128"})`);
    return `(local.set $${name} ${text})`;
  }

  readonly #hoist: Hoist = (text) => {
    if (!this.#hoisted.has(text)) {
      const value: Value = { name: `hoisted${this.#hoisted.size}`, type: "Vec" };
      this.#before.push(this.#assign(value, text));
      this.#hoisted.set(text, get(value));
    }
    return this.#hoisted.get(text)!;
  };

  #define({ result, operation, operands, detail }: Definition): string {
    const [form, texts] = [OPERATIONS[operation], operands.map(get).join(" ")];
    return this.#assign(result, typeof form === "string" ? `(${form} ${texts})` : form(texts, detail, this.#hoist));
  }

  #address(access: Access, lane = ""): string {
    const offset = this.#offset(access) - this.#lowest.get(access.start)!;
    return `offset=${offset} ${lane} (local.get $${access.start.name}_here)`;
  }

  #fillsLanes({ type }: Value): boolean {
    return type === "Flags" && this.program.kernel.loop !== "bytes";
  }

  #line(line: Line): string {
    switch (line.kind) {
      case "define":
        return this.#define(line);
      case "load": {
        if (!this.#fillsLanes(line.result)) {
          return this.#assign(line.result, `(v128.load ${this.#address(line.access)})`);
        }
        const pair = `(v128.load16_splat ${this.#address(line.access)})`;
        return this.#assign(line.result, `(i8x16.shuffle${" 0".repeat(8)}${" 1".repeat(8)} ${pair} ${pair})`);
      }
      case "store": {
        const { access, value } = line;
        if (!this.#fillsLanes(value)) return `(v128.store ${this.#address(access)} ${get(value)})`;
        const second = { ...access, column: access.column + 1 };
        return `(v128.store8_lane ${this.#address(access, "0")} ${get(value)})
          (if (i32.lt_u (i32.add ${COLUMN} (i32.const 1)) (local.get $count))
            (then (v128.store8_lane ${this.#address(second, "8")} ${get(value)})))`;
      }
      case "prefetch":
        return "";
      case "keep":
        return `(v128.store offset=${16 * line.slot} (local.get $carried) ${get(line.value)})`;
      case "recall":
        return this.#assign(line.result, `(v128.load offset=${16 * line.slot} (local.get $carried))`);
      case "fold":
        return `(local.set $${line.total.name} (${OPERATIONS[line.total.by]} ${get(line.total)} ${get(line.value)}))`;
      case "if any":
        return `${this.#assign(line.result, get(line.otherwise))} (if (v128.any_true ${get(line.condition)}) (then`;
      case "end if":
        return `(local.set $${line.result.name} ${get(line.value)})))`;
    }
  }
}

function accessesIn(lines: Line[]): Access[] {
  return lines.flatMap((line) => line.kind === "load" || line.kind === "store" ? [line.access] : []);
}

function joinTotal(total: Total): string {
  const joined = [0, 1].reduce(
    (text, lane) => `(f64.${total.by} ${text} (f64x2.extract_lane ${lane} ${get(total)}))`,
    `(f64.load ${get(total.address)})`,
  );
  return `(f64.store ${get(total.address)} ${joined})`;
}
