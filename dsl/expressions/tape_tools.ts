/** What is done with the formulas on a tape: copying them with other inputs, differentiating them, and reading them. */
import type { Term } from "./closures.ts";
import { differentiate } from "./derivatives.ts";
import { meaningOf, Tape } from "./tape.ts";

/** The steps that some outputs need, in their order. Those in `known` need none. */
function stepsFor({ steps }: Tape, outputs: number[], known?: Map<number, unknown>): number[] {
  const needed = new Set(outputs);
  for (const step of needed) if (!known?.has(step)) { for (const operand of steps[step].operands) needed.add(operand); }
  return [...needed].sort((a, b) => a - b);
}

/**
 * Writes the formulas of `outputs` again, with the steps in `replaced` exchanged. Sums and products get one order, and lose
 * their zeros and ones, so that equal formulas come to the same step.
 */
export function copied(from: Tape, outputs: number[], to = from, replaced: Iterable<[number, number]> = []): number[] {
  const [copies, outer] = [new Map(replaced), to.span];
  for (const step of stepsFor(from, outputs, copies).filter((step) => !copies.has(step))) {
    const { operation, operands, detail, span } = from.steps[step];
    const own = operands.map((operand) => copies.get(operand)!), sorted = own.toSorted((a, b) => a - b);
    to.span = span;
    const write = {
      constant: () => to.constant(detail),
      input: () => to.input(detail),
      "+": () => to.sum(...sorted),
      "*": () => to.product(...sorted),
    }[operation];
    copies.set(step, write ? write() : to.apply(operation, ...own));
  }
  to.span = outer;
  return outputs.map((step) => copies.get(step)!);
}

/** A row for each output, with its derivative by the input in each slot. */
export function jacobianOf(tape: Tape, outputs: number[], slots: number[]): number[][] {
  // On a tape of their own, nothing else is differentiated with them.
  const scratch = new Tape(tape.span), own = copied(tape, outputs, scratch), count = scratch.steps.length;
  const columns = slots.map((slot) => differentiate(scratch, count, slot));
  const entries = copied(scratch, own.flatMap((step) => columns.map((column) => column[step])), tape);
  return outputs.map((_, row) => entries.slice(row * slots.length, (row + 1) * slots.length));
}

/** Gives the values of steps, for the inputs in `slots`. Each is computed once, when it is first asked for. */
export function valuesAt(tape: Tape, slots: number[]): (outputs: number[]) => number[] {
  const values = new Map<number, number>();
  return (outputs) => {
    for (const step of stepsFor(tape, outputs, values).filter((step) => !values.has(step))) {
      const { operation, operands, detail } = tape.steps[step];
      const compute = () => meaningOf(operation, operands.length)(Float64Array.from(operands, (k) => values.get(k)!));
      values.set(step, operation === "constant" ? detail : operation === "input" ? slots[detail] : compute());
    }
    return outputs.map((step) => values.get(step)!);
  };
}

/** One term for each step. */
export function termsOf({ steps }: Tape): Term[] {
  const terms: Term[] = [];
  for (const { operation, operands, detail, span } of steps) {
    if (operation === "constant") terms.push({ kind: "constant", value: detail });
    else if (operation === "input") terms.push({ kind: "input", slot: detail, span });
    else terms.push({ kind: "operation", operation, operands: operands.map((operand) => terms[operand]), span });
  }
  return terms;
}
