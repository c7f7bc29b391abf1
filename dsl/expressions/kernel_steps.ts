/** Writes a term as the steps that the core compiles into its kernels. */
import type { FluxFunction, StencilFunction } from "../../core/config.ts";
import type { Law } from "../../core/laws/law.ts";
import { namesOf, type Vocabulary } from "../../core/laws/vocabulary.ts";
import { inputsOfSide } from "../../core/schemes/fluxes/written.ts";
import { OPERATIONS } from "../../core/graph/steps.ts";
import { Mistake, type Span, textOf } from "../diagnostics.ts";
import { LIMITS } from "../limits.ts";
import { SLOT, type Term } from "./closures.ts";
import { sideValues } from "./lists.ts";

type Step = StencilFunction["steps"][number];

const ON_OFFER =
  "arithmetic, comparisons, ? :, abs, sign, sqrt, exp, expm1, log, log1p, sin, cos, tanh, sech, hypot, min, max, minmod, clamp and sum";
/** About as many operations as the kernels spend on one. */
const COSTS: Record<string, number> = {
  exp: 45,
  expm1: 55,
  log: 45,
  log1p: 55,
  tanh: 75,
  sin: 150,
  cos: 150,
  "^": 180,
};
const ALIASES: Record<string, string> = { ln: "log", pow: "^" };

class Writer {
  readonly steps: Step[] = [];
  readonly #written = new Map<Term, number>();
  readonly #depths: number[] = [];
  #cost = 0;

  /** `given` are the slots of what a function may read beside its arguments, in the core's order. */
  constructor(
    readonly name: Span,
    readonly cells: number[],
    readonly given: number[],
    readonly limit = LIMITS.kernelSteps,
  ) {}

  /** The number of the step that gives the term. `user` is the place of what needs it. */
  write(term: Term, user: Span, depth = 0): number {
    this.#checkDepth(depth);
    if (!this.#written.has(term)) this.#written.set(term, this.#write(term, user, depth));
    return this.#written.get(term)!;
  }

  #write(term: Term, user: Span, depth: number): number {
    if (term.kind === "constant") {
      if (!Number.isFinite(term.value)) throw new Mistake(user, `a constant here is ${term.value}, and must be finite`);
      return this.#add(["constant", term.value], []);
    }
    if (term.kind === "input") {
      if (this.cells.includes(term.slot)) return this.#add(["cell", this.cells.indexOf(term.slot)], []);
      if (this.given.includes(term.slot)) return this.#add(["given", this.given.indexOf(term.slot)], []);
      const known = `"${
        textOf([this.name])
      }" may use only its arguments, constants, and dx, the spacing across the face`;
      throw new Mistake(term.span, `the kernels have no "${textOf([term.span!])}": ${known}`);
    }
    const { operands, span } = term, operation = ALIASES[term.operation] ?? term.operation;
    const write = (operand: Term) => this.write(operand, span, depth + 1);
    const exponent = operation === "^" && operands[1].kind === "constant" ? operands[1].value : NaN;
    if (exponent === 0.5) return this.#apply("sqrt", write(operands[0]));
    if (Number.isInteger(exponent) && Math.abs(exponent) <= LIMITS.kernelPower) {
      return this.#power(write(operands[0]), exponent);
    }
    if (OPERATIONS.includes(operation)) return this.#apply(operation, ...operands.map(write));
    if (["hypot", "clamp", "sech"].includes(operation)) return this.#spelledOut(operation, operands.map(write));
    throw new Mistake(span, `the kernels lack "${operation}"; "${textOf([this.name])}" may use ${ON_OFFER}`);
  }

  #spelledOut(operation: string, operands: number[]): number {
    const [a, low, high] = operands, apply = this.#apply.bind(this);
    if (operation === "clamp") return apply("min", apply("max", a, low), high);
    if (operation === "hypot") {
      return apply("sqrt", operands.map((each) => apply("*", each, each)).reduce((sum, next) => apply("+", sum, next)));
    }
    return apply("/", this.#add(["constant", 2], []), apply("+", apply("exp", a), apply("exp", apply("-", a))));
  }

  /** By squaring. */
  #power(base: number, exponent: number): number {
    if (exponent === 1) return base;
    if (exponent <= 0) {
      const one = this.#add(["constant", 1], []);
      return exponent === 0 ? one : this.#apply("/", one, this.#power(base, -exponent));
    }
    const root = this.#power(base, exponent >> 1), square = this.#apply("*", root, root);
    return exponent % 2 === 0 ? square : this.#apply("*", square, base);
  }

  #apply(operation: string, ...operands: number[]): number {
    this.#cost += COSTS[operation] ?? Math.max(1, 2 * operands.length - 3);
    if (this.#cost > this.limit) {
      const subject = this.limit === LIMITS.lawSteps ? "law" : "function";
      throw new Mistake(this.name, `this ${subject} exceeds the kernels' limit of ${this.limit} operations`);
    }
    return this.#add([operation, ...operands], operands);
  }

  #add(step: Step, operands: number[]): number {
    this.#depths.push(1 + Math.max(0, ...operands.map((operand) => this.#depths[operand])));
    this.#checkDepth(this.#depths.at(-1)!);
    return this.steps.push(step) - 1;
  }

  #checkDepth(depth: number): void {
    if (depth > LIMITS.depth) throw new Mistake(this.name, `operations nest deeper than the limit of ${LIMITS.depth}`);
  }
}

/** `cells` are the slots of the function's arguments, and `name` is where it is chosen. */
export function kernelSteps(term: Term, cells: number[], name: Span): StencilFunction {
  const writer = new Writer(name, cells, [SLOT.dx]);
  const result = writer.write(term, name);
  // The value is that of the last step, and x^1 adds none.
  return { width: cells.length, steps: writer.steps.slice(0, result + 1) };
}

/** The same for several results, which may read the law's `parameters` too. */
export function kernelProgram(
  terms: Term[],
  inputs: number[],
  parameters: number[],
  name: Span,
): Pick<FluxFunction, "steps" | "outputs"> {
  const writer = new Writer(name, inputs, [SLOT.dx, ...parameters]);
  return { outputs: terms.map((term) => writer.write(term, name)), steps: writer.steps };
}

/** The same for a law or a forcing, whose terms come one by one. */
export function lawWriter(
  inputs: number[],
  name: Span,
  given: number[] = [],
): { steps: Step[]; write(term: Term): number } {
  const writer = new Writer(name, inputs, given, LIMITS.lawSteps);
  return { steps: writer.steps, write: (term) => writer.write(term, name) };
}

function isIndex(index: number, count: number): boolean {
  return Number.isInteger(index) && index >= 0 && index < count;
}

function areSteps(steps: StencilFunction["steps"], inputs: number, given: number): boolean {
  const isStep = ([operation, ...numbers]: Step, k: number) => {
    if (operation === "constant") return Number.isFinite(numbers[0]);
    if (operation === "cell" || operation === "given") {
      return isIndex(numbers[0], operation === "cell" ? inputs : given);
    }
    return OPERATIONS.includes(operation) && numbers.length > 0 && numbers.every((step) => isIndex(step, k));
  };
  return Array.isArray(steps) && steps.length > 0 &&
    steps.every((step, k) => Array.isArray(step) && isStep(step as unknown as Step, k));
}

/** Whether a value that a program passed in is one that was written here. */
export function isStencilFunction(value: unknown, widths: readonly number[]): boolean {
  const { width, steps } = Object(value) as StencilFunction;
  return widths.includes(width) && areSteps(steps, width, 1);
}

export function isFluxFunction(value: unknown, law: Law): boolean {
  const { steps, outputs, planeOnly } = Object(value) as FluxFunction;
  const inputs = 2 * inputsOfSide(sideValues(law, String)).length;
  return areSteps(steps, inputs, 1 + Object.keys(law.parameters).length) && Array.isArray(outputs) &&
    outputs.length === namesOf(law.conserved).length && outputs.every((step) => isIndex(step, steps.length)) &&
    JSON.stringify(planeOnly) === JSON.stringify(planeOnlyOf(law));
}

/** What 1-D lacks of a side's inputs, and of a flux. */
export function planeOnlyOf(names: Vocabulary): FluxFunction["planeOnly"] {
  const all = [...names.variables, ...names.conserved];
  const lacking = namesOf(all).filter((name) => !namesOf(all, 1).includes(name));
  const placesIn = (list: string[]) => list.flatMap((name, k) => lacking.includes(name) ? [k] : []);
  return { inputs: placesIn(inputsOfSide(sideValues(names, String))), outputs: placesIn(namesOf(names.conserved)) };
}
