/** `exact = riemann`: finds the two states and their jump in an initial condition. */
import { type Flow, type Gas, SIDES } from "../../core/config.ts";
import { riemannSolution } from "../../core/euler/riemann.ts";
import { forEachSideGhost } from "../../core/mesh/ghosts.ts";
import { centreX, centreY, describePlace, forEachCell, type Grid, VARIABLES } from "../../core/mesh/grid.ts";
import { Mistake, type Span } from "../diagnostics.ts";
import type { Boundaries } from "./boundaries.ts";

export interface TwoStates {
  axis: number;
  /** Where the jump starts along the axis. */
  position: number;
  flow: Flow;
}

function same(a: Gas, b: Gas): boolean {
  return VARIABLES.every((name) => a[name] === b[name]);
}

export function solveTwoStates(initial: Flow, grid: Grid, gamma: number): TwoStates {
  const first = [centreX(grid, 0), centreY(grid, 0)], last = [centreX(grid, grid.nx - 1), centreY(grid, grid.ny - 1)];
  const left = initial(first[0], first[1], 0);
  const axis = grid.dimensions === 2 && same(left, initial(last[0], first[1], 0)) ? 1 : 0;
  const along = (place: number) => axis === 0 ? initial(place, first[1], 0) : initial(first[0], place, 0);
  const right = along(last[axis]);

  // The jump is where the file puts it, which need not be a face.
  let low = first[axis], position = last[axis];
  for (let halving = 0; halving < 120; halving++) {
    const middle = (low + position) / 2;
    if (same(along(middle), left)) low = middle;
    else position = middle;
  }
  const turned = ({ rho, u = 0, v = 0, p }: Gas) => axis === 0 ? { rho, u, v, p } : { rho, u: v, v: u, p };
  const solution = riemannSolution(turned(left), turned(right), gamma);
  const flow: Flow = (x, y, t) => {
    const distance = (axis === 0 ? x : y) - position;
    if (t === 0 || same(left, right)) return distance < 0 ? left : right;
    return turned(solution(distance / t));
  };
  return { axis, position, flow };
}

/** Refuses a problem that the Riemann solution does not solve, since errors against it would mislead. */
export function checkTwoStates(
  span: Span,
  { axis, flow }: TwoStates,
  problem: { initial: Flow; grid: Grid; end: number; gravity: number[]; boundaries: Boundaries },
): void {
  const { initial, grid, end, boundaries } = problem;
  const refuse = (reason: string) => new Mistake(span, `exact = riemann ${reason}`);
  if (problem.gravity.some((g) => g !== 0)) throw refuse("does not hold with gravity");
  forEachCell(grid, (_, x, y) => {
    if (same(initial(x, y, 0), flow(x, y, 0))) return;
    throw refuse(
      `needs two constant states with one jump along x or y, but the cell at ${describePlace(grid, x, y)} does not fit`,
    );
  });
  const rules = boundaries.on(grid, flow);
  forEachSideGhost(grid, 1, (side, _, i, j) => {
    const [x, y] = [centreX(grid, i), centreY(grid, j)];
    for (const t of [0, end / 2, end]) {
      const kind = rules[side]!.find(({ where }) => where?.(x, y, t) ?? true)?.kind;
      if (typeof kind === "function" && !same(kind(x, y, t), flow(x, y, t))) {
        throw refuse(`does not hold, since the state on the ${side} boundary differs from it at t = ${t}`);
      }
    }
  });
  const corners = [[grid.x0, grid.y0], [grid.x0 + grid.nx * grid.dx, grid.y0 + grid.ny * grid.dy]];
  const ends = corners.map(([x, y]) => flow(x, y, 0));
  if (boundaries.has(SIDES[axis][0], "periodic") && !same(ends[0], ends[1])) {
    throw refuse("does not hold on a periodic domain, whose seam is a second jump");
  }
  SIDES.slice(0, grid.dimensions).forEach((sides, normal) =>
    sides.forEach((side, k) => {
      if (!boundaries.has(side, "wall")) return;
      if ((normal === axis ? [ends[k]] : ends).some((gas) => gas[normal === 0 ? "u" : "v"] !== 0)) {
        throw refuse(`does not hold, since the gas moves against the ${side} wall`);
      }
      if (normal === axis && !same(flow(corners[k][0], corners[k][1], end), ends[k])) {
        throw refuse(`does not hold until the end, since a wave reaches the ${side} wall`);
      }
    })
  );
}
