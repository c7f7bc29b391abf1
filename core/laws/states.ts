/** A law's formulas on single states, for the code around the kernels. */
import { inputs, inputsOf } from "../graph/interpret.ts";
import { type ListFunction, listFunction, type RecordFunction, recordFunction } from "../graph/scalar.ts";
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
  readonly conservedOf: RecordFunction;
  /** The largest magnitude of any wave's speed, along each axis. */
  readonly topSpeeds: RecordFunction;

  private constructor(readonly law: Law, readonly dimensions: number) {
    this.variables = namesOf(law.variables, dimensions);
    this.conserved = namesOf(law.conserved, dimensions);
    const { atState, atVariables } = boundFormulas(law, dimensions, true);
    this.variablesAt = listFunction(this.conserved.length, (state) => atState(state).variables);
    this.conservedOf = recordFunction(this.variables, (variables) => atVariables(variables).state);
    this.topSpeeds = recordFunction(this.variables, (variables) => {
      const point = atVariables(variables);
      return Array.from({ length: dimensions }, (_, axis) => topSpeed(point, axis));
    });
  }

  static of(law: Law, dimensions: number): States {
    if (!compiled.has(law)) compiled.set(law, []);
    return compiled.get(law)![dimensions] ??= new States(law, dimensions);
  }

  /** Writes the conserved quantities at `index`, `spacing` apart. */
  store(state: State, target: Float64Array, index: number, spacing: number): void {
    const conserved = this.conservedOf(state);
    for (let k = 0; k < conserved.length; k++) target[index + k * spacing] = conserved[k];
  }

  stateOf(conserved: ArrayLike<number>): State {
    const values = this.variablesAt(conserved, 0, 1), state: State = {};
    for (let k = 0; k < values.length; k++) state[this.variables[k]] = values[k];
    return state;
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
export function sizeOf({ scales }: Law, quantity: Quantity, state: State): number {
  const { name, components } = quantity;
  let size = components ? 0 : Math.abs(state[name] ?? 0);
  if (components) { for (const component of components) size += Math.abs(state[component] ?? 0); }
  return size + (scales?.ofVariable(state, quantity) ?? 0);
}
