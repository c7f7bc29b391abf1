/**
 * Gives each value of a loop a register or a place in memory, and writes the instructions out. All later uses are known, so
 * the value that leaves a register is the one that is needed last.
 */
import type { Value } from "../../../graph/lines.ts";
import type { Frame } from "./frame.ts";
import type { Address, Arithmetic, Instruction, Selection } from "./instructions.ts";

export const VECTOR_REGISTERS = 16;
export const POINTER_REGISTERS = ["rax", "rcx", "rdx", "rsi", "rdi", "r8"];
/** A value that is also in memory leaves without a store, and so as if its next use were this many times as far. */
const CLEAN_BONUS = 3;
/** An operand is loaded into a free register if it is needed again within so many instructions. */
const SOON = 16;

/** What is where, at one point of the code. */
interface State {
  vectors: (Value | undefined)[];
  /** The most recently used comes last. */
  pointers: { register: string; row?: string }[];
  stored: Map<Value, Address>;
}

function ymm(register: number): string {
  return `%%ymm${register}`;
}

export class Allocation {
  readonly text: string[] = [];
  readonly #frame: Frame;
  /** For each value, the instructions that will still read it, the next one last. */
  readonly #uses = new Map<Value, number[]>();
  #state: State;
  #now = 0;
  /** The registers that the present instruction needs. */
  #pinned = new Set<number>();
  readonly #branches: { label: string; state: State; register: number }[] = [];
  #spills = 0;
  readonly #spillOf = new Map<Value, string>();
  readonly #freeSpills: string[] = [];

  constructor({ instructions, homes, frame }: Selection) {
    this.#frame = frame;
    this.#state = {
      vectors: Array(VECTOR_REGISTERS).fill(undefined),
      pointers: POINTER_REGISTERS.map((register) => ({ register })),
      stored: new Map(homes),
    };
    for (let n = instructions.length - 1; n >= 0; n--) {
      for (const source of instructions[n].sources) {
        if (!this.#uses.has(source)) this.#uses.set(source, []);
        this.#uses.get(source)!.push(n);
      }
    }
    const made = new Set(instructions.flatMap((each) => "result" in each ? [each.result] : []));
    for (const value of this.#uses.keys()) {
      if (!made.has(value) && !homes.has(value)) this.#state.stored.set(value, frame.invariant(value));
    }
    for (const instruction of instructions) {
      this.#pinned = new Set();
      for (const source of instruction.sources) {
        this.#uses.get(source)!.pop();
        if (this.#registerOf(source) >= 0) this.#pinned.add(this.#registerOf(source));
      }
      this.#write(instruction);
      this.#release(instruction.sources);
      this.#now++;
    }
  }

  #write(instruction: Instruction): void {
    switch (instruction.kind) {
      case "arithmetic":
        return this.#arithmetic(instruction);
      case "load flags":
        return this.#line("vpmovzxbq", this.#operand(instruction.address), ymm(this.#take(instruction.result)));
      case "prefetch":
        return this.#line("prefetcht0", this.#operand(instruction.address));
      case "store": {
        const { sources: [value], address } = instruction;
        this.#line("vmovupd", ymm(this.#load(value)), this.#operand(address));
        if (typeof address === "string" && !this.#state.stored.has(value)) this.#state.stored.set(value, address);
        return;
      }
      case "if any":
        return this.#openBranch(instruction.result, ...instruction.sources);
      case "end if":
        return this.#closeBranch(instruction.result, instruction.sources[0]);
    }
  }

  #line(name: string, ...operands: string[]): void {
    this.text.push(`${name} ${operands.join(",")}`);
  }

  #registerOf(value: Value): number {
    return this.#state.vectors.indexOf(value);
  }

  #distance(value: Value): number {
    return (this.#uses.get(value)?.at(-1) ?? Infinity) - this.#now;
  }

  #release(values: Value[]): void {
    for (const value of values) {
      if (this.#distance(value) < Infinity) continue;
      const register = this.#registerOf(value), spill = this.#spillOf.get(value);
      if (register >= 0) this.#state.vectors[register] = undefined;
      this.#pinned.delete(register);
      if (spill && this.#spillOf.delete(value)) this.#freeSpills.push(spill);
    }
  }

  /** A register for a value, from which another may have to move out. */
  #take(value: Value): number {
    const { vectors, stored } = this.#state;
    const gain = (held: Value | undefined, register: number) =>
      !held ? Infinity : this.#pinned.has(register) ? -1 : this.#distance(held) * (stored.has(held) ? CLEAN_BONUS : 1);
    const gains = vectors.map(gain), register = gains.indexOf(Math.max(...gains)), leaving = vectors[register];
    if (leaving && !stored.has(leaving)) {
      const spill = this.#spillOf.get(leaving) ?? this.#freeSpills.pop() ??
        this.#frame.slotFor(`spill ${this.#spills++}`).operand;
      this.#line("vmovapd", ymm(register), spill);
      this.#spillOf.set(leaving, spill);
      stored.set(leaving, spill);
    }
    vectors[register] = value;
    this.#pinned.add(register);
    return register;
  }

  #load(value: Value): number {
    if (this.#registerOf(value) < 0) this.#line("vmovupd", this.#place(value), ymm(this.#take(value)));
    return this.#registerOf(value);
  }

  /** Its register, or else where it is in memory. */
  #place(value: Value): string {
    const register = this.#registerOf(value);
    return register >= 0 ? ymm(register) : this.#operand(this.#state.stored.get(value)!);
  }

  #operand(address: Address): string {
    if (typeof address === "string") return address;
    const { pointers } = this.#state, row = this.#frame.pointerTo(address);
    const [pointer] = pointers.splice(Math.max(pointers.findIndex((each) => each.row === row), 0), 1);
    if (pointer.row !== row) this.#line("mov", row, `%%${pointer.register}`);
    pointers.push({ register: pointer.register, row });
    return `${address.elementBytes * address.column}(%%${pointer.register},%[column],${address.elementBytes})`;
  }

  #arithmetic(instruction: Arithmetic): void {
    let { name, sources } = instruction;
    const { result, swapped } = instruction, [a, b] = sources;
    // Of two in memory, the one that is needed sooner is loaded.
    if (swapped && this.#registerOf(a) < 0 && (this.#registerOf(b) >= 0 || this.#distance(b) < this.#distance(a))) {
      [name, sources] = [swapped, [b, a]];
    }
    const loose = Math.min(1, sources.length - 1);
    sources.forEach((source, k) => k !== loose && this.#load(source));
    const spare = this.#state.vectors.filter((held) => !held).length;
    if (spare > 1 && this.#distance(sources[loose]) <= SOON) this.#load(sources[loose]);
    const operands = sources.map((source) => this.#place(source)).reverse();
    // A spill of an operand that dies here must not be overwritten before it is read.
    const free = this.#freeSpills.length;
    this.#release(sources);
    const held = this.#freeSpills.splice(free);
    this.#pinned.clear();
    this.#line(name, ...operands, ymm(this.#take(result)));
    this.#freeSpills.push(...held);
  }

  #openBranch(result: Value, condition: Value, otherwise: Value): void {
    const mask = ymm(this.#load(condition)), label = `${this.#now + 2}`;
    this.#line("vtestpd", mask, mask);
    const shortcut = this.#place(otherwise);
    if (this.#registerOf(otherwise) >= 0 && this.#distance(otherwise) === Infinity) {
      this.#state.vectors[this.#registerOf(otherwise)] = result;
    } else this.#line("vmovupd", shortcut, ymm(this.#take(result)));
    this.#line("jz", `${label}f`);
    this.#release([condition, otherwise]);
    const { vectors, pointers, stored } = this.#state, register = this.#registerOf(result);
    this.#branches.push({
      label,
      register,
      state: { vectors: [...vectors], pointers: [...pointers], stored: new Map(stored) },
    });
    vectors[register] = undefined;
  }

  /** Puts everything back where it is if the branch is skipped. */
  #closeBranch(result: Value, value: Value): void {
    const { label, state, register } = this.#branches.pop()!, { vectors, stored } = this.#state;
    const wanted = state.vectors.map((held) =>
      held === result ? value : held && this.#distance(held) < Infinity ? held : undefined
    );
    const misplaced = wanted.flatMap((held, k) => held && vectors[k] !== held ? [{ held, k }] : []);
    // Whatever has moved has been in memory, but for the branch's own value. That goes first, and overwrites nothing that stays.
    for (const { held, k } of misplaced.toSorted((p, q) => Number(q.k === register) - Number(p.k === register))) {
      this.#line("vmovupd", k === register ? this.#place(held) : this.#operand(stored.get(held)!), ymm(k));
    }
    this.text.push(`${label}:`);
    this.#state = {
      vectors: wanted.map((held, k) => k === register ? result : held),
      pointers: state.pointers.map(({ register }) => ({ register })),
      stored: state.stored,
    };
  }
}
