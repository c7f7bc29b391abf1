/** Sets a case up, so that every sample does the same work from the same state. */
import { createHash } from "node:crypto";
import type { Backend } from "../core/config.ts";
import type { AnyConfig, AnyFlow, Law, State } from "../core/laws/law.ts";
import type { AnyField } from "../core/mesh/field.ts";
import { cellVolume, forEachCell } from "../core/mesh/grid.ts";
import { type SavedState, Simulation } from "../core/stepping/simulation.ts";
import { runToEnd } from "../core/stepping/solve.ts";
import { DEFAULT_SCHEME } from "../dsl/keys.ts";
import { compileProblem, type Problem } from "../dsl/problem.ts";
import type { CaseDefinition, Work } from "./bench_schemas.ts";
import { schemeCalled, SETTINGS, SIZES, WITH_LAW_AS_TEXT } from "./cases.ts";
import blast from "../problems/paper/blast.ivp" with { type: "text" };
import configuration3 from "../problems/paper/configuration-3.ivp" with { type: "text" };
import implosion from "../problems/paper/implosion.ivp" with { type: "text" };
import simpleWave from "../problems/paper/simple-wave.ivp" with { type: "text" };
import vortex from "../problems/paper/vortex.ivp" with { type: "text" };

/** By dimension. Each has walls all round, and is taken at a time when it is full of shocks and contacts. */
const SHOCKED = [{ text: blast, time: 0.03 }, { text: implosion, time: 0.5 }];
const SMOOTH = [simpleWave, vortex];
/** About 50 ms. The library's schemes cost more, and take fewer steps. */
const CELL_STEPS_PER_SAMPLE = { own: 800_000, library: 300_000 };
/** Long enough for V8 to replace its first, quick compilation with the optimised one: of the kernels, and in a new thread of all else. */
const WARM_UP_MS = { kernels: 150, thread: 800 };
const warmBackends = new Set<Backend>();

function compile(text: string, set: string[] = []): Problem {
  return compileProblem({ file: "benchmark", text, suite: "quick", set }, "again");
}

/** A developed flow, mirrored in its walls to fill any size. The share of rough cells is then the same at every size. */
function mirrorTiled({ grid, values }: AnyField, { variables }: Law): AnyFlow {
  const fold = (place: number, count: number) => {
    const index = Math.floor(place) % (2 * count);
    return index < count ? [index, 1] : [2 * count - 1 - index, -1];
  };
  return (x, y) => {
    const [[i, signX], [j, signY]] = [fold(x / grid.dx, grid.nx), fold(y / grid.dy, grid.ny)];
    const cell = j * grid.nx + i, state: State = {};
    for (const { name, components } of variables) {
      if (!components) state[name] = values[name][cell];
      else {for (let axis = 0; axis < grid.dimensions; axis++) {
          state[components[axis]] = (axis === 0 ? signX : signY) * values[components[axis]][cell];
        }}
    }
    return state;
  };
}

const developed: Promise<{ config: AnyConfig; field: AnyField }>[] = [];

async function develop(dimensions: number, backend?: Backend): Promise<{ config: AnyConfig; field: AnyField }> {
  const { text, time } = SHOCKED[dimensions - 1];
  const config = compile(text, [`end=${time}`]).config(
    DEFAULT_SCHEME,
    Array(dimensions).fill(SIZES[dimensions - 1].small),
  );
  return { config, field: (await runToEnd(config, { threads: 1, backend })).field };
}

async function configOf(
  { dimensions, flow, scheme, cells, backend }: CaseDefinition,
): Promise<{ config: AnyConfig; exact?: Problem["exact"] }> {
  const settings = schemeCalled(scheme);
  if (flow === "whole") {
    const problem = compile(configuration3);
    return { config: problem.config(SETTINGS.has(scheme) ? problem.schemes[0].scheme : settings, cells) };
  }
  if (flow === "precision") {
    const problem = compile(vortex, ["end=1"]);
    const method = settings.method === "ldcu" ? "ldcu" : "linear";
    return { config: problem.config({ ...settings, method }, cells), exact: problem.exact };
  }
  if (flow === "smooth") return { config: { ...compile(SMOOTH[dimensions - 1]).config(settings, cells), end: 1e6 } };
  const { config, field } = await (developed[dimensions] ??= develop(dimensions, backend));
  const domain = cells.map((n): [number, number] => [0, n * field.grid.dx]);
  const own = WITH_LAW_AS_TEXT.has(scheme)
    ? compile(SHOCKED[dimensions - 1].text, ["equations=euler"]).config(settings, cells)
    : { ...config, scheme: settings };
  return { config: { ...own, domain, cells, end: 1e6, initial: mirrorTiled(field, config.law) } };
}

export class Workload {
  readonly #start: SavedState;

  private constructor(readonly simulation: Simulation, readonly steps: number, readonly exact?: Problem["exact"]) {
    this.#start = simulation.save();
  }

  static async prepare(definition: CaseDefinition): Promise<Workload> {
    const { config, exact } = await configOf(definition);
    const { flow, scheme, cells, threads, backend } = definition;
    const cellSteps = CELL_STEPS_PER_SAMPLE[SETTINGS.has(WITH_LAW_AS_TEXT.get(scheme) ?? scheme) ? "own" : "library"];
    const steps = exact || flow === "whole"
      ? Infinity
      : Math.max(2, Math.round(cellSteps / cells.reduce((a, b) => a * b)));
    return new Workload(await Simulation.start(config, { threads, backend }), steps, exact);
  }

  warmUp(): void {
    const { simulation } = this, { layout: { threads }, compiled: { backend } } = simulation.space;
    const until = performance.now() + WARM_UP_MS[threads === 1 && warmBackends.has(backend) ? "kernels" : "thread"];
    warmBackends.add(backend);
    for (; performance.now() < until; simulation.step(true)) {
      if (simulation.clock.steps >= this.steps || simulation.finished) this.reset();
    }
  }

  reset(): void {
    this.simulation.restore(this.#start);
  }

  run(): void {
    const { simulation } = this;
    while (simulation.clock.steps < this.steps && !simulation.finished) {
      simulation.step(true);
      if (simulation.breakdown) throw new Error(`the benchmark broke down: ${simulation.breakdown.cause}`);
    }
  }

  /** What the last run computed. */
  describe(): Work {
    const { simulation } = this;
    const hash = createHash("sha256");
    for (const row of simulation.rows()) hash.update(row.slice());
    const { steps, statistics } = simulation.clock;
    return { steps, checksum: hash.digest("hex").slice(0, 16), limited: statistics.mean.limited, error: this.#error() };
  }

  #error(): number | undefined {
    const exact = this.exact?.(this.simulation.grid);
    if (!exact) return undefined;
    const { grid, time, values } = this.simulation.field(), { headline } = this.simulation.config.law;
    let sum = 0;
    forEachCell(grid, (cell, x, y) => sum += Math.abs(values[headline][cell] - exact(x, y, time)[headline]!));
    return sum * cellVolume(grid);
  }
}
