/** Compiled expressions: closures over an array of slots, with constant parts folded. */
import type { Span } from "../diagnostics.ts";

/** The values that an expression runs on. The first few are {@link SLOT}; the rest are handed out when compiling. */
export type Slots = Float64Array;
export const SLOT = { x: 0, y: 1, t: 2, dx: 3, dy: 4 };

/** An expression with its names resolved and its `let`s written out. A value that is used twice is one object. */
export type Term =
  | { kind: "constant"; value: number }
  /** A value from outside, such as `x`, that the slot holds. */
  | { kind: "input"; slot: number; span?: Span }
  /** An operator, or a built-in function. */
  | { kind: "operation"; operation: string; operands: Term[]; span: Span };

/**
 * Visits the terms that are not `isDone`, each after its operands. A visit must make its term so. There is no recursion,
 * since calls within calls make a term far deeper than its text.
 */
export function visitTerms(root: Term, isDone: (term: Term) => boolean, visit: (term: Term) => void): void {
  for (const waiting = [root]; waiting.length > 0;) {
    const term = waiting.at(-1)!;
    const missing = term.kind === "operation" ? term.operands.filter((operand) => !isDone(operand)) : [];
    if (missing.length > 0) waiting.push(...missing);
    else visit(waiting.pop()!);
  }
}

export interface Compiled {
  run: (slots: Slots) => number;
  /** Conditions give 1 or 0, and may be used as numbers. Numbers may not be used as conditions. */
  isCondition: boolean;
  /** The variables that it reads. With none, it is a constant. */
  uses: ReadonlySet<string>;
  /** What `run` computes. Absent for what only a measure can give. */
  term?: Term;
}

const NOTHING = new Set<string>();
const NO_SLOTS = new Float64Array(0);

export function constant(value: number, isCondition = false): Compiled {
  return { run: () => value, isCondition, uses: NOTHING, term: { kind: "constant", value } };
}

export function valueOf(compiled: Compiled): number {
  return compiled.run(NO_SLOTS);
}

export function fromSlot(slot: number, uses: Iterable<string>, isCondition = false): Compiled {
  return { run: (slots) => slots[slot], isCondition, uses: new Set(uses) };
}

/** Records that `result` is what `operation` makes of the operands. */
export function withTerm(result: Compiled, operation: string, operands: Compiled[], span: Span): Compiled {
  if (result.uses.size === 0 || operands.some(({ term }) => !term)) return result;
  return { ...result, term: { kind: "operation", operation, operands: operands.map(({ term }) => term!), span } };
}

export function combine(operands: Compiled[], run: Compiled["run"], isCondition = false): Compiled {
  const uses = new Set(operands.flatMap((operand) => [...operand.uses]));
  return uses.size === 0 ? constant(run(NO_SLOTS), isCondition) : { run, isCondition, uses };
}

export function applyOperator(operator: string, operands: Compiled[]): Compiled {
  const [a, b, c] = operands.map(({ run }) => run);
  const number = (run: Compiled["run"]) => combine(operands, run);
  const condition = (run: Compiled["run"]) => combine(operands, run, true);
  // NaN passes through conditions, so that what is undefined is reported and never counts as true or false.
  switch (operator) {
    case "+":
      return b ? number((s) => a(s) + b(s)) : number(a);
    case "-":
      return b ? number((s) => a(s) - b(s)) : number((s) => -a(s));
    case "*":
      return number((s) => a(s) * b(s));
    case "/":
      return number((s) => a(s) / b(s));
    case "^":
      return number((s) => a(s) ** b(s));
    case "not":
      return condition((s) => 1 - a(s));
    case "and":
      return condition((s) => a(s) && b(s));
    case "or":
      return condition((s) => choose(a(s), always, b, s));
    default:
      return combine(operands, (s) => choose(a(s), b, c, s), operands[1].isCondition && operands[2].isCondition);
  }
}

const always = () => 1;

function choose(condition: number, yes: Compiled["run"], no: Compiled["run"], slots: Slots): number {
  return condition === 1 ? yes(slots) : condition === 0 ? no(slots) : NaN;
}

export const COMPARE: Record<string, (a: number, b: number) => boolean> = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
};

export function applyComparisons(operators: string[], operands: Compiled[]): Compiled {
  const tests = operators.map((operator) => COMPARE[operator]);
  const runs = operands.map(({ run }) => run);
  return combine(operands, (slots) => {
    for (let k = 0, left = runs[0](slots); k < tests.length; k++) {
      const right = runs[k + 1](slots);
      if (Number.isNaN(left) || Number.isNaN(right)) return NaN;
      if (!tests[k](left, right)) return 0;
      left = right;
    }
    return 1;
  }, true);
}

export function applyFunction(compute: (...values: number[]) => number, operands: Compiled[]): Compiled {
  const runs = operands.map(({ run }) => run);
  const [a, b] = runs;
  if (runs.length === 1) return combine(operands, (s) => compute(a(s)));
  if (runs.length === 2) return combine(operands, (s) => compute(a(s), b(s)));
  return combine(operands, (s) => compute(...runs.map((run) => run(s))));
}
