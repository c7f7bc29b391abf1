/** Turns vector expressions into a WebAssembly function that loops over the columns of a row. */
import { Bits, Node, Vec } from "./vec.ts";

/** An integer that is fixed during one call: a parameter, or a value derived from parameters. */
export class Int {
  constructor(readonly text: string) {}

  plus(other: Int | number): Int {
    return this.#combine("add", other);
  }
  times(factor: number): Int {
    return this.#combine("mul", factor);
  }
  modulo(divisor: number): Int {
    return this.#combine("rem_u", divisor);
  }
  #combine(operation: string, other: Int | number): Int {
    return new Int(
      `(i32.${operation} ${this.text} ${typeof other === "number" ? `(i32.const ${other})` : other.text})`,
    );
  }
}

/**
 * Which columns a kernel visits: `count` of them from column 0, two doubles or sixteen flags at a time, or those in a
 * list of 16-bit indices, two at a time. Each rounds `count` up, so rows and lists need padding.
 */
export type Loop = "pairs" | "bytes" | { list: Int };

/** A value written at the end of its turn in the loop body. */
export type Statement =
  | { kind: "double" | "flag"; row: Row; offset: number; value: Node }
  | { kind: "compute"; value: Node }
  | { kind: "fold"; address: Int; combine: (total: Vec) => Vec };

class Load extends Vec {
  constructor(readonly row: Row, readonly offset: number) {
    super("load", [], false);
  }
}

class FlagLoad extends Bits {
  constructor(readonly row: Row, readonly offset: number) {
    super("load", [], false);
  }
}

/** Memory that moves along with the column. Offsets count elements from the current column. */
export abstract class Row {
  constructor(readonly start: Int, readonly elementBytes: number) {}
}

export class DoubleRow extends Row {
  constructor(start: Int) {
    super(start, 8);
  }
  at(offset: number): Vec {
    return new Load(this, offset);
  }
  set(offset: number, value: Vec): Statement {
    return { kind: "double", row: this, offset, value };
  }
}

/** Doubles that follow a list's entries side by side, whichever columns those name. */
export class PackedRow extends DoubleRow {}

/** One byte for each column. Beside doubles, a flag fills its whole lane, so that it can select between them. */
export class FlagRow extends Row {
  constructor(start: Int) {
    super(start, 1);
  }
  at(offset: number): Bits {
    return new FlagLoad(this, offset);
  }
  set(offset: number, value: Bits): Statement {
    return { kind: "flag", row: this, offset, value };
  }
}

/** The double at a fixed address, read once for each call. */
export function uniform(address: number): Vec {
  return new Vec("v128.load64_splat", [new Node(`i32.const ${address}`)]);
}

/** Carries the two doubles at `address` through the loop: one running total for each lane. */
export function fold(address: Int, combine: (total: Vec) => Vec): Statement {
  return { kind: "fold", address, combine };
}

/** Computes a value now rather than where it is first needed, so that its inputs can leave the registers. */
export function compute(value: Node): Statement {
  return { kind: "compute", value };
}

export interface KernelBody {
  loop: Loop;
  /** How many pairs the statements cover; 1 when absent. */
  unrolled?: number;
  statements: Statement[];
}

/** The text of an exported function whose parameters are `names`, then the number of columns. */
export function kernel<Name extends string>(
  exportName: string,
  names: Name[],
  build: (parameters: Record<Name, Int>) => KernelBody,
): string {
  const parameters = Object.fromEntries(names.map((name) => [name, new Int(`(local.get $${name})`)]));
  const { loop, unrolled = 1, statements } = build(parameters as Record<Name, Int>);
  const signature = [...names, "count"].map((name) => `(param $${name} i32)`).join(" ");
  return `(func $${exportName} (export "${exportName}") ${signature}\n${
    new Emitter(loop, loop === "bytes" ? 16 : 2 * unrolled).emit(statements)
  })`;
}

/** Offsets in WebAssembly are unsigned, so a row's address starts below every offset used with it. */
interface Cursor {
  name: string;
  lowest: number;
}

const LANES = [0, 1];

class Emitter {
  readonly #locals = ["(local $column i32)"];
  readonly #before: string[] = [];
  readonly #body: (() => string)[] = [];
  readonly #after: string[] = [];
  readonly #names = new Map<Node, string>();
  readonly #shared = new Map<string, string>();
  readonly #cursors = new Map<Row, Cursor>();

  constructor(readonly loop: Loop, readonly step: number) {}

  emit(statements: Statement[]): string {
    for (const statement of statements) this.#statement(statement);
    const addresses = [...this.#cursors].flatMap(([row, cursor]) => this.#addresses(row, cursor));
    return [
      ...this.#locals,
      ...this.#before,
      "(loop $next",
      ...addresses,
      ...this.#body.map((line) => line()),
      `(local.set $column (i32.add (local.get $column) (i32.const ${this.step})))`,
      "(br_if $next (i32.lt_u (local.get $column) (local.get $count))))",
      ...this.#after,
    ].join("\n");
  }

  #addresses(row: Row, { name, lowest }: Cursor): string[] {
    const start = this.#local("i32");
    this.#before.push(`(local.set ${start} ${row.start.plus(lowest * row.elementBytes).text})`);
    const column = new Int("(local.get $column)");
    const list = this.#listFor(row);
    const columns = list
      ? LANES.map((lane) => new Int(`(i32.load16_u offset=${2 * lane} ${list.plus(column.times(2)).text})`))
      : [column];
    return columns.map((index, lane) => {
      this.#locals.push(`(local ${name}_${lane} i32)`);
      return `(local.set ${name}_${lane} (i32.add (local.get ${start}) ${index.times(row.elementBytes).text}))`;
    });
  }

  #listFor(row: Row): Int | undefined {
    return typeof this.loop === "string" || row instanceof PackedRow ? undefined : this.loop.list;
  }

  #local(type: string): string {
    const name = `$n${this.#locals.length}`;
    this.#locals.push(`(local ${name} ${type})`);
    return name;
  }

  /** Defers the text of an access until the row's lowest offset is known. */
  #access(row: Row, offset: number): (instruction: string, lane: number, laneIndex?: number) => string {
    const cursor = this.#cursors.get(row) ?? { name: `$row${this.#cursors.size}`, lowest: offset };
    cursor.lowest = Math.min(cursor.lowest, offset);
    this.#cursors.set(row, cursor);
    return (instruction, lane, laneIndex) =>
      `${instruction} offset=${(offset - cursor.lowest) * row.elementBytes} ${laneIndex ?? ""} ` +
      `(local.get ${cursor.name}_${lane})`;
  }

  #statement(statement: Statement): void {
    if (statement.kind === "fold") {
      const name = this.#local("v128");
      const total = new Vec("total", [], false);
      this.#names.set(total, name);
      const next = this.#value(statement.combine(total));
      this.#before.push(`(local.set ${name} (v128.load ${statement.address.text}))`);
      this.#body.push(() => `(local.set ${name} ${next})`);
      this.#after.push(`(v128.store ${statement.address.text} (local.get ${name}))`);
      return;
    }
    const value = this.#value(statement.value);
    if (statement.kind === "compute") return;
    const access = this.#access(statement.row, statement.offset);
    const isFlag = statement.kind === "flag";
    this.#body.push(() => {
      if (this.#listFor(statement.row)) {
        const [instruction, spacing] = isFlag ? ["v128.store8_lane", 8] : ["v128.store64_lane", 1];
        return LANES.map((lane) => `(${access(instruction, lane, lane * spacing)} ${value})`).join("\n");
      }
      if (!isFlag || this.loop === "bytes") return `(${access("v128.store", 0)} ${value})`;
      return `(${access("v128.store16_lane", 0, 0)} (i8x16.shuffle${" 0 8".repeat(8)} ${value} ${value}))`;
    });
  }

  #load(node: Load | FlagLoad): () => string {
    const access = this.#access(node.row, node.offset);
    if (!this.#listFor(node.row)) return () => `(${access("v128.load", 0)})`;
    if (node instanceof Load) return () => `(${access("v128.load64_lane", 1, 1)} (${access("v128.load64_zero", 0)}))`;
    const [low, high] = LANES.map((lane) => () => `(${access("v128.load8_splat", lane)})`);
    return () => `(i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23 ${low()} ${high()})`;
  }

  /** Emits a node after its operands, once, and returns the text that reads it. */
  #value(node: Node): string {
    if (node.instruction.startsWith("i32.")) return `(${node.instruction})`;
    const name = this.#names.get(node) ?? this.#define(node);
    this.#names.set(node, name);
    return `(local.get ${name})`;
  }

  #define(node: Node): string {
    if (node instanceof Load || node instanceof FlagLoad) {
      const [name, load] = [this.#local("v128"), this.#load(node)];
      this.#body.push(() => `(local.set ${name} ${load()})`);
      return name;
    }
    const text = `(${node.instruction} ${node.operands.map((operand) => this.#value(operand)).join(" ")})`;
    const known = this.#shared.get(text);
    if (known) return known;
    const name = this.#local("v128");
    this.#shared.set(text, name);
    if (node.invariant) this.#before.push(`(local.set ${name} ${text})`);
    else this.#body.push(() => `(local.set ${name} ${text})`);
    return name;
  }
}
