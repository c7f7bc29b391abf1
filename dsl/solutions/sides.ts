/** What named solutions share: whether the sides of a problem let them hold. */
import { forEachSideGhost } from "../../core/boundaries/ghosts.ts";
import { type Flow, ruleAt, type Side } from "../../core/config.ts";
import type { AnyFlow, State } from "../../core/laws/law.ts";
import { centreNearest, centreX, centreY } from "../../core/mesh/grid.ts";
import type { Surroundings } from "../blocks/named_solution.ts";

export function same(a: State, b: State): boolean {
  for (const name in a) if ((a[name] ?? 0) !== (b[name] ?? 0)) return false;
  for (const name in b) if ((a[name] ?? 0) !== (b[name] ?? 0)) return false;
  return true;
}

/** A ghost cell beside the flow, and the kind of boundary that it has at one time. */
export interface SideSample {
  side: Side;
  axis: number;
  kind: string | AnyFlow | undefined;
  at: Parameters<Flow>;
}

/** At the start, at the end, and at the ends of so many equal `parts` between. */
export function sideSamples(
  { grid, boundaries, end, solid }: Pick<Surroundings, "grid" | "boundaries" | "end" | "solid">,
  flow: AnyFlow,
  parts = 2,
): SideSample[] {
  const [rules, samples] = [boundaries.on(grid, flow), [] as SideSample[]];
  forEachSideGhost(grid, 1, (side, axis, i, j) => {
    if (solid?.(...centreNearest(grid, i, j))) return;
    for (let part = 0; part <= parts; part++) {
      const at: Parameters<Flow> = [centreX(grid, i), centreY(grid, j), end * (part / parts)];
      samples.push({ side, axis, at, kind: ruleAt(rules[side], ...at)?.kind });
    }
  });
  return samples;
}

export function imposedFlaw(samples: SideSample[], flow: AnyFlow, areAlike = same): string | undefined {
  const wrong = samples.find(({ kind, at }) => typeof kind === "function" && !areAlike(kind(...at), flow(...at)));
  return wrong && `does not hold, since the state on the ${wrong.side} boundary differs from it at t = ${wrong.at[2]}`;
}
