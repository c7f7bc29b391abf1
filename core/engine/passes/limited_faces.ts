/** The limited faces of one row across one axis: all of them or the listed ones, then those near a solid, then their repairs. */
import { FIRST_ORDER } from "../flags.ts";
import type { FirstOrderKernel, LimitedKernel, SmoothNearSolidKernel } from "../kernels/limited.ts";
import { LIST, UNIFORM } from "../layout.ts";
import type { Workspace } from "../workspace.ts";

export class LimitedFaces {
  /** For limited faces and for cold ones. */
  readonly #limited: LimitedKernel[];
  readonly #limitedNearSolid: LimitedKernel[];
  readonly #smoothNearSolid: SmoothNearSolidKernel;
  readonly #firstOrder: FirstOrderKernel;
  readonly #everyFace: boolean;

  constructor(readonly space: Workspace, readonly axis: number, smooth: "central" | "damped") {
    const { kernels } = space;
    this.#limited = [kernels[`limited${axis}`], kernels[`cold${axis}`]];
    this.#limitedNearSolid = [kernels[`limitedNearSolid${axis}`], kernels[`coldNearSolid${axis}`]];
    this.#smoothNearSolid = kernels[`${smooth}NearSolid${axis}`];
    this.#firstOrder = kernels[`firstOrder${axis}`];
    this.#everyFace = space.layout.method.limits === "all";
  }

  /** The faces left of row `j`'s cells in tile `index`, or below them. `row` is its number in the ring of point fluxes. */
  run(index: number, j: number, state: number, start: number, row: number, faces: number): void {
    const { layout, scratch: { pointFluxes, carry }, words, doubles, tiles } = this.space;
    const { axis } = this, { i0, i1, j0, j1 } = tiles[index];
    const starts = layout.listStart(index, j - j0, axis, 0) / 4, anyFirstOrder = doubles[UNIFORM.anyFirstOrder];
    if (words[starts + layout.listKinds] === words[starts] && !this.#everyFace && !anyFirstOrder) return;
    const cell = layout.cell(i0, j), first = state + 8 * cell, flags = layout.flags + cell, tally = layout.tally(index);
    const width = i1 - i0 + 1 - axis, marks = layout.marks(index, j - j0);
    // A face between two tiles counts for the upper one.
    const owned = axis === 0 ? width - Number(i1 < layout.shape.nx) : j < j1 || j === layout.shape.ny ? width : 0;
    const nearList = layout.lists(index) + 2 * words[starts + LIST.nearSolid];
    const near = words[starts + layout.listKinds] - words[starts + LIST.nearSolid];
    if (near > 0 && !this.#everyFace) this.#smoothNearSolid(first, start + 8 * cell, nearList, faces, marks, near);
    for (let kind = LIST.limited; kind <= LIST.cold; kind++) {
      const list = layout.lists(index) + 2 * words[starts + kind];
      const count = this.#everyFace && kind === LIST.limited ? width : words[starts + kind + 1] - words[starts + kind];
      if (count === 0) continue;
      this.#limited[kind](first, flags, pointFluxes, row, list, faces, carry, marks, tally, owned, count);
      if (near === 0) continue;
      this.#limitedNearSolid[kind](first, flags, pointFluxes, row, nearList, faces, carry, marks, tally, owned, near);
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
