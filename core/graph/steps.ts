/** Turns a function from the problem language into a graph, so that it runs inside the kernels. */
import { exp, expm1, tanh } from "./exp.ts";
import { log, log1p, power } from "./log.ts";
import { cos, sin } from "./trig.ts";
import { allOf, anyOf, Bits, max, min, minmod, type Vec, vec } from "./vec.ts";

export type Step = readonly [operation: string, ...operands: number[]];

const ON_NUMBERS: Record<string, (a: Vec, b: Vec, ...rest: Vec[]) => Vec | Bits> = {
  "+": (a, b) => b ? a.add(b) : a,
  "-": (a, b) => b ? a.sub(b) : a.neg(),
  "*": (a, b) => a.mul(b),
  "/": (a, b) => a.div(b),
  "<": (a, b) => a.below(b),
  ">": (a, b) => a.above(b),
  "<=": (a, b) => a.atMost(b),
  ">=": (a, b) => b.atMost(a),
  "==": (a, b) => a.equals(b),
  "!=": (a, b) => a.equals(b).not(),
  abs: (a) => a.abs(),
  sign: (a) => a.above(0).select(1, a.below(0).select(-1, a)),
  sqrt: (a) => a.sqrt(),
  "^": power,
  exp,
  expm1,
  log,
  log1p,
  sin,
  cos,
  tanh,
  min,
  max,
  minmod,
};

const ON_CONDITIONS: Record<string, (conditions: Bits[]) => Bits> = {
  and: allOf,
  or: anyOf,
  not: ([condition]) => condition.not(),
};

/** What a step may do, besides `cell K`, `given K` and `constant X`. Its operands are the numbers of earlier steps. */
export const OPERATIONS = [...Object.keys(ON_NUMBERS), ...Object.keys(ON_CONDITIONS), "?"];

function asNumber(value: Vec | Bits): Vec {
  return value instanceof Bits ? value.select(1, 0) : value;
}

function asCondition(value: Vec | Bits): Bits {
  return value instanceof Bits ? value : value.equals(1);
}

/** A function with what it may read beside its arguments: the spacing across the face, and then the law's parameters. */
export type Given<Code> = Code & { given?: Vec[] };

/**
 * Gives the value of any step, and needs only the inputs that it reads. Both branches of a choice are computed, and the one
 * not taken may be NaN. With `sharesDivisions`, all quotients with one denominator take a single division.
 */
export function runSteps(
  { steps, given }: Given<{ steps: readonly Step[] }>,
  inputs: Vec[],
  sharesDivisions = false,
): (step: number) => Vec {
  const values: (Vec | Bits)[] = [];
  const valueOf = (step: number) => values[step] ??= compute(steps[step]);
  const compute = ([operation, ...numbers]: Step): Vec | Bits => {
    if (operation === "cell") return inputs[numbers[0]];
    if (operation === "given") return given![numbers[0]];
    if (operation === "constant") return vec(numbers[0]);
    const operands = numbers.map(valueOf);
    const [a, b, ...rest] = operands.map(asNumber);
    if (operation === "?") return asCondition(operands[0]).select(b, rest[0]);
    if (operation === "/" && sharesDivisions) return a.mul(b.reciprocal());
    if (operation in ON_NUMBERS) return ON_NUMBERS[operation](a, b, ...rest);
    return ON_CONDITIONS[operation](operands.map(asCondition));
  };
  return (step) => asNumber(valueOf(step));
}
