/** The gas of a problem: how it starts, what acts on it and its exact solution, each of them checked on a mesh. */
import { type Config, type Flow, isRadial, type Scheme, startsAtOrigin } from "../../core/config.ts";
import { meshFlaw } from "../../core/engine/mesh_flaws.ts";
import { describePlace, forEachCell, type Grid, gridOf, VARIABLES } from "../../core/mesh/grid.ts";
import { extentOf } from "../../core/schemes/methods.ts";
import { CONFIG_KEYS, type ConfigValues } from "../config_keys.ts";
import { Mistake, needed } from "../diagnostics.ts";
import { PointBlast } from "../euler/point_blast.ts";
import { TwoStates } from "../euler/two_states.ts";
import type { Compiler } from "../expressions/compiler.ts";
import type { Outline } from "../syntax/outline.ts";
import { Boundaries } from "./boundaries.ts";
import type { NamedSolution } from "./named_solution.ts";
import { Physics } from "./physics.ts";
import type { Setting } from "./setting.ts";
import { checkState, moveTo, type NamedStates, Piecewise, readState, type State } from "./states.ts";

const SOLUTIONS = { riemann: TwoStates, sedov: PointBlast };

function readNamedStates(compiler: Compiler, outline: Outline): NamedStates {
  const named: NamedStates = new Map();
  for (const block of outline.all("state")) {
    const state = compiler.diagnostics.attempt(() => {
      const [clause, extra] = block.clauses;
      if (clause && !clause.condition && !extra) return readState(compiler, clause, block, named);
      throw new Mistake(
        block.damaged ? undefined : block.keyword,
        `a named state is one list of assignments, without "where"`,
      );
    });
    named.set(block.names[0].text, state);
  }
  return named;
}

/** Reports each line that gives some cell an invalid state. Returns whether all are valid. */
function checkInitial(initial: Piecewise, grid: Grid, gamma: number, solid: Config["solid"]): boolean {
  const { compiler } = initial;
  const [slots, stateAt] = [compiler.slots(grid), initial.stateFinder(grid)];
  const faulty = new Set<State>();
  let state: State;
  const check = () => (checkState(state, slots, grid, gamma), true);
  forEachCell(grid, (_, x, y) => {
    if (solid?.(x, y)) return;
    state = stateAt(moveTo(slots, x, y, 0));
    if (!faulty.has(state) && !compiler.diagnostics.attempt(check)) faulty.add(state);
  });
  return faulty.size === 0;
}

/** An exact solution may hold a vacuum, so it need only be finite and not negative. */
function checkExact(exact: Piecewise, grid: Grid, end: number, solid: Config["solid"]): void {
  const [slots, stateAt] = [exact.compiler.slots(grid), exact.stateFinder(grid)];
  forEachCell(grid, (_, x, y) => {
    if (solid?.(x, y)) return;
    const state = stateAt(moveTo(slots, x, y, end));
    const gas = state.at(slots);
    const bad = VARIABLES.find((name) =>
      !Number.isFinite(gas[name]) || ((name === "rho" || name === "p") && gas[name] < 0)
    );
    if (bad) {
      throw new Mistake(
        state.places[bad],
        `the exact solution has ${bad} = ${gas[bad]} at ${describePlace(grid, x, y)}, t = ${end}`,
      );
    }
  });
}

/** A part that has errors is left undefined. */
export class Flows {
  readonly hasExact: boolean;
  readonly initial?: Piecewise;
  readonly exactBlock?: Piecewise;
  readonly boundaries?: Boundaries;
  readonly physics?: Physics;

  constructor(compiler: Compiler, readonly outline: Outline, readonly setting: Partial<Setting>) {
    const { diagnostics } = compiler, { domain, geometry } = setting;
    if (isRadial(setting)) compiler.hints.set("r", "the radius is x");
    const named = readNamedStates(compiler, outline);
    const required = (keyword: string, example: string) => {
      if (outline.all(keyword).length === 0) throw outline.missing(keyword, `${keyword} { ${example} }`);
      return outline.all(keyword)[0];
    };
    const [block] = outline.keys.has("exact") ? [] : outline.all("exact");
    this.hasExact = outline.keys.has("exact") || block !== undefined;
    this.exactBlock = block && diagnostics.attempt(() => new Piecewise(compiler, block, named));
    this.initial = setting.forcing && outline.all("initial").length === 0
      ? this.exactBlock
      : diagnostics.attempt(() => new Piecewise(compiler, required("initial", "rho = 1, p = 1"), named));
    const radial = domain?.length === 1 && isRadial(setting)
      ? { startsAtOrigin: startsAtOrigin({ domain, geometry }) }
      : undefined;
    this.boundaries = diagnostics.attempt(() =>
      new Boundaries(compiler, required("boundary", "all: free"), named, this.hasExact, radial)
    );
    this.physics = diagnostics.attempt(() => new Physics(compiler, outline, setting, block ? this.exactBlock : false));
  }

  gridFor(cells: number[]): Grid {
    return gridOf({ domain: needed(this.setting.domain), cells, geometry: this.setting.geometry });
  }

  solution(name: keyof typeof SOLUTIONS, grid: Grid): NamedSolution {
    const { domain, gamma, end } = this.setting, physics = needed(this.physics);
    return new SOLUTIONS[name]({
      domain: needed(domain),
      gamma: needed(gamma),
      end: needed(end),
      grid,
      initial: needed(this.initial).flowOn(grid),
      boundaries: needed(this.boundaries),
      solid: physics.solidOn(grid),
      push: physics.push,
    });
  }

  exactOn(grid: Grid): Flow | undefined {
    const { exact } = this.setting;
    return exact ? this.solution(exact, grid).flow : this.exactBlock?.flowOn(grid);
  }

  /** Only for a problem without errors. */
  config(scheme: Scheme, cells: number[]): Config {
    const grid = this.gridFor(cells);
    return {
      ...Object.fromEntries(Object.entries(this.setting).filter(([name]) => name in CONFIG_KEYS)) as ConfigValues,
      ...this.physics!.on(grid),
      cells,
      initial: this.initial!.flowOn(grid),
      boundary: this.boundaries!.on(grid, this.exactOn(grid)),
      scheme,
    };
  }

  /** Evaluates the states on a mesh, so that no run starts from a problem with holes in it. */
  check(cells: number[], widest: Scheme): void {
    const { outline, outline: { diagnostics }, setting: { domain, geometry, gravity = [], exact: name }, physics } =
      this;
    const [grid, gamma] = [this.gridFor(cells), needed(this.setting.gamma)];
    const tooLarge = meshFlaw(domain!, cells, widest, { gravity, geometry, ...physics?.on(grid) });
    if (tooLarge) throw new Mistake(outline.keys.get("cells")!.key, tooLarge);
    // Without knowing the solid cells, a state's faults in them would be false alarms.
    const solid = outline.keys.has("solid") ? needed(physics).solidOn(grid) : undefined;
    const valid = diagnostics.attempt(() => checkInitial(needed(this.initial), grid, gamma, solid));
    const flaw = name && valid ? diagnostics.attempt(() => this.solution(name, grid).flaw() ?? false) : undefined;
    if (flaw) diagnostics.error(outline.keys.get("exact")!.values[0][0], `exact = ${name} ${flaw}`);
    const exact = !name || flaw === false ? this.exactOn(grid) : undefined;
    this.boundaries?.check(grid, extentOf(widest).ghosts, gamma, exact, solid);
    if (this.exactBlock) checkExact(this.exactBlock, grid, needed(this.setting.end), solid);
    if (valid) physics?.check(grid, needed(this.setting.end));
  }
}
