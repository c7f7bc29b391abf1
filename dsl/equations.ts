/** A law as the language knows it: with the solutions that a file may name, and the doubts that only it can raise. */
import type { AnyConfig, AnyFlow, Law } from "../core/laws/law.ts";
import type { Vocabulary } from "../core/laws/vocabulary.ts";
import type { NamedSolution, Surroundings } from "./blocks/named_solution.ts";
import type { Doubt, Span } from "./diagnostics.ts";

export interface Equations {
  names: Vocabulary;
  /** `gamma` is the problem's key. */
  lawWith(gamma: number): Law;
  /** By the words that `exact =` takes. */
  solutions?: Record<string, (problem: Surroundings) => NamedSolution>;
  /** Of the forcing at `span`, in the run with the longest steps. `exact` is the solution that it was manufactured for. */
  forcingDoubts?(config: AnyConfig, span: Span, exact?: AnyFlow): Doubt[];
  /** Of sides that keep a run from following a known solution. */
  sideDoubts?(problem: Surroundings, exact: AnyFlow): Doubt[];
}
