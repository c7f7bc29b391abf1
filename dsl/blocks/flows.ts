/** The flow of a problem: how it starts, what acts on it and its exact solution, each of them checked on a mesh. */
import { isRadial, type Scheme, startsAtOrigin } from "../../core/config.ts";
import { meshFlaw } from "../../core/engine/mesh_flaws.ts";
import { type AnyConfig, type AnyFlow, boundFormulas, type Law } from "../../core/laws/law.ts";
import { namesOf, positiveNames } from "../../core/laws/vocabulary.ts";
import { describePlace, forEachCell, type Grid, gridOf } from "../../core/mesh/grid.ts";
import { fluxFor } from "../../core/schemes/face.ts";
import { extentOf } from "../../core/schemes/methods.ts";
import { CONFIG_KEYS, type ConfigValues } from "../config_keys.ts";
import { Mistake, needed } from "../diagnostics.ts";
import type { Equations } from "../equations.ts";
import type { Compiler } from "../expressions/compiler.ts";
import type { Outline } from "../syntax/outline.ts";
import { Boundaries } from "./boundaries.ts";
import type { NamedSolution, Surroundings } from "./named_solution.ts";
import { Physics } from "./physics.ts";
import { lawOf, type Setting } from "./setting.ts";
import {
  checkState,
  exampleState,
  moveTo,
  type NamedStates,
  Piecewise,
  readState,
  type StateFormula,
} from "./states.ts";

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
function checkInitial(initial: Piecewise, grid: Grid, law: Law, solid: AnyConfig["solid"]): boolean {
  const { compiler } = initial;
  const [slots, stateAt] = [compiler.slots(grid), initial.stateFinder(grid)];
  const faulty = new Set<StateFormula>();
  let state: StateFormula;
  const check = () => (checkState(state, slots, grid, law), true);
  forEachCell(grid, (_, x, y) => {
    if (solid?.(x, y)) return;
    state = stateAt(moveTo(slots, x, y, 0));
    if (!faulty.has(state) && !compiler.diagnostics.attempt(check)) faulty.add(state);
  });
  return faulty.size === 0;
}

/** An exact solution may hold a vacuum, so it need only be finite and not negative. */
function checkExact(exact: Piecewise, grid: Grid, end: number, solid: AnyConfig["solid"]): void {
  const [slots, stateAt] = [exact.compiler.slots(grid), exact.stateFinder(grid)];
  const { names } = exact.compiler, [variables, positive] = [namesOf(names.variables), positiveNames(names)];
  forEachCell(grid, (_, x, y) => {
    if (solid?.(x, y)) return;
    const state = stateAt(moveTo(slots, x, y, end));
    const values = state.at(slots);
    const bad = variables.find((name) =>
      !Number.isFinite(values[name]) || (positive.includes(name) && values[name]! < 0)
    );
    if (bad) {
      throw new Mistake(
        state.places[bad],
        `the exact solution has ${bad} = ${values[bad]} at ${describePlace(grid, x, y)}, t = ${end}`,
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
  /** One mesh's states serve for all. */
  #hasCheckedLaw = false;

  constructor(
    compiler: Compiler,
    readonly outline: Outline,
    readonly setting: Partial<Setting>,
    readonly equations: Equations,
  ) {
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
      : diagnostics.attempt(() => new Piecewise(compiler, required("initial", exampleState(compiler.names)), named));
    const radial = domain?.length === 1 && isRadial(setting)
      ? { startsAtOrigin: startsAtOrigin({ domain, geometry }) }
      : undefined;
    this.boundaries = diagnostics.attempt(() =>
      new Boundaries(compiler, required("boundary", "all: free"), named, this.hasExact, radial)
    );
    this.physics = diagnostics.attempt(() =>
      new Physics(compiler, outline, setting, block ? this.exactBlock : false, equations)
    );
  }

  gridFor(cells: number[]): Grid {
    return gridOf({ domain: needed(this.setting.domain), cells, geometry: this.setting.geometry });
  }

  surroundings(grid: Grid): Surroundings {
    const { domain, end } = this.setting, physics = needed(this.physics);
    return {
      domain: needed(domain),
      law: lawOf(this.setting),
      end: needed(end),
      grid,
      initial: needed(this.initial).flowOn(grid),
      boundaries: needed(this.boundaries),
      solid: physics.solidOn(grid),
      solidSpan: physics.solid?.span,
      push: physics.push,
    };
  }

  solution(name: string, grid: Grid): NamedSolution {
    const { solutions, names } = this.equations, solution = solutions?.[name]?.(this.surroundings(grid));
    if (typeof solution === "object") return solution;
    throw new Mistake(
      this.outline.keys.get("exact")!.values[0][0],
      `the law "${names.name}" has no solution "${name}"${solution ? `: ${solution}` : ""}`,
    );
  }

  exactOn(grid: Grid): AnyFlow | undefined {
    const { exact } = this.setting;
    return exact ? this.solution(exact, grid).flow : this.exactBlock?.flowOn(grid);
  }

  /** Only for a problem without errors. */
  config(scheme: Scheme, cells: number[]): AnyConfig {
    const grid = this.gridFor(cells), flux = fluxFor(scheme.flux, boundFormulas(this.setting.law!, 1));
    return {
      ...Object.fromEntries(
        Object.entries(this.setting).filter(([name]) => name in CONFIG_KEYS && name !== "gamma"),
      ) as Omit<ConfigValues, "gamma">,
      law: this.setting.law!,
      ...this.physics!.on(grid),
      cells,
      initial: this.initial!.flowOn(grid),
      boundary: this.boundaries!.on(grid, this.exactOn(grid)),
      scheme: flux === scheme.flux ? scheme : { ...scheme, flux },
    };
  }

  /** Evaluates the states on a mesh, so that no run starts from a problem with holes in it. */
  check(cells: number[], widest: Scheme): void {
    const { outline, outline: { diagnostics }, setting: { domain, geometry, gravity = [], exact: name }, physics } =
      this;
    const [grid, law] = [this.gridFor(cells), lawOf(this.setting)];
    const tooLarge = meshFlaw(law, domain!, cells, widest, { gravity, geometry, ...physics?.on(grid) });
    if (tooLarge) throw new Mistake(outline.keys.get("cells")!.key, tooLarge);
    // Without knowing the solid cells, a state's faults in them would be false alarms.
    const solid = outline.keys.has("solid") ? needed(physics).solidOn(grid) : undefined;
    const valid = diagnostics.attempt(() => checkInitial(needed(this.initial), grid, law, solid));
    if (valid && this.equations.check && !this.#hasCheckedLaw) {
      this.#hasCheckedLaw = true;
      this.equations.check(this.surroundings(grid), this.exactBlock?.flowOn(grid));
    }
    const flaw = name && valid ? diagnostics.attempt(() => this.solution(name, grid).flaw() ?? false) : undefined;
    if (flaw) diagnostics.error(outline.keys.get("exact")!.values[0][0], `exact = ${name} ${flaw}`);
    const exact = !name || flaw === false ? this.exactOn(grid) : undefined;
    this.boundaries?.check(grid, extentOf(widest).ghosts, law, exact, solid);
    if (this.exactBlock) checkExact(this.exactBlock, grid, needed(this.setting.end), solid);
    if (valid) physics?.check(grid, needed(this.setting.end));
  }
}
