/** A law from a program of steps. */
import { recordFunction } from "../../graph/scalar.ts";
import { max, type Vec } from "../../graph/vec.ts";
import { brief } from "../../mesh/grid.ts";
import { topSpeed } from "../formulas.ts";
import type { Flaw, Law, Scales, State } from "../law.ts";
import { States } from "../states.ts";
import { namesOf, positiveNames, type Quantity, type Vocabulary } from "../vocabulary.ts";
import { WrittenFormulas } from "./formulas.ts";
import type { LawProgram } from "./program.ts";

/** The indicator squares the variables, and the fluxes multiply them. */
const LARGEST = 1e140;

export function scalarFormulas(names: Vocabulary, program: LawProgram): WrittenFormulas {
  return new WrittenFormulas(names, program, { dimensions: 2, parameters: {}, across: 0, isScalar: true });
}

/**
 * A quantity that is 0 still takes up the round-off of its flux. So its scale includes what the fastest wave would have to
 * carry to give that flux: for the momentum of water at rest, that is h c / 2.
 */
function scalesOf(names: Vocabulary, program: LawProgram): Scales {
  const [variables, conserved] = [namesOf(names.variables), namesOf(names.conserved)], count = variables.length;
  const over = (size: Vec, by: Vec) => by.above(0).select(size.div(by), 0);
  const sizesAt = recordFunction(variables, (values) => {
    const point = scalarFormulas(names, program).atVariables(values);
    const carried = (k: number, axis: number) => over(point.flux(axis)[k].abs(), topSpeed(point, axis));
    const sizes = point.state.map((value, k) => value.abs().add(max(0, carried(k, 0), carried(k, 1))));
    return [...sizes.map((size, k) => over(size, point.valueOf(program.weights[k]).abs())), ...sizes];
  });
  const positive = positiveNames(names);
  const scaleAmong = (list: string[], first: number) => (state: State, { name, components }: Quantity) => {
    const place = list.indexOf(components?.[0] ?? name);
    if (count === 1 || positive.includes(variables[place])) return undefined;
    const sizes = sizesAt(state);
    return Math.max(sizes[first + place], sizes[first + place + (components?.length ?? 1) - 1]);
  };
  const formulas = scalarFormulas(names, program);
  const variablesOf = recordFunction(conserved, (state) => formulas.atState(state).variables);
  const recordOf = (list: string[], values: ArrayLike<number>) =>
    Object.fromEntries(list.map((name, k) => [name, values[k]]));
  return {
    ofVariable: scaleAmong(variables, 0),
    ofConserved: scaleAmong(conserved, count),
    units: (state) =>
      Array.from(
        sizesAt(recordOf(variables, variablesOf(recordOf(conserved, state)))).slice(count),
        (size) => size || 1,
      ),
  };
}

export function writtenLaw(
  names: Vocabulary,
  program: LawProgram,
  own: Pick<Law, "watched" | "digest" | "constants">,
): Law {
  const [variables, positive] = [namesOf(names.variables), new Set(positiveNames(names))];
  function flawOf(state: State): Flaw | undefined {
    for (const variable of variables) {
      const value = state[variable] ?? 0, mustBePositive = positive.has(variable);
      if (Math.abs(value) <= LARGEST && (value > 0 || !mustBePositive)) continue;
      const rule = Math.abs(value) > LARGEST && Number.isFinite(value)
        ? `at most ${LARGEST} in size`
        : mustBePositive
        ? "positive and finite"
        : "finite";
      return { variable, message: `${variable} must be ${rule}, but is ${brief(value)}` };
    }
  }
  const law: Law = {
    ...names,
    ...own,
    parameters: {},
    formulas: (viewpoint) => new WrittenFormulas(names, program, viewpoint).formulas,
    flawOf,
    explainLoss(conserved) {
      const state = States.of(law, 1).stateOf(conserved), lost = [...positive].find((name) => state[name]! <= 0);
      return lost
        ? `${lost} became ${brief(state[lost]!)}`
        : "the state is no longer finite, as happens where a line of the law has no value, or the law is not hyperbolic";
    },
    scales: scalesOf(names, program),
  };
  return law;
}
