/** `forcing = manufactured`: the source terms that make the `exact` block a solution (docs/method.md, "Forcing"). */
import type { Config } from "../../core/config.ts";
import { areaPower, brief, describePlace, type Grid, VARIABLES, variablesOf } from "../../core/mesh/grid.ts";
import { Mistake, type Span } from "../diagnostics.ts";
import { findBreak } from "../expressions/breaks.ts";
import { SLOT, type Term } from "../expressions/closures.ts";
import { differentiate, SWITCHES } from "../expressions/derivatives.ts";
import { Tape } from "../expressions/tape.ts";
import type { Piecewise } from "./states.ts";

export class Manufactured {
  readonly tape: Tape;
  /** The steps of the mass, the two momenta and the energy. */
  readonly sources: number[];
  /** The steps that must not jump: the primitive variables, and their derivatives. */
  readonly #continuous: { step: number; fault: string }[];
  readonly #switches: number[];

  constructor(span: Span, exact: Piecewise, gas: Pick<Config, "gamma" | "geometry">, gravity: Term[]) {
    const tape = this.tape = new Tape(span), { dimensions } = exact.compiler;
    const [rho, u, v, p] = VARIABLES.map((name) => tape.write(exact.termOf(name)));
    const [sum, product] = [tape.sum.bind(tape), tape.product.bind(tape)];
    const velocity = [u, v], momentum = velocity.map((component) => product(rho, component));
    const kinetic = product(tape.constant(0.5), sum(product(momentum[0], u), product(momentum[1], v)));
    const energy = sum(product(tape.constant(1 / (gas.gamma - 1)), p), kinetic);
    const state = [rho, ...momentum, energy];
    const carried = velocity.map((speed) => state.with(3, sum(energy, p)).map((value) => product(value, speed)));
    const fluxes = carried.map((flux, axis) => flux.with(1 + axis, sum(flux[1 + axis], p)));

    const count = tape.steps.length;
    const [byTime, ...bySpace] = [SLOT.t, SLOT.x, SLOT.y].map((slot) => differentiate(tape, count, slot));
    this.#switches = tape.steps.flatMap(({ operation }, step) => SWITCHES.includes(operation) ? [step] : []);
    const primitives = variablesOf(dimensions).map((name) => ({ name, step: { rho, u, v, p }[name] }));
    this.#continuous = [
      ...primitives.map(({ name, step }) => ({ step, fault: `${name} jumps` })),
      ...primitives.flatMap(({ name, step }) =>
        [byTime, ...bySpace].map((by) => ({ step: by[step], fault: `${name} has a kink` }))
      ),
    ];

    const lift = [0, 1].map((axis) =>
      product(tape.constant(-1), axis < dimensions ? tape.write(gravity[axis]) : tape.constant(0))
    );
    const againstGravity = [
      tape.constant(0),
      ...lift.map((g) => product(rho, g)),
      sum(...lift.map((g, k) => product(momentum[k], g))),
    ];
    const spreading = areaPower(gas) > 0
      ? tape.apply("/", tape.constant(areaPower(gas)), tape.input(SLOT.x))
      : tape.constant(0);
    this.sources = state.map((value, k) =>
      sum(
        byTime[value],
        ...bySpace.map((by, axis) => by[fluxes[axis][k]]),
        product(spreading, carried[0][k]),
        againstGravity[k],
      )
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
