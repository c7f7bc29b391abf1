/** Whether a solver's totals change by just what crosses the sides, wherever that is known. */
import { hasGravity, isRadial, SIDES } from "../../core/config.ts";
import { inputs, inputsOf } from "../../core/graph/interpret.ts";
import { recordFunction } from "../../core/graph/scalar.ts";
import type { Vec } from "../../core/graph/vec.ts";
import { mirrored } from "../../core/laws/formulas.ts";
import { type AnyConfig, boundFormulas, type Law, type State } from "../../core/laws/law.ts";
import { sizeOf, States } from "../../core/laws/states.ts";
import { namesOf, normalsOf } from "../../core/laws/vocabulary.ts";
import { type AnyField, cellStates, SOLID_REGION } from "../../core/mesh/field.ts";
import { madeUpStates } from "../../tables/idle_variables.ts";
import { driftOf } from "../measures/measure.ts";
import type { StatedSide, Statement } from "./protocol.ts";

/** A side is undisturbed while the cells beside it keep their state to this share. */
const UNDISTURBED = 1e-10;
/** Cells of a field at which the law's fluxes and source are looked at. */
const SAMPLES = 200;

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

function someStatesOf(field: AnyField): State[] {
  const { region } = field, stateAt = cellStates(field);
  const cells = Array.from({ length: SAMPLES }, (_, k) => Math.round(k * (region.length - 1) / (SAMPLES - 1)));
  return cells.filter((cell) => region[cell] !== SOLID_REGION).map(stateAt);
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

/**
 * For each conserved component, whether a wall across `axis` passes none of it: in the mirror image, the component is the
 * same and its flux is reversed. That is not so for a scalar law, nor for a wave that a constant wind carries.
 */
function sealedByWall(law: Law, dimensions: number, axis: number, states: State[]): boolean[] {
  const { variables, conserved } = States.of(law, dimensions), { atVariables } = boundFormulas(law, dimensions, true);
  const gapsAt = recordFunction(variables, (values) => {
    const [own, image] = [values, mirrored(values, normalsOf(law.variables, dimensions, axis))].map(atVariables);
    return own.state.map((value, k) => {
      const [flux, opposite] = [own, image].map((point) => point.flux(axis)[k]);
      const gap = value.sub(image.state[k]).abs().add(flux.add(opposite).abs());
      return gap.sub(value.abs().add(flux.abs()).mul(UNDISTURBED));
    });
  });
  return conserved.map((_, k) => !states.some((state) => gapsAt(state)[k] > 0));
}

/** For each conserved component, whether the law's own source may change it. */
function fedBySource(law: Law, dimensions: number, states: State[]): boolean[] {
  const { variables, conserved } = States.of(law, dimensions);
  const { atVariables, source } = boundFormulas(law, dimensions, true), count = variables.length;
  if (!source) return conserved.map(() => false);
  const termsOf = (values: Vec[]) => source.terms(atVariables(values.slice(0, count)), values.slice(count));
  const termsAt = recordFunction([...variables, "x", "y", "t"], termsOf);
  return termsOf(inputs(count + 3)).map((term, k) =>
    [...inputsOf(term)].some((input) => input >= count) || states.some((state) => termsAt(state)[k] !== 0)
  );
}

/** For each conserved component, how much has entered. It is NaN where that depends on the solution. */
function inflowOf(config: AnyConfig, sides: Statement["sides"], fields: AnyField[]): number[] {
  const { law, domain, end } = config, dimensions = domain.length;
  const { variables, conserved } = States.of(law, dimensions);
  const samples = [...madeUpStates(law), ...fields.flatMap(someStatesOf)];
  const entered = fedBySource(law, dimensions, samples).map((isFed): number => isFed ? NaN : 0);
  const isPlain = !isRadial(config) && !hasGravity(config) && !config.solid;
  for (let axis = 0; axis < dimensions; axis++) {
    const fluxOf = recordFunction(
      variables,
      (values) => boundFormulas(law, dimensions, true).atVariables(values).flux(axis),
    );
    const area = dimensions === 1 ? 1 : domain[1 - axis][1] - domain[1 - axis][0];
    const isSealed = sealedByWall(law, dimensions, axis, samples);
    if (config.solid) conserved.forEach((_, k) => entered[k] += isSealed[k] ? 0 : NaN);
    for (const [far, name] of SIDES[axis].entries()) {
      const side = sides[name]!;
      if (side === "periodic") continue;
      const resting = isPlain && restingState(law, side, cellsBeside(fields[0], axis, far), fields, axis);
      // A source may have taken it away and brought it back.
      const state = resting && !fedBySource(law, dimensions, [resting]).includes(true) && resting;
      conserved.forEach((_, k) => {
        if (side === "wall" && isSealed[k]) return;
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
