/** The limited faces of one row across one axis: all of them or the listed ones, and then their repairs. */
import { FIRST_ORDER } from "../flags.ts";
import type { FirstOrderKernel, LimitedKernel } from "../kernels/limited.ts";
import { UNIFORM } from "../layout.ts";
import type { Workspace } from "../workspace.ts";

export class LimitedFaces {
  readonly #limited: LimitedKernel;
  readonly #cold: LimitedKernel;
  readonly #firstOrder: FirstOrderKernel;
  readonly #everyFace: boolean;

  constructor(readonly space: Workspace, readonly axis: number) {
    this.#limited = space.kernels[`limited${axis}`];
    this.#cold = space.kernels[`cold${axis}`];
    this.#firstOrder = space.kernels[`firstOrder${axis}`];
    this.#everyFace = space.layout.method.limits === "all";
  }

  /** The faces left of row `j`'s cells in tile `index`, or below them. `row` is its number in the ring of point fluxes. */
  run(index: number, j: number, state: number, row: number, faces: number): void {
    const { layout, scratch: { pointFluxes, carry }, words, doubles, tiles } = this.space;
    const { axis } = this, { i0, i1, j0, j1 } = tiles[index];
    const starts = layout.listStart(index, j - j0, axis, 0) / 4, anyFirstOrder = doubles[UNIFORM.anyFirstOrder];
    if (words[starts + 2] === words[starts] && !this.#everyFace && !anyFirstOrder) return;
    const cell = layout.cell(i0, j), first = state + 8 * cell, flags = layout.flags + cell, tally = layout.tally(index);
    const width = i1 - i0 + 1 - axis, marks = layout.marks(index, j - j0);
    // A face between two tiles counts for the upper one.
    const owned = axis === 0 ? width - Number(i1 < layout.shape.nx) : j < j1 || j === layout.shape.ny ? width : 0;
    for (let cold = 0; cold < 2; cold++) {
      const start = starts + cold, list = layout.lists(index) + 2 * words[start];
      const count = this.#everyFace && !cold ? width : words[start + 1] - words[start];
      const kernel = cold ? this.#cold : this.#limited;
      if (count > 0) kernel(first, flags, pointFluxes, row, list, faces, carry, marks, tally, owned, count);
    }
    if (anyFirstOrder && this.#anyFirstOrder(flags, width)) {
      this.#firstOrder(first, flags, faces, width);
    }
  }

  /** Whether a face below or left of the cells with these flags is first order. */
  #anyFirstOrder(flags: number, width: number): boolean {
    const { bytes, layout } = this.space, stride = layout.stride(this.axis);
    for (let i = flags; i < flags + width; i++) if ((bytes[i] | bytes[i - stride]) & FIRST_ORDER) return true;
    return false;
  }
}
