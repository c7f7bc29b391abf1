/** `forcing = manufactured`: the source terms that make the `exact` block a solution (docs/method.md, "Forcing"). */
import type { Config } from "../../core/config.ts";
import { areaPower, brief, describePlace, type Grid, VARIABLES, variablesOf } from "../../core/mesh/grid.ts";
import { Mistake, type Span } from "../diagnostics.ts";
import { SLOT, type Term } from "../expressions/closures.ts";
import { differentiate, SWITCHES } from "../expressions/derivatives.ts";
import { Tape } from "../expressions/tape.ts";
import { TapeRunner } from "../expressions/tape_runner.ts";
import type { Piecewise } from "./states.ts";

/** Points along each axis, by the number of dimensions, and times, between which a change of formula is looked for. */
const SAMPLES = { space: [400, 48], time: 12 };
/** How many such changes are examined for each cause, spread over all that were found. */
const EXAMINED = 40;
/** A change by this share of a value's largest size, from one side to the other, is a jump. */
const JUMP = 1e-7;

type Point = [x: number, y: number, t: number];

/** Just inside both ends, and at no place that a formula is likely to single out. */
function samplesOf(low: number, length: number, count: number): number[] {
  return Array.from({ length: count }, (_, k) => low + length * (k + Math.SQRT2 * 1e-4) / (count - 1 + Math.PI * 1e-4));
}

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
      product(tape.constant(-1), axis < dimensions ? tape.write(gravity[axis]) : tape.sum())
    );
    const againstGravity = [
      tape.sum(),
      ...lift.map((g) => product(rho, g)),
      sum(...lift.map((g, k) => product(momentum[k], g))),
    ];
    const spreading = areaPower(gas) > 0
      ? tape.apply("/", tape.constant(areaPower(gas)), tape.input(SLOT.x))
      : tape.sum();
    this.sources = state.map((value, k) =>
      sum(
        byTime[value],
        ...bySpace.map((by, axis) => by[fluxes[axis][k]]),
        product(spreading, carried[0][k]),
        againstGravity[k],
      )
    );
  }

  /** Refuses a solution whose formula changes, as at `abs` or `where`, unless both sides join smoothly. */
  checkSmooth(grid: Grid, end: number, isSolid?: (x: number, y: number) => boolean): void {
    if (this.#switches.length === 0) return;
    const count = SAMPLES.space[grid.dimensions - 1];
    const xs = samplesOf(grid.x0, grid.nx * grid.dx, count);
    const ys = grid.dimensions === 2 ? samplesOf(grid.y0, grid.ny * grid.dy, count) : [0];
    const points = samplesOf(0, end, SAMPLES.time).flatMap((t) => ys.flatMap((y) => xs.map((x): Point => [x, y, t])));
    const values = new TapeRunner(this.tape, this.#continuous.map(({ step }) => step), grid);
    const sizes = this.#continuous.map(() => 0), row = Float64Array.from(xs);
    const sample = (runner: TapeRunner, visit: (rows: Float64Array[], first: number) => void) => {
      for (let first = 0; first < points.length; first += count) {
        visit(runner.alongRow(row, points[first][1], points[first][2]), first);
      }
    };
    sample(
      values,
      (rows) => rows.forEach((each, k) => each.forEach((value) => sizes[k] = Math.max(sizes[k], Math.abs(value) || 0))),
    );

    for (const step of this.#switches) {
      const branch = new TapeRunner(this.tape, [step], grid), branches = new Float64Array(points.length);
      sample(branch, ([each], first) => branches.set(each, first));
      const pairs = points.flatMap((point, n) =>
        [n % count > 0 && 1, point[1] !== ys[0] && count, n >= count * ys.length && count * ys.length].flatMap((back) =>
          back && Math.abs(branches[n] - branches[n - back]) > 0 ? [[points[n - back], point]] : []
        )
      );
      for (const [from, to] of pairs.filter((_, k) => k % Math.ceil(pairs.length / EXAMINED) === 0)) {
        const sides = bisect(from, to, (point) => branch.at(...point)[0]), [x, y, t] = sides[0];
        const [before, after] = sides.map((point) => values.at(...point));
        const broken = this.#continuous.find((_, k) => Math.abs(after[k] - before[k]) > JUMP * sizes[k]);
        if (!broken || sides.some((side) => isSolid?.(side[0], side[1]))) continue;
        throw new Mistake(
          this.tape.steps[step].span,
          `the exact solution cannot be differentiated: because of this, ${broken.fault} at ` +
            `${describePlace(grid, x, y)}, t = ${brief(t)}. A manufactured solution must be smooth`,
        );
      }
    }
  }
}

/** Two points as near as round-off allows, between which `branchAt` changes. */
function bisect(from: Point, to: Point, branchAt: (point: Point) => number): Point[] {
  const first = branchAt(from);
  for (let halving = 0; halving < 50; halving++) {
    const middle = from.map((value, k) => (value + to[k]) / 2) as Point;
    if (branchAt(middle) === first) from = middle;
    else to = middle;
  }
  return [from, to];
}
