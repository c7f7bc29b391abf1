/** A forcing or a source that the time step is too long for, and a manufactured solution that its walls and sides do not admit. */
import { forEachSideGhost } from "../../core/boundaries/ghosts.ts";
import { type Forcing, gravityOf, ruleAt } from "../../core/config.ts";
import { listFunction } from "../../core/graph/scalar.ts";
import { type AnyConfig, type AnyFlow, boundFormulas, type Law, type State } from "../../core/laws/law.ts";
import { sizeOf, States } from "../../core/laws/states.ts";
import { namesOf } from "../../core/laws/vocabulary.ts";
import {
  brief,
  centreNearest,
  centresAlongX,
  centreX,
  centreY,
  describeMesh,
  describePlace,
  forEachCell,
  gridOf,
  sampledGrid,
} from "../../core/mesh/grid.ts";
import { expectedStep } from "../../core/stepping/expected_step.ts";
import { STEPS_AT_REST } from "../../core/stepping/time_step.ts";
import type { Doubt, Span } from "../diagnostics.ts";

/** Times at which the forcing is looked at, and places along each axis, by the number of dimensions. */
const LOOKS = { time: 1000, space: [49, 9] };
/** A term that goes and comes back within two steps by this share of its largest size is a pulse. */
const PULSE = 0.25;
/** States that differ by this share are different. */
const MISMATCH = 1e-6;

/** The law's source as a forcing, where the flow keeps its initial state. */
function sourceAlongRow({ law, domain, initial }: AnyConfig): Forcing["alongRow"] {
  const { atVariables, source } = boundFormulas(law, domain.length, true), names = namesOf(law.variables);
  const termsAt = listFunction(
    names.length + 3,
    (values) => source!.terms(atVariables(values.slice(3)), values.slice(0, 3)),
  );
  let row: { y: number; states: number[][] } | undefined;
  return (xs, y, t) => {
    if (row?.y !== y) row = { y, states: Array.from(xs, (x) => names.map((name) => initial(x, y, 0)[name] ?? 0)) };
    const terms = names.map(() => new Float64Array(xs.length));
    row.states.forEach((state, i) => termsAt([xs[i], y, t, ...state], 0, 1).forEach((term, k) => terms[k][i] = term));
    return terms;
  };
}

/** Where nothing moves at first, a law that cannot foresee its push still takes some steps. */
function firstStep(config: AnyConfig): number {
  const { law, scheme, end } = config, dt = expectedStep(config);
  return !law.forcedStep && !scheme.dt && dt > scheme.cfl * end ? end / STEPS_AT_REST : dt;
}

export function shortPulses(config: AnyConfig, what: "forcing" | "source", span: Span): Doubt[] {
  const { forcing, end, domain, solid, law, initial } = config, dt = firstStep(config);
  const reach = Math.min(Math.round(dt / end * LOOKS.time), LOOKS.time / 4);
  const alongRow = what === "source" ? sourceAlongRow(config) : forcing && !forcing.steady && forcing.alongRow;
  if (!alongRow || !(reach >= 1)) return [];
  const grid = gridOf({ domain, cells: domain.map(() => LOOKS.space[domain.length - 1]) });
  const xs = centresAlongX(grid);
  const sizes = namesOf(law.conserved).map(() => 0), pulses = sizes.map(() => ({ height: 0, look: 0 }));
  for (let j = 0; j < grid.ny; j++) {
    const y = centreY(grid, j), isOpen = Array.from(xs, (x) => !solid?.(x, y));
    const looks = Array.from(
      { length: LOOKS.time + 1 },
      (_, n) => alongRow(xs, y, end * n / LOOKS.time).map((row) => row.slice()),
    );
    looks.forEach((terms, look) =>
      terms.forEach((row, k) =>
        row.forEach((value, i) => {
          if (!isOpen[i]) return;
          const [rise, fall] = [value - looks[look - reach]?.[k][i], value - looks[look + reach]?.[k][i]];
          const height = rise * fall > 0 ? Math.min(Math.abs(rise), Math.abs(fall)) : 0;
          if (height > pulses[k].height) pulses[k] = { height, look };
          sizes[k] = Math.max(sizes[k], Math.abs(value));
        })
      )
    );
  }
  // A term that is only the round-off of a manufactured 0 has no pulses.
  const held = States.of(law, domain.length).conservedOf(initial(xs[0], centreY(grid, 0), 0));
  const found = pulses.find(({ height }, k) =>
    height > PULSE * sizes[k] &&
    height > 1e-9 * Math.max(...sizes, Math.max(...held.map(Math.abs)) / end || 0)
  );
  return found
    ? [{
      kind: "short-pulse",
      span,
      cause: `near t = ${brief(end * found.look / LOOKS.time)} the ${what} comes and goes within two time steps, ` +
        `so the run misses part of it. On ${describeMesh(gridOf(config))} cells a step is about ${
          Number(dt.toPrecision(2))
        }`,
      remedy: "Shorten the step with cfl or dt, or spread the pulse over more time.",
    }]
    : [];
}

/** The exact solution, and what tells two of its states apart. */
interface Manufactured {
  exact: AnyFlow;
  differ(a: State, b: State): boolean;
}

/** A variable that passes through 0 is judged by its largest size on the grid. */
function differenceIn(config: AnyConfig, exact: AnyFlow, t: number): Manufactured["differ"] {
  const { law, law: { variables } } = config, largest = variables.map(() => 0);
  forEachCell(
    sampledGrid(config, LOOKS.space[1]),
    (_, x, y) =>
      variables.forEach((quantity, k) => largest[k] = Math.max(largest[k], sizeOf(law, quantity, exact(x, y, t)) || 0)),
  );
  return (a, b) =>
    variables.some((quantity, k) => {
      const size = quantity.positive ? sizeOf(law, quantity, a) : largest[k];
      return namesOf([quantity]).some((name) => Math.abs((a[name] ?? 0) - (b[name] ?? 0)) > MISMATCH * size);
    });
}

/** With the component along `axis` of each vector multiplied by a factor. */
function scaledAlong({ variables }: Law, state: State, axis: number, factor: number): State {
  const normals = variables.flatMap(({ components }) => components?.[axis] ?? []);
  return { ...state, ...Object.fromEntries(normals.map((name) => [name, factor * state[name]!])) };
}

/** Whether a wall across `axis`, between the state at `inner` and its image at `outer`, changes the solution. */
function isAgainstWall(
  config: AnyConfig,
  { exact, differ }: Manufactured,
  axis: number,
  inner: number[],
  outer: number[],
  t: number,
): boolean {
  const [x, y] = inner.map((value, k) => (value + outer[k]) / 2), { law } = config;
  // Under gravity the image continues the stratification, which leaves only the flow through the wall to judge.
  if (gravityOf(config, x, y)[axis]) return differ(exact(x, y, t), scaledAlong(law, exact(x, y, t), axis, 0));
  return differ(scaledAlong(law, exact(inner[0], inner[1], t), axis, -1), exact(outer[0], outer[1], t));
}

function sideMisfit(config: AnyConfig, solution: Manufactured, t: number): string | undefined {
  const grid = gridOf(config), { exact, differ } = solution;
  let found: string | undefined;
  forEachSideGhost(grid, 1, (side, axis, i, j) => {
    const [x, y] = [centreX(grid, i), centreY(grid, j)], inner = centreNearest(grid, i, j);
    if (found || config.solid?.(...inner)) return;
    const kind = ruleAt(config.boundary[side], x, y, t)?.kind ?? exact;
    const source = kind === "periodic"
      ? [centreX(grid, (i + grid.nx) % grid.nx), centreY(grid, (j + grid.ny) % grid.ny)]
      : inner;
    const misfits = kind === "wall"
      ? isAgainstWall(config, solution, axis, inner, [x, y], t)
      : differ(typeof kind === "function" ? kind(x, y, t) : exact(source[0], source[1], t), exact(x, y, t));
    if (misfits) {
      found = `the ${side} side${
        typeof kind === "string" ? `, which is ${kind === "wall" ? "a mirror" : kind},` : "'s state"
      }`;
    }
  });
  return found;
}

function solidMisfit(config: AnyConfig, solution: Manufactured, t: number): string | undefined {
  const [grid, { solid }] = [gridOf(config), config];
  if (!solid) return undefined;
  let found: string | undefined;
  forEachCell(grid, (cell, x, y) => {
    if (found || solid(x, y)) return;
    const [i, j] = [cell % grid.nx, Math.floor(cell / grid.nx)];
    for (const [axis, step] of [[0, -1], [0, 1], [1, -1], [1, 1]]) {
      const next = centreNearest(grid, axis === 0 ? i + step : i, axis === 0 ? j : j + step);
      if (solid(...next) && isAgainstWall(config, solution, axis, [x, y], next, t)) {
        found = `the solid at ${describePlace(grid, ...next)}, which is a mirror,`;
      }
    }
  });
  return found;
}

export function misfitOfManufactured(config: AnyConfig, exact: AnyFlow, span: Span): Doubt[] {
  const found = [0, 0.37, 1].map((share) => share * config.end).values()
    .map((t) => {
      const solution = { exact, differ: differenceIn(config, exact, t) };
      return sideMisfit(config, solution, t) ?? solidMisfit(config, solution, t);
    }).find(Boolean);
  if (!found) return [];
  return [{
    kind: "inexact",
    span,
    cause: `${found} does not fit the manufactured solution, so the errors will not fall at the scheme's order`,
    remedy: `Impose the solution on the sides with "all: exact", or choose one that fits. It must repeat across ` +
      "periodic sides, and be its own mirror image at a wall, a solid or the origin of a radius.",
  }];
}
