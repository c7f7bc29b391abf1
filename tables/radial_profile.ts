/** Whether a profile along the radius can stand for a 2-D problem's solution. */
import { recordFunction } from "../core/graph/scalar.ts";
import { type AnyConfig, boundFormulas, type Law, type State } from "../core/laws/law.ts";
import { sizeOf } from "../core/laws/states.ts";
import { namesOf, normalsOf } from "../core/laws/vocabulary.ts";
import { brief, centreX, describePlace, forEachCell, gridOf, sampledGrid } from "../core/mesh/grid.ts";
import type { Vec } from "../core/graph/vec.ts";
import type { ReferenceFile } from "../dsl/blocks/setting.ts";
import { refusal } from "../dsl/reference_table.ts";
import { evenedOut } from "./even_out.ts";
import type { TableField } from "./fit_field.ts";
import { madeUpStates } from "./idle_variables.ts";

/** A profile whose last cells agree to this share has reached the undisturbed state. */
const SETTLED = 1e-6;
const SETTLED_CELLS = 5;
/** The share by which states at one radius may differ. */
const SYMMETRY = 0.01;
/** Cells along each axis at which the problem is looked at. */
export const SAMPLES = 200;
/** The cosine and the sine of an angle that is nothing special. */
const [COSINE, SINE] = [0.6, 0.8];

/** Whether the flux is the same in every direction. That of a scalar is not, so its circles do not stay circles. */
function isIsotropic(law: Law): boolean {
  const { atVariables } = boundFormulas(law, 2, true),
    [alongX, alongY] = [0, 1].map((axis) => normalsOf(law.variables, 2, axis));
  const turned = (values: Vec[]) =>
    values.map((value, k) =>
      alongX.includes(k)
        ? value.mul(COSINE).sub(values[k + 1].mul(SINE))
        : alongY.includes(k)
        ? value.mul(COSINE).add(values[k - 1].mul(SINE))
        : value
    );
  const gapsAt = recordFunction(namesOf(law.variables), (values) => {
    const { flux } = atVariables(turned(values));
    return turned(atVariables(values).flux(0)).map((wanted, k) => {
      const [x, y] = [flux(0)[k], flux(1)[k]];
      return x.mul(COSINE).add(y.mul(SINE)).sub(wanted).abs().sub(x.abs().add(y.abs()).mul(SETTLED));
    });
  });
  return !madeUpStates(law).some((state) => gapsAt(state).some((gap) => gap > 0));
}

/**
 * Whether the state at (x, y) is not that `onAxis`, turned about the origin. A variable that may be 0 is judged by its
 * `largest` size.
 */
function differs(law: Law, here: State, x: number, y: number, onAxis: State, largest: Map<string, number>): boolean {
  const r = Math.hypot(x, y);
  return law.variables.some((quantity) => {
    const { name, components, positive, carried } = quantity;
    if (!components) {
      const [value, wanted] = [here[name] ?? 0, onAxis[name] ?? 0];
      return Math.abs(value - wanted) > SYMMETRY * (positive ? wanted : largest.get(name)!);
    }
    const [[alongX, alongY], outward] = [components.map((each) => here[each] ?? 0), onAxis[components[0]] ?? 0];
    const scale = law.scales?.ofVariable(here, quantity) ?? sizeOf(law, quantity, here);
    const least = carried ? largest.get(components[0])! : 0;
    return Math.hypot(alongX - outward * x / r, alongY - outward * y / r) > SYMMETRY * Math.max(scale, least);
  });
}

function largestOf(values: Float64Array): number {
  return values.reduce((most, value) => Math.abs(value) > most ? Math.abs(value) : most, 0);
}

/** Whether its last cells hold one state. The gas's velocity goes with its pressure. */
function isSettled({ variables }: Law, { field }: TableField): boolean {
  return variables.every(({ name, components, carried, positive }) => {
    const values = components && !carried ? undefined : field.values[components?.[0] ?? name];
    if (!values) return true;
    const size = positive ? 0 : largestOf(values);
    return values.slice(-SETTLED_CELLS).every((value) =>
      Math.abs(value - values.at(-1)!) <= SETTLED * Math.max(Math.abs(value), size)
    );
  });
}

function checkLaw(file: ReferenceFile, law: Law, { field: { values } }: TableField): void {
  if (!isIsotropic(law)) {
    const cause = `the flux of the law "${law.name}" is not the same in every direction`;
    throw refusal(file, `a 1-D table needs a problem that depends on x alone, since ${cause}`);
  }
  const sizeIn = (name: string) => values[name] ? largestOf(values[name]) : 0;
  const swirl = law.variables.map(({ components }) => components ?? [])
    .find(([outward, around]) => around && sizeIn(around) > SETTLED * sizeIn(outward))?.[1];
  if (swirl) throw refusal(file, `in a profile along the radius ${swirl} must be 0; for a swirl, give a 2-D table`);
}

/** Refuses a profile that says nothing of some cell's state, or a problem that does not depend on the radius alone. */
export function checkRadial(file: ReferenceFile, config: AnyConfig, profile: TableField): void {
  const { law, initial, solid } = config, line = evenedOut(profile).grid;
  const grid = sampledGrid(config, SAMPLES), { dx, dy } = gridOf(config), reachesRest = isSettled(law, profile);
  checkLaw(file, law, profile);
  const largest = new Map(namesOf(law.variables).map((name) => [name, 0]));
  forEachCell(grid, (_, x, y) => {
    const state = solid?.(x, y) ? {} : initial(x, y, 0);
    for (const [name, size] of largest) largest.set(name, Math.max(size, Math.abs(state[name] ?? 0)));
  });
  forEachCell(grid, (_, x, y) => {
    if (solid?.(x, y)) return;
    const r = Math.hypot(x, y), here = initial(x, y, 0);
    if (r < line.x0 - line.dx || (r > centreX(line, line.nx) && !reachesRest)) {
      const span = `from r = ${brief(centreX(line, 0))} to ${brief(centreX(line, line.nx - 1))}`;
      const place = `${law.digest ? "state" : "gas"} at ${describePlace(grid, x, y)}`;
      throw refusal(file, `this profile runs ${span}, and says nothing of the ${place}, where r = ${brief(r)}`);
    }
    const differsFrom = (onAxis: State) => differs(law, here, x, y, onAxis, largest);
    // A circle that is drawn in cells is a circle only to a cell's size.
    if (![0, -1, 1].every((cells) => differsFrom(initial(Math.abs(r + cells * Math.max(dx, dy)), 0, 0)))) return;
    throw refusal(
      file,
      "a 1-D table needs a problem that depends on x alone, or on the distance from the origin, but the initial state " +
        `at ${describePlace(grid, x, y)} is not that at the same distance on the x axis`,
    );
  });
}
