/** The time step that a run is likely to start with, found without starting it. */
import type { AnyConfig } from "../laws/law.ts";
import { States } from "../laws/states.ts";
import { forEachCell, gridOf, sampledGrid } from "../mesh/grid.ts";
import { raiseToFastestBetween } from "./ranges.ts";

/** Cells along each axis at which the initial wave speed is sampled. Odd, so that a point blast is seen. */
const SAMPLES = 65;

export function expectedStep(config: AnyConfig): number {
  const { law, initial, domain, cells, solid, scheme } = config;
  const { dx, dy } = gridOf({ domain, cells }), states = States.of(law, domain.length);
  let [speed, low, high] = [0, Infinity, -Infinity];
  forEachCell(sampledGrid({ domain, cells }, SAMPLES), (_, x, y) => {
    if (solid?.(x, y)) return;
    const state = initial(x, y, 0), value = state[law.headline] ?? 0;
    speed = Math.max(speed, Math.max(...states.topSpeeds(state)) || 0);
    [low, high] = [Math.min(low, value), Math.max(high, value)];
  });
  if (states.variables.length === 1) {
    const fastest = domain.map(() => speed);
    raiseToFastestBetween(config, [low, high], fastest);
    speed = Math.max(...fastest);
  }
  return scheme.dt?.({ dx, dy, speed }) ?? scheme.cfl * Math.min(dx, dy) / speed;
}
