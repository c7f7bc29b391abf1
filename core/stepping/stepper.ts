/** Advances the state by one step, repairing cells that lose positivity (docs/method.md, "Staying positive"). */
import { Ghosts } from "../boundaries/ghosts.ts";
import { Solids } from "../boundaries/solids.ts";
import { SIDES } from "../config.ts";
import { FIRST_ORDER, REGION, ROUGH } from "../engine/flags.ts";
import { PARAMETER_PLACES, TALLY, UNIFORM } from "../engine/layout.ts";
import { BASE, BASE_INDEX } from "../engine/script.ts";
import { FLAG_CELLS, FORCE, LIST_FACES } from "../engine/threads/schedule.ts";
import type { Team } from "../engine/threads/team.ts";
import type { Workspace } from "../engine/workspace.ts";
import type { AnyConfig } from "../laws/law.ts";
import { StepFailure } from "../mesh/breakdown.ts";
import { centreX, centreY, type Grid } from "../mesh/grid.ts";
import { optimalViscosity } from "../schemes/coefficients.ts";
import { raiseToFastestBetween, Ranges } from "./ranges.ts";
import { Sources } from "./sources.ts";
import { noShares, type Repairs } from "./statistics.ts";

/** Each redo can push the trouble one cell further out; past this a shorter step is the better cure. */
const MAX_REDOS = 20;
/** A state that thins may pass the fastest speed at the start of its step by this factor. */
const RUNAWAY = 1.2;

/** What a survey is told: the time, and the sizes against which jumps are judged. They come from the states before. */
export interface Outlook {
  time: number;
  /** The widest range of velocities. */
  velocityRange: number;
  /** For a law without sensors, the widest range of each watched variable that is not positive. */
  ranges?: number[];
}

export class Stepper {
  /** The largest speed of a wave along each axis, and the shares, as of the last survey. */
  readonly fastest = [0, 0];
  /** Known only where there is gravity. */
  fastestSound = 0;
  readonly shares = noShares();
  /** The widest range of a velocity component, as of the last survey. */
  velocityRange = 0;
  /** The fastest rate of the law's own source, as of the last survey. */
  sourceRate = 0;
  readonly ranges: Ranges;
  readonly solids: Solids;
  readonly ghosts: Ghosts;
  readonly sources: Sources;
  readonly #walled: boolean[];
  /** Replaced when the back end changes. The memory stays the same. */
  team: Team;
  #current = 0;
  /** The cell that spoilt the last attempt, and the state in which it did. */
  readonly #broken = { i: 0, j: 0, state: 0 };

  constructor(readonly config: AnyConfig, readonly grid: Grid, team: Team) {
    const { space } = this.team = team;
    const solids = this.solids = new Solids(config, grid, space);
    this.ghosts = new Ghosts(config, grid, this, solids, space.layout.tableau);
    this.sources = new Sources(config, grid, space, solids, () => {
      this.team.run(FORCE, this.#current);
      return this.#total(TALLY.badForcing) === 0;
    });
    this.#walled = SIDES.map((sides, axis) =>
      solids.walled[axis] || sides.some((side) => config.boundary[side]?.some(({ kind }) => kind === "wall"))
    );
    this.ranges = new Ranges(config, space.layout, this.#walled);
    const { c1, c2, guard } = config.scheme;
    Object.values(config.law.parameters).forEach((value, k) => space.doubles[PARAMETER_PLACES[k]] = value);
    space.doubles[UNIFORM.c1] = c1;
    space.doubles[UNIFORM.c2] = c2;
    space.doubles[UNIFORM.guardLevel] = Math.max(guard, c1);
    space.doubles.set([grid.dx, grid.dy], UNIFORM.spacing);
  }

  get space(): Workspace {
    return this.team.space;
  }

  /** The index of the double at which the present state starts. */
  get state(): number {
    return this.space.layout.states[this.#current] / 8;
  }

  /** For a state that was written from outside; a step fills the ghost cells of its own result. */
  fillGhosts(time: number): void {
    this.ghosts.fill(this.state, time);
  }

  /** Measures the present state and chooses each face's flux for the next step. */
  survey({ time, velocityRange, ranges }: Outlook): void {
    const { layout, doubles, bytes } = this.space;
    doubles[UNIFORM.time] = time;
    if (ranges) doubles.set(ranges, UNIFORM.sizes);
    doubles[UNIFORM.velocityRange] = velocityRange;
    if (doubles[UNIFORM.anyFirstOrder]) {
      bytes.fill(0, layout.repairedRows, layout.repairedRows + 8 * (this.grid.ny + 1));
    }
    doubles[UNIFORM.anyFirstOrder] = 0;
    this.team.run(FLAG_CELLS, this.#current);
    this.#findFastest();
    if (layout.waveSpeeds > 0) this.#findWaveSpeeds();
    if (layout.ranged.length > 0) this.#findExtremes();
    if (layout.shape.law.source) this.sourceRate = this.#largest(TALLY.sourceRate);
    // A stratified gas at rest stirs by a small part of what gravity adds while sound crosses a cell. That is no jump.
    this.velocityRange = layout.shape.hasGravity ? this.sources.largestDrop / this.fastestSound : 0;
    for (const axis of layout.axes) {
      const highest = this.#largest(TALLY.highestVelocity[axis]);
      const negatedLowest = this.#largest(TALLY.highestBackwards[axis]);
      // A wall stands for the mirror image of the flow, whose velocities count too.
      const range = this.#walled[axis] ? 2 * Math.max(highest, negatedLowest) : highest + negatedLowest;
      this.velocityRange = Math.max(this.velocityRange, range);
    }
    this.#listFaces();
    if (layout.method.limits === "none") return;
    if (layout.method.limits === "all") return void Object.assign(this.shares, { rough: 1, limited: 1 });
    const { openCells, openFaces } = this.solids;
    this.shares.rough = this.#total(TALLY.rough) / openCells;
    this.shares.contact = this.#total(TALLY.contact) / openCells;
    this.shares.guard = this.#total(TALLY.guard) / openCells;
    this.shares.limited = this.#total(TALLY.limited) / openFaces;
  }

  #findFastest(): void {
    const { layout: { axes }, doubles } = this.space;
    this.fastestSound = this.#largest(TALLY.fastestSound);
    for (const axis of axes) this.fastest[axis] = this.#largest(TALLY.fastest[axis]);
    this.solids.walls?.forEachImageSpeed(doubles, this.state, (axis, sound, speed) => {
      this.fastestSound = Math.max(this.fastestSound, sound);
      this.fastest[axis] = Math.max(this.fastest[axis], speed + sound);
    });
  }

  #findExtremes(): void {
    const { layout: { ranged, extremes, shape: { law } } } = this.space;
    ranged.forEach((_, k) =>
      this.ranges.extremes[k] = [-this.#largest(extremes + 2 * k + 1), this.#largest(extremes + 2 * k)]
    );
    if (law.mayBend) raiseToFastestBetween(this.config, this.ranges.extremes[0], this.fastest);
  }

  #findWaveSpeeds(): void {
    const { layout: { axes, variables, shape: { law } }, doubles } = this.space;
    for (const axis of axes) {
      const speedOf = (wave: number) => this.#largest(TALLY.waveSpeeds + axis * variables + wave);
      // A wall's mirror image counts too. Otherwise two opposite waves would get different speeds, and the wall would leak.
      law.mirrorWaves.forEach((images, wave) =>
        doubles[UNIFORM.waveSpeeds + axis * variables + wave] = Math.max(
          speedOf(wave),
          ...this.#walled[axis] ? images.map(speedOf) : [],
        )
      );
    }
  }

  /** Tries the step from `time` to `arrival`. If it fails, the present state is untouched. */
  attempt(time: number, dt: number, arrival: number, damping: number, repairs: Repairs): boolean {
    const { layout, layout: { tableau, stages: { list: stages } }, doubles } = this.space;
    // The last stage alone has the viscosity, so it must make up for its weight.
    const viscosity = 1 / tableau.at(-1)!.at(-1)! * damping * optimalViscosity(layout.shape.order);
    for (const axis of layout.axes) doubles[UNIFORM.viscosity + axis] = viscosity / (dt / this.#spacing(axis));
    doubles[UNIFORM.speedLimit] = RUNAWAY * Math.max(...this.fastest);
    const step = { start: time, dt, arrival };
    for (let stage = 0, now = time; stage < stages.length; stage++) {
      const { to, share, weight, reaches } = stages[stage];
      this.#setEulerStep(share * dt);
      const result = layout.states[(this.#current + to) % 3];
      doubles[UNIFORM.stageWeight] = weight;
      doubles[UNIFORM.time] = now;
      if (this.config.forcing) this.sources.force(now);
      if (!this.#runStage(stage, result, repairs)) return false;
      now = reaches === 1 ? arrival : time + reaches * dt;
      this.ghosts.fillStage(result / 8, now, step, stage);
    }
    this.#current = (this.#current + stages.at(-1)!.to) % 3;
    return true;
  }

  /** Goes back to the state before the last attempt, which succeeded. No stage writes over that. */
  undo(): void {
    this.#current = (this.#current + 3 - this.space.layout.stages.list.at(-1)!.to) % 3;
  }

  #spacing(axis: number): number {
    return axis === 0 ? this.grid.dx : this.grid.dy;
  }

  #setEulerStep(dt: number): void {
    const { layout, doubles } = this.space;
    for (const axis of layout.axes) {
      doubles[UNIFORM.lambda + axis] = dt / this.#spacing(axis);
      doubles[UNIFORM.gravityKick + axis] = this.config.gravityAt ? dt : dt * this.config.gravity[axis];
    }
    doubles[UNIFORM.dt] = dt;
  }

  /** What spoilt the last attempt. */
  failure(advice: string): StepFailure {
    const { layout, doubles } = this.space;
    const { i, j, state } = this.#broken;
    const first = state / 8 + layout.cell(i, j);
    const values = Array.from({ length: layout.variables }, (_, k) => doubles[first + k * layout.fieldSize]);
    const cause = this.config.law.explainLoss(values);
    return new StepFailure(cause, this.grid, centreX(this.grid, i), centreY(this.grid, j), advice);
  }

  #runStage(stage: number, result: number, repairs: Repairs): boolean {
    for (let redos = 0; redos <= MAX_REDOS; redos++) {
      this.team.run(stage, this.#current);
      const demotedBefore = repairs.cells;
      if (!this.#demoteBroken(result, repairs)) {
        repairs.faces += this.#total(TALLY.fallbacks);
        return true;
      }
      if (repairs.cells === demotedBefore) return false;
      this.#listFaces();
    }
    return false;
  }

  /** Gives every broken cell of a stage's result a safer flux, where one is left. Returns whether any was broken. */
  #demoteBroken(result: number, repairs: Repairs): boolean {
    const { layout, doubles, bytes, bases, scratch, tiles } = this.space;
    let found = false;
    for (let index = 0; index < tiles.length; index++) {
      if (doubles[layout.tally(index) / 8 + TALLY.broken] === 0) continue;
      const { i0, i1, j0, j1 } = tiles[index];
      const marking = this.space.script(({ kernels }) =>
        kernels.markBroken(BASE.state, BASE.start, scratch.marks, i1 - i0)
      );
      for (let j = j0; j < j1; j++) {
        bases[BASE_INDEX.state] = result + 8 * layout.cell(i0, j);
        bases[BASE_INDEX.start] = 8 * (this.state + layout.cell(i0, j));
        this.space.run(marking);
        for (let i = i0; i < i1; i++) {
          if (!bytes[scratch.marks + i - i0] || this.solids.has(i, j)) continue;
          if (!found) Object.assign(this.#broken, { i, j, state: result });
          found = true;
          const flag = layout.flags + layout.cell(i, j);
          if (layout.method.limits === "none" || bytes[flag] & FIRST_ORDER) continue;
          bytes[flag] |= bytes[flag] & REGION ? FIRST_ORDER : ROUGH;
          if (bytes[flag] & FIRST_ORDER) this.#noteFirstOrder(j);
          repairs.cells++;
        }
      }
    }
    return found;
  }

  /** A periodic seam gives the first and the last row a face at the other end too. */
  #noteFirstOrder(j: number): void {
    const { layout, doubles, bytes } = this.space, { ny } = this.grid;
    doubles[UNIFORM.anyFirstOrder] = 1;
    for (const row of [j, j + 1, ...j === 0 || j === ny - 1 ? [0, ny] : []]) bytes[layout.repairedRows + 8 * row] = 1;
  }

  #listFaces(): void {
    const { method: { limits }, findsCold, shape: { hasSolids } } = this.space.layout;
    if (limits !== "none") this.ghosts.mirrorFlags();
    if (limits === "some" || findsCold || hasSolids) this.team.run(LIST_FACES, this.#current);
  }

  #total(entry: number): number {
    const { layout, doubles } = this.space;
    let total = 0;
    for (let tile = 0; tile < layout.tileCount; tile++) total += doubles[layout.tally(tile) / 8 + entry];
    return total;
  }

  #largest(entry: number): number {
    const { layout, doubles } = this.space;
    let most = -Infinity;
    for (let tile = 0; tile < layout.tileCount; tile++) most = Math.max(most, doubles[layout.tally(tile) / 8 + entry]);
    return most;
  }
}
