/** How other solvers write a gas: in primitive variables, in conserved ones, or in some of each. */
import type { Columns } from "../law.ts";
import { pressureOf } from "./gas.ts";

export const GAS_COLUMNS: Columns["usualNames"] = {
  rho: "rho ρ density dens den d".split(" "),
  u: "u ux vx v1 vx1 vel vel1 velx velocity velocityx xvelocity xvel".split(" "),
  v: "v uy vy v2 vx2 vel2 vely velocityy yvelocity yvel".split(" "),
  p: "p pressure press pres prs pgas".split(" "),
  mx: "mx m1 mom mom1 momx xmom momentum momentumx xmomentum rhou ρu rhov1 rhovx".split(" "),
  my: "my m2 mom2 momy ymom momentumy ymomentum rhov ρv rhov2 rhovy".split(" "),
  energy: "energy e ener etot totalenergy rhoe ρe rhoetotal".split(" "),
};
/** Beside velocities, these are as often the internal energy as the total. */
const VAGUE_ENERGIES = ["energy", "e", "ener"];

function choose(found: Map<string, number>, nameOf: (quantity: string) => string, dimensions: number): void {
  if (dimensions === 1) {
    // With one velocity, some codes call it v. Any other name for v is the transverse velocity.
    if (!found.has("u") && nameOf("v") === "v") found.set("u", found.get("v")!);
    if (!found.has("mx") && ["rhov", "ρv"].includes(nameOf("my"))) found.set("mx", found.get("my")!);
    found.delete("v");
    found.delete("my");
  }
  const pairs = ([["u", "mx"], ["v", "my"]] as const).slice(0, dimensions);
  const isTotal = !VAGUE_ENERGIES.includes(nameOf("energy")) || pairs.every(([, momentum]) => found.has(momentum));
  if (found.has("p") || !isTotal || !pairs.every((pair) => pair.some((each) => found.has(each)))) {
    found.delete("energy");
  }
  for (const [velocity, momentum] of pairs) if (found.has(velocity)) found.delete(momentum);
}

export function gasColumns(gamma: number): Columns {
  return {
    usualNames: GAS_COLUMNS,
    choose,
    variablesFrom(columns) {
      const rho = columns.rho!;
      const specific = (momentum?: Float64Array) => momentum?.map((m, k) => m / rho[k]);
      const [u, v] = [columns.u ?? specific(columns.mx), columns.v ?? specific(columns.my)];
      const kinetic = (k: number) => rho[k] * (u![k] ** 2 + (v?.[k] ?? 0) ** 2) / 2;
      const p = columns.p ?? columns.energy?.map((energy, k) => pressureOf(energy, kinetic(k), gamma));
      return { rho, ...u && { u }, ...v && { v }, ...p && { p } };
    },
  };
}
