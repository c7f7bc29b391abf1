/** The solid cells of a run (docs/method.md, "Solid cells"). The kernels mirror the flow in them; this prepares for that. */
import { isPeriodic } from "../config.ts";
import type { Workspace } from "../engine/workspace.ts";
import type { AnyConfig, StratifiedWalls } from "../laws/law.ts";
import { centreX, centreY, type Grid } from "../mesh/grid.ts";

export class Solids {
  /** How many cells are not solid, and how many faces touch those. */
  openCells: number;
  openFaces: number;
  /** Whether a solid has a face across each axis. */
  readonly walled = [false, false];
  /** The address of the bytes that mark them. */
  readonly mask: number;
  /** Only under gravity. */
  readonly walls?: StratifiedWalls;

  constructor(readonly config: AnyConfig, readonly grid: Grid, readonly space: Workspace) {
    const { nx, ny, dimensions } = grid, { layout, bytes } = space;
    this.mask = layout.flags + layout.fieldSize;
    if (layout.shape.hasGravity) this.walls = config.law.stratifiedWalls!(layout, config, grid);
    this.openCells = nx * ny;
    this.openFaces = (nx + 1) * ny + (dimensions - 1) * nx * (ny + 1);
    if (!config.solid) return;
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++) {
        const mark = config.solid(centreX(grid, i), centreY(grid, j)) ? 1 : 0;
        bytes[this.mask + layout.cell(i, j)] = mark;
        this.openCells -= mark;
      }
    }
    if (this.openCells === 0) throw new RangeError("every cell is solid");
    for (const axis of layout.axes) this.#findWalls(axis);
  }

  /** For a cell of the domain. */
  has(i: number, j: number): boolean {
    return this.config.solid !== undefined && this.space.bytes[this.mask + this.space.layout.cell(i, j)] === 1;
  }

  #findWalls(axis: number): void {
    const { nx, ny } = this.grid, periodic = isPeriodic(this.config, axis);
    const [count, lines] = axis === 0 ? [nx, ny] : [ny, nx];
    for (let line = 0; line < lines; line++) {
      const cellAt = (index: number): [number, number] => axis === 0 ? [index, line] : [line, index];
      const inside = (index: number) => periodic ? (index + count) % count : Math.min(Math.max(index, 0), count - 1);
      for (let face = 0; face <= count; face++) {
        const low = this.has(...cellAt(inside(face - 1))), high = this.has(...cellAt(inside(face)));
        if (low && high) this.openFaces--;
        if (low === high) continue;
        this.walled[axis] = true;
        const [open, direction] = high ? [cellAt(inside(face - 1)), 1] : [cellAt(inside(face)), -1];
        if (!this.walls?.isPulled(...open, axis, direction)) continue;
        for (let layer = 1; layer <= this.space.layout.ghosts; layer++) this.walls.add(...open, axis, direction, layer);
      }
    }
  }

  /** Stores how the images of a state continue its stratification. */
  stratify(state: number): void {
    const { doubles, layout } = this.space;
    this.walls?.forEachImage(doubles, state, (cell, _, denser, warmer, { axis, outward }) => {
      const image = cell + layout.image(axis, Number(outward > 0)) * layout.fieldSize;
      doubles[image] = denser;
      doubles[image + layout.fieldSize] = warmer;
    });
  }
}
