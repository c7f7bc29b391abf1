/** Differentiates a tape exactly, by adding steps to it. */
import { Mistake } from "../diagnostics.ts";
import { COMPARE } from "./closures.ts";
import type { Tape } from "./tape.ts";

/** These are constant but where they jump. A derivative that changes its formula somewhere leaves one of them on the tape. */
export const SWITCHES = [...Object.keys(COMPARE), "sign", "floor", "ceil", "round"];

/** Shorthands for building steps. */
function algebraOn(tape: Tape) {
  const number = (value: number) => tape.constant(value), f = tape.apply.bind(tape), one = number(1);
  return {
    number,
    f,
    sum: tape.sum.bind(tape),
    product: tape.product.bind(tape),
    minus: (a: number) => tape.product(number(-1), a),
    inverse: (a: number) => f("/", one, a),
    onePlus: (a: number) => f("+", one, a),
    oneMinus: (a: number) => f("-", one, a),
    square: (a: number) => f("*", a, a),
  };
}

type Algebra = ReturnType<typeof algebraOn>;

/** For a function of one argument `a`, whose value is `result`. */
function slopeOf(operation: string, a: number, result: number, algebra: Algebra): number {
  const { number, f, product, minus, inverse, onePlus, oneMinus, square } = algebra;
  const slopes: Record<string, () => number> = {
    "+": () => number(1),
    "-": () => number(-1),
    sin: () => f("cos", a),
    cos: () => minus(f("sin", a)),
    tan: () => onePlus(square(result)),
    asin: () => inverse(f("sqrt", oneMinus(square(a)))),
    acos: () => minus(slopes.asin()),
    atan: () => inverse(onePlus(square(a))),
    sinh: () => f("cosh", a),
    cosh: () => f("sinh", a),
    tanh: () => square(f("sech", a)),
    sech: () => minus(product(result, f("tanh", a))),
    asinh: () => inverse(f("sqrt", onePlus(square(a)))),
    acosh: () => inverse(f("sqrt", minus(oneMinus(square(a))))),
    atanh: () => inverse(oneMinus(square(a))),
    exp: () => result,
    expm1: () => f("exp", a),
    log: () => inverse(a),
    ln: () => inverse(a),
    log1p: () => inverse(onePlus(a)),
    log2: () => f("/", number(Math.LOG2E), a),
    log10: () => f("/", number(Math.LOG10E), a),
    cbrt: () => f("/", product(f("sign", a), number(1 / 3)), product(result, f("abs", result))),
    abs: () => f("sign", a),
  };
  return slopes[operation]();
}

/** `d` has the derivative of each operand. */
function derivativeOf(tape: Tape, result: number, d: number[], algebra: Algebra): number {
  const { number, f, sum, product, minus, square } = algebra;
  const { operation, operands, operands: [a, b, c], span } = tape.steps[result], zero = number(0);
  // Even a smooth function can make a kink where its argument turns at the end of its range, or a jump at a pole.
  const watch = (step: number) => f("sign", step);
  const overRoot = (change: number) => {
    watch(change);
    // Where r = √(x² + y²) is 0, so is the slope of any smooth function of r.
    return f("?", f("==", result, zero), zero, f("/", change, result));
  };
  const wrapped = (value: number, period: number, dPeriod: number) =>
    sum(d[0], minus(product(dPeriod, f("floor", f("/", value, period)))));
  switch (operands.length === 1 && operation !== "sqrt" ? "of one" : operation) {
    case "of one":
      if (["asin", "acos", "acosh"].includes(operation)) watch(d[0]);
      if (operation === "tan") watch(f("cos", a));
      return product(slopeOf(operation, a, result, algebra), d[0]);
    case "+":
      return sum(d[0], d[1]);
    case "-":
      return sum(d[0], minus(d[1]));
    case "*":
      return sum(product(d[0], b), product(a, d[1]));
    case "/":
      watch(b);
      return f("/", sum(d[0], minus(product(result, d[1]))), b);
    case "^":
      if (tape.valueOf(b)! < 0) watch(a);
      return sum(product(b, f("^", a, f("-", b, number(1))), d[0]), product(result, f("ln", a), d[1]));
    case "sqrt":
      return overRoot(product(number(0.5), d[0]));
    case "hypot":
      return overRoot(sum(...operands.map((operand, k) => product(operand, d[k]))));
    case "atan2":
      watch(a);
      return f("/", sum(product(b, d[0]), minus(product(a, d[1]))), sum(square(a), square(b)));
    case "?":
      return f("?", a, d[1], d[2]);
    case "min":
    case "max":
    case "minmod":
    case "clamp":
      return operands.reduceRight((others, operand, k) => f("?", f("==", result, operand), d[k], others), zero);
    case "mod":
      return wrapped(a, b, d[1]);
    case "wrap":
      return wrapped(f("-", a, b), f("-", c, b), sum(d[2], minus(d[1])));
    default:
      throw new Mistake(span, `"${operation}" has no derivative, so the forcing cannot be manufactured`);
  }
}

/** The derivative of each of the first `count` steps by the input in `slot`. */
export function differentiate(tape: Tape, count: number, slot: number): number[] {
  const [algebra, outer] = [algebraOn(tape), tape.span], derivatives: number[] = [];
  for (const [number, { operation, operands, uses, span }] of tape.steps.slice(0, count).entries()) {
    tape.span = span;
    const isFlat = !(uses & 1 << slot) || [...SWITCHES, "and", "or", "not"].includes(operation);
    derivatives[number] = isFlat || operation === "input"
      ? tape.constant(Number(!isFlat))
      : derivativeOf(tape, number, operands.map((operand) => derivatives[operand]), algebra);
  }
  tape.span = outer;
  return derivatives;
}
