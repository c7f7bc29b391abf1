/** What acts on the flow beside its sides: gravity, the geometry, solid cells and forcing. */
import { isRadial } from "../../core/config.ts";
import { geometryFlaw } from "../../core/engine/mesh_flaws.ts";
import { type AnyConfig, type AnyForcing, boundFormulas } from "../../core/laws/law.ts";
import { namesOf, termOf, type Vocabulary } from "../../core/laws/vocabulary.ts";
import { centresAlongX, centreY, describePlace, forEachCell, type Grid } from "../../core/mesh/grid.ts";
import { Mistake, needed, type Span, spanOf } from "../diagnostics.ts";
import type { Equations } from "../equations.ts";
import { type Compiled, constant, SLOT } from "../expressions/closures.ts";
import type { Compiler } from "../expressions/compiler.ts";
import { forcingInKernels } from "../expressions/forcing_steps.ts";
import { Tape } from "../expressions/tape.ts";
import { TapeRunner } from "../expressions/tape_runner.ts";
import type { Outline } from "../syntax/outline.ts";
import type { Block } from "../syntax/statements.ts";
import type { Token } from "../syntax/tokens.ts";
import { Manufactured } from "./manufactured.ts";
import { lawOf, type Setting, varyingVector } from "./setting.ts";
import { type Condition, holds, moveTo, type Piecewise } from "./states.ts";
import { byKey, single } from "./values.ts";

/** For each conserved quantity that 2-D has, its step on the tape and its place. */
interface Sources {
  tape: Tape;
  steps: number[];
  places: Span[];
}

function readForcingBlock(compiler: Compiler, { keyword, assignments, damaged }: Block): Sources {
  const { diagnostics, dimensions } = compiler;
  const [keys, offered] = [namesOf(compiler.names.conserved), namesOf(compiler.names.conserved, dimensions)];
  const [given, tape] = [byKey(assignments, keys, diagnostics, offered), new Tape(keyword)];
  if (assignments.length === 0 && !damaged) {
    throw new Mistake(keyword, `"forcing" needs a term, such as ${keys.at(-1)} = 1`);
  }
  const scope = { withoutState: "forcing cannot depend on the solution" };
  const steps = keys.map((name) =>
    diagnostics.attempt(() => {
      const assignment = given.get(name);
      const step = assignment ? tape.write(compiler.value(single(assignment), scope).term!) : tape.constant(0);
      if (offered.includes(name) || tape.valueOf(step) === 0) return step;
      throw new Mistake(assignment!.key, `"${name}" needs a 2-D domain, and this one has a single interval`);
    })
  );
  return { tape, steps: steps.map(needed), places: keys.map((name) => given.get(name)?.key ?? keyword) };
}

export class Physics {
  readonly solid?: Condition;
  /** The keys whose values are formulas of the place, for a run's identity. */
  readonly formulas = new Map<string, Token[][]>();
  readonly #gravity?: Compiled[];
  readonly #manufactured?: Manufactured;
  readonly #sources?: Sources;

  /** `exact` is the file's `exact` block: false if it has none, and undefined if that has errors. */
  constructor(
    readonly compiler: Compiler,
    outline: Outline,
    readonly setting: Partial<Setting>,
    exact: Piecewise | false | undefined,
    { writeOn }: Equations,
  ) {
    const { keys, diagnostics } = outline, { domain, geometry } = setting;
    const flaw = domain && geometryFlaw({ domain, geometry });
    if (flaw) diagnostics.error(keys.get("geometry")!.values[0][0], flaw);
    const { law } = setting, { gravity: hasGravity, radial } = boundFormulas(law!, 1);
    const isPulled = keys.has("gravity") &&
      (varyingVector(compiler, keys.get("gravity")) || setting.gravity?.some(Boolean));
    const refused = isPulled && !hasGravity ? "gravity" : isRadial(setting) && !radial && "geometry";
    if (refused) {
      const what = refused === "gravity" ? refused : `${geometry} geometry`;
      const message = `${what} belongs to the built-in gas; for the law "${
        law!.name
      }", state its terms in the law's "source"`;
      throw new Mistake(keys.get(refused)!.key, message);
    }
    if (setting.solid) {
      const tokens = single(keys.get("solid")!);
      this.solid = { ...compiler.condition(tokens, {}, ["t"]), span: spanOf(tokens) };
      this.formulas.set("solid", [tokens]);
    }
    this.#gravity = setting.gravity && varyingVector(compiler, keys.get("gravity"));
    if (this.#gravity) this.formulas.set("gravity", keys.get("gravity")!.values);

    const [block] = outline.all("forcing");
    if (setting.forcing) {
      const [[word]] = keys.get("forcing")!.values;
      if (exact === false) {
        throw new Mistake(word, "a manufactured forcing needs a block exact { … }, which it makes a solution");
      }
      const gravity = (this.#gravity ?? needed(setting.gravity).map((g) => constant(g))).map(({ term }) => term!);
      const problem = { law: lawOf(setting), geometry, writeOn };
      const { tape, sources } = this.#manufactured = new Manufactured(word, needed(exact), problem, gravity);
      this.#sources = { tape, steps: sources, places: sources.map(() => word) };
    } else if (block) this.#sources = readForcingBlock(compiler, block);
    if (flaw || (keys.has("solid") && !this.solid) || (keys.has("forcing") && !this.#sources)) throw new Mistake();
  }

  /** What keeps the flow from following the plain law, if anything does. */
  get push(): "gravity" | "forcing" | "a source" | undefined {
    if (this.#gravity || this.setting.gravity?.some((g) => g !== 0)) return "gravity";
    return this.#sources ? "forcing" : boundFormulas(this.setting.law!, 1).source && "a source";
  }

  solidOn(grid: Grid): AnyConfig["solid"] {
    const slots = this.compiler.slots(grid), { solid } = this;
    return solid && ((x, y) => solid.run(moveTo(slots, x, y, 0)) === 1);
  }

  /** Only the parts that the problem has. */
  on(grid: Grid): Pick<AnyConfig, "solid" | "gravityAt" | "forcing"> {
    const slots = this.compiler.slots(grid), gravity = this.#gravity;
    return {
      ...this.solid && { solid: this.solidOn(grid) },
      ...gravity && { gravityAt: (x, y) => gravity.map(({ run }) => run(moveTo(slots, x, y, 0))) },
      ...this.#sources && { forcing: forcingOn(this.#sources, grid, this.compiler.names) },
    };
  }

  /** Refuses a mesh on which a formula has no value in some cell, or that has no gas. */
  check(grid: Grid, end: number): void {
    if (!this.solid && !this.#gravity && !this.#sources) return;
    const slots = this.compiler.slots(grid), { solid, gravityAt, forcing } = this.on(grid);
    let isOpen = false;
    forEachCell(grid, (_, x, y) => {
      if (this.solid && holds(this.solid, moveTo(slots, x, y, 0), grid)) return;
      isOpen = true;
      gravityAt?.(x, y).forEach((g, axis) => {
        if (Number.isFinite(g)) return;
        const span = spanOf(this.formulas.get("gravity")![axis]);
        throw new Mistake(span, `gravity must be finite, but is ${g} at ${describePlace(grid, x, y)}`);
      });
    });
    if (!isOpen) throw new Mistake(this.solid!.span, "this makes every cell solid, and leaves no flow");
    this.#manufactured?.checkSmooth(grid, end, solid);
    for (const time of forcing ? [0, end] : []) this.#checkForcing(forcing!, grid, time, solid);
  }

  #checkForcing(forcing: AnyForcing, grid: Grid, time: number, solid: AnyConfig["solid"]): void {
    const centres = centresAlongX(grid);
    for (let j = 0; j < grid.ny; j++) {
      const y = centreY(grid, j);
      forcing.alongRow!(centres, y, time).forEach((row, k) => {
        const i = row.findIndex((value, n) => !Number.isFinite(value) && !solid?.(centres[n], y));
        if (i < 0) return;
        const cause = this.#manufactured
          ? "the exact solution has no finite derivative"
          : `${namesOf(this.compiler.names.conserved)[k]} is ${row[i]}`;
        throw new Mistake(this.#sources!.places[k], `${cause} at ${describePlace(grid, centres[i], y)}, t = ${time}`);
      });
    }
  }
}

function forcingOn({ tape, steps }: Sources, grid: Grid, { conserved }: Vocabulary): AnyForcing {
  const runner = new TapeRunner(tape, steps, grid);
  const terms = namesOf(conserved).map(termOf);
  const at = (x: number, y: number, t: number) => {
    const values = runner.at(x, y, t);
    return Object.fromEntries(terms.map((term, k) => [term, values[k]]));
  };
  const steady = steps.every((step) => !(tape.steps[step].uses & 1 << SLOT.t));
  const inKernels = steady ? undefined : forcingInKernels(tape, steps, grid);
  return Object.assign(at, { steady, alongRow: runner.alongRow.bind(runner), inKernels });
}
