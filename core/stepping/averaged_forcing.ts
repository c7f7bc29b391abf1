/** The forcing for a scheme that holds averages: its average over each cell of a row. */
import { type GaussNode, ruleAlongX, ruleAlongY, symmetricSum } from "../mesh/gauss.ts";
import { centresAlongX, centreY, type Grid } from "../mesh/grid.ts";

/** Each term at one place in every cell of row `j`. The arrays are valid until the next call. */
export type RowSampler = (x: Float64Array, y: number, j: number, time: number) => Float64Array[];

export class AveragedForcing {
  readonly #alongY: GaussNode[];
  readonly #centres: Float64Array;
  /** For each node along x, its place and its weight in every cell. */
  readonly #places: Float64Array[];
  readonly #weights: Float64Array[];
  /** For each term: its value at each node of each cell, and its averages. */
  readonly #samples: Float64Array[];
  readonly #means: Float64Array[];
  readonly #ofCell: Float64Array;

  constructor(readonly sampler: RowSampler, terms: number, gauss: GaussNode[], readonly grid: Grid) {
    const alongY = this.#alongY = ruleAlongY(grid, gauss);
    const centres = this.#centres = centresAlongX(grid);
    const rules = Array.from(centres, (x) => ruleAlongX(grid, gauss, x));
    this.#places = gauss.map(({ offset }) => centres.map((x) => x + offset * grid.dx));
    this.#weights = gauss.map((_, node) => Float64Array.from(rules, (rule) => rule[node].weight));
    this.#samples = Array.from({ length: terms }, () => new Float64Array(grid.nx * gauss.length * alongY.length));
    this.#means = Array.from({ length: terms }, () => new Float64Array(grid.nx));
    this.#ofCell = new Float64Array(gauss.length * alongY.length);
  }

  /** An array for each term, valid until the next call. */
  row(j: number, time: number): Float64Array[] {
    const { grid } = this, y = centreY(grid, j), samples = this.#samples, means = this.#means;
    let start = 0;
    for (const { offset } of this.#alongY) {
      for (const places of this.#places) {
        const rows = this.sampler(places, y + offset * grid.dy, j, time);
        for (let term = 0; term < samples.length; term++) samples[term].set(rows[term], start);
        start += grid.nx;
      }
    }
    let atCentres: Float64Array[] | undefined;
    for (let term = 0; term < samples.length; term++) {
      for (let i = 0; i < grid.nx; i++) {
        const mean = this.#meanOf(samples[term], i);
        // A forcing is promised to be finite at the centre alone.
        means[term][i] = Number.isFinite(mean)
          ? mean
          : (atCentres ??= this.sampler(this.#centres, y, j, time))[term][i];
      }
    }
    return means;
  }

  #meanOf(samples: Float64Array, i: number): number {
    const alongY = this.#alongY, weights = this.#weights, ofCell = this.#ofCell;
    let isUniform = true;
    for (let up = 0, index = i; up < alongY.length; up++) {
      for (let node = 0; node < weights.length; node++, index += this.grid.nx) {
        isUniform &&= samples[index] === samples[i];
        ofCell[up * weights.length + node] = weights[node][i] * alongY[up].weight * samples[index];
      }
    }
    return isUniform ? samples[i] : symmetricSum(ofCell, 0, weights.length, alongY.length);
  }
}
