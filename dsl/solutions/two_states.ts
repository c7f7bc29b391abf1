/** `exact = riemann`: finds the two states and their straight jump in an initial condition. */
import { SIDES } from "../../core/config.ts";
import type { AnyFlow, State } from "../../core/laws/law.ts";
import { centreX, centreY, describePlace, forEachCell, type Grid } from "../../core/mesh/grid.ts";
import type { NamedSolution, Surroundings } from "../blocks/named_solution.ts";
import { imposedFlaw, same, type SideSample, sideSamples } from "./sides.ts";

type Point = [x: number, y: number];

/** Gives the solution as a function of the distance along the `normal` over the time. */
export type RiemannSolver = (left: State, right: State, normal: Point) => (speed: number) => State;

/** The `right` state holds where the `normal` times a point is `position` or more. */
interface Jump {
  left: State;
  right: State;
  normal: Point;
  position: number;
}

/** A cell within this share of its size from a slanting jump is on it, and may have either state. */
const ON_THE_JUMP = 1e-7;

/** The first point past the state at `from`. The jump is where the file puts it, which need not be a face. */
function crossing(initial: AnyFlow, from: Point, to: Point): Point {
  const first = initial(...from, 0);
  // Down to neighbouring numbers, so that a jump at 0 is found there, and a centre at 0 has the right state.
  for (;;) {
    const middle: Point = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
    if ([from, to].some(([x, y]) => x === middle[0] && y === middle[1])) return to;
    if (same(initial(...middle, 0), first)) from = middle;
    else to = middle;
  }
}

/** A straight line parts the corner cells in two, and so crosses two of the lines between them. */
function findJump(initial: AnyFlow, grid: Grid): Jump {
  const [x0, y0, x1, y1] = [centreX(grid, 0), centreY(grid, 0), centreX(grid, grid.nx - 1), centreY(grid, grid.ny - 1)];
  const corners: Point[] = [[x0, y0], [x1, y0], [x1, y1], [x0, y1]];
  const states = corners.map((corner) => initial(...corner, 0)), [left] = states;
  // A solid corner may have no state, which is not even the same as itself.
  const other = states.findIndex((state, k) => k > 0 && !same(state, left));
  if (other < 0) return { left, right: left, normal: [1, 0], position: x1 };
  const last = states.findLastIndex((state) => !same(state, left));
  const a = crossing(initial, corners[other - 1], corners[other]),
    b = crossing(initial, corners[(last + 1) % 4], corners[last]);

  // One that has the same cells on each side as a jump along an axis is taken for that.
  const cellAfter = (
    [x, y]: Point,
  ) => [Math.ceil((x - x0) / grid.dx - ON_THE_JUMP), Math.ceil((y - y0) / grid.dy - ON_THE_JUMP)];
  const axis = other === 1 && last === 2 ? 0 : other === 2 && last === 3 ? 1 : undefined;
  if (axis !== undefined && cellAfter(a)[axis] === cellAfter(b)[axis]) {
    return { left, right: states[other], normal: axis === 0 ? [1, 0] : [0, 1], position: [a, b][axis][axis] };
  }
  const length = Math.hypot(b[0] - a[0], b[1] - a[1]), normal: Point = [(b[1] - a[1]) / length, (a[0] - b[0]) / length];
  return { left, right: states[other], normal, position: normal[0] * a[0] + normal[1] * a[1] };
}

/** For a law that is the same in every direction, from its solution across x. `velocity` names its one vector. */
export function inAnyDirection(
  [first, second = ""]: string[],
  solve: (left: State, right: State) => (speed: number) => State,
): RiemannSolver {
  return (left, right, [c, s]) => {
    const turned = (state: State, sine: number) => {
      const [u, v] = [state[first] ?? 0, state[second] ?? 0];
      return { ...state, [first]: c * u + sine * v, ...second && { [second]: c * v - sine * u } };
    };
    const [before, after] = [turned(left, s), turned(right, s)], solution = solve(before, after);
    return (speed) => {
      const state = solution(speed);
      // Turning back would round the states that no wave has reached.
      return same(state, before) ? left : same(state, after) ? right : turned(state, -s);
    };
  };
}

function flowFrom({ left, right, normal, position }: Jump, solver: RiemannSolver): AnyFlow {
  const [c, s] = normal, solution = same(left, right) ? undefined : solver(left, right, normal);
  return (x, y, t) => {
    const distance = c * x + s * y - position;
    return t === 0 || !solution ? distance < 0 ? left : right : solution(distance / t);
  };
}

export class TwoStates implements NamedSolution {
  readonly flow: AnyFlow;
  readonly #jump: Jump;
  /** The one that the jump lies across, or −1. */
  readonly #axis: number;

  constructor(readonly problem: Surroundings, solver: RiemannSolver) {
    this.#jump = findJump(problem.initial, problem.grid);
    this.#axis = this.#jump.normal.findIndex((_, axis, normal) => normal[1 - axis] === 0);
    this.flow = flowFrom(this.#jump, solver);
  }

  flaw(): string | undefined {
    const { push, grid: { geometry } } = this.problem;
    if (push) return `does not hold with ${push}`;
    if (geometry) return `does not hold in ${geometry} geometry`;
    const samples = sideSamples(this.problem, this.flow);
    return this.#misfit() ?? imposedFlaw(samples, this.flow) ?? this.#solidFlaw() ??
      (this.#axis < 0 ? this.#slantFlaw(samples) : this.#sideFlaw(samples));
  }

  doubts(): ReturnType<NamedSolution["doubts"]> {
    const crossed = this.#axis < 0 && this.#crossedFreeSide();
    if (!crossed) return [];
    return [{
      kind: "inexact",
      cause: `the waves of the exact solution meet the free ${crossed.side} side at a slant. ` +
        "The side disturbs them, and no finer mesh removes that error",
      remedy: `Impose the solution there, as with "all: exact".`,
    }];
  }

  #misfit(): string | undefined {
    const { initial, grid, solid } = this.problem, { left, right, normal: [c, s], position } = this.#jump;
    let place: string | undefined;
    forEachCell(grid, (_, x, y) => {
      if (place || solid?.(x, y)) return;
      const isOnIt = this.#axis < 0 && Math.abs(c * x + s * y - position) < ON_THE_JUMP * Math.min(grid.dx, grid.dy);
      const own = initial(x, y, 0);
      if (!(isOnIt ? [left, right] : [this.flow(x, y, 0)]).some((state) => same(own, state))) {
        place = describePlace(grid, x, y);
      }
    });
    return place && `needs two constant states with one straight jump, but the cell at ${place} does not fit`;
  }

  #crosses(state: State, axis: number): boolean {
    return this.problem.law.variables.some(({ components }) => components && state[components[axis]]);
  }

  /** Whether a wall across `axis` at a point leaves the solution as it is. */
  #isParallel(x: number, y: number, axis: number): boolean {
    const [first, last] = [0, this.problem.end].map((t) => this.flow(x, y, t));
    return !this.#crosses(first, axis) && (this.#axis === 1 - axis || same(first, last));
  }

  #solidFlaw(): string | undefined {
    const { grid, solid, law } = this.problem;
    if (!solid) return undefined;
    if (!law.variables.some(({ components }) => components)) return "does not hold, since the solid stops the flux";
    let place: string | undefined;
    forEachCell(grid, (cell, x, y) => {
      if (place) return;
      const [i, j] = [cell % grid.nx, Math.floor(cell / grid.nx)];
      const differs = [
        i > 0 && solid(centreX(grid, i - 1), y) !== solid(x, y),
        j > 0 && solid(x, centreY(grid, j - 1)) !== solid(x, y),
      ];
      const faces: Point[] = [[x - grid.dx / 2, y], [x, y - grid.dy / 2]];
      const hit = faces.find((face, axis) => differs[axis] && !this.#isParallel(...face, axis));
      place = hit && describePlace(grid, ...hit);
    });
    return place && `does not hold, since the flow or a wave meets the solid at ${place}`;
  }

  /** A free ghost cell that a wave has reached. */
  #crossedFreeSide(): SideSample | undefined {
    const { problem, flow } = this;
    return sideSamples(problem, flow).find(({ kind, at: [x, y, t] }) =>
      kind === "free" && !same(flow(x, y, t), flow(x, y, 0))
    );
  }

  #slantFlaw(samples: SideSample[]): string | undefined {
    if (samples.some(({ kind }) => kind === "periodic")) {
      return "does not hold on a periodic domain, whose seam is a second jump";
    }
    const wall = samples.find(({ kind, axis, at: [x, y] }) => kind === "wall" && !this.#isParallel(x, y, axis));
    return wall && `does not hold, since the flow or a wave meets the ${wall.side} wall; impose it there with "exact"`;
  }

  #sideFlaw(samples: SideSample[]): string | undefined {
    const { domain, grid, end } = this.problem, axis = this.#axis;
    const corners = [0, 1].map((k): Point => [domain[0][k], domain[1]?.[k] ?? 0]);
    const ends = corners.map((corner) => this.flow(...corner, 0));
    const has = (wanted: string, kind: string) => samples.some((each) => each.side === wanted && each.kind === kind);
    if (has(SIDES[axis][0], "periodic") && !same(ends[0], ends[1])) {
      return "does not hold on a periodic domain, whose seam is a second jump";
    }
    for (const [normal, sides] of SIDES.slice(0, grid.dimensions).entries()) {
      for (const [k, side] of sides.entries()) {
        if (!has(side, "wall")) continue;
        if ((normal === axis ? [ends[k]] : ends).some((state) => this.#crosses(state, normal))) {
          return `does not hold, since the flow moves against the ${side} wall`;
        }
        if (normal === axis && !same(this.flow(...corners[k], end), ends[k])) {
          return `does not hold until the end, since a wave reaches the ${side} wall`;
        }
      }
    }
  }
}
