/** Forcing that the time step is too long for, and a manufactured solution that its walls and sides do not admit. */
import { forEachSideGhost } from "../../core/boundaries/ghosts.ts";
import { type Config, type Flow, type Gas, gravityOf, ruleAt } from "../../core/config.ts";
import { withGasLaw } from "../../core/laws/euler/law.ts";
import {
  brief,
  centreNearest,
  centreX,
  centreY,
  describeMesh,
  describePlace,
  forEachCell,
  gridOf,
} from "../../core/mesh/grid.ts";
import { expectedStep } from "../../core/stepping/expected_step.ts";
import type { Doubt, Span } from "../diagnostics.ts";

/** Times at which the forcing is looked at, and places along each axis, by the number of dimensions. */
const LOOKS = { time: 1000, space: [49, 9] };
/** A term that goes and comes back within two steps by this share of its largest size is a pulse. */
const PULSE = 0.25;
/** States that differ by this share are different. */
const MISMATCH = 1e-6;

export function shortPulses(config: Config, span: Span): Doubt[] {
  const { forcing, end, domain, solid } = config, dt = expectedStep(withGasLaw(config));
  const reach = Math.min(Math.round(dt / end * LOOKS.time), LOOKS.time / 4);
  if (!forcing || forcing.steady || !(reach >= 1)) return [];
  const grid = gridOf({ domain, cells: domain.map(() => LOOKS.space[domain.length - 1]) });
  const xs = Float64Array.from({ length: grid.nx }, (_, i) => centreX(grid, i));
  const sizes = [0, 0, 0, 0], pulses = sizes.map(() => ({ height: 0, look: 0 }));
  for (let j = 0; j < grid.ny; j++) {
    const y = centreY(grid, j), isGas = Array.from(xs, (x) => !solid?.(x, y));
    const looks = Array.from(
      { length: LOOKS.time + 1 },
      (_, n) => forcing.alongRow!(xs, y, end * n / LOOKS.time).map((row) => row.slice()),
    );
    looks.forEach((terms, look) =>
      terms.forEach((row, k) =>
        row.forEach((value, i) => {
          if (!isGas[i]) return;
          const [rise, fall] = [value - looks[look - reach]?.[k][i], value - looks[look + reach]?.[k][i]];
          const height = rise * fall > 0 ? Math.min(Math.abs(rise), Math.abs(fall)) : 0;
          if (height > pulses[k].height) pulses[k] = { height, look };
          sizes[k] = Math.max(sizes[k], Math.abs(value));
        })
      )
    );
  }
  // A term that is only the round-off of a manufactured 0 has no pulses.
  const found = pulses.find(({ height }, k) =>
    height > PULSE * sizes[k] &&
    height > 1e-9 * Math.max(...sizes, config.initial(xs[0], centreY(grid, 0), 0).p / end || 0)
  );
  return found
    ? [{
      kind: "short-pulse",
      span,
      cause: `near t = ${brief(end * found.look / LOOKS.time)} the forcing comes and goes within two steps of about ` +
        `${Number(dt.toPrecision(2))}, as they are on ${describeMesh(gridOf(config))} cells, so it is partly missed`,
      remedy: "Shorten the step with cfl or dt, or spread the pulse over more time.",
    }]
    : [];
}

function differ(a: Gas, b: Gas): boolean {
  const kick = Math.hypot(a.u! - b.u!, a.v! - b.v!) / Math.sqrt(a.p / a.rho);
  return [a.rho / b.rho - 1, a.p / b.p - 1, kick].some((change) => Math.abs(change) > MISMATCH);
}

/** Whether a wall across `axis`, between the gas at `inner` and its image at `outer`, changes the solution. */
function isAgainstWall(
  config: Config,
  exact: Flow,
  axis: number,
  inner: number[],
  outer: number[],
  t: number,
): boolean {
  const [x, y] = inner.map((value, k) => (value + outer[k]) / 2), name = axis === 0 ? "u" : "v";
  // Under gravity the image continues the stratification, which leaves only the flow through the wall to judge.
  if (gravityOf(config, x, y)[axis]) return differ(exact(x, y, t), { ...exact(x, y, t), [name]: 0 });
  const gas = exact(inner[0], inner[1], t);
  return differ({ ...gas, [name]: -gas[name]! }, exact(outer[0], outer[1], t));
}

function sideMisfit(config: Config, exact: Flow, t: number): string | undefined {
  const grid = gridOf(config);
  let found: string | undefined;
  forEachSideGhost(grid, 1, (side, axis, i, j) => {
    const [x, y] = [centreX(grid, i), centreY(grid, j)], inner = centreNearest(grid, i, j);
    if (found || config.solid?.(...inner)) return;
    const kind = ruleAt(config.boundary[side], x, y, t)?.kind ?? exact;
    const source = kind === "periodic"
      ? [centreX(grid, (i + grid.nx) % grid.nx), centreY(grid, (j + grid.ny) % grid.ny)]
      : inner;
    const misfits = kind === "wall"
      ? isAgainstWall(config, exact, axis, inner, [x, y], t)
      : differ(typeof kind === "function" ? kind(x, y, t) : exact(source[0], source[1], t), exact(x, y, t));
    if (misfits) {
      found = `the ${side} side${
        typeof kind === "string" ? `, which is ${kind === "wall" ? "a mirror" : kind},` : "'s state"
      }`;
    }
  });
  return found;
}

function solidMisfit(config: Config, exact: Flow, t: number): string | undefined {
  const [grid, { solid }] = [gridOf(config), config];
  if (!solid) return undefined;
  let found: string | undefined;
  forEachCell(grid, (cell, x, y) => {
    if (found || solid(x, y)) return;
    const [i, j] = [cell % grid.nx, Math.floor(cell / grid.nx)];
    for (const [axis, step] of [[0, -1], [0, 1], [1, -1], [1, 1]]) {
      const next = centreNearest(grid, axis === 0 ? i + step : i, axis === 0 ? j : j + step);
      if (solid(...next) && isAgainstWall(config, exact, axis, [x, y], next, t)) {
        found = `the solid at ${describePlace(grid, ...next)}, which is a mirror,`;
      }
    }
  });
  return found;
}

export function misfitOfManufactured(config: Config, exact: Flow, span: Span): Doubt[] {
  const found = [0, 0.37, 1].map((share) => share * config.end).values()
    .map((t) => sideMisfit(config, exact, t) ?? solidMisfit(config, exact, t)).find(Boolean);
  if (!found) return [];
  return [{
    kind: "inexact",
    span,
    cause: `${found} does not fit the manufactured solution, so the errors will not fall at the scheme's order`,
    remedy:
      `Impose it with "all: exact", or choose one that is periodic at seams and its own mirror image at walls and the origin.`,
  }];
}
