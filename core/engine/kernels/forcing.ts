/** The kernel that evaluates a forcing along a row. */
import { before, counted, DoubleRow, FlagRow, type Kernel, kernel, uniform } from "../../graph/kernel.ts";
import { runSteps } from "../../graph/steps.ts";
import { allOf } from "../../graph/vec.ts";
import type { ForcingProgram } from "../../laws/law.ts";
import { namesOf } from "../../laws/vocabulary.ts";
import { type Layout, TALLY } from "../layout.ts";

export interface ForcingKernels {
  forcing(x: number, y: number, forcing: number, flags: number, tally: number, carry: number, count: number): void;
}

export function forcingKernel({ shape, forcingGiven }: Layout, { steps, outputs, givenCount }: ForcingProgram): Kernel {
  return kernel("forcing", ["x", "y", "forcing", "flags", "tally", "carry"], (address) => {
    const given = Array.from({ length: givenCount }, (_, k) => uniform(forcingGiven + 8 * k));
    const valueOf = runSteps({ steps, given }, [new DoubleRow(address.x).at(0), uniform(address.y)]);
    const all = namesOf(shape.law.conserved);
    const terms = namesOf(shape.law.conserved, shape.dimensions).map((name) => valueOf(outputs[all.indexOf(name)]));
    const isFinite = allOf(terms.map((term) => term.abs().below(Infinity))), inside = before(address.count);
    const open = shape.hasSolids ? inside.unless(new FlagRow(address.flags).at(0, 0, 1).has(1)) : inside;
    const statements = [
      ...terms.map((term, k) => new DoubleRow(address.forcing).set(0, term, k)),
      counted(address.tally.plus(8 * TALLY.badForcing), isFinite.not(), open),
    ];
    return { loop: "doubles", carry: address.carry, statements };
  });
}
