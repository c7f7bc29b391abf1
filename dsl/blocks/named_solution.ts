/** An exact solution that a file only names, and that follows from its initial state. */
import { forEachSideGhost } from "../../core/boundaries/ghosts.ts";
import { type Config, type Flow, type Gas, ruleAt, type Side } from "../../core/config.ts";
import { centreNearest, centreX, centreY, type Grid, VARIABLES } from "../../core/mesh/grid.ts";
import type { Doubt } from "../diagnostics.ts";
import type { Boundaries } from "./boundaries.ts";

/** The problem on one mesh, as far as it decides whether such a solution holds. */
export interface Surroundings extends Pick<Config, "domain" | "gamma" | "end" | "initial" | "solid"> {
  grid: Grid;
  boundaries: Boundaries;
  /** Gravity or forcing, if there is any. */
  push?: string;
}

export interface NamedSolution {
  flow: Flow;
  /** Why it does not solve the problem, if it does not. Errors against it would mislead. Completes "exact = NAME …". */
  flaw(): string | undefined;
  /** Why it may not quite. */
  doubts(): Omit<Doubt, "span">[];
}

export function same(a: Gas, b: Gas): boolean {
  return VARIABLES.every((name) => (a[name] ?? 0) === (b[name] ?? 0));
}

/** A ghost cell beside the gas, and the kind of boundary that it has at one time. */
export interface SideSample {
  side: Side;
  axis: number;
  kind: string | Flow | undefined;
  at: Parameters<Flow>;
}

/** At the start, halfway and at the end. */
export function sideSamples({ grid, boundaries, end, solid }: Surroundings, flow: Flow): SideSample[] {
  const [rules, samples] = [boundaries.on(grid, flow), [] as SideSample[]];
  forEachSideGhost(grid, 1, (side, axis, i, j) => {
    if (solid?.(...centreNearest(grid, i, j))) return;
    for (const t of [0, end / 2, end]) {
      const at: Parameters<Flow> = [centreX(grid, i), centreY(grid, j), t];
      samples.push({ side, axis, at, kind: ruleAt(rules[side], ...at)?.kind });
    }
  });
  return samples;
}

export function imposedFlaw(samples: SideSample[], flow: Flow): string | undefined {
  const wrong = samples.find(({ kind, at }) => typeof kind === "function" && !same(kind(...at), flow(...at)));
  return wrong && `does not hold, since the state on the ${wrong.side} boundary differs from it at t = ${wrong.at[2]}`;
}
