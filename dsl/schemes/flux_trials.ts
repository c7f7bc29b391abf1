/** Tries a user's flux on some pairs of states before any run: is it finite, consistent, and its own mirror image? */
import type { FluxFunction } from "../../core/config.ts";
import { listFunction } from "../../core/graph/scalar.ts";
import { vec } from "../../core/graph/vec.ts";
import { boundFormulas, type Law } from "../../core/laws/law.ts";
import { namesOf, normalsOf, positiveNames } from "../../core/laws/vocabulary.ts";
import { brief } from "../../core/mesh/grid.ts";
import { writtenFlux } from "../../core/schemes/fluxes/written.ts";
import { TRIAL_SPACING } from "../../core/schemes/stencil_function.ts";
import type { Finding } from "./trials.ts";

/** The law's variables, as 2-D has them. */
type Variables = number[];
type Pair = [left: Variables, right: Variables];

/** As a share of the largest flux that the pair could have. */
const ROUND_OFF = 1e-10;
/** What the positive variables are multiplied by, across a weak, a strong and a very strong jump. */
const RATIOS = [1 + 1e-9, 0.4, 1e-3];
/** At rest, slow, and fast in both directions. For the gas these are subsonic and supersonic. */
const SIGNED = [0, 0.3, -0.7, 2.5, -6];

export class FluxTrial {
  readonly #states: Variables[];
  readonly #isPositive: boolean[];
  /** The flux between a pair; then the left side's own flux, and what its fastest wave would carry. */
  readonly #results: (pair: Pair) => number[][];

  constructor(code: FluxFunction, readonly law: Law) {
    const names = namesOf(law.variables), count = names.length, { atVariables } = boundFormulas(law, 2);
    const given = [TRIAL_SPACING, ...Object.values(law.parameters)].map(vec);
    const run = listFunction(2 * count, (values) => {
      const [left, right] = [values.slice(0, count), values.slice(count)].map(atVariables);
      const speed = left.speeds(0)[0].abs().add(left.speeds(0)[1].abs());
      return [...writtenFlux({ ...code, given })(left, right), ...left.flux(0), ...left.state.map((q) => q.mul(speed))];
    });
    this.#results = (pair) => {
      const all = [...run(pair.flat(), 0, 1)];
      return [0, 1, 2].map((k) => all.slice(k * count, (k + 1) * count));
    };
    this.#isPositive = names.map((name) => positiveNames(law).includes(name));
    const along = normalsOf(law.variables, 2, 1);
    this.#states = [0, 0.5].flatMap((shear) =>
      SIGNED.map((speed) =>
        names.map((_, k) => this.#isPositive[k] ? 1 + shear * (k + 1) : along.includes(k) ? shear : speed)
      )
    ).filter((state) => this.#hasMeaning(state));
  }

  /** A law that is written as text may have no flux or no speed at a made-up state. */
  #hasMeaning(state: Variables): boolean {
    return this.#results([state, state]).slice(1).flat().every(Number.isFinite);
  }

  /** Completes "the flux …". */
  flaw(): string | undefined {
    const equal = this.#states.map((state): Pair => [state, state]);
    for (const pair of [...equal, ...this.#pairs()]) {
      const [flux] = this.#results(pair), k = flux.findIndex((value) => !Number.isFinite(value));
      if (k >= 0) {
        return `gives ${flux[k]} ${this.#place(k, pair)}; test what it divides by, and its roots and logarithms, first`;
      }
    }
    for (const pair of equal) {
      const [flux, own] = this.#results(pair), k = this.#firstDifference(flux, own, pair);
      if (k < 0) continue;
      const [found, wanted] = [flux[k], own[k]].map((value) => Number(value.toPrecision(12)));
      return `is not consistent: it gives ${found} ${this.#place(k, pair)}, where the state's own flux is ${wanted}` +
        Object.entries(this.law.parameters).map(([name, value]) => `, at ${name} = ${brief(value)}`).join("");
    }
  }

  doubts(): Finding[] {
    for (const axis of [0, 1]) {
      const reversed = normalsOf(this.law.variables, 2, axis), kept = normalsOf(this.law.conserved, 2, axis);
      const lopsidedEntry = (pair: Pair) => {
        const mirrored = pair.map((state) => state.map((value, k) => reversed.includes(k) ? -value : value));
        const [[flux], [image]] = [pair, axis === 0 ? mirrored.reverse() : mirrored].map((each) =>
          this.#results(each as Pair)
        );
        return this.#firstDifference(
          flux,
          image.map((value, n) => kept.includes(n) === (axis === 0) ? value : -value),
          pair,
        );
      };
      // A law that is not its own mirror image, as advection is not, asks for no such flux.
      if (this.#states.some((state) => lopsidedEntry([state, state]) >= 0)) continue;
      for (const pair of this.#pairs()) {
        const k = lopsidedEntry(pair);
        if (k < 0) continue;
        return [{
          kind: "lopsided",
          cause: `the flux is not its own mirror image ${
            this.#place(k, pair)
          }, so symmetry is lost, and walls may leak`,
          remedy: axis === 0
            ? "Make it treat the left and right states alike, also where a wave speed is exactly 0."
            : "Make it treat both directions along the face alike.",
        }];
      }
    }
    return [];
  }

  /** Each state beside each other, and beside itself with one or all of its positive variables changed. */
  *#pairs(): Generator<Pair> {
    const changed = (state: Variables, ratio: number, only?: number) =>
      state.map((value, k) => this.#isPositive[k] && (only ?? k) === k ? ratio * value : value);
    for (const state of this.#states) {
      const opposite = state.map((value, k) => this.#isPositive[k] ? value : -value);
      const scaled = RATIOS.flatMap((ratio) => [undefined, ...state.keys()].map((only) => changed(state, ratio, only)));
      for (const other of [opposite, ...this.#states, ...scaled].filter((each) => this.#hasMeaning(each))) {
        yield* [[state, other], [other, state]] as Pair[];
      }
    }
  }

  #firstDifference(flux: number[], wanted: number[], [left, right]: Pair): number {
    const sizes = [left, right].flatMap((state) => this.#results([state, state])[2].map(Math.abs));
    return flux.findIndex((value, k) => !(Math.abs(value - wanted[k]) <= ROUND_OFF * Math.max(...sizes)));
  }

  #place(entry: number, pair: Pair): string {
    const [left, right] = pair.map((state) => `(${state.map(brief).join(", ")})`);
    const sides = `(${namesOf(this.law.variables).join(", ")}) = ${left}`;
    const quantity = namesOf(this.law.conserved)[entry];
    return pair[0] === pair[1]
      ? `for ${quantity} with ${sides} on both sides`
      : `for ${quantity} between ${sides} and ${right}`;
  }
}
