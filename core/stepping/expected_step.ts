/** The time step that a run is likely to start with, found without starting it. */
import type { AnyConfig } from "../laws/law.ts";
import { States } from "../laws/states.ts";
import { forEachCell, gridOf, sampledGrid } from "../mesh/grid.ts";

/** Cells along each axis at which the initial wave speed is sampled. Odd, so that a point blast is seen. */
const SAMPLES = 65;

export function expectedStep({ law, initial, domain, cells, solid, scheme }: AnyConfig): number {
  const { dx, dy } = gridOf({ domain, cells }), states = States.of(law, domain.length);
  let speed = 0;
  forEachCell(sampledGrid({ domain, cells }, SAMPLES), (_, x, y) => {
    if (solid?.(x, y)) return;
    speed = Math.max(speed, Math.max(...states.topSpeeds(initial(x, y, 0))) || 0);
  });
  return scheme.dt?.({ dx, dy, speed }) ?? scheme.cfl * Math.min(dx, dy) / speed;
}
