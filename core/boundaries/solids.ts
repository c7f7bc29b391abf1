/** The solid cells of a run (docs/method.md, "Solid cells"). The kernels mirror the gas in them; this prepares for that. */
import { type Config, isPeriodic } from "../config.ts";
import type { Workspace } from "../engine/workspace.ts";
import { HydrostaticWalls } from "../laws/euler/hydrostatic.ts";
import { centreX, centreY, type Grid } from "../mesh/grid.ts";

export class Solids {
  /** How many cells hold gas, and how many faces touch it. */
  gasCells: number;
  gasFaces: number;
  /** Whether a solid has a face across each axis. */
  readonly walled = [false, false];
  /** The address of the bytes that mark them. */
  readonly mask: number;
  readonly #walls: HydrostaticWalls;

  constructor(readonly config: Config, readonly grid: Grid, readonly space: Workspace) {
    const { nx, ny, dimensions } = grid, { layout, bytes } = space;
    this.mask = layout.flags + layout.fieldSize;
    this.#walls = new HydrostaticWalls(layout, config, grid);
    this.gasCells = nx * ny;
    this.gasFaces = (nx + 1) * ny + (dimensions - 1) * nx * (ny + 1);
    if (!config.solid) return;
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++) {
        const mark = config.solid(centreX(grid, i), centreY(grid, j)) ? 1 : 0;
        bytes[this.mask + layout.cell(i, j)] = mark;
        this.gasCells -= mark;
      }
    }
    if (this.gasCells === 0) throw new RangeError("every cell is solid");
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
        if (low && high) this.gasFaces--;
        if (low === high) continue;
        this.walled[axis] = true;
        const [gas, direction] = high ? [cellAt(inside(face - 1)), 1] : [cellAt(inside(face)), -1];
        if (!this.#walls.isPulled(...gas, axis, direction)) continue;
        for (let layer = 1; layer <= this.space.layout.ghosts; layer++) this.#walls.add(...gas, axis, direction, layer);
      }
    }
  }

  /** Stores how the images of a state continue its stratification. */
  stratify(state: number): void {
    const { doubles, layout } = this.space;
    this.#walls.forEachImage(doubles, state, (cell, _, denser, warmer, { axis, outward }) => {
      const image = cell + layout.image(axis, Number(outward > 0)) * layout.fieldSize;
      doubles[image] = denser;
      doubles[image + layout.fieldSize] = warmer;
    });
  }

  /** Gives each such image's sound speed, and its speed along each axis. It may be warmer than any cell. */
  forEachImageSpeed(state: number, visit: (axis: number, sound: number, speed: number) => void): void {
    const { doubles, layout: { axes, fieldSize } } = this.space;
    this.#walls.forEachImage(doubles, state, (cell, _ghost, _denser, warmer) => {
      const sound = Math.sqrt(this.config.gamma * (this.#walls.temperature(doubles, cell) + warmer));
      for (const axis of axes) visit(axis, sound, Math.abs(doubles[cell + (1 + axis) * fieldSize] / doubles[cell]));
    });
  }
}
