/** Whether a solver's totals change by just what crosses the sides, wherever that is known. */
import { hasGravity, isRadial, SIDES } from "../../core/config.ts";
import { recordFunction } from "../../core/graph/scalar.ts";
import { type AnyConfig, boundFormulas, type Law, type State } from "../../core/laws/law.ts";
import { sizeOf, States } from "../../core/laws/states.ts";
import { namesOf, normalsOf } from "../../core/laws/vocabulary.ts";
import { type AnyField, cellStates } from "../../core/mesh/field.ts";
import { driftOf } from "../measures/measure.ts";
import type { StatedSide, Statement } from "./protocol.ts";

/** A side is undisturbed while the cells beside it keep their state to this share. */
const UNDISTURBED = 1e-10;

function isNear(law: Law, state: State, other: State): boolean {
  return law.variables.every((quantity) =>
    namesOf([quantity]).every((name) =>
      Math.abs((state[name] ?? 0) - (other[name] ?? 0)) <= UNDISTURBED * sizeOf(law, quantity, state)
    )
  );
}

function cellsBeside({ grid: { nx, ny } }: AnyField, axis: number, end: number): number[] {
  return axis === 0
    ? Array.from({ length: ny }, (_, j) => j * nx + end * (nx - 1))
    : Array.from({ length: nx }, (_, i) => end * (ny - 1) * nx + i);
}

/** The one state of these cells, if they have had it from start to end and the side has given no cause to change it. */
function restingState(law: Law, side: StatedSide, cells: number[], fields: AnyField[], axis: number): State | void {
  const state = cellStates(fields[0])(cells[0]);
  const normals = law.variables.flatMap(({ components }) => components?.[axis] ?? []);
  const atWall = { ...state, ...Object.fromEntries(normals.map((name) => [name, 0])) };
  const outside = side === "wall" ? atWall : typeof side === "string" ? state : side;
  const stays = fields.map(cellStates).every((stateAt) => cells.every((cell) => isNear(law, state, stateAt(cell))));
  if (stays && isNear(law, state, outside)) return state;
}

/** For each conserved component, how much has entered. It is NaN where that depends on the solution. */
function inflowOf(config: AnyConfig, sides: Statement["sides"], fields: AnyField[]): number[] {
  const { law, domain, end } = config, dimensions = domain.length;
  const { variables, conserved } = States.of(law, dimensions), entered = conserved.map(() => 0);
  const isPlain = !isRadial(config) && !hasGravity(config) && !config.solid;
  for (let axis = 0; axis < dimensions; axis++) {
    const fluxOf = recordFunction(
      variables,
      (values) => boundFormulas(law, dimensions, true).atVariables(values).flux(axis),
    );
    const area = dimensions === 1 ? 1 : domain[1 - axis][1] - domain[1 - axis][0];
    const normals = normalsOf(law.conserved, dimensions, axis);
    for (const [far, name] of SIDES[axis].entries()) {
      const side = sides[name]!;
      if (side === "periodic") continue;
      const state = isPlain && restingState(law, side, cellsBeside(fields[0], axis, far), fields, axis);
      conserved.forEach((_, k) => {
        if (side === "wall" && !normals.includes(k)) return;
        entered[k] += state ? (far ? -1 : 1) * fluxOf(state)[k] * area * end : NaN;
      });
    }
  }
  return entered;
}

/** The error in each total for which the sides allow a balance, as a share of that total. */
export function imbalanceOf(
  config: AnyConfig,
  { sides }: Statement,
  initial: AnyField,
  final: AnyField,
): Record<string, number> {
  const { law, domain } = config, entered = inflowOf(config, sides, [initial, final]);
  const names = namesOf(law.conserved, domain.length);
  const drifts = driftOf(config, final, cellStates(initial), entered);
  const isKnown = law.conserved.filter((quantity, k) =>
    // Gravity changes all but the first, which is the mass. Solids and a curved geometry push on the flow.
    (k === 0 || !hasGravity(config)) && !(quantity.components && (config.solid || isRadial(config))) &&
    namesOf([quantity], domain.length).every((name) => !Number.isNaN(entered[names.indexOf(name)]))
  );
  return Object.fromEntries(isKnown.map(({ name }) => [name, drifts[name]]));
}
