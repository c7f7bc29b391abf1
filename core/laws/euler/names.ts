/** What the gas calls things. */
import type { Vocabulary } from "../vocabulary.ts";

export const GAS_NAMES: Vocabulary = {
  name: "euler",
  variables: [
    { name: "rho", noun: "density", symbol: "ρ", positive: true },
    { name: "velocity", components: ["u", "v"] },
    { name: "p", noun: "pressure", positive: true },
  ],
  conserved: [{ name: "mass" }, { name: "momentum", components: ["momentum_x", "momentum_y"] }, { name: "energy" }],
  headline: "rho",
  derived: [{ name: "mach", noun: "Mach number" }],
};
