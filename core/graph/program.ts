/** Turns a kernel's graph into lines. Equal operations are made once. */
import { FlagLoad, type Kernel, Load, type Place, type Statement } from "./kernel.ts";
import type { Access, Definition, Line, Total, Value } from "./lines.ts";
import { inShortLoops } from "./short_loops.ts";
import type { Node, Operation } from "./vec.ts";

type Action = Exclude<Statement, { kind: "next loop" }>;

export class Program {
  readonly invariants: Definition[] = [];
  readonly loops: Line[][] = [];
  readonly totals: Total[] = [];
  readonly list?: Value;
  readonly carry?: Value;
  readonly slots: number = 0;
  #values = 0;
  readonly #numbers = new Map<Node, number>();
  readonly #numbersByKey = new Map<string, number>();
  readonly #invariant = new Map<number, Value>();
  /** The lines of the present loop, the values at hand in it, and the operations that it needs outside any branch. */
  #body: Line[] = [];
  #made = new Map<number, Value>();
  #certain = new Set<number>();
  readonly #madeInOrder: number[] = [];

  constructor(readonly kernel: Kernel) {
    if (typeof kernel.loop !== "string") this.list = this.#value(kernel.loop.list);
    if (kernel.carry) this.carry = this.#value(kernel.carry);
    const parts: Action[][] = [[]];
    for (const statement of kernel.statements) {
      if (statement.kind === "next loop") parts.push([]);
      else parts.at(-1)!.push(statement);
    }
    for (const actions of parts) {
      [this.#body, this.#made, this.#certain] = [[], new Map(), new Set()];
      for (const action of actions) if ("value" in action) this.#markCertain(action.value);
      for (const action of actions) this.#add(action);
      const { loops, slots } = kernel.carry ? inShortLoops(this.#body) : { loops: [this.#body], slots: 0 };
      this.loops.push(...loops);
      this.slots = Math.max(this.slots, slots);
    }
  }

  #markCertain(node: Node): void {
    if (this.#certain.has(this.#numberOf(node))) return;
    this.#certain.add(this.#numberOf(node));
    const needed = node.operation === "ifAny" ? node.operands.toSpliced(1, 1) : node.operands;
    for (const operand of needed) this.#markCertain(operand);
  }

  #add(statement: Action): void {
    if (statement.kind === "prefetch") {
      return void this.#body.push({ kind: "prefetch", access: this.#access(statement.place) });
    }
    const value = this.#value(statement.value);
    if (statement.kind === "store") this.#body.push({ kind: "store", value, access: this.#access(statement.place) });
    else if (statement.kind === "fold") {
      const total = { name: `total${this.totals.length}`, by: statement.by, address: this.#value(statement.address) };
      this.totals.push(total);
      this.#body.push({ kind: "fold", total, value });
    }
  }

  #access(place: Place): Access {
    return { ...place, start: this.#value(place.start) };
  }

  /** The same for equal operations on equal operands. A load equals no other, since a store may come between. */
  #numberOf(node: Node): number {
    if (!this.#numbers.has(node)) {
      const { operation, detail, operands } = node;
      const parts = operation === "load" ? [this.#numbers.size] : operands.map((operand) => this.#numberOf(operand));
      if (operation === "add" || operation === "mul") parts.sort();
      const key = [operation, Object.is(detail, -0) ? "-0" : detail, ...parts].join();
      if (!this.#numbersByKey.has(key)) this.#numbersByKey.set(key, this.#numbersByKey.size);
      this.#numbers.set(node, this.#numbersByKey.get(key)!);
    }
    return this.#numbers.get(node)!;
  }

  #fresh({ type }: Pick<Value, "type">): Value {
    return { name: `v${this.#values++}`, type };
  }

  /** The variable that holds a node in the present loop. */
  #value(node: Node): Value {
    const number = this.#numberOf(node), earlier = this.#invariant.get(number) ?? this.#made.get(number);
    if (earlier) return earlier;
    const value = node.operation === "ifAny" ? this.#branch(node) : this.#make(node);
    (node.invariant ? this.#invariant : this.#made).set(number, value);
    this.#madeInOrder.push(number);
    return value;
  }

  /** What is needed whether or not a branch is taken is made before it, since nothing that a branch makes outlasts it. */
  #makeCertainParts(node: Node, seen = new Set<Node>()): void {
    if (seen.has(node)) return;
    seen.add(node);
    if (this.#certain.has(this.#numberOf(node))) this.#value(node);
    else for (const operand of node.operands) this.#makeCertainParts(operand, seen);
  }

  #branch(node: Node): Value {
    const [needsIt, full, shortcut] = node.operands;
    const [otherwise, condition, result] = [this.#value(shortcut), this.#value(needsIt), this.#fresh(node)];
    this.#makeCertainParts(full);
    this.#body.push({ kind: "if any", result, condition, otherwise });
    const outside = this.#madeInOrder.length, value = this.#value(full);
    for (const number of this.#madeInOrder.splice(outside)) this.#made.delete(number);
    this.#body.push({ kind: "end if", result, value });
    return result;
  }

  #make(node: Node): Value {
    const operands = node.operands.map((operand) => this.#value(operand)), result = this.#fresh(node);
    const line: Line = node instanceof Load || node instanceof FlagLoad
      ? { kind: "load", result, access: this.#access(node.place) }
      : { kind: "define", result, operation: node.operation as Operation, operands, detail: node.detail };
    if (line.kind === "define" && node.invariant) this.invariants.push(line);
    else this.#body.push(line);
    return result;
  }
}
