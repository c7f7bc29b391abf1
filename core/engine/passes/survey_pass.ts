/** The work on one tile at the start of a step: flag its cells. */
import { TALLY } from "../layout.ts";
import type { Workspace } from "../workspace.ts";

/** Finds the extreme speeds and flags the cells. Tiles at an edge also cover the ghost cells that stencils reach. */
export function flagCells({ layout, kernels, scratch, tiles, doubles }: Workspace, index: number, state: number): void {
  const { nx, ny, dimensions, method } = layout.shape;
  const tile = tiles[index];
  const reachX = layout.reach;
  const reachY = dimensions === 2 ? layout.reach : 0;
  const i0 = tile.i0 === 0 ? -reachX : tile.i0;
  const j0 = tile.j0 === 0 ? -reachY : tile.j0;
  const width = (tile.i1 === nx ? nx + reachX : tile.i1) - i0;
  const j1 = tile.j1 === ny ? ny + reachY : tile.j1;

  const tally = layout.tally(index);
  doubles.fill(-Infinity, tally / 8, tally / 8 + TALLY.broken);
  doubles.fill(0, tally / 8 + TALLY.sourceRate, tally / 8 + layout.extremes);
  doubles.fill(-Infinity, tally / 8 + layout.extremes, tally / 8 + layout.extremes + 2 * layout.ranged.length);

  // Each kernel trails the one before it by as many rows as it reads ahead, and covers as many columns less.
  const { border } = layout;
  const lag = (dimensions - 1) * border, bendLag = (dimensions - 1) * (border - 1);
  for (let j = j0 - lag; j < j1 + lag; j++) {
    const row = j + layout.ghosts;
    const first = 8 * layout.cell(i0 - border, j);
    kernels.primitives(
      state + first,
      scratch.survey - 8 * border,
      row,
      tally,
      layout.terms + first,
      width + 2 * border,
    );
    if (method === "adaptive" && j >= j0 + 2 * bendLag - lag) {
      kernels.bends(state + 8 * layout.cell(i0 - 1, j - bendLag), scratch.survey - 8, row - bendLag, width + 2);
    }
    if (method === "linear" || j < j0 + lag) continue;
    const cell = layout.cell(i0, j - lag);
    kernels.regions(state + 8 * cell, layout.flags + cell, scratch.survey, row - lag, width);
  }
}
