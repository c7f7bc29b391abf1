/** Evaluates the forcing on one tile. */
import { TALLY } from "../layout.ts";
import { BASE } from "../script.ts";
import type { Workspace } from "../workspace.ts";
import { TileScripts } from "./tile_scripts.ts";

export class ForcingPass {
  readonly #scripts: TileScripts;

  constructor(readonly space: Workspace) {
    this.#scripts = new TileScripts(space, ({ kernels }, { width, height }) => {
      for (let j = 0, cell = 0; j < height; j++, cell += space.layout.pitch) {
        kernels.forcing(
          BASE.x,
          BASE.y + 8 * j,
          BASE.forcing + 8 * cell,
          BASE.flags + cell,
          BASE.tally,
          space.scratch.carry,
          width,
        );
      }
    });
  }

  run(index: number): void {
    const { layout, doubles } = this.space;
    doubles[layout.tally(index) / 8 + TALLY.badForcing] = 0;
    this.#scripts.run(index);
  }
}
