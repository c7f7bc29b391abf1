/** A law that was written as text, as plain data: one list of steps, and which of them give what. */
import type { Step } from "../../graph/steps.ts";

/** Along one axis of the grid. */
export interface Motion<Output = number> {
  flux: Output[];
  speeds: Output[];
  /** A right eigenvector for each speed, and the rows of their inverse if those were given. */
  waves?: Output[][];
  leftWaves?: Output[][];
  /** For one variable: the derivative of the flux, which `speeds` need only bound. */
  slope?: Output;
}

/** The steps' inputs are the variables, then the conserved quantities, and then x, y and t. */
export interface LawProgram {
  steps: readonly Step[];
  /** From the variables alone. */
  conserved: number[];
  /** From the conserved quantities alone. */
  recover: number[];
  /** The derivative of each conserved quantity by the variable in its place. */
  weights: number[];
  /** Along x and along y. */
  axes: Motion[];
  /** For one variable: whether a speed between two states can lie beyond both of theirs. */
  mayBend: boolean;
  source?: { terms: number[]; rate: number; readsPlace: boolean };
}
