/** Fills the ghost cells. The rules are turned into a list of copies and of imposed states, once where they allow it. */
import { StepFailure } from "./breakdown.ts";
import { type BoundaryRule, type Config, type Flow, type Side, SIDES } from "./config.ts";
import { centreX, centreY, type Grid } from "./grid.ts";
import type { Layout } from "./layout.ts";
import { flawOf, storeGas } from "./state.ts";

type Kind = BoundaryRule["kind"];

/** How a ghost cell takes after its source. A wall is 1 + axis: the variable whose sign it flips. */
const FREE = -1;
const PERIODIC = 0;

/** Visits the ghost cells beside the sides, layer by layer: in a narrow grid, a mirror image is an inner ghost. */
export function forEachSideGhost(
  { nx, ny, dimensions }: Grid,
  layers: number,
  visit: (side: Side, axis: number, i: number, j: number) => void,
): void {
  for (let layer = 1; layer <= layers; layer++) {
    for (let j = 0; j < ny; j++) {
      visit("left", 0, -layer, j);
      visit("right", 0, nx - 1 + layer, j);
    }
    for (let i = 0; dimensions === 2 && i < nx; i++) {
      visit("bottom", 1, i, -layer);
      visit("top", 1, i, ny - 1 + layer);
    }
  }
}

/** The cell that ghost `index` copies, on a line of `count` cells. */
function sourceOf(kind: Kind, index: number, count: number): number {
  if (kind === "periodic") return index < 0 ? index + count : index - count;
  if (kind === "wall") return index < 0 ? -1 - index : 2 * count - 1 - index;
  return Math.min(Math.max(index, 0), count - 1);
}

function isMirror(kind: Kind): boolean {
  return kind === "wall" || kind === "periodic";
}

interface Imposed {
  cell: number;
  x: number;
  y: number;
  side: Side;
  flow: Flow;
  /** Where its conserved variables are kept between fills. */
  slot: number;
}

export class Ghosts {
  /** Triples of target, source and manner, in the order they must be made. */
  readonly #copies: Int32Array;
  #copiesEnd = 0;
  readonly #values: Float64Array;
  readonly #imposed: Imposed[] = [];
  readonly #unsteady: Imposed[] = [];
  readonly #rulesMove: boolean;
  #planned = false;

  constructor(readonly config: Config, readonly grid: Grid, readonly layout: Layout) {
    const span = 2 * layout.ghosts;
    const count = grid.dimensions === 1 ? span : span * (grid.nx + grid.ny + span);
    this.#copies = new Int32Array(3 * count);
    this.#values = new Float64Array(layout.variables * count);
    this.#rulesMove = Object.values(config.boundary).flat().some((rule) => rule.where && !rule.steady);
  }

  /** Fills the ghost cells of the state that starts at index `state`, as they are at `time`. */
  fill(doubles: Float64Array, state: number, time: number): void {
    if (!this.#planned || this.#rulesMove) this.#plan(time);
    else for (const ghost of this.#unsteady) this.#evaluate(ghost, time);

    const { variables, fieldSize } = this.layout;
    const copies = this.#copies, end = this.#copiesEnd;
    for (let k = 0; k < variables; k++) {
      const field = state + k * fieldSize;
      for (const { cell, slot } of this.#imposed) doubles[field + cell] = this.#values[slot + k];
      const flipped = k === 0 ? NaN : k;
      for (let n = 0; n < end; n += 3) {
        const value = doubles[field + copies[n + 1]];
        doubles[field + copies[n]] = copies[n + 2] === flipped ? -value : value;
      }
    }
  }

  /** Makes flags agree across seams and walls. Otherwise one face gets two fluxes, and conservation is lost. */
  mirrorFlags(bytes: Uint8Array): void {
    const copies = this.#copies, { flags } = this.layout;
    for (let n = 0; n < this.#copiesEnd; n += 3) {
      if (copies[n + 2] !== FREE) bytes[flags + copies[n]] = bytes[flags + copies[n + 1]];
    }
  }

  #plan(time: number): void {
    const { grid, layout } = this;
    this.#copiesEnd = this.#imposed.length = this.#unsteady.length = 0;
    forEachSideGhost(grid, layout.ghosts, (side, axis, i, j) => {
      const rule = this.#rule(side, i, j, time);
      if (typeof rule.kind === "string") this.#copy(rule.kind, axis, i, j);
      else this.#impose(rule.kind, rule.steady, side, i, j, time);
    });
    for (let a = 1; grid.dimensions === 2 && a <= layout.ghosts; a++) {
      for (let b = 1; b <= layout.ghosts; b++) {
        for (const i of [-a, grid.nx - 1 + a]) for (const j of [-b, grid.ny - 1 + b]) this.#planCorner(i, j, time);
      }
    }
    this.#planned = true;
  }

  /** Only the indicator reads corners. Seams and walls come first, so that it sees the images that it must. */
  #planCorner(i: number, j: number, time: number): void {
    const { grid } = this;
    const side = SIDES[1][j < 0 ? 0 : 1];
    const alongX = this.#rule(SIDES[0][i < 0 ? 0 : 1], i, sourceOf("free", j, grid.ny), time).kind;
    const { kind: alongY, steady } = this.#rule(side, sourceOf("free", i, grid.nx), j, time);
    if (isMirror(alongX) || (alongX === "free" && !isMirror(alongY))) this.#copy(alongX, 0, i, j);
    else if (typeof alongY === "string") this.#copy(alongY, 1, i, j);
    else if (flawOf(alongY(centreX(grid, i), centreY(grid, j), time), this.config.gamma)) this.#copy("free", 0, i, j);
    else this.#impose(alongY, steady, side, i, j, time);
  }

  #rule(side: Side, i: number, j: number, time: number): BoundaryRule {
    const x = centreX(this.grid, i), y = centreY(this.grid, j);
    const rule = this.config.boundary[side]?.find(({ where }) => where?.(x, y, time) ?? true);
    if (rule) return rule;
    throw new StepFailure(`no rule covers the ${side} boundary`, this.grid, x, y, "Add a last rule without `where`.");
  }

  #copy(kind: Kind, axis: number, i: number, j: number): void {
    const { layout, grid } = this;
    this.#copies[this.#copiesEnd++] = layout.cell(i, j);
    this.#copies[this.#copiesEnd++] = axis === 0
      ? layout.cell(sourceOf(kind, i, grid.nx), j)
      : layout.cell(i, sourceOf(kind, j, grid.ny));
    this.#copies[this.#copiesEnd++] = kind === "wall" ? 1 + axis : kind === "periodic" ? PERIODIC : FREE;
  }

  #impose(flow: Flow, steady: boolean | undefined, side: Side, i: number, j: number, time: number): void {
    const { layout, grid } = this;
    const slot = layout.variables * this.#imposed.length;
    const ghost = { cell: layout.cell(i, j), x: centreX(grid, i), y: centreY(grid, j), side, flow, slot };
    this.#imposed.push(ghost);
    if (!steady) this.#unsteady.push(ghost);
    this.#evaluate(ghost, time);
  }

  #evaluate({ x, y, side, flow, slot }: Imposed, time: number): void {
    const gas = flow(x, y, time);
    const flaw = flawOf(gas, this.config.gamma);
    if (flaw) {
      const advice = "A boundary state must be valid at every time, in the ghost cells just outside the domain.";
      throw new StepFailure(`on the ${side} boundary, ${flaw.message}`, this.grid, x, y, advice);
    }
    storeGas(this.#values, slot, 1, this.grid.dimensions, gas, this.config.gamma);
  }
}
