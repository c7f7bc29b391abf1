/** A pass's script for each shape of tile, written when it is first needed. */
import type { Kernels } from "../kernels/all.ts";
import { UNIFORM } from "../layout.ts";
import { BASE_INDEX, type Script } from "../script.ts";
import type { Workspace } from "../workspace.ts";

/** All that a script may know of a tile. */
export interface TileShape {
  width: number;
  height: number;
  /** For each axis, whether the tile touches the low and the high side of the grid. */
  touches: [low: boolean, high: boolean][];
}

export class TileScripts {
  readonly #ofTile: Int32Array[] = [];
  readonly #ofShape = new Map<string, Int32Array>();

  constructor(readonly space: Workspace, readonly write: (script: Script<Kernels>, tile: TileShape) => void) {}

  /** The three states are those that the script's bases of these names stand for. */
  run(index: number, state = 0, start = 0, next = 0): void {
    const { space, space: { layout, bases } } = this, { i0, j0 } = space.tiles[index], cell = layout.cell(i0, j0);
    bases[BASE_INDEX.state] = state + 8 * cell;
    bases[BASE_INDEX.start] = start + 8 * cell;
    bases[BASE_INDEX.next] = next + 8 * cell;
    bases[BASE_INDEX.forcing] = 8 * (layout.forcingField(space.doubles[UNIFORM.forcingCopy]) + cell);
    bases[BASE_INDEX.terms] = layout.terms + 8 * cell;
    bases[BASE_INDEX.flags] = layout.flags + cell;
    bases[BASE_INDEX.tally] = layout.tally(index);
    bases[BASE_INDEX.marks] = layout.marks(index);
    bases[BASE_INDEX.lists] = layout.listStarts(index);
    bases[BASE_INDEX.xWalls] = layout.wall(0, 0, j0);
    bases[BASE_INDEX.yWalls] = layout.wall(1, 0, i0);
    bases[BASE_INDEX.repairedRows] = layout.repairedRows + 8 * j0;
    bases[BASE_INDEX.x] = layout.centres[0] + 8 * i0;
    bases[BASE_INDEX.y] = layout.centres[1] + 8 * j0;
    space.run(this.#ofTile[index] ??= this.#scriptFor(index));
  }

  #scriptFor(index: number): Int32Array {
    const { space, space: { layout: { shape: { nx, ny } } } } = this, { i0, i1, j0, j1 } = space.tiles[index];
    const tile: TileShape = {
      width: i1 - i0,
      height: j1 - j0,
      touches: [[i0 === 0, i1 === nx], [j0 === 0, j1 === ny]],
    };
    const key = JSON.stringify(tile);
    if (!this.#ofShape.has(key)) this.#ofShape.set(key, space.script((script) => this.write(script, tile)));
    return this.#ofShape.get(key)!;
  }
}
