/** `exact = sedov`: finds the blast's energy in an initial condition. */
import { type Flow, type Gas, SIDES } from "../../core/config.ts";
import { internalEnergyOf } from "../../core/laws/euler/gas.ts";
import { asAnyFlow } from "../../core/laws/euler/public_types.ts";
import { Sedov } from "../../core/laws/euler/sedov.ts";
import {
  areaPower,
  brief,
  cellVolume,
  centreX,
  centreY,
  describePlace,
  forEachCell,
  meanArea,
} from "../../core/mesh/grid.ts";
import type { NamedSolution } from "../blocks/named_solution.ts";
import { imposedFlaw, sideSamples } from "../solutions/sides.ts";
import type { GasProblem } from "./gas_problem.ts";

/** Past these shares of the shock's pressure and radius, the outer pressure and the first radius show in the errors. */
const WARMEST = 0.01;
const WIDEST = 0.2;

/** What the initial state holds beyond the gas far from the origin. */
interface Deposit {
  sedov: Sedov;
  /** The energy's mean place along each axis, and the root of its mean squared radius. */
  centre: number[];
  radius: number;
  /** Whether the cell nearest to the origin has next to none of it. Mirror images would centre even such energy. */
  isHollow: boolean;
  /** A cell that moves, or has another density. */
  misfit?: string;
}

export class PointBlast implements NamedSolution<Flow> {
  #found?: Deposit;

  constructor(readonly problem: GasProblem) {}

  readonly flow: Flow = (x, y, t) => {
    if (t === 0) return this.problem.initial(x, y, 0);
    const r = Math.hypot(x, y), { rho, u = 0, p } = this.#deposit.sedov.at(r, t);
    return { rho, u: u && u * x / r, v: u && u * y / r, p };
  };

  /** Found when it is first needed, since that takes a pass over the cells. */
  get #deposit(): Deposit {
    return this.#found ??= this.#findDeposit();
  }

  /** The side through the origin along each axis, if there is one. It is a mirror, unless x is the radius. */
  get #mirrors(): (string | undefined)[] {
    const { domain, grid } = this.problem;
    return domain.map((ends, axis) => grid.geometry ? undefined : SIDES[axis][ends.indexOf(0)]);
  }

  #findDeposit(): Deposit {
    const { initial, grid, gamma } = this.problem;
    const further = (a: number, b: number) => Math.abs(a) > Math.abs(b) ? a : b;
    const ambient: Gas = initial(
      further(centreX(grid, 0), centreX(grid, grid.nx - 1)),
      further(centreY(grid, 0), centreY(grid, grid.ny - 1)),
      0,
    );
    let energy = 0, alongX = 0, alongY = 0, squares = 0, misfit: string | undefined;
    let highest = 0, nearest = { r: Infinity, excess: 0 };
    forEachCell(grid, (_, x, y) => {
      const { rho, u, v, p } = initial(x, y, 0);
      if (u || v || rho !== ambient.rho) misfit ??= describePlace(grid, x, y);
      const held = internalEnergyOf(p - ambient.p, gamma) * cellVolume(grid) * meanArea(grid, x);
      highest = Math.max(highest, p - ambient.p);
      if (Math.hypot(x, y) < nearest.r) nearest = { r: Math.hypot(x, y), excess: p - ambient.p };
      energy += held;
      alongX += held * x;
      alongY += held * y;
      squares += held * (x * x + y * y);
    });
    const copies = 2 ** this.#mirrors.filter(Boolean).length;
    const sedov = new Sedov(gamma, grid.dimensions + areaPower(grid), copies * energy, ambient);
    return {
      sedov,
      centre: [alongX / energy, alongY / energy],
      radius: Math.sqrt(squares / energy),
      isHollow: nearest.excess < 0.01 * highest,
      misfit,
    };
  }

  flaw(): string | undefined {
    const { domain, grid, push, solid } = this.problem;
    if (push || solid) return `does not hold with ${push ?? "solid cells"}`;
    if (domain.some(([low, high]) => low > 0 || high < 0)) return "needs the origin in the domain, or on its edge";
    const { sedov, centre, radius, isHollow, misfit } = this.#deposit;
    if (misfit) return `needs a gas at rest, of one density, but the cell at ${misfit} does not fit`;
    if (!(sedov.energy > 0)) return "needs a higher pressure near the origin than far from it, but no cell has one";
    const isOffCentre = domain.some((ends, axis) =>
      !ends.includes(0) && Math.abs(centre[axis]) > [grid.dx, grid.dy][axis]
    );
    if (isOffCentre || (isHollow && radius > 2 * Math.max(grid.dx, grid.dy))) {
      return `needs the energy at the origin, but it is centred on ${describePlace(grid, centre[0], centre[1])}`;
    }
    return this.#sideFlaw();
  }

  #sideFlaw(): string | undefined {
    const { domain, end } = this.problem, samples = sideSamples(this.problem, asAnyFlow(this.flow));
    const reached = this.#deposit.sedov.shockRadius(end);
    for (const { side, axis, kind } of samples) {
      const distance = Math.abs(domain[axis][SIDES[axis].indexOf(side)]);
      if (distance === 0 && kind !== "wall") return `needs a wall on the ${side} side, which passes through the origin`;
      if (distance > 0 && distance < reached && (kind === "wall" || kind === "periodic")) {
        return `does not hold until the end, since the shock reaches r = ${brief(reached)}, past the ${side} side`;
      }
    }
    return imposedFlaw(samples, asAnyFlow(this.flow));
  }

  doubts(): ReturnType<NamedSolution["doubts"]> {
    const { end } = this.problem, { sedov, radius } = this.#deposit;
    if (end === 0) return [];
    const [warmth, width] = [sedov.ambient.p / sedov.behindShock(end).p, radius / sedov.shockRadius(end)];
    const percent = (share: number) => `${Number((100 * share).toPrecision(2))}%`;
    const found = [
      warmth > WARMEST && {
        cause: "Sedov's solution assumes that the pressure ahead of the shock is negligible, but at the end it is " +
          `${percent(warmth)} of the pressure behind the shock`,
        remedy: "Lower the outer pressure, raise the energy, or end sooner.",
      },
      width > WIDEST && {
        cause: "Sedov's solution assumes that the energy starts at a point, but here it reaches out to " +
          `${percent(width)} of the shock's final radius`,
        remedy: "Put the energy in fewer cells, refine the mesh, or end later.",
      },
    ];
    return found.flatMap((doubt) => doubt ? [{ kind: "inexact", ...doubt }] : []);
  }
}
