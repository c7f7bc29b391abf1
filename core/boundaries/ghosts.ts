/** Fills the ghost cells. The rules are turned into a list of copies and of imposed states, once where they allow it. */
import { holdsAverages, ruleAt, type Side, SIDES } from "../config.ts";
import type { Layout } from "../engine/layout.ts";
import type { Workspace } from "../engine/workspace.ts";
import type { AnyConfig, AnyFlow, AnyRule, Flaw, StratifiedWalls } from "../laws/law.ts";
import { States } from "../laws/states.ts";
import { StepFailure } from "../mesh/breakdown.ts";
import { gaussRule } from "../mesh/gauss.ts";
import { centreX, centreY, type Grid } from "../mesh/grid.ts";
import { widthOf } from "../schemes/reconstruction.ts";
import type { Tableau } from "../schemes/tableau.ts";
import { averagedRules } from "./averaged_rules.ts";
import { FREE, GhostCopies, PERIODIC, WALL } from "./ghost_copies.ts";
import type { Solids } from "./solids.ts";
import { type Sampler, StageStates, type Step } from "./stage_states.ts";

type Kind = AnyRule["kind"];

/** Visits the ghost cells beside the sides, layer by layer: in a narrow grid, a mirror image is an inner ghost. */
export function forEachSideGhost(
  { nx, ny, dimensions }: Grid,
  layers: number,
  visit: (side: Side, axis: number, i: number, j: number) => void,
): void {
  for (let j = 0; j < ny; j++) {
    for (let layer = 1; layer <= layers; layer++) {
      visit("left", 0, -layer, j);
      visit("right", 0, nx - 1 + layer, j);
    }
  }
  for (let layer = 1; dimensions === 2 && layer <= layers; layer++) {
    for (let i = 0; i < nx; i++) visit("bottom", 1, i, -layer);
    for (let i = 0; i < nx; i++) visit("top", 1, i, ny - 1 + layer);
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

/** A side made of states alone is one flow. A front that moves along it then leaves the plan as it is. */
function merged(rules: AnyRule[]): AnyRule[] {
  if (!rules.some(moves) || rules.at(-1)!.where || rules.some(({ kind }) => typeof kind === "string")) return rules;
  const kind: AnyFlow = (x, y, t) => (ruleAt(rules, x, y, t)!.kind as AnyFlow)(x, y, t);
  return [{ kind }];
}

function moves({ where, steady }: AnyRule): boolean {
  return where !== undefined && !steady;
}

function rulesToRun(rules: AnyRule[], { scheme, law }: AnyConfig, grid: Grid): AnyRule[] {
  return holdsAverages(scheme) ? averagedRules(merged(rules), gaussRule(widthOf(scheme)), grid, law) : merged(rules);
}

interface Imposed {
  cell: number;
  x: number;
  y: number;
  side: Side;
  flow: AnyFlow;
  /** Where its conserved variables are kept between fills. */
  slot: number;
}

/** Ghost cells that take after other cells. */
interface Images {
  copies: GhostCopies;
  /** Only under gravity. */
  walls?: StratifiedWalls;
}

export class Ghosts {
  readonly layout: Layout;
  readonly #sides: Images;
  /** Images of the sides' ghost cells, so they come second. */
  readonly #corners: Images;
  readonly #states: States;
  readonly #values: Float64Array;
  readonly #imposed: Imposed[] = [];
  readonly #unsteady: Imposed[] = [];
  readonly #rules: AnyConfig["boundary"];
  readonly #rulesMove: boolean;
  #planned = false;
  /** Only once a state changes with time. */
  #stages?: StageStates;

  constructor(
    readonly config: AnyConfig,
    readonly grid: Grid,
    /** Its workspace is replaced when the back end changes. */
    readonly owner: { readonly space: Workspace },
    readonly solids: Solids,
    readonly tableau: Tableau,
  ) {
    const layout = this.layout = owner.space.layout;
    const span = 2 * layout.ghosts;
    const count = grid.dimensions === 1 ? span : span * (grid.nx + grid.ny + span);
    [this.#sides, this.#corners] = [count, span * span].map((capacity) => ({
      copies: new GhostCopies(layout, capacity),
      walls: layout.shape.hasGravity ? config.law.stratifiedWalls!(layout, config, grid) : undefined,
    }));
    this.#states = States.of(config.law, grid.dimensions);
    this.#values = new Float64Array(layout.variables * count);
    this.#rules = Object.fromEntries(
      Object.entries(config.boundary).map(([side, rules]) => [side, rulesToRun(rules, config, grid)]),
    );
    this.#rulesMove = Object.values(this.#rules).flat().some(moves);
  }

  /** Fills the ghost cells of the state that starts at index `state`, as they are at `time`. */
  fill(state: number, time: number): void {
    if (!this.#planned || this.#rulesMove) this.#plan(time);
    else for (const ghost of this.#unsteady) this.#evaluate(ghost, time);
    this.#write(state);
  }

  /** The same for the state that a stage ends with, at `time`. A step's stages come in their order. */
  fillStage(state: number, time: number, step: Step, stage: number): void {
    if (!this.changesWithTime || (this.#rulesMove && stage === this.tableau.length - 1)) return this.fill(state, time);
    const { config: { law }, grid, layout: { variables } } = this, values = this.#values, unsteady = this.#unsteady;
    const stages = this.#stages ??= new StageStates(
      law,
      grid.dimensions,
      variables,
      values.length / variables,
      this.tableau,
    );
    if (this.#rulesMove) this.#plan(time);
    if (this.#rulesMove || stage === 0) stages.sample(step, unsteady.length, !this.#rulesMove, this.#sample);
    for (let n = 0; n < unsteady.length; n++) {
      if (!stages.recall(n, time, values, unsteady[n].slot)) this.#evaluate(unsteady[n], time);
      stages.shift(n, stage, values, unsteady[n].slot);
    }
    this.#write(state);
  }

  #write(state: number): void {
    const { doubles, layout: { variables, fieldSize } } = this.owner.space;
    const imposed = this.#imposed, values = this.#values;
    for (let n = 0; n < imposed.length; n++) {
      const { cell, slot } = imposed[n];
      for (let k = 0; k < variables; k++) doubles[state + k * fieldSize + cell] = values[slot + k];
    }
    for (const { copies, walls } of [this.#sides, this.#corners]) {
      copies.copyState(this.owner.space, state);
      walls?.apply(doubles, state);
    }
    const { layout } = this;
    if (!layout.shape.hasSolids || !layout.shape.hasGravity) return;
    this.solids.stratify(state);
    // Otherwise the face on a seam would get two fluxes.
    const images = layout.image(layout.axes.length, 0) - variables;
    this.#sides.copies.copyAcrossSeams(doubles, state + variables * fieldSize, images);
  }

  get changesWithTime(): boolean {
    return this.#rulesMove || this.#unsteady.length > 0;
  }

  /** The shortest time in which a wave of an imposed state, as it is at `time`, crosses a cell. */
  crossingTime(time: number): number {
    const { dx, dy } = this.grid;
    if (this.#rulesMove) this.#plan(time);
    return this.#imposed.reduce((shortest, { x, y, flow }) => {
      const speeds = this.#states.topSpeeds(flow(x, y, time));
      // A state that is not valid is reported when a stage reaches it.
      return Math.min(shortest, dx / speeds[0] || Infinity, dy / (speeds[1] ?? 0) || Infinity);
    }, Infinity);
  }

  /** Makes flags agree across seams and walls. Otherwise one face gets two fluxes, and conservation is lost. */
  mirrorFlags(): void {
    this.#mirrorBytes(this.layout.flags);
  }

  #mirrorBytes(address: number): void {
    this.#sides.copies.copyFlags(this.owner.space.bytes, address);
    this.#corners.copies.copyFlags(this.owner.space.bytes, address);
  }

  #plan(time: number): void {
    const { grid, layout } = this;
    for (const { copies, walls } of [this.#sides, this.#corners]) {
      copies.clear();
      walls?.clear();
    }
    this.#imposed.length = this.#unsteady.length = 0;
    forEachSideGhost(grid, layout.ghosts, (side, axis, i, j) => {
      const rule = this.#rule(side, i, j, time);
      if (typeof rule.kind === "string") this.#copy(this.#sides, rule.kind, axis, i, j);
      else this.#impose(rule.kind, rule.steady, side, i, j, time);
      const [across, along, count] = axis === 0 ? [i, j, grid.nx] : [j, i, grid.ny];
      if (across !== -1 && across !== count) return;
      const isSealed = this.#isStratified(rule.kind, axis, i, j);
      this.owner.space.bytes[layout.wall(axis, Number(across > 0), along)] = Number(isSealed);
    });
    for (let a = 1; grid.dimensions === 2 && a <= layout.ghosts; a++) {
      for (let b = 1; b <= layout.ghosts; b++) {
        for (const i of [-a, grid.nx - 1 + a]) for (const j of [-b, grid.ny - 1 + b]) this.#planCorner(i, j, time);
      }
    }
    if (layout.shape.hasSolids) this.#mirrorBytes(this.solids.mask);
    this.#planned = true;
  }

  /** Only the indicator reads corners. Seams and walls come first, so that it sees the images that it must. */
  #planCorner(i: number, j: number, time: number): void {
    const { grid } = this;
    const side = SIDES[1][j < 0 ? 0 : 1];
    const alongX = this.#rule(SIDES[0][i < 0 ? 0 : 1], i, sourceOf("free", j, grid.ny), time).kind;
    const { kind: alongY, steady } = this.#rule(side, sourceOf("free", i, grid.nx), j, time);
    const copy = (kind: Kind, axis: number) => this.#copy(this.#corners, kind, axis, i, j);
    if (isMirror(alongX) || (alongX === "free" && !isMirror(alongY))) copy(alongX, 0);
    else if (typeof alongY === "string") copy(alongY, 1);
    else if (this.config.law.flawOf(alongY(centreX(grid, i), centreY(grid, j), time))) copy("free", 0);
    else this.#impose(alongY, steady, side, i, j, time);
  }

  #rule(side: Side, i: number, j: number, time: number): AnyRule {
    const x = centreX(this.grid, i), y = centreY(this.grid, j);
    const rule = ruleAt(this.#rules[side], x, y, time);
    // The ghost cells behind a solid are solid too, whatever the side says.
    const isHidden = this.solids.has(sourceOf("free", i, this.grid.nx), sourceOf("free", j, this.grid.ny));
    if (isHidden && rule?.kind !== "periodic") return { kind: "free" };
    if (rule) return rule;
    throw new StepFailure(`no rule covers the ${side} boundary`, this.grid, x, y, "Add a last rule without `where`.");
  }

  /** The cell inside the side that ghost cell (i, j) lies behind, that side's axis, and its direction. */
  #wallOf(axis: number, i: number, j: number): [i: number, j: number, axis: number, direction: number] {
    const { nx, ny } = this.grid;
    const direction = (axis === 0 ? i : j) < 0 ? -1 : 1;
    return axis === 0 ? [sourceOf("free", i, nx), j, axis, direction] : [i, sourceOf("free", j, ny), axis, direction];
  }

  #isStratified(kind: Kind, axis: number, i: number, j: number): boolean {
    return kind === "wall" && this.layout.shape.hasGravity && this.#sides.walls!.isPulled(...this.#wallOf(axis, i, j));
  }

  #copy({ copies, walls }: Images, kind: Kind, axis: number, i: number, j: number): void {
    const { layout, grid } = this;
    const [index, count] = axis === 0 ? [i, grid.nx] : [j, grid.ny];
    const cellAt = (place: number) => axis === 0 ? layout.cell(place, j) : layout.cell(i, place);
    const manner = kind === "wall" ? WALL + axis : kind === "periodic" ? PERIODIC : FREE;
    copies.add(cellAt(index), cellAt(sourceOf(kind, index, count)), manner);
    if (!this.#isStratified(kind, axis, i, j)) return;
    walls!.add(...this.#wallOf(axis, i, j), Math.abs(index - sourceOf("free", index, count)));
  }

  #impose(flow: AnyFlow, steady: boolean | undefined, side: Side, i: number, j: number, time: number): void {
    const { layout, grid } = this;
    const slot = layout.variables * this.#imposed.length;
    const ghost = { cell: layout.cell(i, j), x: centreX(grid, i), y: centreY(grid, j), side, flow, slot };
    this.#imposed.push(ghost);
    if (!steady || this.#sharesUnsteady(side)) this.#unsteady.push(ghost);
    this.#evaluate(ghost, time);
  }

  /** An average may take in a state that changes, though the rule at its centre is steady. */
  #sharesUnsteady(side: Side): boolean {
    return holdsAverages(this.config.scheme) &&
      this.#rules[side]!.some(({ kind, steady }) => typeof kind === "function" && !steady);
  }

  #evaluate(ghost: Imposed, time: number): void {
    const flaw = this.#store(ghost, time, this.#values, ghost.slot);
    if (!flaw) return;
    const advice = "A boundary state must be valid at every time, in the ghost cells just outside the domain.";
    throw new StepFailure(`on the ${ghost.side} boundary, ${flaw.message}`, this.grid, ghost.x, ghost.y, advice);
  }

  /** A flow need mean nothing while another rule applies. */
  readonly #sample: Sampler = (n, time, target, index) => {
    const ghost = this.#unsteady[n];
    const applies = !this.#rulesMove || ruleAt(this.#rules[ghost.side], ghost.x, ghost.y, time)?.kind === ghost.flow;
    if (!applies || this.#store(ghost, time, target, index)) target.fill(NaN, index, index + this.layout.variables);
  };

  /** Writes the conserved quantities, unless the state has a flaw. */
  #store(ghost: Imposed, time: number, target: Float64Array, index: number): Flaw | undefined {
    const { x, y, flow } = ghost;
    const state = flow(x, y, time);
    const flaw = this.config.law.flawOf(state);
    if (!flaw) this.#states.store(state, target, index, 1);
    return flaw;
  }
}
