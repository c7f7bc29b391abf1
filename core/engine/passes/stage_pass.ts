/** One Runge–Kutta stage on one tile. It goes row by row, so that fluxes are made and used while in cache. */
import type { LimitedKernel, SmoothKernel, UpdateKernel } from "../kernels/stage.ts";
import { FACE_BLOCK, TALLY } from "../layout.ts";
import type { Workspace } from "../workspace.ts";
import { sealWalls } from "./seal_walls.ts";

/** The three stages. `from` and `to` count states from the one that holds the start of the step. */
export const STAGES = [
  { from: 0, to: 1, weight: 1, reaches: 1 },
  { from: 1, to: 2, weight: 1 / 4, reaches: 1 / 2 },
  { from: 2, to: 1, weight: 2 / 3, reaches: 1 },
];

export class StagePass {
  readonly #smooth: SmoothKernel[];
  readonly #hasSmoothFaces: boolean;
  readonly #limited: LimitedKernel[];
  readonly #cold: LimitedKernel[];
  readonly #update: UpdateKernel;
  #state = 0;
  #start = 0;
  #next = 0;

  constructor(readonly space: Workspace, readonly stage: number) {
    const { kernels, layout } = space;
    this.#smooth = layout.axes.map((axis) => kernels[`${stage === 2 ? "damped" : "central"}${axis}`]);
    this.#hasSmoothFaces = layout.shape.method !== "ldcu";
    this.#limited = layout.axes.map((axis) => kernels[`limited${axis}`]);
    this.#cold = layout.axes.map((axis) => kernels[`cold${axis}`]);
    this.#update = stage === 0 ? kernels.firstUpdate : kernels.update;
  }

  run(index: number, current: number): void {
    const { layout, doubles } = this.space;
    const { j0, j1 } = this.space.tiles[index];
    const { from, to } = STAGES[this.stage];
    this.#start = layout.states[current];
    this.#state = layout.states[(current + from) % 3];
    this.#next = layout.states[(current + to) % 3];
    const tally = layout.tally(index);
    doubles.fill(0, tally / 8 + TALLY.suspect, tally / 8 + TALLY.fallbacks + 1);

    if (layout.shape.dimensions === 1) {
      this.#pointFluxes(index, 0);
      return this.#updateRow(index, 0);
    }
    const { reach } = layout;
    for (let j = j0 - reach; j < j0 + reach - 1; j++) this.#pointFluxes(index, j);
    for (let first = j0; first <= j1; first += FACE_BLOCK) {
      const last = Math.min(first + FACE_BLOCK - 1, j1);
      for (let j = first; j <= last; j++) this.#pointFluxes(index, j + reach - 1);
      this.#smoothFaces(index, 1, first, this.#yFaces(first - j0));
      for (let j = first; j <= last; j++) {
        this.#limitedFaces(index, 1, j, this.#yFaces(j - j0));
        if (layout.shape.hasGravity) sealWalls(this.space, index, 1, j, this.#yFaces(j - j0));
        if (j > j0) this.#updateRow(index, j - 1);
      }
    }
  }

  #yFaces(row: number): number {
    const { layout: { faceRing }, scratch } = this.space;
    return scratch.yFaces + 8 * (row % faceRing.depth) * faceRing.rowSize;
  }

  /** Rings count rows from a multiple of their depth at the tile's first row, so that blocks never wrap around. */
  #ringRow(index: number, j: number): number {
    return j - this.space.tiles[index].j0 + this.space.layout.pointFluxRing.depth;
  }

  #pointFluxes(index: number, j: number): void {
    const { layout, kernels, scratch } = this.space;
    if (!this.#hasSmoothFaces) return;
    const { i0, i1 } = this.space.tiles[index];
    const margin = layout.evenReach;
    const first = this.#state + 8 * layout.cell(i0 - margin, j);
    kernels.pointFluxes(first, scratch.pointFluxes - 8 * margin, this.#ringRow(index, j), i1 - i0 + 2 * margin);
  }

  #updateRow(index: number, j: number): void {
    const { layout, scratch: { xFaces } } = this.space;
    const { i0, i1, j0 } = this.space.tiles[index];
    this.#smoothFaces(index, 0, j, xFaces);
    this.#limitedFaces(index, 0, j, xFaces);
    if (layout.shape.hasGravity) sealWalls(this.space, index, 0, j, xFaces);
    const cell = 8 * layout.cell(i0, j), below = this.#yFaces(j - j0), above = this.#yFaces(j + 1 - j0);
    this.#update(
      this.#state + cell,
      this.#start + cell,
      this.#next + cell,
      xFaces,
      below,
      above,
      layout.tally(index),
      i1 - i0,
    );
  }

  /** The quasi-linear flux on every face: choosing would cost more than the few that are then overwritten. */
  #smoothFaces(index: number, axis: number, j: number, faces: number): void {
    const { layout, scratch } = this.space;
    if (!this.#hasSmoothFaces) return;
    const { i0, i1 } = this.space.tiles[index];
    const cell = 8 * layout.cell(i0, j), count = i1 - i0 + 1 - axis;
    this.#smooth[axis](
      this.#state + cell,
      this.#start + cell,
      scratch.pointFluxes,
      this.#ringRow(index, j),
      faces,
      count,
    );
  }

  #limitedFaces(index: number, axis: number, j: number, faces: number): void {
    const { layout, shorts } = this.space;
    const list = layout.list(index, axis, j - this.space.tiles[index].j0), coldList = layout.coldList(list);
    const count = shorts[list / 2], coldCount = shorts[coldList / 2];
    if (count > 0) this.#listed(this.#limited[axis], index, axis, j, faces, list + 2, count);
    if (coldCount > 0) this.#listed(this.#cold[axis], index, axis, j, faces, coldList - 2 * (coldCount + 1), coldCount);
  }

  /** `columns` is the address of the faces' columns. */
  #listed(
    kernel: LimitedKernel,
    index: number,
    axis: number,
    j: number,
    faces: number,
    columns: number,
    count: number,
  ): void {
    const { layout, scratch: { carry, marks }, doubles } = this.space;
    const cell = layout.cell(this.space.tiles[index].i0, j), tally = layout.tally(index);
    kernel(this.#state + 8 * cell, layout.flags + cell, columns, faces, carry, marks, tally, count);
    const any = tally / 8 + TALLY.anyFallback;
    if (doubles[any] + doubles[any + 1] > 0) this.#countFallbacks(index, axis, j, columns, count);
  }

  /** Counts the faces that fell back to first order. A face between two tiles counts for the upper one. */
  #countFallbacks(index: number, axis: number, j: number, columns: number, count: number): void {
    const { layout, scratch, shorts, bytes, doubles } = this.space;
    const { i0, i1, j1 } = this.space.tiles[index];
    const tally = layout.tally(index) / 8;
    doubles.fill(0, tally + TALLY.anyFallback, tally + TALLY.anyFallback + 2);
    if (axis === 1 && j === j1 && j1 < layout.shape.ny) return;
    for (let k = 0; k < count; k++) {
      const i = shorts[columns / 2 + k];
      if (i0 + i < i1 || i1 === layout.shape.nx) doubles[tally + TALLY.fallbacks] += bytes[scratch.marks + i];
    }
  }
}
