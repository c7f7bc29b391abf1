/** A truth as a finite-volume code would hold it: the conserved quantities are averaged, and the variables follow. */
import type { AnyFlow, Law, State } from "../../core/laws/law.ts";
import { States } from "../../core/laws/states.ts";
import { namesOf } from "../../core/laws/vocabulary.ts";
import { type AnyField, cellStates, emptyField } from "../../core/mesh/field.ts";
import { areaAt } from "../../core/mesh/grid.ts";
import type { Tabulated, Truth } from "./norms.ts";
import { areaBetween, forEachPoint, type Points } from "./points.ts";
import { meanOver } from "./quadrature.ts";
import { averageField } from "./resample.ts";

/** In 2-D a kink is followed along both axes, so each further digit costs far more than in 1-D. */
const AT_KINKS_IN_2D = 1e-6;

function stateOf({ variables, variablesAt }: States, conserved: ArrayLike<number>): State {
  const values = variablesAt(conserved, 0, 1);
  return Object.fromEntries(variables.map((name, k) => [name, values[k]]));
}

/** Moves an edge inward by round-off. A jump on a face is then in neither cell, and need not be searched for. */
function keptInside(low: number, high: number): (place: number) => number {
  const margin = 8 * Number.EPSILON * Math.max(Math.abs(low), Math.abs(high), high - low);
  return (place) => Math.min(Math.max(place, low + margin), high - margin);
}

/** The average of a flow over a cell, which is given as `forEachPoint` gives it. */
export function averager(
  flow: AnyFlow,
  time: number,
  { grid, uneven }: Points,
  law: Law,
): (cell: number, x: number, y: number) => State {
  const states = States.of(law, grid.dimensions);
  return (cell, x, y) => {
    const [low, high] = uneven ? [uneven.edges[cell], uneven.edges[cell + 1]] : [x - grid.dx / 2, x + grid.dx / 2];
    const centre = [...states.conservedOf(flow(x, y, time))];
    // In these units all are of like size, whatever the problem's are.
    const units = law.scales?.units(centre) ?? centre.map(() => 1);
    const [inX, inY] = [keptInside(low, high), grid.dimensions === 2 && keptInside(y - grid.dy / 2, y + grid.dy / 2)];
    const at = (across: number, up: number) => {
      const own = states.conservedOf(flow(inX(across), inY ? inY(up) : up, time)), area = areaAt(grid, across);
      // A formula may have no value on an edge, or inside a solid that takes a part of the cell.
      const values = own.every(Number.isFinite) ? own : centre;
      return units.map((unit, k) => values[k] * (area / unit));
    };
    const row = (up: number) => meanOver((across) => at(across, up), low, high, AT_KINKS_IN_2D);
    const means = grid.dimensions === 1
      ? meanOver((across) => at(across, y), low, high)
      : meanOver(row, y - grid.dy / 2, y + grid.dy / 2, AT_KINKS_IN_2D);
    const area = areaBetween(grid, low, high);
    return stateOf(states, means.map((mean, k) => mean * units[k] / area));
  };
}

function store({ values }: AnyField, cell: number, state: State): void {
  for (const name in values) values[name][cell] = state[name]!;
}

function averagesOfField(fine: Tabulated, { grid, uneven }: Points, law: Law): AnyField {
  const states = States.of(law, grid.dimensions), stateAt = cellStates(fine);
  const held = { ...emptyField(fine.grid, fine.time, states.conserved), region: fine.region };
  const columns = Object.values(held.values), coarse = emptyField(grid, fine.time, Object.keys(fine.values));
  fine.region.forEach((_, cell) => states.conservedOf(stateAt(cell)).forEach((value, k) => columns[k][cell] = value));
  const means = states.conserved.map((name) => averageField(held, name, grid, uneven?.edges));
  coarse.region.forEach((_, cell) => store(coarse, cell, stateOf(states, means.map((values) => values[cell]))));
  return coarse;
}

/** A reference that lacks a variable has no conserved ones, and is left to be averaged variable by variable. */
export function averagesOf(truth: Truth, time: number, points: Points, law: Law): Tabulated {
  if (typeof truth !== "function") {
    const isWhole = namesOf(law.variables, 1).every((name) => Object.hasOwn(truth.values, name));
    return isWhole ? averagesOfField(truth, points, law) : truth;
  }
  const field = emptyField(points.grid, time, namesOf(law.variables, points.grid.dimensions));
  const averageOver = averager(truth, time, points, law);
  forEachPoint(points, (cell, x, y) => store(field, cell, averageOver(cell, x, y)));
  return field;
}
