/** Fills the fields that the source terms are made of: gravity that varies, the flare of radial cells, the cells' places, and the forcing. */
import type { Solids } from "../boundaries/solids.ts";
import { gravityOf, holdsAverages } from "../config.ts";
import { UNIFORM } from "../engine/layout.ts";
import type { Workspace } from "../engine/workspace.ts";
import type { AnyConfig, State } from "../laws/law.ts";
import { namesOf, termOf } from "../laws/vocabulary.ts";
import { StepFailure } from "../mesh/breakdown.ts";
import { gaussRule } from "../mesh/gauss.ts";
import { areaAt, brief, centresAlongX, centreX, centreY, describePlace, type Grid, meanArea } from "../mesh/grid.ts";
import { widthOf } from "../schemes/reconstruction.ts";
import { AveragedForcing, type RowSampler } from "./averaged_forcing.ts";

export class Sources {
  /** The largest |g|, and the largest |g Δx|. */
  strongestGravity = 0;
  largestDrop = 0;
  /** The time of each of the forcing's two copies. A step's end is the next one's start, which saves a third of the work. */
  readonly #times = [NaN, NaN];
  #copy = 0;
  readonly #centres: Float64Array;
  /** The conserved quantities of this run, and all those that a forcing gives. */
  readonly #conserved: string[];
  readonly #given: string[];
  readonly #averaged?: AveragedForcing;

  /** `forceInKernels` fills the present copy, and says whether that is finite. */
  constructor(
    readonly config: AnyConfig,
    readonly grid: Grid,
    readonly space: Workspace,
    readonly solids: Solids,
    readonly forceInKernels: () => boolean,
  ) {
    this.#centres = config.forcing ? centresAlongX(grid) : new Float64Array(0);
    this.#conserved = namesOf(config.law.conserved, grid.dimensions);
    this.#given = namesOf(config.law.conserved);
    if (config.forcing && holdsAverages(config.scheme)) {
      this.#averaged = new AveragedForcing(this.#sample, this.#given.length, gaussRule(widthOf(config.scheme)), grid);
    }
    if (!config.gravityAt) this.#noteGravity(config.gravity);
    else for (let j = 0; j < grid.ny; j++) for (let i = 0; i < grid.nx; i++) this.#storeGravity(i, j);
    for (let i = 0; grid.geometry && i < grid.nx; i++) this.#storeFlare(i);
    if (space.layout.shape.law.source?.readsPlace) this.#storePlaces();
    if (space.layout.shape.forcing) this.#storeCentres();
  }

  #storeCentres(): void {
    const { grid, space: { layout: { centres }, doubles } } = this;
    doubles.set(this.#centres, centres[0] / 8);
    for (let j = 0; j < grid.ny; j++) doubles[centres[1] / 8 + j] = centreY(grid, j);
  }

  /** Ghost cells get NaN, which a survey passes over: a source need have no meaning there. */
  #storePlaces(): void {
    const { grid, space: { layout, doubles } } = this;
    for (const axis of layout.axes) {
      const first = layout.termField(layout.term.place + axis);
      doubles.fill(NaN, first, first + layout.fieldSize);
      for (let j = 0; j < grid.ny; j++) {
        for (let i = 0; i < grid.nx; i++) {
          doubles[first + layout.cell(i, j)] = axis ? centreY(grid, j) : centreX(grid, i);
        }
      }
    }
  }

  #noteGravity([alongX, second]: number[]): void {
    const alongY = this.grid.dimensions === 2 ? second : 0;
    this.strongestGravity = Math.max(this.strongestGravity, Math.hypot(alongX, alongY));
    this.largestDrop = Math.max(this.largestDrop, Math.hypot(alongX * this.grid.dx, alongY * this.grid.dy));
  }

  #storeGravity(i: number, j: number): void {
    if (this.solids.has(i, j)) return;
    const { layout, doubles } = this.space, x = centreX(this.grid, i), y = centreY(this.grid, j);
    const gravity = gravityOf(this.config, x, y);
    for (const axis of layout.axes) {
      if (!Number.isFinite(gravity[axis])) {
        throw new RangeError(`gravity must be finite, but is ${gravity[axis]} at ${describePlace(this.grid, x, y)}`);
      }
      doubles[layout.termField(layout.term.gravity + axis) + layout.cell(i, j)] = gravity[axis];
    }
    this.#noteGravity(gravity);
  }

  #storeFlare(i: number): void {
    const { grid, space: { layout, doubles } } = this;
    const mean = meanArea(grid, centreX(grid, i));
    const [inner, outer] = [-0.5, 0.5].map((face) => areaAt(grid, centreX(grid, i + face)) / mean);
    doubles[layout.termField(layout.term.flare) + layout.cell(i, 0)] = 1 - inner;
    doubles[layout.termField(layout.term.flare + 1) + layout.cell(i, 0)] = outer - 1;
  }

  /** Makes the forcing at `time` the one that a stage adds. Returns the index of its first double. */
  force(time: number): number {
    const { layout, doubles } = this.space, forcing = this.config.forcing!;
    const when = forcing.steady ? 0 : time, kept = this.#times.indexOf(when);
    doubles[UNIFORM.forcingCopy] = this.#copy = kept >= 0 ? kept : 1 - this.#copy;
    const first = layout.forcingField(this.#copy);
    if (kept >= 0) return first;
    this.#times[this.#copy] = NaN;
    if (layout.shape.forcing) doubles.set(forcing.inKernels!.givenAt(time), layout.forcingGiven / 8);
    // Where the kernels overflow, the plain functions may not. Otherwise they find the cell that is at fault.
    if (!layout.shape.forcing || !this.forceInKernels()) {
      for (let j = 0; j < this.grid.ny; j++) this.#storeForcing(first, j, time);
    }
    this.#times[this.#copy] = when;
    return first;
  }

  #storeForcing(first: number, j: number, time: number): void {
    const { grid, space: { layout, doubles } } = this, y = centreY(grid, j);
    const rows = this.#averaged?.row(j, time) ?? this.#sample(this.#centres, y, j, time);
    for (let k = 0; k < layout.variables; k++) {
      const term = this.#given.indexOf(this.#conserved[k]), row = rows[term];
      doubles.set(row, first + k * layout.fieldSize + layout.cell(0, j));
      for (let i = 0; i < row.length; i++) {
        if (Number.isFinite(row[i]) || this.solids.has(i, j)) continue;
        const advice = time > this.config.end || time < 0
          ? `A stage of the integrator asks for it at t = ${brief(time)}, outside the run. It must be finite there too.`
          : "The forcing must be finite in every cell, at every time.";
        throw new StepFailure(`the forcing is ${row[i]}`, grid, this.#centres[i], y, advice);
      }
    }
  }

  readonly #sample: RowSampler = (places, y, j, time) => {
    const forcing = this.config.forcing!, rows = forcing.alongRow?.(places, y, time);
    if (rows) return rows;
    const points: State[] = Array.from(places, (x, i) => this.solids.has(i, j) ? {} : forcing(x, y, time));
    return this.#given.map(termOf).map((term) => Float64Array.from(points, (point) => point[term] ?? 0));
  };

  /** The longest step in which the speeds that the forcing at `time` adds to a state cross at most `cfl` cells. */
  forcedStep(state: number, time: number): number {
    const { grid: { nx, ny, dx, dy, dimensions }, config: { law, scheme }, space: { layout, doubles } } = this;
    const forcing = this.force(time);
    const largestRatio = (forced: string, per: string) => {
      const [above, below] = [forced, per].map((name) => this.#conserved.indexOf(name) * layout.fieldSize);
      const numerator = forcing + above, denominator = state + below;
      let most = 0;
      for (let j = 0; j < ny; j++) {
        for (let cell = layout.cell(0, j), end = cell + nx; cell < end; cell++) {
          // A solid cell's state is NaN, and fails this.
          if (Math.abs(doubles[numerator + cell]) > most * doubles[denominator + cell]) {
            most = Math.abs(doubles[numerator + cell]) / doubles[denominator + cell];
          }
        }
      }
      return most;
    };
    return law.forcedStep?.(largestRatio, scheme.cfl * Math.min(dx, dy), dimensions) ?? Infinity;
  }
}
