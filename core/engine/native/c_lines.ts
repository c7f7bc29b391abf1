/** A kernel's lines as C with vector types. The grid's sizes are read from memory, so one library serves every mesh. */
import type { Access, Definition, Line, Value } from "../../graph/lines.ts";
import type { Operation } from "../../graph/vec.ts";
import { bitsOf } from "../double_bits.ts";

/** In hexadecimal, which every compiler reads exactly. */
export function literal(value: number): string {
  const bits = bitsOf(value);
  const sign = bits >> 63n ? "-" : "", exponent = Number(bits >> 52n & 2047n), fraction = bits & (1n << 52n) - 1n;
  if (exponent === 2047) return fraction ? '__builtin_nan("")' : `${sign}__builtin_inf()`;
  return `${sign}0x${Math.min(exponent, 1)}.${fraction.toString(16).padStart(13, "0")}p${Math.max(exponent, 1) - 1023}`;
}

export function uniformAt(address: number | string): string {
  return `*(const double *)(memory + ${address})`;
}

type Form = (operands: string[], detail: number) => string;

const infix = (operator: string): Form => ([a, b]) => `${a} ${operator} ${b}`;
const call = (name: string): Form => (operands) => `${name}(${operands.join(", ")})`;

const OPERATIONS: Record<Operation, Form> = {
  add: infix("+"),
  sub: infix("-"),
  mul: infix("*"),
  div: infix("/"),
  sqrt: call("root"),
  abs: call("absolute"),
  neg: ([a]) => `-${a}`,
  min: call("min"),
  max: call("max"),
  asExponent: call("asExponent"),
  exponent: call("exponent"),
  select: call("choose"),
  above: call("above"),
  atMost: call("atMost"),
  equals: call("equals"),
  before: ([limit]) => `before(${limit} - column)`,
  and: infix("&"),
  or: infix("|"),
  unless: infix("& ~"),
  not: ([a]) => `~${a}`,
  union: infix("|"),
  intersection: infix("&"),
  plus: infix("+"),
  times: infix("*"),
  modulo: infix("%"),
  uniform: ([address]) => `splat(${uniformAt(address)})`,
  constant: (_, value) => `splat(${literal(value)})`,
  whole: (_, value) => `${value}`,
  parameter: (_, index) => `parameters[${index}]`,
  window: ([a, b], lanes) => `window(${a}, ${b}, ${lanes})`,
  has: ([a], pattern) => `has(${a}, ${pattern})`,
  flag: ([a], pattern) => `flag(${a}, ${pattern})`,
  flags: (_, pattern) => `(Flags){0} + ${pattern}`,
};

const masked: Form = ([a], pattern) => `${a} & (signed char)${pattern}`;

/** What differs in a loop over bytes. */
const ON_BYTES: Partial<Record<Operation, Form>> = {
  has: (operands, pattern) => `(Bytes)((${masked(operands, pattern)}) != 0)`,
  flag: masked,
  flags: (_, pattern) => `(Bytes){0} + (signed char)${pattern}`,
};

export function at({ start, elementBytes, column, line, variable }: Access): string {
  const row = [line && `${line} * pitch`, variable && `${variable} * fieldSize`].filter(Boolean).join(" + ");
  return `memory + ${start.name}${row && ` + ${elementBytes} * (${row})`} + ${elementBytes} * (column + ${column})`;
}

export class CLines {
  constructor(readonly onBytes: boolean) {}

  #assign({ name, type }: Value, text: string): string {
    return `const ${this.onBytes && type !== "Int" ? "Bytes" : type} ${name} = ${text};`;
  }

  #define({ result, operation, operands, detail }: Definition): string {
    const form = this.onBytes && ON_BYTES[operation] || OPERATIONS[operation];
    return this.#assign(result, form(operands.map(({ name }) => name), detail));
  }

  text(line: Line): string {
    switch (line.kind) {
      case "define":
        return this.#define(line);
      case "load":
        return this.#assign(line.result, this.#inMemory(line.result, line.access) ?? `loadFlags(${at(line.access)})`);
      case "store": {
        const { value, access } = line, target = this.#inMemory(value, access);
        return target ? `${target} = ${value.name};` : `storeFlags(${at(access)}, ${value.name}, count - column);`;
      }
      case "prefetch":
        return `__builtin_prefetch(${at(line.access)});`;
      case "keep":
        return `carried[n][${line.slot}].as${line.value.type} = ${line.value.name};`;
      case "recall":
        return this.#assign(line.result, `carried[n][${line.slot}].as${line.result.type}`);
      case "fold":
        return `${line.total.name} = ${OPERATIONS[line.total.by]([line.total.name, line.value.name], 0)};`;
      case "if any":
        return `${line.result.type} ${line.result.name} = ${line.otherwise.name};\nif (any(${line.condition.name})) {`;
      case "end if":
        return `${line.result.name} = ${line.value.name};\n}`;
    }
  }

  /** Nothing for flags beside doubles, which memory holds in another form. */
  #inMemory({ type }: Value, access: Access): string | undefined {
    if (type === "Vec") return `*(LooseVec *)(${at(access)})`;
    return this.onBytes ? `*(LooseBytes *)(${at(access)})` : undefined;
  }
}
