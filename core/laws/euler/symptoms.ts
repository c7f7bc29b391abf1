/** Signs that the truncation error has swamped a solution, for problems with no truth to show it. */
import { type Config, type Gas, gravityOf, hasGravity } from "../../config.ts";
import { type Field, forEachOpenCell, SOLID_REGION } from "../../mesh/field.ts";
import { soundOf } from "./gas.ts";

/** With fewer faces limited than this, smooth flow has the quasi-linear flux, whose error is far smaller. */
const OFTEN_LIMITED = 0.1;
/** The share of its weight by which the gas between two centres may be out of balance. */
const BALANCE = 1e-3;

/** The largest change of the initial velocity from cell to cell, in sound speeds. A jump, being on one side only, is left out. */
function velocityStep({ initial, gamma }: Config, field: Field): number {
  const { grid, region } = field;
  let most = 0;
  const kick = (a: Gas, b: Gas) => Math.hypot((a.u ?? 0) - (b.u ?? 0), (a.v ?? 0) - (b.v ?? 0));
  forEachOpenCell(field, (cell, x, y) => {
    const [i, j, here] = [cell % grid.nx, Math.floor(cell / grid.nx), initial(x, y, 0)];
    const along = (dx: number, dy: number) =>
      Math.min(kick(here, initial(x - dx, y - dy, 0)), kick(here, initial(x + dx, y + dy, 0)));
    const isBetweenGas = (stride: number) =>
      region[cell - stride] !== SOLID_REGION && region[cell + stride] !== SOLID_REGION;
    const step = Math.max(
      i > 0 && i < grid.nx - 1 && isBetweenGas(1) ? along(grid.dx, 0) : 0,
      j > 0 && j < grid.ny - 1 && isBetweenGas(grid.nx) ? along(0, grid.dy) : 0,
    );
    most = Math.max(most, step / soundOf(here.rho, here.p, gamma));
  });
  return most;
}

/** Whether the gas starts at rest with its weight borne by its pressure, and neither a side nor forcing drives it. */
function startsInBalance(config: Config, field: Field): boolean {
  const [{ initial, boundary, forcing }, { grid, region }] = [config, field];
  let balanced = !forcing && Object.values(boundary).flat().every(({ kind }) => typeof kind === "string");
  forEachOpenCell(field, (cell, x, y) => {
    if (!balanced) return;
    const here = initial(x, y, 0);
    const bears = (dx: number, dy: number) => {
      const points = [0, 0.5, 1].map((part) => {
        const at = [x - part * dx, y - part * dy] as const,
          { rho, p } = initial(...at, 0),
          [gx, gy = 0] = gravityOf(config, ...at);
        return { p, weight: rho * (gx * dx + gy * dy), size: rho * Math.hypot(gx, gy) * (dx + dy) };
      });
      const simpson = (name: "weight" | "size") => (points[0][name] + 4 * points[1][name] + points[2][name]) / 6;
      return Math.abs(here.p - points[2].p - simpson("weight")) <= BALANCE * simpson("size");
    };
    balanced = !here.u && !here.v && (cell % grid.nx === 0 || region[cell - 1] === SOLID_REGION || bears(grid.dx, 0)) &&
      (cell < grid.nx || region[cell - grid.nx] === SOLID_REGION || bears(0, grid.dy));
  });
  return balanced;
}

function largestMach({ rho, u, v, p }: Field, gamma: number): number {
  return rho.reduce((most, _, k) => Math.max(most, Math.hypot(u[k], v[k]) / soundOf(rho[k], p[k], gamma) || 0), 0);
}

export function symptomsOf(config: Config, field: Field, limited: number): Record<string, number | undefined> {
  const shouldRest = hasGravity(config) && startsInBalance(config, field);
  return {
    velocityStep: limited > OFTEN_LIMITED ? velocityStep(config, field) : undefined,
    machFromRest: shouldRest ? largestMach(field, config.gamma) : undefined,
  };
}
