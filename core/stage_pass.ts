/** One Runge–Kutta stage on one tile. It goes row by row, so that fluxes are made and used while in cache. */
import type { LimitedKernel, SmoothKernel, UpdateKernel } from "./kernels/stage.ts";
import { TALLY } from "./layout.ts";
import type { Workspace } from "./workspace.ts";

/** The three stages. `from` and `to` count states from the one that holds the start of the step. */
export const STAGES = [
  { from: 0, to: 1, weight: 1, reaches: 1 },
  { from: 1, to: 2, weight: 1 / 4, reaches: 1 / 2 },
  { from: 2, to: 1, weight: 2 / 3, reaches: 1 },
];

export class StagePass {
  readonly #smooth: SmoothKernel[];
  readonly #limited: LimitedKernel[];
  readonly #update: UpdateKernel;
  #state = 0;
  #start = 0;

  constructor(readonly space: Workspace, readonly stage: number) {
    const { kernels, layout } = space;
    this.#smooth = layout.axes.map((axis) => kernels[`${stage === 2 ? "damped" : "central"}${axis}`]);
    this.#limited = layout.axes.map((axis) => kernels[`limited${axis}`]);
    this.#update = stage === 0 ? kernels.firstUpdate : kernels.update;
  }

  run(index: number, current: number): void {
    const { layout, scratch, doubles } = this.space;
    const { i0, i1, j0, j1 } = this.space.tiles[index];
    const { from, to } = STAGES[this.stage];
    const start = this.#start = layout.states[current];
    const state = this.#state = layout.states[(current + from) % 3];
    const next = layout.states[(current + to) % 3];
    const tally = layout.tally(index);
    doubles.fill(0, tally / 8 + TALLY.suspect, tally / 8 + TALLY.fallbacks + 1);

    const plane = layout.shape.dimensions === 2;
    const ahead = plane ? layout.reach : 0;
    const across = scratch.faces[2];
    if (plane) {
      for (let j = j0 - ahead; j < j0 + ahead; j++) this.#pointFluxes(index, j);
      this.#faces(index, 1, j0, scratch.faces[j0 & 1]);
    }
    for (let j = j0; j < j1; j++) {
      const below = scratch.faces[j & 1], above = scratch.faces[(j + 1) & 1];
      this.#pointFluxes(index, j + ahead);
      if (plane) this.#faces(index, 1, j + 1, above);
      this.#faces(index, 0, j, across);
      const cell = 8 * layout.cell(i0, j);
      this.#update(state + cell, start + cell, next + cell, across, below, above, tally, i1 - i0);
    }
  }

  #pointFluxes(index: number, j: number): void {
    const { layout, kernels, scratch } = this.space;
    if (layout.shape.method === "ldcu") return;
    const { i0, i1 } = this.space.tiles[index];
    // An even margin keeps the stores aligned.
    const margin = layout.reach + layout.reach % 2;
    const first = this.#state + 8 * layout.cell(i0 - margin, j);
    kernels.pointFluxes(first, scratch.pointFluxes - 8 * margin, j + layout.ghosts, i1 - i0 + 2 * margin);
  }

  /** The quasi-linear flux on every lower face of a row, then the limited flux over it where listed. */
  #faces(index: number, axis: number, j: number, faces: number): void {
    const { layout, scratch, shorts, doubles } = this.space;
    const { i0, i1, j0 } = this.space.tiles[index];
    const cell = layout.cell(i0, j);
    const state = this.#state + 8 * cell;
    if (layout.shape.method !== "ldcu") {
      const count = i1 - i0 + 1 - axis;
      this.#smooth[axis](state, this.#start + 8 * cell, scratch.pointFluxes, j + layout.ghosts, faces, count);
    }
    const list = layout.list(index, axis, j - j0);
    const listed = shorts[list / 2];
    if (listed === 0) return;
    const tally = layout.tally(index);
    this.#limited[axis](state, layout.flags + cell, list + 2, faces, scratch.marks, tally, listed);
    const any = tally / 8 + TALLY.anyFallback;
    if (doubles[any] + doubles[any + 1] > 0) this.#countFallbacks(index, axis, j, list / 2);
  }

  /** Counts the faces that fell back to first order. A face between two tiles counts for the upper one. */
  #countFallbacks(index: number, axis: number, j: number, list: number): void {
    const { layout, scratch, shorts, bytes, doubles } = this.space;
    const { i0, i1, j1 } = this.space.tiles[index];
    const tally = layout.tally(index) / 8;
    doubles.fill(0, tally + TALLY.anyFallback, tally + TALLY.anyFallback + 2);
    if (axis === 1 && j === j1 && j1 < layout.shape.ny) return;
    for (let k = 1; k <= shorts[list]; k++) {
      const i = shorts[list + k];
      if (i0 + i < i1 || i1 === layout.shape.nx) doubles[tally + TALLY.fallbacks] += bytes[scratch.marks + i];
    }
  }
}
