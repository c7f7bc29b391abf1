/** Writes a forcing that depends on time as steps for the kernels. */
import type { AnyForcing } from "../../core/laws/law.ts";
import { Mistake, type Span } from "../diagnostics.ts";
import { COMPARE, SLOT, type Term } from "./closures.ts";
import { lawWriter } from "./kernel_steps.ts";
import type { Tape } from "./tape.ts";
import { TapeRunner } from "./tape_runner.ts";

const OF_PLACE = 1 << SLOT.x | 1 << SLOT.y;
/** Given values take the slots after the language's own. */
const FIRST_GIVEN = Object.keys(SLOT).length;

/** The largest parts of the formulas that are the same in every cell, but for constants. They may use any function. */
function givenSteps({ steps }: Tape, outputs: number[]): number[] {
  const needed = new Set(outputs);
  for (const step of needed) if (steps[step].uses & OF_PLACE) steps[step].operands.forEach((each) => needed.add(each));
  return [...needed].filter((step) => steps[step].uses !== 0 && !(steps[step].uses & OF_PLACE));
}

const DROPPING_NAN = [...Object.keys(COMPARE), "min", "max", "minmod", "clamp", "^"];

/** In the language NaN passes through conditions and extremes, so that it is reported. The kernels' own operations drop it. */
function keepingNaN(operation: string, operands: Term[], span: Span): Term {
  const apply = (operation: string, ...operands: Term[]): Term => ({ kind: "operation", operation, operands, span });
  const [zero, one] = [0, 1].map((value): Term => ({ kind: "constant", value })), [first, second] = operands;
  if (operation === "not") return apply("-", one, first);
  if (operation === "and") return keepingNaN("?", [first, second, zero], span);
  if (operation === "or") return keepingNaN("?", [first, one, second], span);
  const checked = operation === "?" ? [first] : DROPPING_NAN.includes(operation) ? operands : [];
  return checked.filter(({ kind }) => kind !== "constant")
    .reduce((result, each) => apply("?", apply("==", each, each), result, each), apply(operation, ...operands));
}

/** Nothing if it is too long for the kernels, or takes a function of the place that they lack. */
export function forcingInKernels(
  tape: Tape,
  outputs: number[],
  spacing: { dx: number; dy: number },
): AnyForcing["inKernels"] {
  const given = givenSteps(tape, outputs), slots = given.map((_, k) => FIRST_GIVEN + k);
  const [terms, slotOf] = [[] as Term[], new Map(given.map((step, k) => [step, slots[k]]))];
  for (const [step, { operation, operands, detail, span }] of tape.steps.entries()) {
    if (slotOf.has(step) || operation === "input") {
      terms.push({ kind: "input", slot: slotOf.get(step) ?? detail, span });
    } else if (operation === "constant") terms.push({ kind: "constant", value: detail });
    else terms.push(keepingNaN(operation, operands.map((operand) => terms[operand]), span));
  }
  const [{ steps, write }, runner] = [
    lawWriter([SLOT.x, SLOT.y], tape.span, slots),
    new TapeRunner(tape, given, spacing),
  ];
  try {
    const program = { outputs: outputs.map((step) => write(terms[step])), steps, givenCount: given.length };
    return { program, givenAt: (time) => runner.at(0, 0, time) };
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
  }
}
