/**
 * Recognises a barotropic fluid or the ideal gas by the fluxes of its conserved quantities, whatever its variables and their
 * order, and solves its Riemann problem.
 */
import { type ListFunction, listFunction } from "../../core/graph/scalar.ts";
import { boundFormulas, type Law, type State } from "../../core/laws/law.ts";
import { States } from "../../core/laws/states.ts";
import { namesOf } from "../../core/laws/vocabulary.ts";
import { Barotropic } from "../../core/laws/written/barotropic.ts";
import { randomInCell } from "../expressions/functions.ts";
import { same } from "./sides.ts";
import { inAnyDirection, type RiemannSolver } from "./two_states.ts";

/** Solves for states of `density`, `u`, `v` and `p`. */
export type GasSolver = (gamma: number) => RiemannSolver;

type Role = "mass" | "along" | "across" | "energy";
type Amounts = Record<Role, number>;
type Fluid = Record<"density" | "u" | "v" | "p", number>;

interface Model {
  /** From the density and the internal energy in a unit of volume. */
  pressure(density: number, internal: number): number;
  internal(pressure: number): number;
  solver: RiemannSolver;
}

const ROLES: Role[][] = [
  ["mass", "along"],
  ["mass", "along", "across"],
  ["mass", "along", "energy"],
  ["mass", "along", "across", "energy"],
];
const TRIALS = 24;
const ROUND_OFF = 1e-11;
/** Stands for a vacuum's density, so that its velocity can be recovered. What is then below `NOTHING` is 0. */
const [THIN, NOTHING] = [1e-150, 1e-100];

function ordersOf<Each>(list: Each[]): Each[][] {
  if (list.length < 2) return [list];
  return list.flatMap((first, k) => ordersOf(list.toSpliced(k, 1)).map((rest) => [first, ...rest]));
}

function amountsOf({ density, u, v }: Omit<Fluid, "p">, internal: number): Amounts {
  return { mass: density, along: density * u, across: density * v, energy: internal + density * (u * u + v * v) / 2 };
}

function barotropicSolver(fluid: Barotropic): RiemannSolver {
  return inAnyDirection(["u", "v"], (...sides) => {
    const [left, right] = sides.map(({ density, u, v }) => ({ density: density!, u: u!, v: v! }));
    const solution = fluid.riemann(left, right);
    return (speed) => ({ ...solution(speed), p: 0 });
  });
}

/** What the law would be, by its pressure at rest, if its conserved quantities had these roles. */
function modelOf(fluxes: ListFunction, roles: Role[], gasSolver?: GasSolver): Model | undefined {
  const [first, doubled] = [1, 2].map((density) => {
    const amounts = amountsOf({ density, u: 0, v: 0 }, 1);
    return fluxes(roles.map((role) => amounts[role]), 0, 1)[roles.indexOf("along")];
  });
  if (!(first > 0)) return undefined;
  if (roles.includes("energy")) {
    return gasSolver &&
      { pressure: (_, internal) => first * internal, internal: (p) => p / first, solver: gasSolver(1 + first) };
  }
  const power = Number(Math.log2(doubled / first).toPrecision(14));
  if (!(power > 0)) return undefined;
  const solver = barotropicSolver(new Barotropic(first, power));
  return { pressure: (density) => first * density ** power, internal: () => 0, solver };
}

/** Whether the law has the model's fluxes, over many orders of magnitude. */
function movesAs(fluxes: ListFunction, roles: Role[], model: Model, dimensions: number): boolean {
  return Array.from({ length: TRIALS }).every((_, trial) => {
    const size = (k: number, decades: number) => 10 ** (decades * trial / TRIALS * (2 * randomInCell(1, trial, k) - 1));
    const [density, internal] = [size(0, 6), size(1, 6)],
      p = model.pressure(density, internal),
      sound = Math.sqrt(p / density);
    const [u, sideways] = [2, 3].map((k) => sound * size(k, 2) * (randomInCell(2, trial, k) - 0.5));
    const v = roles.includes("across") ? sideways : 0, amounts = amountsOf({ density, u, v }, internal);
    const found = fluxes(roles.map((role) => amounts[role]), 0, 1), speed = sound + Math.abs(u) + Math.abs(v);
    const scales: Amounts = {
      mass: density,
      along: density * speed,
      across: density * speed,
      energy: amounts.energy + p,
    };
    return [u, v].slice(0, dimensions).every((normal, axis) => {
      const pushes: Amounts = { mass: 0, along: axis ? 0 : p, across: axis ? p : 0, energy: p * normal };
      return roles.every((role, k) =>
        Math.abs(found[axis * roles.length + k] - amounts[role] * normal - pushes[role]) <=
          ROUND_OFF * scales[role] * speed
      );
    });
  });
}

/** The model's solver, on the law's own states. */
function solverFor(law: Law, roles: Role[], model: Model): RiemannSolver {
  const states = States.of(law, 1);
  const fluidOf = (state: State): Fluid => {
    const values = states.conservedOf(state), amount = (role: Role) => values[roles.indexOf(role)] ?? 0;
    const density = amount("mass"), [u, v] = [amount("along") / density, amount("across") / density];
    const internal = amount("energy") - density * (u * u + v * v) / 2;
    return { density, u, v, p: roles.includes("energy") ? model.pressure(density, internal) : 0 };
  };
  const stateOf = (fluid: Fluid): State => {
    const amounts = amountsOf({ ...fluid, density: fluid.density || THIN }, model.internal(fluid.p));
    const state = states.stateOf(roles.map((role) => amounts[role]));
    if (fluid.density === 0) { for (const name in state) if (Math.abs(state[name]!) < NOTHING) state[name] = 0; }
    return state;
  };
  return (left, right, normal) => {
    const [from, to] = [fluidOf(left), fluidOf(right)], solution = model.solver(from, to, normal);
    return (speed) => {
      const fluid = solution(speed);
      return same(fluid, from) ? left : same(fluid, to) ? right : stateOf(fluid as Fluid);
    };
  };
}

export function fluidRiemann(law: Law, dimensions: number, gasSolver?: GasSolver): RiemannSolver | undefined {
  const count = namesOf(law.conserved).length;
  const candidates = ROLES.filter((roles) => roles.length === count && (dimensions === 1 || roles.includes("across")));
  if (candidates.length === 0) return undefined;
  const { atState } = boundFormulas(law, 2, true);
  const fluxes = listFunction(
    count,
    (state) => [0, 1].slice(0, dimensions).flatMap((axis) => atState(state).flux(axis)),
  );
  for (const roles of candidates.flatMap(ordersOf)) {
    const model = modelOf(fluxes, roles, gasSolver);
    if (model && movesAs(fluxes, roles, model, dimensions)) return solverFor(law, roles, model);
  }
}
