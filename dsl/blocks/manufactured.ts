/** `forcing = manufactured`: the source terms that make the `exact` block a solution (docs/method.md, "Forcing"). */
import type { Config } from "../../core/config.ts";
import { inputs, interpreter } from "../../core/graph/interpret.ts";
import type { Node } from "../../core/graph/vec.ts";
import { type AnyConfig, boundFormulas } from "../../core/laws/law.ts";
import { namesOf } from "../../core/laws/vocabulary.ts";
import { areaPower, brief, describePlace, type Grid } from "../../core/mesh/grid.ts";
import { Mistake, type Span } from "../diagnostics.ts";
import type { Equations } from "../equations.ts";
import { findBreak } from "../expressions/breaks.ts";
import { SLOT, type Term } from "../expressions/closures.ts";
import { differentiate, SWITCHES } from "../expressions/derivatives.ts";
import { Tape } from "../expressions/tape.ts";
import type { Piecewise } from "./states.ts";

const OPERATORS: Partial<Record<Node["operation"], string>> = { sub: "-", neg: "-", div: "/" };

/** Writes a law's formulas on a tape, where they can be differentiated. `given` has the step of each of their inputs. */
function graphWriter(tape: Tape, given: number[]): (node: Node) => number {
  return interpreter<number>(({ operation, detail }, operands) => {
    if (operation === "parameter") return given[detail];
    if (operation === "constant") return tape.constant(detail);
    if (operation === "add") return tape.sum(...operands);
    return operation === "mul" ? tape.product(...operands) : tape.apply(OPERATORS[operation] ?? operation, ...operands);
  });
}

export class Manufactured {
  readonly tape: Tape;
  /** A step for each conserved quantity that 2-D has. */
  readonly sources: number[];
  /** The steps that must not jump: the variables, and their derivatives. */
  readonly #continuous: { step: number; fault: string }[];
  readonly #switches: number[];

  constructor(
    span: Span,
    exact: Piecewise,
    problem: Pick<AnyConfig, "law" | "geometry"> & Pick<Equations, "writeOn">,
    acceleration: Term[],
  ) {
    const tape = this.tape = new Tape(span), { law } = problem, { dimensions } = exact.compiler;
    const [sum, product] = [tape.sum.bind(tape), tape.product.bind(tape)];
    const primitives = namesOf(law.variables, dimensions).map((name) => ({
      name,
      step: tape.write(exact.termOf(name)),
    }));
    const given = primitives.map(({ step }) => step), stepOf = graphWriter(tape, given);
    const { atVariables, gravity, radial } = boundFormulas(law, dimensions), point = atVariables(inputs(given.length));
    const written = problem.writeOn?.(tape, given), state = written?.state ?? point.state.map(stepOf);
    const fluxes = Array.from(
      { length: dimensions },
      (_, axis) => written?.fluxes[axis] ?? point.flux(axis).map(stepOf),
    );

    const count = tape.steps.length;
    const [byTime, ...bySpace] = [SLOT.t, SLOT.x, SLOT.y].map((slot) => differentiate(tape, count, slot));
    this.#switches = tape.steps.flatMap(({ operation }, step) => SWITCHES.includes(operation) ? [step] : []);
    this.#continuous = [
      ...primitives.map(({ name, step }) => ({ step, fault: `${name} jumps` })),
      ...primitives.flatMap(({ name, step }) =>
        [byTime, ...bySpace].map((by) => ({ step: by[step], fault: `${name} has a kink` }))
      ),
    ];

    const lift = inputs(dimensions, given.length);
    given.push(...lift.map((_, axis) => product(tape.constant(-1), tape.write(acceleration[axis]))));
    const againstGravity = gravity?.source(point.state, lift) ?? [];
    const power = areaPower(problem), carried = power > 0 ? radial?.carried(point) : undefined;
    const sourceOf = (k: number) =>
      sum(
        byTime[state[k]],
        ...fluxes.map((flux, axis) => bySpace[axis][flux[k]]),
        ...carried ? [product(tape.apply("/", tape.constant(power), tape.input(SLOT.x)), stepOf(carried[k]))] : [],
        ...againstGravity[k] ? [stepOf(againstGravity[k])] : [],
        ...written?.source.length ? [product(tape.constant(-1), written.source[k])] : [],
      );
    const conserved = namesOf(law.conserved, dimensions);
    this.sources = namesOf(law.conserved).map((name) =>
      conserved.includes(name) ? sourceOf(conserved.indexOf(name)) : tape.constant(0)
    );
  }

  checkSmooth(grid: Grid, end: number, solid: Config["solid"]): void {
    const found = findBreak(this.tape, this.#switches, this.#continuous.map(({ step }) => step), grid, end, solid);
    if (!found) return;
    const [x, y, t] = found.at;
    throw new Mistake(
      this.tape.steps[found.cause].span,
      `the exact solution cannot be differentiated: because of this, ${this.#continuous[found.index].fault} at ` +
        `${describePlace(grid, x, y)}, t = ${brief(t < 1e-4 * end ? 0 : t)}. A manufactured solution must be smooth`,
    );
  }
}
