/** The work on one tile at the start of a step: find the extreme speeds, and flag the cells. */
import type { Kernels } from "../kernels/all.ts";
import { MAX_LANES, TALLY } from "../layout.ts";
import { BASE } from "../script.ts";
import type { Workspace } from "../workspace.ts";
import { TileScripts, type TileShape } from "./tile_scripts.ts";

/** The ring's column for the tile's first. It leaves room for the ghost cells. */
const SHIFT = MAX_LANES;

/** Tiles at an edge also cover the ghost cells that stencils reach. */
function writeSurvey({ layout, scratch }: Workspace, kernels: Kernels, tile: TileShape): void {
  const { border, reach, pitch, shape: { dimensions, method } } = layout;
  const [[i0, i1], [j0, j1]] = [tile.width, tile.height].map((size, axis) => {
    const [low, high] = tile.touches[axis].map((touches) => touches && axis < dimensions ? reach : 0);
    return [-low, size + high];
  });
  /** The columns before the tile's first get a call of their own, so that the vectors of all others are aligned. */
  const along = (j: number, beyond: number, call: (cell: number, ring: number, count: number) => void) => {
    for (const [from, to] of [[i0 - beyond, 0], [0, i1 + beyond]]) {
      if (from < to) call(j * pitch + from, scratch.survey + 8 * (from + SHIFT), to - from);
    }
  };
  // Each kernel trails the one before it by as many rows as it reads ahead, and covers as many columns less.
  const lag = (dimensions - 1) * border, bendLag = (dimensions - 1) * (border - 1);
  for (let j = j0 - lag; j < j1 + lag; j++) {
    const row = j + layout.ghosts;
    along(
      j,
      border,
      (cell, ring, count) =>
        kernels.primitives(BASE.state + 8 * cell, ring, row, BASE.tally, BASE.terms + 8 * cell, count),
    );
    if (method === "adaptive" && j >= j0 + 2 * bendLag - lag) {
      along(j - bendLag, 1, (cell, ring, count) => kernels.bends(BASE.state + 8 * cell, ring, row - bendLag, count));
    }
    if (method === "linear" || j < j0 + lag) continue;
    along(
      j - lag,
      0,
      (cell, ring, count) =>
        kernels.regions(BASE.state + 8 * cell, BASE.flags + cell, ring, row - lag, scratch.carry, count),
    );
  }
}

export class SurveyPass {
  readonly #scripts: TileScripts;

  constructor(readonly space: Workspace) {
    this.#scripts = new TileScripts(space, ({ kernels }, tile) => writeSurvey(space, kernels, tile));
  }

  run(index: number, current: number): void {
    const { layout, doubles } = this.space, tally = layout.tally(index) / 8;
    doubles.fill(-Infinity, tally, tally + TALLY.broken);
    doubles.fill(0, tally + TALLY.sourceRate, tally + layout.extremes);
    doubles.fill(-Infinity, tally + layout.extremes, tally + layout.extremes + 2 * layout.ranged.length);
    this.#scripts.run(index, layout.states[current]);
  }
}
