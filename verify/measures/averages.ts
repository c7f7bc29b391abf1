/**
 * A truth as a finite-volume code would hold it: mass, momentum and energy are averaged over each cell, and velocity and
 * pressure follow from those.
 */
import type { Flow, Gas } from "../../core/config.ts";
import { areaAt, emptyField, type Field, variablesOf } from "../../core/mesh/grid.ts";
import type { Tabulated, Truth } from "./norms.ts";
import { areaBetween, forEachPoint, type Points } from "./points.ts";
import { meanOver } from "./quadrature.ts";
import { averageField } from "./resample.ts";

/** In 2-D a kink is followed along both axes, so each further digit costs far more than in 1-D. */
const AT_KINKS_IN_2D = 1e-6;

function conserved({ rho, u = 0, v = 0, p }: Gas, gamma: number): number[] {
  return [rho, rho * u, rho * v, p / (gamma - 1) + rho * (u * u + v * v) / 2];
}

function primitive([rho, mx, my, energy]: number[], gamma: number): Required<Gas> {
  const [u, v] = rho === 0 ? [0, 0] : [mx / rho, my / rho];
  return { rho, u, v, p: (gamma - 1) * (energy - (mx * u + my * v) / 2) };
}

/** The average of a flow over a cell, which is given as `forEachPoint` gives it. */
export function averager(
  flow: Flow,
  time: number,
  { grid, uneven }: Points,
  gamma: number,
): (cell: number, x: number, y: number) => Required<Gas> {
  return (cell, x, y) => {
    const [low, high] = uneven ? [uneven.edges[cell], uneven.edges[cell + 1]] : [x - grid.dx / 2, x + grid.dx / 2];
    const centre = flow(x, y, time), [mass, , , energy] = conserved(centre, gamma);
    // In these units the four are of like size, whatever the problem's are.
    const speed = Math.sqrt(energy / mass) || 1, units = [1, speed, speed, speed * speed];
    const at = (across: number, up: number) => {
      const gas = flow(across, up, time), area = areaAt(grid, across);
      // A formula may have no value on an edge, or inside a solid that takes a part of the cell.
      const values = conserved(Number.isFinite(gas.rho + gas.p + (gas.u ?? 0) + (gas.v ?? 0)) ? gas : centre, gamma);
      for (let k = 0; k < 4; k++) values[k] *= area / units[k];
      return values;
    };
    const row = (up: number) => meanOver((across) => at(across, up), low, high, AT_KINKS_IN_2D);
    const means = grid.dimensions === 1
      ? meanOver((across) => at(across, y), low, high)
      : meanOver(row, y - grid.dy / 2, y + grid.dy / 2, AT_KINKS_IN_2D);
    const area = areaBetween(grid, low, high);
    return primitive(means.map((mean, k) => mean * units[k] / area), gamma);
  };
}

function store(field: Field, cell: number, { rho, u, v, p }: Required<Gas>): void {
  [field.rho[cell], field.u[cell], field.v[cell], field.p[cell]] = [rho, u, v, p];
}

/** Its four arrays hold the conserved variables meanwhile, so that they are moved as any field's are. */
function averagesOfField(fine: Tabulated, { grid, uneven }: Points, gamma: number): Field {
  const [held, coarse] = [{ ...emptyField(fine.grid, fine.time), region: fine.region }, emptyField(grid, fine.time)];
  fine.rho.forEach((rho, cell) => {
    const [, u, v, p] = conserved({ rho, u: fine.u[cell], v: fine.v[cell], p: fine.p[cell] }, gamma);
    store(held, cell, { rho, u, v, p });
  });
  const means = variablesOf(2).map((name) => averageField(held, name, grid, uneven?.edges));
  coarse.rho.forEach((_, cell) => store(coarse, cell, primitive(means.map((values) => values[cell]), gamma)));
  return coarse;
}

/** A reference that lacks a variable has no conserved ones, and is left to be averaged variable by variable. */
export function averagesOf(truth: Truth, time: number, points: Points, gamma: number): Tabulated {
  if (typeof truth !== "function") {
    const isWhole = variablesOf(1).every((name) => truth.variables?.includes(name) ?? true);
    return isWhole ? { ...averagesOfField(truth, points, gamma), variables: truth.variables } : truth;
  }
  const field = emptyField(points.grid, time), averageOver = averager(truth, time, points, gamma);
  forEachPoint(points, (cell, x, y) => store(field, cell, averageOver(cell, x, y)));
  return field;
}
