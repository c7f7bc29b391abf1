/** `exact = characteristics`, for a law of one variable in 1-D. */
import { SIDES } from "../../core/config.ts";
import type { AnyFlow, State } from "../../core/laws/law.ts";
import { States } from "../../core/laws/states.ts";
import { Characteristics } from "../../core/laws/written/characteristics.ts";
import type { ScalarFlux } from "../../core/laws/written/osher.ts";
import { centreX, describePlace } from "../../core/mesh/grid.ts";
import type { NamedSolution, Surroundings } from "../blocks/named_solution.ts";
import { imposedFlaw, sideSamples } from "./sides.ts";

/** The sides are looked at this many times. */
const LOOKS = 50;
/** States that differ by this share of the initial state's size are different. */
const MISMATCH = 1e-8;
/** More cells than any scheme's ghost cells. */
const MARGIN = 16;

export class AlongCharacteristics implements NamedSolution {
  readonly #states: States;
  /** Made at need, since each config is given a solution, and few read it. */
  #made?: Characteristics;

  constructor(readonly problem: Surroundings, readonly law: ScalarFlux) {
    this.#states = States.of(problem.law, 1);
  }

  readonly flow: AnyFlow = (x, _y, t) => {
    const curves = this.#curves;
    return t > 0 || curves.repeats ? this.#states.stateOf([curves.at(x, t)]) : this.problem.initial(x, 0, 0);
  };

  flaw(): string | undefined {
    const { push, solid, end, grid } = this.problem;
    if (push || solid) return `does not hold with ${push ?? "a solid"}`;
    const curves = this.#curves, breaks = curves.convexity === 0 ? curves.breakingTime : Infinity;
    if (breaks < end) {
      const when = breaks > 0
        ? `a shock forms at t = ${Number(breaks.toPrecision(3))}`
        : "the initial state has a jump";
      return `does not hold, since ${when}, and the flux is neither convex nor concave over these values`;
    }
    const lost = [0, grid.nx - 1].map((i) => centreX(grid, i)).find((x) => Number.isNaN(curves.at(x, end)));
    if (lost === undefined) return this.#sideFlaw();
    return `has no value at ${describePlace(grid, lost, 0)}, which is reached from where the initial state has none`;
  }

  doubts(): ReturnType<NamedSolution["doubts"]> {
    return [];
  }

  #initialAt(x: number): number {
    return this.#states.conservedOf(this.problem.initial(x, 0, 0))[0];
  }

  get #curves(): Characteristics {
    return this.#made ??= this.#trace();
  }

  /** Past a side that is not periodic, the formula of the initial state goes on, as far as anything comes in from there. */
  #trace(): Characteristics {
    const { domain: [[low, high]], boundaries, grid, end } = this.problem, length = high - low;
    if (boundaries.on(grid, this.flow).left![0].kind === "periodic") {
      const wrapped = (x: number) => this.#initialAt(x - length * Math.floor((x - low) / length));
      return new Characteristics(this.law, wrapped, low, high, true);
    }
    let [from, to] = [low, high];
    for (let round = 0; round < 3; round++) {
      const speeds = Array.from(
        { length: 257 },
        (_, k) => this.law.slope(this.#initialAt(from + (to - from) * k / 256)),
      )
        .filter(Number.isFinite);
      const reach = (sign: number) =>
        MARGIN * grid.dx + 1.25 * end * Math.max(0, ...speeds.map((speed) => sign * speed));
      [from, to] = [low - reach(1), high + reach(-1)];
    }
    return new Characteristics(this.law, (x) => this.#initialAt(x), from, to, false);
  }

  /** What leaves through a side does not depend on it. What comes in must be what the side gives. */
  #sideFlaw(): string | undefined {
    const { problem, problem: { grid, law: { headline } }, flow } = this;
    let size = 0;
    for (let i = 0; i < grid.nx; i++) size = Math.max(size, Math.abs(flow(centreX(grid, i), 0, 0)[headline]!));
    const areAlike = (a: State, b: State) => Math.abs(a[headline]! - b[headline]!) <= MISMATCH * size;
    const samples = sideSamples(problem, flow, LOOKS).filter(({ kind }) => kind !== "periodic");
    const comesIn = (side: string, state: State) =>
      (side === SIDES[0][0] ? 1 : -1) * this.law.slope(this.#states.conservedOf(state)[0]) > 0;
    const entering = samples.filter(({ side, kind, at }) =>
      comesIn(side, flow(...at)) || (typeof kind === "function" && comesIn(side, kind(...at)))
    );
    const open = entering.find(({ side, kind, at }) =>
      typeof kind === "string" &&
      !areAlike(flow(...at), flow(centreX(grid, side === SIDES[0][0] ? 0 : grid.nx - 1), 0, at[2]))
    );
    if (!open) return imposedFlaw(entering, flow, areAlike);
    return `does not hold, since it changes where it comes in through the ${open.side} side; write "${open.side}: exact"`;
  }
}
