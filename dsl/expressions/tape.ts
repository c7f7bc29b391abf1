/** Terms as a list of distinct steps, each after those that it needs. Such a list can be differentiated, and run on many points at once. */
import { Mistake, type Span } from "../diagnostics.ts";
import { LIMITS } from "../limits.ts";
import {
  applyComparisons,
  applyFunction,
  applyOperator,
  COMPARE,
  type Compiled,
  fromSlot,
  type Term,
  visitTerms,
} from "./closures.ts";
import { FUNCTIONS } from "./functions.ts";

export interface Step {
  /** An operator, a built-in function, `constant` or `input`. */
  operation: string;
  /** The numbers of earlier steps. */
  operands: number[];
  /** A constant's value, or an input's slot. */
  detail: number;
  /** A bit for each slot that it depends on. */
  uses: number;
  span: Span;
}

/** What an operation makes of its operands, which stand in the first slots. */
export function meaningOf(operation: string, count: number): Compiled["run"] {
  const operands = Array.from({ length: count }, (_, slot) => fromSlot(slot, ["operand"]));
  if (FUNCTIONS.has(operation)) return applyFunction(FUNCTIONS.get(operation)!, operands).run;
  return (operation in COMPARE ? applyComparisons([operation], operands) : applyOperator(operation, operands)).run;
}

export class Tape {
  readonly steps: Step[] = [];
  readonly #numbers = new Map<string, number>();
  readonly #written = new Map<Term, number>();

  /** `span` is blamed for the steps that are added, until it is changed. */
  constructor(public span: Span) {}

  constant(value: number): number {
    return this.#add("constant", [], value, 0);
  }

  input(slot: number): number {
    return this.#add("input", [], slot, 1 << slot);
  }

  /** The value of a step that is constant. */
  valueOf(step: number): number | undefined {
    const { operation, detail } = this.steps[step];
    return operation === "constant" ? detail : undefined;
  }

  apply(operation: string, ...operands: number[]): number {
    const uses = operands.reduce((bits, operand) => bits | this.steps[operand].uses, 0);
    const values = operands.map((operand) => this.valueOf(operand));
    if (uses === 0) return this.constant(meaningOf(operation, operands.length)(Float64Array.from(values as number[])));
    if (operation === "and" && operands.length > 2) return operands.reduce((all, next) => this.apply("and", all, next));
    if (operation === "pow") return this.apply("^", ...operands);
    if (operation === "^" && values[1] === 0.5) return this.apply("sqrt", operands[0]);
    if (operation !== "^" || ![1, 2, 3].includes(values[1]!)) return this.#add(operation, operands, 0, uses);
    return Array<number>(values[1]!).fill(operands[0]).reduce((product, base) => this.apply("*", product, base));
  }

  /** Without the terms that are 0. */
  sum(...terms: number[]): number {
    const [first = this.constant(0), ...rest] = terms.filter((term) => this.valueOf(term) !== 0);
    return rest.reduce((total, term) => this.apply("+", total, term), first);
  }

  /** Without the factors that are 1. It is 0 if one of them is. */
  product(...factors: number[]): number {
    if (factors.some((factor) => this.valueOf(factor) === 0)) return this.constant(0);
    const [first = this.constant(1), ...rest] = factors.filter((factor) => this.valueOf(factor) !== 1);
    return rest.reduce((total, factor) => this.apply("*", total, factor), first);
  }

  write(root: Term): number {
    const [written, outer] = [this.#written, this.span];
    visitTerms(root, (term) => written.has(term), (term) => written.set(term, this.#writeOne(term)));
    this.span = outer;
    return written.get(root)!;
  }

  #writeOne(term: Term): number {
    if (term.kind === "constant") return this.constant(term.value);
    if (term.kind === "input") return this.input(term.slot);
    this.span = term.span;
    return this.apply(term.operation, ...term.operands.map((operand) => this.#written.get(operand)!));
  }

  #add(operation: string, operands: number[], detail: number, uses: number): number {
    const key = [operation, detail, ...operands].join();
    if (this.#numbers.has(key)) return this.#numbers.get(key)!;
    if (this.steps.length >= LIMITS.tapeSteps) {
      throw new Mistake(this.span, `the forcing exceeds the limit of ${LIMITS.tapeSteps} operations`);
    }
    this.#numbers.set(key, this.steps.length);
    return this.steps.push({ operation, operands, detail, uses, span: this.span }) - 1;
  }
}
