/** A run in progress: its state, its clock and its statistics. */
import { BACKEND_CHOICES, holdsAverages, MAX_THREADS, type StepScales } from "../config.ts";
import { type BackendOptions, KernelSupply } from "../engine/backends.ts";
import { GUARDED, regionOf } from "../engine/flags.ts";
import { Layout, shapeOf } from "../engine/layout.ts";
import { lawFlaw } from "../engine/mesh_flaws.ts";
import { Team } from "../engine/threads/team.ts";
import { createMemory, Workspace } from "../engine/workspace.ts";
import type { AnyConfig } from "../laws/law.ts";
import { noState, States } from "../laws/states.ts";
import { type Breakdown, StepFailure } from "../mesh/breakdown.ts";
import { type AnyField, cellStates, emptyField, SOLID_REGION } from "../mesh/field.ts";
import { brief, centreX, centreY, describePlace, type Grid, gridOf } from "../mesh/grid.ts";
import { initialState } from "./initial_state.ts";
import { emptyStatistics, record, type Statistics } from "./statistics.ts";
import { type Outlook, Stepper } from "./stepper.ts";
import { courantStep, crossingTime, wasOutrun } from "./time_step.ts";
import { functionsToRun } from "./units.ts";

/** All that a run carries from step to step, apart from the cells. */
export interface Clock extends Outlook {
  steps: number;
  /** Wall time spent stepping. */
  seconds: number;
  /** The time step at the last look for a collapse. */
  watchedStep: number;
  statistics: Statistics;
}

/** Enough to continue a run to the same bits. */
export interface SavedState {
  clock: Clock;
  /** Each conserved variable in turn, x fastest. */
  conserved: Float64Array;
}

/** The Courant number that the default damping is tuned for. */
const NOMINAL_CFL = 0.4;
const MAX_HALVINGS = 20;
/** A step stretches by this share to land on a stop; otherwise round-off in the clock leaves a sliver of a step. */
const LANDING_SLACK = 1e-6;
/** A time step that is not growing, and would need this many more steps, has collapsed. */
const HOPELESS_STEPS = 1e9;
const WATCH_INTERVAL = 200;
/** Below this many cells for each thread, waiting for the others costs more than they save. */
const CELLS_PER_THREAD = 8000;

/** As many threads as help on this machine. */
export function usefulThreads(cells: number[]): number {
  const count = cells.reduce((product, n) => product * n);
  return Math.max(1, Math.min(navigator.hardwareConcurrency, Math.floor(count / CELLS_PER_THREAD)));
}

export class Simulation {
  clock: Clock = { time: 0, steps: 0, seconds: 0, velocityRange: 0, watchedStep: 0, statistics: emptyStatistics() };
  /** Set once the run has broken down. The state is then the last good one. */
  breakdown?: Breakdown;
  readonly #stepper: Stepper;
  readonly #scales: StepScales;
  readonly #states: States;

  private constructor(readonly config: AnyConfig, readonly grid: Grid, readonly supply: KernelSupply, team: Team) {
    this.#stepper = new Stepper(config, grid, team);
    this.#states = States.of(config.law, grid.dimensions);
    this.#scales = { dx: grid.dx, dy: grid.dy, speed: 0 };
  }

  /** Starts from the initial state, or from a saved one. Call {@link close} when done. */
  static async start(
    config: AnyConfig,
    options: BackendOptions & { threads?: number },
    saved?: SavedState,
  ): Promise<Simulation> {
    const { threads = usefulThreads(config.cells), backend = "auto" } = options;
    if (!Number.isInteger(threads) || threads < 1) throw new RangeError(`threads must be at least 1, not ${threads}`);
    if (!BACKEND_CHOICES.includes(backend)) {
      throw new RangeError(`backend must be one of ${BACKEND_CHOICES.join(", ")}, not ${backend}`);
    }
    const flaw = lawFlaw(config);
    if (flaw) throw new RangeError(flaw);
    const layout = new Layout({ ...shapeOf(config), ...functionsToRun(config) }, Math.min(threads, MAX_THREADS));
    const supply = new KernelSupply(config.law, layout, options);
    const team = await Team.start(new Workspace(layout, await supply.first(), createMemory(layout), 0));
    try {
      const simulation = new Simulation(config, gridOf(config), supply, team);
      if (saved) simulation.restore(saved);
      else simulation.#initialise();
      return simulation;
    } catch (error) {
      team.close();
      throw error;
    }
  }

  get space(): Workspace {
    return this.#stepper.space;
  }

  get finished(): boolean {
    return this.clock.time >= this.config.end;
  }

  /** Takes one step, or sets {@link breakdown}. A run that is `bounded` in steps may have any time step. */
  step(bounded = false): void {
    const started = performance.now();
    try {
      this.#advance(bounded);
    } catch (error) {
      if (!(error instanceof StepFailure)) throw error;
      const { time, steps } = this.clock;
      this.breakdown = { time, step: steps + 1, place: error.place, cause: error.message, advice: error.advice };
      // Repairs have changed the flags, and the last good state is reported with its own.
      this.#stepper.survey(this.clock);
    }
    const seconds = (performance.now() - started) / 1000;
    this.clock.seconds += seconds;
    this.supply.spend(seconds);
  }

  /** Changes to native kernels, if the back end is `auto` and `secondsLeft` of stepping repay compiling them. */
  async speedUp(secondsLeft: number): Promise<void> {
    const faster = this.supply.faster(secondsLeft);
    if (!faster) return;
    const { layout, memory } = this.space;
    this.close();
    this.#stepper.team = await Team.start(new Workspace(layout, faster, memory, 0));
    // The lists of faces are made for one width of vector.
    this.#stepper.survey(this.clock);
  }

  /** The present state. It takes over the arrays of `spare`, if given. */
  field(spare?: AnyField): AnyField {
    const { layout, doubles, bytes } = this.space;
    const { grid, grid: { nx, ny }, clock: { time } } = this, { variables, variablesAt } = this.#states;
    const field = spare ? { ...spare, time } : emptyField(grid, time, variables);
    const [columns, state] = [Object.values(field.values), this.#stepper.state];
    for (let j = 0, cell = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++, cell++) {
        const place = layout.cell(i, j), values = variablesAt(doubles, state + place, layout.fieldSize);
        for (let k = 0; k < columns.length; k++) columns[k][cell] = values[k];
        field.region[cell] = Number.isNaN(doubles[state + place])
          ? SOLID_REGION
          : regionOf(bytes[layout.flags + place]);
      }
    }
    return field;
  }

  /** 1 for each smooth cell with a face that the guard limits. */
  guardCells(): Uint8Array {
    const { layout, tiles, bytes } = this.space, { nx, ny } = this.grid;
    const found = new Uint8Array(nx * ny);
    if (layout.method.limits !== "some") return found;
    for (const [index, { i0, i1, j0, j1 }] of tiles.entries()) {
      for (let j = j0; j < j1; j++) {
        const marks = layout.marks(index) + layout.marksPitch * (j - j0) - i0;
        for (let i = i0; i < i1; i++) found[j * nx + i] = bytes[marks + i] & GUARDED && 1;
      }
    }
    return found;
  }

  /** Live views of the conserved state's rows, in the order of {@link SavedState.conserved}. */
  *rows(): Generator<Float64Array> {
    const { layout, doubles } = this.space;
    for (let k = 0; k < layout.variables; k++) {
      for (let j = 0; j < this.grid.ny; j++) {
        const first = this.#stepper.state + k * layout.fieldSize + layout.cell(0, j);
        yield doubles.subarray(first, first + this.grid.nx);
      }
    }
  }

  save(): SavedState {
    const { nx, ny } = this.grid;
    const conserved = new Float64Array(this.space.layout.variables * nx * ny);
    this.rows().forEach((row, index) => conserved.set(row, index * nx));
    return { clock: structuredClone(this.clock), conserved };
  }

  restore({ clock, conserved }: SavedState): void {
    this.rows().forEach((row, index) => row.set(conserved.subarray(index * row.length, (index + 1) * row.length)));
    this.clock = structuredClone(clock);
    this.#stepper.fillGhosts(clock.time);
    this.#stepper.survey(clock);
  }

  close(): void {
    this.supply.close();
    this.#stepper.team.close();
  }

  #initialise(): void {
    const { config, grid, space: { layout, doubles } } = this;
    const [stepper, solid] = [this.#stepper, noState(config.law)];
    for (let j = 0; j < grid.ny; j++) {
      for (let i = 0; i < grid.nx; i++) {
        const x = centreX(grid, i), y = centreY(grid, j);
        const isSolid = stepper.solids.has(i, j), state = isSolid ? solid : config.initial(x, y, 0);
        const flaw = !isSolid && config.law.flawOf(state);
        if (flaw) throw new RangeError(`initial state at ${describePlace(grid, x, y)}: ${flaw.message}`);
        this.#states.store(state, doubles, stepper.state + layout.cell(i, j), layout.fieldSize);
      }
    }
    // Only now, so that a state that is not valid is reported as it is for points, and at once.
    if (holdsAverages(config.scheme)) this.#store(initialState(config, true));
    stepper.fillGhosts(0);
    // No state comes before the first, so an extra survey finds its own ranges.
    stepper.survey(this.clock);
    this.#arrive(this.#surveyAt(0), 0);
  }

  #store(field: AnyField): void {
    const { grid: { nx, ny }, space: { layout, doubles } } = this, stateAt = cellStates(field);
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++) {
        this.#states.store(stateAt(j * nx + i), doubles, this.#stepper.state + layout.cell(i, j), layout.fieldSize);
      }
    }
  }

  /** Surveys a new state, with the sizes that the states before it have reached. */
  #surveyAt(time: number): Outlook {
    const { clock } = this, stepper = this.#stepper, ranges = stepper.ranges.widest(clock.ranges);
    const outlook: Outlook = { time, velocityRange: Math.max(clock.velocityRange, stepper.velocityRange) };
    if (ranges.length > 0) outlook.ranges = ranges;
    stepper.survey(outlook);
    return outlook;
  }

  #arrive(outlook: Outlook, dt: number): void {
    const clock = Object.assign(this.clock, outlook);
    record(clock.statistics, this.#stepper.shares, clock.time, dt, this.config.end);
  }

  get #crossing(): number {
    return crossingTime(this.config, this.grid, this.#stepper.fastest);
  }

  #nextStop(): number {
    for (const snapshot of this.config.snapshots) if (snapshot > this.clock.time) return snapshot;
    return this.config.end;
  }

  #advance(bounded: boolean): void {
    const { clock, grid, config: { scheme } } = this;
    const stepper = this.#stepper, crossing = this.#crossing;
    this.#scales.speed = Math.max(stepper.fastest[0], stepper.fastest[1]);
    const stop = this.#nextStop();
    const wanted = scheme.dt?.(this.#scales) ?? courantStep(this.config, stepper, crossing, clock.time, stop);
    const remaining = stop - clock.time;
    const lands = remaining <= wanted * (1 + LANDING_SLACK);
    const { repairs } = clock.statistics;

    for (let halvings = 0, dt = lands ? remaining : wanted;; halvings++, dt /= 2) {
      const arrival = lands && halvings === 0 ? stop : clock.time + dt;
      if (!(arrival > clock.time && wanted < Infinity)) throw this.#collapse(halvings === 0 ? wanted : dt);
      if (!bounded && halvings === 0) this.#watch(wanted);
      const damping = scheme.damping?.(this.#scales, dt) ??
        Math.min(1, dt / (NOMINAL_CFL * crossing)) / grid.dimensions;
      if (!(damping >= 0 && damping < Infinity)) {
        throw this.#atFastestCell(`the damping is ${brief(damping)}`, "`damping` must be finite and not negative.");
      }
      if (stepper.attempt(clock.time, dt, arrival, damping, repairs)) {
        const outlook = this.#surveyAt(arrival);
        if (halvings === MAX_HALVINGS || !wasOutrun(this.config, stepper, this.#crossing, dt)) {
          clock.steps++;
          return this.#arrive(outlook, dt);
        }
        stepper.undo();
        stepper.survey(clock);
        continue;
      }
      if (scheme.method === "linear") {
        throw stepper.failure(
          "The linear scheme has no limiter and no repairs: try method = adaptive, or a lower cfl.",
        );
      }
      if (halvings === MAX_HALVINGS) {
        throw stepper.failure(
          `First-order fluxes and ${halvings} halvings of the time step did not cure it: ` +
            `try a lower cfl${this.space.layout.method.limits === "some" ? " or c1" : ""}, or milder states` +
            (this.config.forcing ? ". The forcing may take more than a cell holds." : "."),
        );
      }
      repairs.steps++;
    }
  }

  /** A point blast starts with tiny steps too, but they grow. */
  #watch(dt: number): void {
    const { clock } = this;
    if (clock.steps % WATCH_INTERVAL !== 0) return;
    if (dt * HOPELESS_STEPS < this.config.end - clock.time && dt < 1.001 * clock.watchedStep) throw this.#collapse(dt);
    clock.watchedStep = dt;
  }

  #collapse(dt: number): StepFailure {
    const cause = dt > 0 && dt < Infinity
      ? `the time step collapsed to ${brief(dt)}, and would not reach t = ${brief(this.config.end)} in a billion steps`
      : `the time step is ${brief(dt)}`;
    const advice = this.config.scheme.dt
      ? "Check the scheme's `dt`."
      : `The fastest wave is there, at speed ${brief(this.#scales.speed)}: check the states, \`cfl\` and \`end\`.`;
    return this.#atFastestCell(cause, advice);
  }

  #atFastestCell(cause: string, advice: string): StepFailure {
    const { grid } = this;
    const stateAt = cellStates(this.field());
    let cell = 0;
    for (let next = 0, fastest = 0; next < grid.nx * grid.ny; next++) {
      const speed = Math.max(...this.#states.topSpeeds(stateAt(next)));
      if (speed > fastest) [cell, fastest] = [next, speed];
    }
    return new StepFailure(
      cause,
      grid,
      centreX(grid, cell % grid.nx),
      centreY(grid, Math.floor(cell / grid.nx)),
      advice,
    );
  }
}
