/** How a table holds a law that was written as text: as its variables, as its conserved quantities, or as some of each. */
import { inputs, inputsOf } from "../core/graph/interpret.ts";
import { listFunction } from "../core/graph/scalar.ts";
import { type Vec, vec } from "../core/graph/vec.ts";
import { boundFormulas, type Law } from "../core/laws/law.ts";
import { namesOf } from "../core/laws/vocabulary.ts";
import { otherNamesOf } from "./written_names.ts";

type Known = (Vec | undefined)[];

/** Beside velocities, these are as often the internal energy as the total. */
const VAGUE_ENERGIES = ["energy", "e", "ener"];

const made = new WeakMap<Law, WrittenColumns>();

export class WrittenColumns {
  readonly variables: string[];
  /** What the column of each conserved quantity holds: that quantity, or the variable that it is equal to. */
  readonly conserved: (string | undefined)[];
  /** For each of the law's own names, what a column of that name holds. */
  readonly ownNames = new Map<string, string>();
  readonly usualNames: Record<string, string[]> = {};
  /** The places of the variables that each conserved quantity reads, and the reverse. */
  readonly #reads: Record<"conserved" | "variables", number[][]>;

  private constructor(readonly law: Law) {
    const variables = this.variables = namesOf(law.variables), given = inputs(variables.length);
    const { atState, atVariables } = boundFormulas(law, 2, true), { state } = atVariables(given);
    const readBy = (formulas: Vec[]) => formulas.map((formula) => [...inputsOf(formula)]);
    this.#reads = { conserved: readBy(state), variables: readBy(atState(given).variables) };
    for (const name of variables) this.ownNames.set(name, name);
    this.conserved = namesOf(law.conserved).map((name, k) => {
      const quantity = variables[given.indexOf(state[k])] ?? (variables.includes(name) ? undefined : name);
      if (quantity && !this.ownNames.has(name)) this.ownNames.set(name, quantity);
      return quantity;
    });
    const others = otherNamesOf(law);
    for (const quantity of this.ownNames.values()) this.usualNames[quantity] = [];
    for (const [name, quantity] of this.ownNames) this.usualNames[quantity].push(...others.get(name) ?? []);
  }

  static of(law: Law): WrittenColumns {
    if (!made.has(law)) made.set(law, new WrittenColumns(law));
    return made.get(law)!;
  }

  /** Leaves out the conserved quantities that add nothing, or that may not be what they seem. */
  choose(found: Map<string, number>, nameOf: (quantity: string) => string, dimensions: number): void {
    const { variables, conserved, law } = this;
    const momenta = law.conserved.find(({ name }) => name === "momentum")?.components?.slice(0, dimensions) ?? [];
    const isVague = VAGUE_ENERGIES.includes(nameOf("energy")) && !momenta.every((name) => found.has(name));
    conserved.forEach((quantity, k) => {
      if (!quantity || variables.includes(quantity)) return;
      const isWanted = variables.some((name, place) => !found.has(name) && this.#reads.variables[place].includes(k));
      if (!isWanted || (quantity === "energy" && isVague)) found.delete(quantity);
    });
  }

  /** Goes back and forth between the variables and the conserved quantities, until no more follow. */
  #complete(variables: Known, conserved: Known): void {
    const { atState, atVariables } = boundFormulas(this.law, 2, true);
    const extend = (to: Known, reads: number[][], from: Known, formulas: (values: Vec[]) => Vec[]) => {
      const places = [...to.keys()].filter((k) => !to[k] && reads[k].every((place) => from[place]));
      const values = formulas(from.map((value) => value ?? vec(1)));
      for (const k of places) to[k] = values[k];
      return places.length;
    };
    do extend(conserved, this.#reads.conserved, variables, (values) => atVariables(values).state); while (
      extend(variables, this.#reads.variables, conserved, (values) => atState(values).variables) > 0
    );
  }

  /** The formula of each variable that follows from these quantities. Those that are `idle` may help, but are not among them. */
  #formulasFrom(quantities: string[], values: Vec[], idle?: () => Record<string, number>): Known {
    const [variables, conserved] = [this.variables, this.conserved].map((names) =>
      names.map((name): Vec | undefined => values[quantities.indexOf(name!)])
    );
    this.#complete(variables, conserved);
    if (!idle || variables.every((value, k) => value || !conserved[k])) return variables;
    const assumed = Object.entries(idle()).map(([name, value]) => [this.variables.indexOf(name), value])
      .filter(([k]) => !variables[k] && !conserved[k]);
    for (const [k, value] of assumed) variables[k] = vec(value);
    this.#complete(variables, conserved);
    for (const [k] of assumed) variables[k] = undefined;
    return variables;
  }

  gives(variable: string, quantities: string[]): boolean {
    return this.#formulasFrom(quantities, inputs(quantities.length))[this.variables.indexOf(variable)] !== undefined;
  }

  /** The variables that the columns give, in the law's order. */
  variablesFrom(
    columns: Partial<Record<string, Float64Array>>,
    idle?: () => Record<string, number>,
  ): Record<string, Float64Array> {
    const quantities = Object.keys(this.usualNames).filter((name) => Object.hasOwn(columns, name));
    const arrays = quantities.map((name) => columns[name]!), row = new Float64Array(arrays.length);
    const formulas = this.#formulasFrom(quantities, inputs(arrays.length), idle);
    return Object.fromEntries(this.variables.flatMap((name, k) => {
      if (quantities.includes(name)) return [[name, columns[name]!]];
      if (!formulas[k]) return [];
      const valueOf = listFunction(arrays.length, (values) => [this.#formulasFrom(quantities, values, idle)[k]!]);
      const derived = arrays[0].map((_, point) => {
        for (let place = 0; place < row.length; place++) row[place] = arrays[place][point];
        return valueOf(row, 0, 1)[0];
      });
      return [[name, derived]];
    }));
  }
}
