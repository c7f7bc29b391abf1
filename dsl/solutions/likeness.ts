/** Recognises a law by what its formulas give, however they are written. */
import { listFunction } from "../../core/graph/scalar.ts";
import type { Vec } from "../../core/graph/vec.ts";
import type { Point } from "../../core/laws/formulas.ts";
import { boundFormulas, type Law } from "../../core/laws/law.ts";
import { namesOf } from "../../core/laws/vocabulary.ts";
import { randomInCell } from "../expressions/functions.ts";

const TRIALS = 24;
const ROUND_OFF = 1e-11;

/**
 * Whether a law has the conserved quantities and the fluxes of a model, over many orders of magnitude. The variables at
 * the `positive` places are kept so.
 */
export function movesAs(
  law: Law,
  model: (variables: Vec[]) => Pick<Point, "state" | "flux">,
  positive: number[],
): boolean {
  const count = namesOf(law.variables).length, axes = count > 2 ? [0, 1] : [0];
  const [own, wanted] = [boundFormulas(law, 2, true).atVariables, model].map((at) =>
    listFunction(count, (variables) => [...at(variables).state, ...axes.flatMap((axis) => at(variables).flux(axis))])
  );
  return Array.from({ length: TRIALS }).every((_, trial) => {
    const state = Array.from({ length: count }, (_, k) => {
      const size = 10 ** (trial / 4 * (2 * randomInCell(1, trial, k) - 1));
      return positive.includes(k) || randomInCell(2, trial, k) < 0.5 ? size : -size;
    });
    const found = own(state, 0, 1);
    return wanted(state, 0, 1).every((value, k) => Math.abs(found[k] - value) <= ROUND_OFF * Math.abs(value));
  });
}
