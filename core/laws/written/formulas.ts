/** The formulas of a law that was written as text (docs/equations.md, "How a law is solved"). */
import { runSteps } from "../../graph/steps.ts";
import { allOf, type Bits, ifAny, max, mean, once, sum, type Vec, vec } from "../../graph/vec.ts";
import {
  type Conserved,
  extremesOf,
  type Formulas,
  type Point,
  topSpeed,
  type Viewpoint,
  type WaveRules,
  type Waves,
} from "../formulas.ts";
import { upwindedFlux, withEntropyFix } from "../roe.ts";
import { namesOf, positiveNames, turnOf, type Vocabulary } from "../vocabulary.ts";
import { columnsTimes, inverseOf, rowsTimes } from "./matrices.ts";
import type { LawProgram } from "./program.ts";

/** The speeds between two values are sampled at the ends of this many equal parts. */
const PARTS = 8;
/** A state has thinned below this share of its depth. */
const THINS = 0.8;

export interface WrittenPoint extends Point {
  waveSpeeds(axis: number): Vec[];
  /** Any step of the program. */
  valueOf(step: number): Vec;
}

/** The program is written along the grid's axes, so what a face across y sees is turned on its way in and out. */
export class WrittenFormulas {
  readonly #turned: <Each>(values: Each[]) => Each[];

  constructor(readonly names: Vocabulary, readonly program: LawProgram, readonly viewpoint: Viewpoint) {
    const turn = turnOf(names.variables, 2, viewpoint.across);
    this.#turned = (values) => turn.map((k) => values[k]);
  }

  readonly atState = (state: Conserved): WrittenPoint =>
    this.#point(this.#turned(this.program.recover).map(this.#run([], state)), state);

  readonly atVariables = (variables: Vec[]): WrittenPoint =>
    this.#point(variables, this.#turned(this.program.conserved).map(this.#run(variables, [])));

  get formulas(): Formulas<WrittenPoint> {
    const { atState, atVariables, names, program: { mayBend, source, axes } } = this;
    const positive = positiveNames(names).map((name) => namesOf(names.variables).indexOf(name));
    const hasWaves = axes[0].waves !== undefined;
    const at = ({ variables, state }: Point, place: Vec[]) => this.#run(variables, state, place);
    return {
      atState,
      atVariables,
      admissible(state) {
        const { variables } = atState(state);
        return allOf([sum(variables).abs().below(Infinity), ...positive.map((k) => variables[k].above(0))]);
      },
      runsAway: positive.length > 0 && axes[0].flux.length > 1
        ? (state, from, limit) => this.#runsAway(state, from, limit, positive[0])
        : undefined,
      waves: hasWaves ? this.#waveRules() : undefined,
      ownFluxes: hasWaves ? { roe: (left, right) => this.#roeFlux(left, right) } : undefined,
      speedsBetween: mayBend ? (left, right) => this.#speedsBetween(left, right) : undefined,
      source: source && {
        terms: (point, place) => source.terms.map(at(point, place)),
        rate: (point, place) => at(point, place)(source.rate),
        readsPlace: source.readsPlace,
      },
    };
  }

  #run(variables: Vec[], state: Conserved, place: Vec[] = []): (step: number) => Vec {
    const inputs = [...this.#turned(variables), ...this.#turned(state), ...place];
    return runSteps(this.program, inputs, !this.viewpoint.isScalar);
  }

  #motion(axis: number): LawProgram["axes"][number] {
    return this.program.axes[axis ^ this.viewpoint.across];
  }

  #point(variables: Vec[], state: Conserved): WrittenPoint {
    const valueOf = this.#run(variables, state), waveSpeeds = (axis: number) => this.#motion(axis).speeds.map(valueOf);
    return {
      state,
      variables,
      valueOf,
      flux: (axis) => this.#turned(this.#motion(axis).flux).map(valueOf),
      speeds: once((axis) => extremesOf(waveSpeeds(axis))),
      waveSpeeds,
    };
  }

  /** Where a depth nears 0 and its momentum does not, the state stays positive, but its speed grows without bound. */
  #runsAway(state: Conserved, from: Conserved, limit: Vec, depth: number): Bits {
    const point = this.atState(state),
      thins = point.variables[depth].below(this.atState(from).variables[depth].mul(THINS));
    const speeds = Array.from({ length: this.viewpoint.dimensions }, (_, axis) => topSpeed(point, axis));
    return ifAny(thins, thins.select(max(0, ...speeds), 0), vec(0)).above(limit);
  }

  #speedsBetween({ state: [left] }: Point, { state: [right] }: Point): [Vec, Vec] {
    const inner = Array.from({ length: PARTS - 1 }, (_, k) => (k + 1) / PARTS);
    return extremesOf(
      inner.flatMap((share) => this.atState([left.mul(1 - share).add(right.mul(share))]).waveSpeeds(0)),
    );
  }

  #middle(left: Point, right: Point): WrittenPoint {
    return this.atVariables(mean(left.variables, right.variables));
  }

  #wavesAt({ valueOf }: WrittenPoint): Waves {
    const { waves, leftWaves } = this.#motion(0);
    const valuesOf = (matrix: number[][]) => matrix.map((line) => this.#turned(line).map(valueOf));
    const columns = valuesOf(waves!), rows = leftWaves ? valuesOf(leftWaves) : inverseOf(columns);
    return { project: (values) => rowsTimes(rows, values), combine: (amplitudes) => columnsTimes(columns, amplitudes) };
  }

  #waveRules(): WaveRules {
    return {
      ofStates: (left, right) => this.#wavesAt(this.#middle(this.atState(left), this.atState(right))),
      upwind: (left, right) => ({ ...this.#wavesAt(this.#middle(left, right)), speedsAt: (at) => at.waveSpeeds!(0) }),
    };
  }

  #roeFlux(left: WrittenPoint, right: WrittenPoint): Conserved {
    const middle = this.#middle(left, right);
    // A side's outer speeds allow for a flux that is not convex.
    const spreads = left.state.length === 1
      ? [right.speeds(0)[1].sub(left.speeds(0)[0])]
      : right.waveSpeeds(0).map((speed, k) => speed.sub(left.waveSpeeds(0)[k]));
    const magnitudes = middle.waveSpeeds(0).map((speed, k) => withEntropyFix(speed, spreads[k]));
    return upwindedFlux(left, right, this.#wavesAt(middle), magnitudes);
  }
}
