/** Chooses the states at which a law is tried, and reports what is found there. */
import { forEachSideGhost } from "../../core/boundaries/ghosts.ts";
import { ruleAt } from "../../core/config.ts";
import { recordFunction } from "../../core/graph/scalar.ts";
import { type AnyFlow, boundFormulas, type Law, type State } from "../../core/laws/law.ts";
import { sizeOf } from "../../core/laws/states.ts";
import { namesOf, positiveNames, quantityWith } from "../../core/laws/vocabulary.ts";
import { brief, centreX, centreY, forEachCell } from "../../core/mesh/grid.ts";
import type { Surroundings } from "../blocks/named_solution.ts";
import { type Diagnostics, Mistake } from "../diagnostics.ts";
import { randomInCell } from "../expressions/functions.ts";
import type { Fault, LawTrial } from "./faults.ts";

/** Beside the extremes: about how many cells are tried, how many values of a single variable, and how many made-up states. */
const COUNTS = { cells: 10, values: 32, nearby: 6 };
/** How far those lie from a state of the problem, as a share of each variable's size. */
const STIR = 0.2;
/** A wrong line in `recover` still shows this near, on either side. A state past the law's bounds, as faster than light, does not. */
const SLIGHT_STIR = 0.004;

function listOf(law: Law, state: State): number[] {
  return namesOf(law.variables).map((name) => state[name] ?? 0);
}

function describe(law: Law, { message, advice }: Fault, values: number[]): string {
  const state = namesOf(law.variables).map((name, k) => `${name} = ${brief(values[k])}`).join(", ");
  return `${message} at ${state}${advice ? `. ${advice}` : ""}`;
}

/** Those with an extreme value or speed, one without a speed if there is any, and some from all over the grid. */
function ownStates({ law, grid, initial, solid, boundaries, end }: Surroundings, exact?: AnyFlow): number[][] {
  const names = namesOf(law.variables), spread: number[][] = [], records: { height: number; state: number[] }[] = [];
  const heightsOf = recordFunction(names, (values) => {
    const speeds = boundFormulas(law, grid.dimensions, true).atVariables(values).waveSpeeds!(0);
    return [...values, ...speeds].flatMap((value) => [value, value.neg()]);
  });
  const offer = (state: State, isKept = false) => {
    if (law.flawOf(state)) return;
    if (isKept) spread.push(listOf(law, state));
    heightsOf(state).forEach((value, k) => {
      const height = Number.isNaN(value) ? Infinity : value;
      if (!(height <= records[k]?.height)) records[k] = { height, state: listOf(law, state) };
    });
  };
  const spacing = Math.ceil(grid.nx * grid.ny / COUNTS.cells) | 1;
  forEachCell(grid, (cell, x, y) => {
    if (solid?.(x, y)) return;
    offer(initial(x, y, 0), cell % spacing === 0);
    if (exact) offer(exact(x, y, end));
  });
  const rules = boundaries.on(grid, exact ?? initial);
  forEachSideGhost(grid, 1, (side, _axis, i, j) => {
    for (const t of [0, end / 2, end]) {
      const [x, y] = [centreX(grid, i), centreY(grid, j)], kind = ruleAt(rules[side], x, y, t)?.kind;
      if (typeof kind === "function") offer(kind(x, y, t));
    }
  });
  const states = [...spread, ...records.map(({ state }) => state)];
  if (names.length === 1 && records.length > 0) {
    // A single variable passes through every value in its range.
    const [high, low] = [records[0].height, -records[1].height];
    for (let k = 1; k < COUNTS.values; k++) states.push([low + (high - low) * k / COUNTS.values]);
  }
  return [...new Map(states.map((state) => [String(state), state])).values()];
}

/** A flow that starts at rest hides every term with a velocity in it. */
function stirred(law: Law, states: number[][], share: number): number[][] {
  const [names, positive] = [namesOf(law.variables), positiveNames(law)];
  return Array.from({ length: COUNTS.nearby }, (_, n) => {
    const values = states[n % states.length], state = Object.fromEntries(names.map((name, k) => [name, values[k]]));
    return names.map((name, k) => {
      const change = share * (2 * randomInCell(1, n, k) - 1);
      if (positive.includes(name)) return values[k] * Math.exp(change);
      return values[k] + change * (sizeOf(law, quantityWith(law.variables, name), state) || 1);
    });
  });
}

function firstFault(
  trial: LawTrial,
  states: number[][],
  dimensions: number,
  counts: (fault: Fault, n: number) => boolean,
) {
  for (const [n, state] of states.entries()) {
    const fault = trial.faultAt(state, dimensions);
    if (fault && counts(fault, n)) return { span: fault.span, message: describe(trial.law, fault, state) };
  }
}

/** At made-up states around the given ones. Those where the law has no meaning are passed over. */
function faultAround(trial: LawTrial, states: number[][], share: number, dimensions: number) {
  const slight = [SLIGHT_STIR, -SLIGHT_STIR].map((each) => stirred(trial.law, states, each));
  return firstFault(
    trial,
    stirred(trial.law, states, share),
    dimensions,
    ({ isOfState, isOfRecovery }, n) =>
      !isOfState && (!isOfRecovery || slight.every((near) => trial.faultAt(near[n], dimensions)?.isOfRecovery)),
  );
}

function warnOfWalls(trial: LawTrial, problem: Surroundings, states: number[][], diagnostics: Diagnostics): void {
  for (const [axis, span] of problem.boundaries.wallsByAxis().entries()) {
    const place = span ?? problem.solidSpan;
    const leaking = place && states.map((state) => trial.leakAt(state, axis)).find(Boolean);
    if (!leaking) continue;
    const effect = span ? `${leaking} passes through the wall` : `a solid stops ${leaking}, which piles up before it`;
    const hasVector = trial.law.variables.some(({ components }) => components);
    return diagnostics.warn({
      kind: "law",
      span: place,
      cause: `the law is not its own mirror image across ${"xy"[axis]}, so ${effect}`,
      remedy: hasVector
        ? "A wall only reverses the normal component of each vector. For another rule, impose a state on that side."
        : "A wall only reverses vectors, and this law has none. Mark a vector with brackets, as in " +
          "variables = h, [u, v], or use another kind of boundary.",
    });
  }
}

/** A fault at a state of the problem is an error. At a state nearby, which the run may never reach, it is a warning. */
export function checkOnProblem(
  trial: LawTrial,
  problem: Surroundings,
  diagnostics: Diagnostics,
  exact?: AnyFlow,
): void {
  const { law, grid: { dimensions } } = problem, own = ownStates(problem, exact);
  const error = firstFault(trial, own, dimensions, () => true);
  if (error) throw new Mistake(error.span, error.message);
  if (own.length === 0) return;
  const nearby = own[0].length > 1 ? stirred(law, own, STIR) : [];
  const doubt = nearby.length > 0 && faultAround(trial, own, STIR, dimensions);
  if (doubt) {
    const remedy = "That state is near the problem's own, and the run may reach it. Correct the line.";
    diagnostics.warn({ kind: "law", span: doubt.span, cause: doubt.message, remedy });
  }
  warnOfWalls(trial, problem, [...nearby, ...own], diagnostics);
}

/** For a law apart from any problem, at made-up states of size 1. */
export function checkAlone(trial: LawTrial, dimensions: number): void {
  const { law } = trial, middle = namesOf(law.variables).map((name) => positiveNames(law).includes(name) ? 1 : 0.3);
  const error = faultAround(trial, [middle], 4 * STIR, dimensions);
  if (error) throw new Mistake(error.span, error.message);
}
