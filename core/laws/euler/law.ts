/** Euler's equations for an ideal gas, as a law. */
import type { Config } from "../../config.ts";
import type { Formulas, Viewpoint } from "../formulas.ts";
import type { AnyConfig, Law, Scales } from "../law.ts";
import { explainLoss, flawOf } from "./admissible.ts";
import { velocityStep } from "./coldness.ts";
import { gasColumns } from "./columns.ts";
import { type GasPoint, IdealGas, isPhysical, soundOf } from "./gas.ts";
import { gasGravity } from "./gravity.ts";
import { hllcFlux } from "./hllc.ts";
import { HydrostaticWalls } from "./hydrostatic.ts";
import { ldcuFlux } from "./ldcu.ts";
import { GAS_NAMES } from "./names.ts";
import { asGas, gasConfig, gasField } from "./public_types.ts";
import { gasRadial } from "./radial.ts";
import { roeFlux } from "./roe.ts";
import { GAS_READINGS, gasSensors } from "./sensors.ts";
import { symptomsOf } from "./symptoms.ts";
import { gasWaves, outerSpeeds } from "./waves.ts";

function formulas({ dimensions, parameters: { gamma }, isScalar }: Viewpoint): Formulas<GasPoint> {
  const gas = new IdealGas(gamma, isScalar);
  return {
    atState: gas.atState,
    atVariables: gas.atVariables,
    admissible: isPhysical,
    waves: gasWaves(gas),
    fan: (left, right) => outerSpeeds(left, right, gamma),
    ownFluxes: {
      ldcu: ldcuFlux,
      hllc: (left, right) => hllcFlux(left, right, gamma),
      roe: (left, right) => roeFlux(left, right, gamma),
    },
    sensors: gasSensors(dimensions),
    gravity: gasGravity(gamma),
    radial: gasRadial(gas),
  };
}

function scalesOf(gamma: number): Scales {
  return {
    ofVariable: ({ rho, p }, { components }) => components && Math.sqrt(p! / rho!),
    // The momentum that the fastest wave would carry.
    ofConserved: ({ rho, u = 0, v = 0, p }, { components }) =>
      components && rho! * (Math.hypot(u, v) + soundOf(rho!, p!, gamma)),
    units(conserved) {
      const last = conserved.length - 1, speed = Math.sqrt(conserved[last] / conserved[0]) || 1;
      return Array.from(conserved, (_, k) => k === 0 ? 1 : k < last ? speed : speed * speed);
    },
  };
}

export function euler(gamma: number): Law {
  return {
    ...GAS_NAMES,
    parameters: { gamma },
    readings: GAS_READINGS,
    watched: ["rho", "p"],
    formulas,
    flawOf: (state) => flawOf(asGas(state), gamma),
    explainLoss: (conserved) => explainLoss(conserved, gamma),
    stratifiedWalls: (addressing, config, grid) => new HydrostaticWalls(addressing, config, grid, gamma),
    forcedStep(largestRatio, reach, dimensions) {
      const pushes = ["momentum_x", "momentum_y"].slice(0, dimensions).map((name) => largestRatio(name, "mass"));
      // The rate at which heat raises the square of the sound speed.
      const heating = gamma * (gamma - 1) * largestRatio("energy", "mass");
      return Math.min(Math.sqrt(reach / Math.max(...pushes)), Math.cbrt(reach * reach / heating));
    },
    scales: scalesOf(gamma),
    derive: { mach: ({ rho, u, v, p }) => Math.sqrt((u! * u! + v! * v!) * rho! / (gamma * p!)) },
    symptoms: (config, field) => symptomsOf(gasConfig(config), gasField(field)),
    passingSymptoms: (config, field, isLimited) => ({
      velocityStep: velocityStep(gasConfig(config), gasField(field), isLimited),
    }),
    columns: gasColumns(gamma),
  };
}

/** A public config, as the core takes it. Its functions may be methods, so it keeps its prototype and its `gamma`. */
export function withGasLaw(config: Config): AnyConfig {
  return Object.assign(Object.create(Object.getPrototypeOf(config)), config, { law: euler(config.gamma) });
}
