/** Jumps that lie on a cell's centre, where round-off decides which side the cell is on. */
import { forEachSideGhost } from "../../core/boundaries/ghosts.ts";
import type { AnyFlow, Law, State } from "../../core/laws/law.ts";
import { sizeOf } from "../../core/laws/states.ts";
import { centreX, centreY, describeMesh, describePlace, forEachCell, type Grid } from "../../core/mesh/grid.ts";
import type { Boundaries } from "../blocks/boundaries.ts";
import { type Condition, moveTo, type Piecewise } from "../blocks/states.ts";
import type { Doubt, Span } from "../diagnostics.ts";
import type { Slots } from "../expressions/closures.ts";
import type { Compiler } from "../expressions/compiler.ts";
import { isSymbol, type Token, wordOf } from "../syntax/tokens.ts";

/** Roundings by which a centre, and what a condition makes of it, may be off. */
const ROUNDINGS = 32;
/** A relative change above this, over so short a way, is a jump. Formulas for noise stay below it. */
const JUMP = 1e-5;
const STEPPING_FUNCTIONS = ["sign", "floor", "ceil", "round", "mod", "wrap", "atan2"];

/** Whether a formula has anything in it that can make a jump. */
export function mayJump(tokens: Token[]): boolean {
  return tokens.some((token) =>
    isSymbol(token, "<", "<=", ">", ">=", "==", "!=") || STEPPING_FUNCTIONS.includes(wordOf(token))
  );
}

/** A shift of the size of round-off. Its slope is irrational, so that it crosses any edge that a user would draw. */
function nudgeOn({ x0, y0, nx, ny, dx, dy, dimensions }: Grid): [number, number] {
  const along = (low: number, count: number, spacing: number) =>
    Math.min(ROUNDINGS * Number.EPSILON * Math.max(-low, low + count * spacing), spacing / 1000);
  return [along(x0, nx, dx), dimensions === 2 ? along(y0, ny, dy) * Math.LN2 : 0];
}

function jumps(law: Law, a: State, b: State): boolean {
  return law.variables.some((quantity) => {
    let change = 0;
    for (const name of quantity.components ?? [quantity.name]) change += Math.abs(a[name]! - b[name]!);
    return change > 0 && change > JUMP * sizeOf(law, quantity, a);
  });
}

/** Collects the tied cells of one mesh, by the condition that is to blame. */
class Ties {
  readonly #found = new Map<Span, { x: number; y: number; count: number }>();
  readonly #nudge: [number, number];

  constructor(readonly grid: Grid, readonly time: number) {
    this.#nudge = nudgeOn(grid);
  }

  isJump(law: Law, flow: AnyFlow, x: number, y: number): boolean {
    const [ex, ey] = this.#nudge, here = flow(x, y, this.time);
    return jumps(law, here, flow(x - ex, y - ey, this.time)) || jumps(law, here, flow(x + ex, y + ey, this.time));
  }

  /** The first condition that round-off decides, unless an earlier one clearly holds. */
  undecided(conditions: Condition[], slots: Slots, x: number, y: number): Span | undefined {
    const [ex, ey] = this.#nudge;
    for (const { run, span } of conditions) {
      const votes = [-1, 0, 1].filter((k) => run(moveTo(slots, x + k * ex, y + k * ey, this.time)) === 1).length;
      if (votes > 0) return votes < 3 ? span : undefined;
    }
  }

  add(span: Span, x: number, y: number): void {
    if (!this.#found.has(span)) this.#found.set(span, { x, y, count: 0 });
    this.#found.get(span)!.count++;
  }

  doubts(): Doubt[] {
    const { grid } = this, mesh = describeMesh(grid);
    const [jump, movable] = this.time > 0 ? ["a jump of the final exact solution", "end time"] : ["this edge", "edge"];
    return [...this.#found].map(([span, { x, y, count }]) => ({
      kind: "tie",
      span,
      cause: `on ${mesh} cells ${jump} passes through the centre of the cell at ${describePlace(grid, x, y)}` +
        `${count > 1 ? ` and of ${count - 1} more` : ""}, so round-off decides its side of the jump`,
      remedy: `Move the ${movable} a little, or choose a mesh on which the jump lies between centres.`,
    }));
  }
}

export function tiesInFlow(law: Law, pieces: Piecewise, grid: Grid, time: number): Doubt[] {
  const [ties, flow, slots] = [new Ties(grid, time), pieces.flowOn(grid), pieces.compiler.slots(grid)];
  forEachCell(grid, (_, x, y) => {
    if (ties.isJump(law, flow, x, y)) {
      ties.add(ties.undecided(pieces.conditions, slots, x, y) ?? pieces.block.keyword, x, y);
    }
  });
  return ties.doubts();
}

/** For a solution that the file only names, at `span`. */
export function tiesInSolution(law: Law, flow: AnyFlow, span: Span, grid: Grid, time: number): Doubt[] {
  const ties = new Ties(grid, time);
  forEachCell(grid, (_, x, y) => ties.isJump(law, flow, x, y) && ties.add(span, x, y));
  return ties.doubts();
}

export function tiesInCondition(condition: Condition, compiler: Compiler, grid: Grid): Doubt[] {
  const [ties, slots] = [new Ties(grid, 0), compiler.slots(grid)];
  forEachCell(grid, (_, x, y) => ties.undecided([condition], slots, x, y) && ties.add(condition.span, x, y));
  return ties.doubts();
}

export function tiesInBoundaries(boundaries: Boundaries, grid: Grid): Doubt[] {
  const [ties, slots] = [new Ties(grid, 0), boundaries.compiler.slots(grid)];
  forEachSideGhost(grid, 1, (side, _, i, j) => {
    const [x, y] = [centreX(grid, i), centreY(grid, j)];
    // An edge that moves is on a centre for an instant only.
    const span = ties.undecided(boundaries.conditionsOf(side).filter(({ uses }) => !uses.has("t")), slots, x, y);
    if (span) ties.add(span, x, y);
  });
  return ties.doubts();
}
