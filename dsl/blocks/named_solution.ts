/** An exact solution that a file only names, and that follows from its initial state. */
import type { AnyConfig, AnyFlow } from "../../core/laws/law.ts";
import type { Grid } from "../../core/mesh/grid.ts";
import type { Doubt, Span } from "../diagnostics.ts";
import type { Boundaries } from "./boundaries.ts";

/** The problem on one mesh, as far as it decides whether such a solution holds. */
export interface Surroundings extends Pick<AnyConfig, "law" | "domain" | "end" | "initial" | "solid"> {
  grid: Grid;
  boundaries: Boundaries;
  /** Where the file states its solid, if it has one. */
  solidSpan?: Span;
  /** Gravity, forcing or the law's own source, if there is any. */
  push?: string;
}

export interface NamedSolution<Solution = AnyFlow> {
  flow: Solution;
  /** Why it does not solve the problem, if it does not. Errors against it would mislead. Completes "exact = NAME …". */
  flaw(): string | undefined;
  /** Why it may not quite. */
  doubts(): Omit<Doubt, "span">[];
}
