/** Looks for jumps in some steps of a tape, at the places where others, its switches, change. */
import type { Grid } from "../../core/mesh/grid.ts";
import type { Tape } from "./tape.ts";
import { TapeRunner } from "./tape_runner.ts";

type Point = [x: number, y: number, t: number];

/** Points along each axis, by the number of dimensions, and times, between which a change is looked for. */
const SAMPLES = { space: [400, 48], time: 12 };
/** How many of a switch's changes are examined, spread over all that were found. */
const EXAMINED = 40;
/** How far from a change its two sides are taken, as a share of the axis. Nearer, round-off would swamp sin(x)/x. */
const OFFSET = 3e-5;
/** A change by this share of a value's largest size, beyond its trend, is a jump. */
const JUMP = 1e-5;

export interface Break {
  /** The switch's step, and the place of what jumps among the watched steps. */
  cause: number;
  index: number;
  at: Point;
}

/** A lattice over space and time: just inside the ends, and at no place that a formula is likely to single out. */
class Lattice {
  readonly axes: number[][];
  readonly lengths: number[];

  constructor({ x0, y0, nx, ny, dx, dy, dimensions }: Grid, end: number) {
    const count = SAMPLES.space[dimensions - 1], margin = Math.PI * OFFSET;
    this.lengths = [nx * dx, dimensions === 2 ? ny * dy : 0, end];
    this.axes = [x0, y0, 0].map((low, axis) => {
      const length = this.lengths[axis], points = length === 0 ? 1 : axis === 2 ? SAMPLES.time : count;
      return Array.from(
        { length: points },
        (_, k) => low + length * (margin + (1 - Math.E * margin) * k / (points - 1 || 1)),
      );
    });
  }

  /** `first` counts the points before each row. */
  forEachRow(runner: TapeRunner, visit: (outputs: Float64Array[], first: number) => void): void {
    const [xs, ys, times] = this.axes, row = Float64Array.from(xs);
    times.forEach((t, n) => ys.forEach((y, j) => visit(runner.alongRow(row, y, t), (n * ys.length + j) * xs.length)));
  }

  /** The neighbours between which a runner's one output changes, each with the axis that joins them. */
  changes(runner: TapeRunner): { from: Point; to: Point; axis: number }[] {
    const { axes } = this, strides = [1, axes[0].length, axes[0].length * axes[1].length];
    const values = new Float64Array(strides[2] * axes[2].length), found: ReturnType<Lattice["changes"]> = [];
    this.forEachRow(runner, ([row], first) => values.set(row, first));
    const indexOf = (n: number, axis: number) => Math.floor(n / strides[axis]) % axes[axis].length;
    const pointAt = (n: number) => axes.map((places, axis) => places[indexOf(n, axis)]) as Point;
    strides.forEach((stride, axis) => {
      for (let n = stride; n < values.length; n++) {
        if (Math.abs(values[n] - values[n - stride]) > 0 && indexOf(n, axis) > 0) {
          found.push({ from: pointAt(n - stride), to: pointAt(n), axis });
        }
      }
    });
    return found;
  }
}

function bisect(from: Point, to: Point, runner: TapeRunner): Point {
  const [first] = runner.at(...from);
  for (let halving = 0; halving < 50; halving++) {
    const middle = from.map((value, k) => (value + to[k]) / 2) as Point;
    if (runner.at(...middle)[0] === first) from = middle;
    else to = middle;
  }
  return from;
}

export function findBreak(
  tape: Tape,
  switches: number[],
  watched: number[],
  grid: Grid,
  end: number,
  isExempt?: (x: number, y: number) => boolean,
): Break | undefined {
  if (switches.length === 0) return undefined;
  const [lattice, values] = [new Lattice(grid, end), new TapeRunner(tape, watched, grid)];
  const sizes = watched.map(() => 0);
  lattice.forEachRow(
    values,
    (rows) => rows.forEach((row, k) => row.forEach((value) => sizes[k] = Math.max(sizes[k], Math.abs(value) || 0))),
  );
  for (const cause of switches) {
    const branch = new TapeRunner(tape, [cause], grid), changes = lattice.changes(branch);
    for (const { from, to, axis } of changes.filter((_, k) => k % Math.ceil(changes.length / EXAMINED) === 0)) {
      const at = bisect(from, to, branch);
      const around = [-3, -1, 1, 3].map((k) => at.with(axis, at[axis] + k * OFFSET * lattice.lengths[axis]) as Point);
      if (around.some(([x, y]) => isExempt?.(x, y))) continue;
      const [a, b, c, d] = around.map((point) => values.at(...point));
      const index = sizes.findIndex((size, k) => Math.abs(c[k] - b[k] - (b[k] - a[k] + d[k] - c[k]) / 2) > JUMP * size);
      if (index >= 0) return { cause, index, at };
    }
  }
}
