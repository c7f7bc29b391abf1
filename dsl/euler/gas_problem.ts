/** What the gas's named solutions share. */
import { forEachSideGhost } from "../../core/boundaries/ghosts.ts";
import { type Config, type Flow, type Gas, ruleAt, type Side } from "../../core/config.ts";
import { asAnyFlow, asGasFlow } from "../../core/laws/euler/public_types.ts";
import { centreNearest, centreX, centreY } from "../../core/mesh/grid.ts";
import type { NamedSolution, Surroundings } from "../blocks/named_solution.ts";

export interface GasProblem extends Omit<Surroundings, "law" | "initial">, Pick<Config, "gamma" | "initial"> {}

export function gasProblem({ law, initial, ...rest }: Surroundings): GasProblem {
  return { ...rest, gamma: law.parameters.gamma, initial: asGasFlow(initial) };
}

export function forAnyLaw(solution: NamedSolution<Flow>): NamedSolution {
  return { flow: asAnyFlow(solution.flow), flaw: () => solution.flaw(), doubts: () => solution.doubts() };
}

export function same(a: Gas, b: Gas): boolean {
  return (["rho", "u", "v", "p"] as const).every((name) => (a[name] ?? 0) === (b[name] ?? 0));
}

/** A ghost cell beside the gas, and the kind of boundary that it has at one time. */
export interface SideSample {
  side: Side;
  axis: number;
  kind: string | Flow | undefined;
  at: Parameters<Flow>;
}

/** At the start, halfway and at the end. */
export function sideSamples({ grid, boundaries, end, solid }: GasProblem, flow: Flow): SideSample[] {
  const [rules, samples] = [boundaries.on(grid, asAnyFlow(flow)), [] as SideSample[]];
  forEachSideGhost(grid, 1, (side, axis, i, j) => {
    if (solid?.(...centreNearest(grid, i, j))) return;
    for (const t of [0, end / 2, end]) {
      const at: Parameters<Flow> = [centreX(grid, i), centreY(grid, j), t];
      const kind = ruleAt(rules[side], ...at)?.kind;
      samples.push({ side, axis, at, kind: typeof kind === "function" ? asGasFlow(kind) : kind });
    }
  });
  return samples;
}

export function imposedFlaw(samples: SideSample[], flow: Flow): string | undefined {
  const wrong = samples.find(({ kind, at }) => typeof kind === "function" && !same(kind(...at), flow(...at)));
  return wrong && `does not hold, since the state on the ${wrong.side} boundary differs from it at t = ${wrong.at[2]}`;
}
