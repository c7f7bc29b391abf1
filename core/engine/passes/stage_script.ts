/** The calls of one stage on a tile. It goes row by row, so that fluxes are made and used while in cache. */
import type { Kernels } from "../kernels/all.ts";
import { FACE_BLOCK, type Layout, LIST, roundUp } from "../layout.ts";
import { BASE, type Script } from "../script.ts";
import type { Workspace } from "../workspace.ts";
import type { TileShape } from "./tile_scripts.ts";

/** Rows count from the tile's first. The faces of a row are those left of its cells, or those below them. */
export class StageScript {
  readonly #layout: Layout;
  readonly #kernels: Kernels;
  readonly #smooth: "central" | "damped";

  constructor(
    readonly space: Workspace,
    readonly script: Script<Kernels>,
    readonly tile: TileShape,
    readonly stage: number,
    readonly isRepaired: boolean,
  ) {
    [this.#layout, this.#kernels] = [space.layout, script.kernels];
    this.#smooth = stage === space.layout.tableau.length - 1 ? "damped" : "central";
  }

  write(): void {
    const { reach, shape } = this.#layout, { height } = this.tile;
    if (shape.dimensions === 1) {
      this.#pointFluxes(0);
      return this.#updateRow(0);
    }
    for (let j = -reach; j < reach - 1; j++) this.#pointFluxes(j);
    for (let first = 0; first <= height; first += FACE_BLOCK) {
      const last = Math.min(first + FACE_BLOCK - 1, height);
      for (let j = first; j <= last; j++) this.#pointFluxes(j + reach - 1);
      this.#smoothFaces(1, first, this.#yFaces(first));
      for (let j = first; j <= last; j++) {
        this.#finishFaces(1, j, this.#yFaces(j));
        if (j > 0) this.#updateRow(j - 1);
      }
    }
  }

  /** From a field's base to the first double of a row. */
  #row(j: number): number {
    return 8 * j * this.#layout.pitch;
  }

  #states(j: number): [state: number, start: number, next: number] {
    return [BASE.state + this.#row(j), BASE.start + this.#row(j), BASE.next + this.#row(j)];
  }

  #yFaces(j: number): number {
    const { depth, rowSize } = this.#layout.faceRing;
    return this.space.scratch.yFaces + 8 * (j % depth) * rowSize;
  }

  /** Rings count rows from a multiple of their depth at the tile's first row, so that blocks never wrap around. */
  #ringRow(j: number): number {
    return j + this.#layout.pointFluxRing.depth;
  }

  #pointFluxes(j: number): void {
    const { method: { limits, pointReach }, reach } = this.#layout, { scratch, lanes } = this.space;
    if (limits === "all" && !pointReach) return;
    // Whole vectors before the first column keep all of them aligned.
    const margin = roundUp(reach, lanes), first = BASE.state + this.#row(j) - 8 * margin;
    this.#kernels.pointFluxes(
      first,
      scratch.pointFluxes - 8 * margin,
      this.#ringRow(j),
      margin + this.tile.width + reach,
    );
  }

  #updateRow(j: number): void {
    const { xFaces } = this.space.scratch, row = this.#row(j);
    this.#smoothFaces(0, j, xFaces);
    this.#finishFaces(0, j, xFaces);
    this.#kernels[`update${this.#layout.stages.isChain ? Math.min(this.stage, 1) : this.stage}`](
      ...this.#states(j),
      xFaces,
      this.#yFaces(j),
      this.#yFaces(j + 1),
      BASE.tally,
      BASE.terms + row,
      BASE.forcing + row,
      this.tile.width,
    );
  }

  /** The quasi-linear flux on every face: choosing would cost more than the few that are then overwritten. */
  #smoothFaces(axis: number, j: number, faces: number): void {
    if (this.#layout.method.limits === "all") return;
    const [state, start, next] = this.#states(j);
    const count = this.tile.width + 1 - axis, { pointFluxes } = this.space.scratch;
    this.#kernels[`${this.#smooth}${axis}`](state, start, next, pointFluxes, this.#ringRow(j), faces, count);
  }

  /** Turns a row of quasi-linear fluxes, where the method has them, into the final ones. */
  #finishFaces(axis: number, j: number, faces: number): void {
    const layout = this.#layout, { method: { limits }, shape: { hasSolids, hasGravity } } = layout;
    const [state, start, next] = this.#states(j), flags = BASE.flags + j * layout.pitch;
    const marks = BASE.marks + j * layout.marksPitch, count = this.tile.width + 1 - axis;
    const [limited, cold, near] = [LIST.limited, LIST.cold, LIST.nearSolid]
      .map((kind) => BASE.lists + layout.listOffset(j, axis, kind));
    const { pointFluxes, carry } = this.space.scratch, owned = this.#owned(axis, j);
    const limit = (kind: "limited" | "cold", list: number) => {
      const call = (where: "" | "NearSolid", visited: number) =>
        this.#kernels[`${kind}${where}${axis}`](
          state,
          start,
          next,
          flags,
          pointFluxes,
          this.#ringRow(j),
          visited,
          faces,
          carry,
          marks,
          BASE.tally,
          owned,
          count,
        );
      call("", list);
      if (hasSolids) call("NearSolid", near);
    };
    if (hasSolids && limits !== "all") {
      const smooth = this.#kernels[`${this.#smooth}NearSolid${axis}`];
      this.script.ifListed(near, () => smooth(state, start, near, faces, marks));
    }
    if (limits === "all") limit("limited", limited);
    if (limits === "some") this.script.ifListed(limited, () => limit("limited", limited));
    if (layout.findsCold) this.script.ifListed(cold, () => limit("cold", cold));
    if (this.isRepaired) {
      this.script.ifListed(
        BASE.repairedRows + 8 * j,
        () => this.#kernels[`firstOrder${axis}`](state, flags, faces, count),
      );
    }
    if (hasGravity) this.#sealWalls(axis, j, faces);
  }

  /** How many of a row's faces count for this tile. One between two tiles counts for the upper one. */
  #owned(axis: number, j: number): number {
    const { width, height, touches } = this.tile, [, isLast] = touches[axis];
    return axis === 0 ? width + Number(isLast) : j < height || isLast ? width : 0;
  }

  #sealWalls(axis: number, j: number, faces: number): void {
    const layout = this.#layout, { width, height, touches } = this.tile, seal = this.#kernels[`seal${axis}`];
    for (const end of [0, 1].filter((each) => touches[axis][each])) {
      const side = layout.wall(axis, end, 0) - layout.wall(axis, 0, 0);
      if (axis === 0) seal(faces + 8 * end * width, BASE.xWalls + side + j, 1);
      else if (j === end * height) seal(faces, BASE.yWalls + side, width);
    }
  }
}
