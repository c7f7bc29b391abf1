/** Writes a forcing that depends on time as steps for the kernels. */
import type { AnyForcing } from "../../core/laws/law.ts";
import { Mistake } from "../diagnostics.ts";
import { SLOT, type Term } from "./closures.ts";
import { forcingWriter } from "./kernel_steps.ts";
import type { Tape } from "./tape.ts";
import { TapeRunner } from "./tape_runner.ts";
import { termsOf } from "./tape_tools.ts";

const OF_PLACE = 1 << SLOT.x | 1 << SLOT.y;
/** Given values take the slots after the language's own. */
const FIRST_GIVEN = Object.keys(SLOT).length;

/** The largest parts of the formulas that are the same in every cell, but for constants. They may use any function. */
function givenSteps({ steps }: Tape, outputs: number[]): number[] {
  const needed = new Set(outputs);
  for (const step of needed) if (steps[step].uses & OF_PLACE) steps[step].operands.forEach((each) => needed.add(each));
  return [...needed].filter((step) => steps[step].uses !== 0 && !(steps[step].uses & OF_PLACE));
}

/** Nothing if it is too long for the kernels, or takes a function of the place that they lack. */
export function forcingInKernels(
  tape: Tape,
  outputs: number[],
  spacing: { dx: number; dy: number },
): AnyForcing["inKernels"] {
  const given = givenSteps(tape, outputs), slots = given.map((_, k) => FIRST_GIVEN + k);
  const terms = termsOf(
    tape,
    new Map(given.map((step, k): [number, Term] => [step, { kind: "input", slot: slots[k], span: tape.span }])),
  );
  const [{ steps, write }, runner] = [forcingWriter(slots, tape.span), new TapeRunner(tape, given, spacing)];
  try {
    const program = { outputs: outputs.map((step) => write(terms[step])), steps, givenCount: given.length };
    return { program, givenAt: (time) => runner.at(0, 0, time) };
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
  }
}
