/** The ranges of the variables of a law without sensors, and what follows from them (docs/equations.md, "How a law is solved"). */
import type { Layout } from "../engine/layout.ts";
import type { AnyConfig } from "../laws/law.ts";
import { sizeOf, States } from "../laws/states.ts";
import { quantityWith } from "../laws/vocabulary.ts";
import { forEachCell, sampledGrid } from "../mesh/grid.ts";

/** A range counts as at least this share of its variable's size, so that round-off in a constant flags nothing. */
const NOISE = 1e-6;
/** Where a whole flow is 0, this keeps an indicator from dividing by 0, even as a square. */
const TINY = 1e-150;
/** Cells along each axis at which the first sizes are sampled. */
const SAMPLES = 33;
/** The speeds over a variable's whole range are sampled at the ends of this many equal parts. */
const PARTS = 32;

export class Ranges {
  /** The least and the greatest value of each of the layout's `ranged` variables, as of the last survey. */
  readonly extremes: [low: number, high: number][] = [];
  readonly #floors: number[];
  /** For each signed variable, the ranged ones of its quantity, and which of those a wall reverses. */
  readonly #kin: { place: number; isMirrored: boolean }[][];

  /** `walled` says of each axis whether a wall lies across it. */
  constructor(config: AnyConfig, { ranged, method, shape: { law: { signed } } }: Layout, walled: boolean[]) {
    const { law, initial, solid } = config;
    const quantities = method.limits === "some" ? signed.map((name) => quantityWith(law.variables, name)) : [];
    this.#kin = quantities.map(({ name, components }) =>
      (components ?? [name]).map((each, axis) => ({
        place: ranged.indexOf(each),
        isMirrored: components !== undefined && walled[axis],
      })).filter(({ place }) => place >= 0)
    );
    const floors = this.#floors = quantities.map(() => TINY);
    if (quantities.length === 0) return;
    forEachCell(sampledGrid(config, SAMPLES), (_, x, y) => {
      if (solid?.(x, y)) return;
      const state = initial(x, y, 0), sizes = quantities.map((quantity) => sizeOf(law, quantity, state));
      sizes.forEach((size, k) => size < Infinity && (floors[k] = Math.max(floors[k], NOISE * size)));
    });
  }

  /** The size of each signed variable: its range, or the one `before` if that is wider. A vector's components share theirs. */
  widest(before: number[] = []): number[] {
    return this.#kin.map((kin, k) => {
      let size = Math.max(before[k] ?? 0, this.#floors[k]);
      for (const { place, isMirrored } of kin) {
        const [low, high] = this.extremes[place] ?? [0, 0], largest = Math.max(high, -low);
        size = Math.max(size, isMirrored ? 2 * largest : high - low, NOISE * largest);
      }
      return size;
    });
  }
}

/** For a law of one variable. Every value in its range lies across some face, and may be faster than any cell's. */
export function raiseToFastestBetween({ law, domain }: AnyConfig, [low, high]: number[], fastest: number[]): void {
  const { topSpeeds } = States.of(law, domain.length), state = { [law.headline]: low };
  for (let part = 1; part < PARTS; part++) {
    state[law.headline] = low + (high - low) * part / PARTS;
    topSpeeds(state).forEach((speed, axis) => speed > fastest[axis] && (fastest[axis] = speed));
  }
}
