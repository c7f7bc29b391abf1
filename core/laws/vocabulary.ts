/** What a law calls things. It is plain data. Turning a face and mirroring a wall follow from it. */

export const MAX_VARIABLES = 12;

/** A scalar or a vector. */
export interface Quantity {
  /** Names are in lower case, since the language ignores the case of keys. */
  name: string;
  /** A vector's, one for each axis. A run has as many of them as it has dimensions, unless they are all `carried`. */
  components?: string[];
  carried?: boolean;
  /** For prose, such as "density", and for tables, such as "ρ". Both are the name by default. */
  noun?: string;
  symbol?: string;
  /** Whether it must stay above 0. A state must then give it. */
  positive?: boolean;
}

export interface Vocabulary {
  name: string;
  /** What states assign, measures see and files hold. */
  variables: Quantity[];
  /** What the solver stores. It has as many components as the variables. */
  conserved: Quantity[];
  /** The variable whose error is *the* error of tables and plots. */
  headline: string;
  /** Further scalars that pictures can show. */
  derived?: Quantity[];
}

/** The name of each scalar and each component, in the order of a list of values. By default, of all that 2-D has. */
export function namesOf(quantities: Quantity[], dimensions?: number): string[] {
  return quantities.flatMap(({ name, components, carried }) =>
    components?.slice(0, carried ? undefined : dimensions) ?? [name]
  );
}

export function positiveNames({ variables }: Vocabulary): string[] {
  return namesOf(variables.filter(({ positive }) => positive));
}

/** The quantity that a name stands for, or is a component of. */
export function quantityWith(quantities: Quantity[], name: string): Quantity {
  return quantities.find((quantity) => namesOf([quantity]).includes(name))!;
}

export function nounOf({ variables }: Vocabulary, variable: string): string {
  const { name, noun = name } = quantityWith(variables, variable);
  return noun;
}

/** Where each vector has its component along `axis`. A wall across that axis reverses these, and passes only their fluxes. */
export function normalsOf(quantities: Quantity[], dimensions: number, axis: number): number[] {
  const names = namesOf(quantities, dimensions);
  return quantities.flatMap(({ components }) => components ? [names.indexOf(components[axis])] : []);
}

/** A vector's components as a face across `axis` orders them: the normal one has changed places with the first. */
export function normalFirst<Component>(components: Component[], axis: number): Component[] {
  return components.with(0, components[axis]).with(axis, components[0]);
}

/** For each value as a face across `axis` orders them, its place in the grid's order. It is its own inverse. */
export function turnOf(quantities: Quantity[], dimensions: number, axis: number): number[] {
  const names = namesOf(quantities, dimensions);
  return quantities.flatMap((quantity) => {
    const own = namesOf([quantity], dimensions);
    return axis < own.length ? normalFirst(own, axis) : own;
  }).map((name) => names.indexOf(name));
}

/** The key of a conserved quantity in what a `Forcing` returns: `momentumX` for `momentum_x`. */
export function termOf(conserved: string): string {
  return conserved.replace(/_([xy])$/, (_, axis: string) => axis.toUpperCase());
}
