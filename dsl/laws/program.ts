/** From a law's formulas to the program that the core runs. It adds the derivatives that the core needs. */
import type { LawProgram } from "../../core/laws/written/program.ts";
import { SLOT } from "../expressions/closures.ts";
import { lawWriter } from "../expressions/kernel_steps.ts";
import { jacobianOf, termsOf } from "../expressions/tape_tools.ts";
import { type LawFormulas, type Placed, stepsOf } from "./formulas.ts";

/** √(Σ |Jᵢⱼ Jⱼᵢ|), for the source's Jacobian J. It is the same in any units, and sees a rotation as well as a decay. */
function rateOf(formulas: LawFormulas, source: Placed[]): number {
  const { tape } = formulas, slopes = formulas.jacobian(stepsOf(source));
  const loops = slopes.flatMap((row, i) => row.map((slope, j) => tape.apply("abs", tape.product(slope, slopes[j][i]))));
  return tape.apply("sqrt", tape.sum(...loops));
}

export function programOf(formulas: LawFormulas): LawProgram {
  const { tape, slots, lines, axes } = formulas, conserved = stepsOf(formulas.conserved);
  const source = formulas.source?.some(({ step }) => tape.valueOf(step) !== 0) ? formulas.source : undefined;
  const rate = source && rateOf(formulas, source);
  const weights = jacobianOf(tape, conserved, slots.variables).map((row, k) => row[k]);
  const mayBend = conserved.length === 1 &&
    formulas.jacobian(axes.flatMap(({ speeds }) => stepsOf(speeds))).some(([bend]) => tape.valueOf(bend) === undefined);

  const terms = termsOf(tape), inputs = [...slots.variables, ...slots.conserved, SLOT.x, SLOT.y, SLOT.t];
  const writer = lawWriter(inputs, lines.span), write = (step: number) => writer.write(terms[step]);
  const list = (entries: Placed[]) => stepsOf(entries).map(write);
  return {
    conserved: conserved.map(write),
    recover: list(formulas.recover),
    axes: axes.map(({ flux, speeds, waves, leftWaves, slope }) => ({
      flux: list(flux),
      speeds: list(speeds),
      waves: waves?.map(list),
      leftWaves: leftWaves?.map(list),
      slope: slope && write(slope.step),
    })),
    source: source && {
      terms: list(source),
      rate: write(rate!),
      readsPlace: source.some(({ step }) => tape.steps[step].uses & (1 << SLOT.x | 1 << SLOT.y)),
    },
    weights: weights.map(write),
    mayBend,
    steps: writer.steps,
  };
}
