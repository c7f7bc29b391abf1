/** A law as the language knows it: with the solutions that a file may name, and the doubts that only it can raise. */
import type { AnyFlow, Law } from "../core/laws/law.ts";
import type { Vocabulary } from "../core/laws/vocabulary.ts";
import type { NamedSolution, Surroundings } from "./blocks/named_solution.ts";
import type { Doubt, Span } from "./diagnostics.ts";
import type { Value } from "./expressions/lists.ts";
import type { Tape } from "./expressions/tape.ts";

export interface Equations {
  names: Vocabulary;
  /** `gamma` is the problem's key. */
  lawWith(gamma: number): Law;
  /** By the words that `exact =` takes. A text in place of one says why the law has none. */
  solutions?: Record<string, (problem: Surroundings) => NamedSolution | string>;
  /** Of sides that keep a run from following a known solution. */
  sideDoubts?(problem: Surroundings, exact: AnyFlow): Doubt[];

  /** The rest is for a law that is stated as text. This is its part of a run's identity. */
  identity?: Record<string, string>;
  /** Its constants, which the problem's expressions see too. */
  constants?: Map<string, Value>;
  /** What to say of a name that only its own lines know. */
  hints?: Map<string, string>;
  /** The place of its source, if that reads the time. */
  changingSource?: Span;
  /** The words that `show` takes, and the quantity that each stands for. */
  shown?: Record<string, string>;
  /** Writes its formulas on a tape, where the variables are the given steps. */
  writeOn?(tape: Tape, variables: number[]): { state: number[]; fluxes: number[][]; source: number[] };
  /** Holds its lines against each other, on a problem's states or on made-up ones. Throws a `Mistake`. */
  check?(problem?: Surroundings, exact?: AnyFlow): void;
}
