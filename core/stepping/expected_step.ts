/** The time step that a run is likely to start with, found without starting it. */
import type { Config } from "../config.ts";
import { forEachCell, gridOf, sampledGrid } from "../mesh/grid.ts";

/** Cells along each axis at which the initial wave speed is sampled. Odd, so that a point blast is seen. */
const SAMPLES = 65;

export function expectedStep({ initial, gamma, domain, cells, solid, scheme }: Config): number {
  const { dx, dy } = gridOf({ domain, cells });
  let speed = 0;
  forEachCell(sampledGrid({ domain, cells }, SAMPLES), (_, x, y) => {
    if (solid?.(x, y)) return;
    const { rho, u = 0, v = 0, p } = initial(x, y, 0);
    speed = Math.max(speed, Math.max(Math.abs(u), Math.abs(v)) + Math.sqrt(gamma * p / rho) || 0);
  });
  return scheme.dt?.({ dx, dy, speed }) ?? scheme.cfl * Math.min(dx, dy) / speed;
}
