/** A law's formulas on single states, for the code around the kernels. */
import { inputs, inputsOf } from "../graph/interpret.ts";
import { type ListFunction, listFunction } from "../graph/scalar.ts";
import { topSpeed } from "./formulas.ts";
import { boundFormulas, type Law, type State } from "./law.ts";
import { namesOf, type Quantity } from "./vocabulary.ts";

const compiled = new WeakMap<Law, States[]>();

/** Each array that it returns is valid until the next call. */
export class States {
  /** The names that this number of dimensions has. */
  readonly variables: string[];
  readonly conserved: string[];
  /** From the conserved quantities. */
  readonly variablesAt: ListFunction;
  readonly #toConserved: ListFunction;
  readonly #topSpeeds: ListFunction;
  readonly #given: Float64Array;

  private constructor(readonly law: Law, readonly dimensions: number) {
    this.variables = namesOf(law.variables, dimensions);
    this.conserved = namesOf(law.conserved, dimensions);
    const { atState, atVariables } = boundFormulas(law, dimensions, true), count = this.variables.length;
    this.variablesAt = listFunction(count, (state) => atState(state).variables);
    this.#toConserved = listFunction(count, (variables) => atVariables(variables).state);
    this.#topSpeeds = listFunction(count, (variables) => {
      const point = atVariables(variables);
      return Array.from({ length: dimensions }, (_, axis) => topSpeed(point, axis));
    });
    this.#given = new Float64Array(count);
  }

  static of(law: Law, dimensions: number): States {
    if (!compiled.has(law)) compiled.set(law, []);
    return compiled.get(law)![dimensions] ??= new States(law, dimensions);
  }

  #listOf(state: State): Float64Array {
    const { variables } = this, given = this.#given;
    for (let k = 0; k < variables.length; k++) given[k] = state[variables[k]] ?? 0;
    return given;
  }

  conservedOf(state: State): Float64Array {
    return this.#toConserved(this.#listOf(state), 0, 1);
  }

  /** Writes the conserved quantities at `index`, `spacing` apart. */
  store(state: State, target: Float64Array, index: number, spacing: number): void {
    const conserved = this.conservedOf(state);
    for (let k = 0; k < conserved.length; k++) target[index + k * spacing] = conserved[k];
  }

  /** The largest magnitude of any wave's speed, along each axis. */
  topSpeeds(state: State): Float64Array {
    return this.#topSpeeds(this.#listOf(state), 0, 1);
  }

  /** The variables that a conserved quantity depends on. */
  variablesIn(quantity: Quantity): string[] {
    const { state } = boundFormulas(this.law, this.dimensions).atVariables(inputs(this.variables.length));
    const read = namesOf([quantity], this.dimensions).map((name) => inputsOf(state[this.conserved.indexOf(name)]));
    return this.variables.filter((_, k) => read.some((numbers) => numbers.has(k)));
  }
}

/** What a solid cell holds, and a place that no state covers. */
export function noState({ variables }: Pick<Law, "variables">): State {
  return Object.fromEntries(namesOf(variables).map((name) => [name, NaN]));
}

/** A size for one of the variables, against which round-off and jumps are judged. A vector at rest has one too. */
export function sizeOf({ scales }: Law, { name, components }: Quantity, state: State): number {
  if (!components) return Math.abs(state[name] ?? 0);
  let size = 0;
  for (const component of components) size += Math.abs(state[component] ?? 0);
  return size + (scales?.ofVariable(state) ?? 0);
}
