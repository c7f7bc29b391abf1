/** One Runge–Kutta stage on one tile. */
import { TALLY, UNIFORM } from "../layout.ts";
import type { Workspace } from "../workspace.ts";
import { StageScript } from "./stage_script.ts";
import { TileScripts } from "./tile_scripts.ts";

export class StagePass {
  /** Without first-order cells, and with them. */
  readonly #scripts: TileScripts[];

  constructor(readonly space: Workspace, readonly stage: number) {
    this.#scripts = [false, true].map((isRepaired) =>
      new TileScripts(space, (script, tile) => new StageScript(space, script, tile, stage, isRepaired).write())
    );
  }

  run(index: number, current: number): void {
    const { layout, layout: { states }, doubles } = this.space, { from, to } = layout.stages.list[this.stage];
    const tally = layout.tally(index) / 8;
    doubles[tally + TALLY.broken] = doubles[tally + TALLY.fallbacks] = 0;
    this.#scripts[doubles[UNIFORM.anyFirstOrder]]
      .run(index, states[(current + from) % 3], states[current], states[(current + to) % 3]);
  }
}
