/** The gas, which a problem is about unless it is compiled for another law. */
import { euler } from "../../core/laws/euler/law.ts";
import { GAS_NAMES } from "../../core/laws/euler/names.ts";
import { asGasFlow, gasConfig } from "../../core/laws/euler/public_types.ts";
import type { Equations } from "../equations.ts";
import { misfitOfManufactured, shortPulses } from "./forcing_doubts.ts";
import { forAnyLaw, gasProblem } from "./gas_problem.ts";
import { PointBlast } from "./point_blast.ts";
import { shockExits } from "./shock_exits.ts";
import { TwoStates } from "./two_states.ts";

export const GAS: Equations = {
  names: GAS_NAMES,
  lawWith: euler,
  solutions: {
    riemann: (problem) => forAnyLaw(new TwoStates(gasProblem(problem))),
    sedov: (problem) => forAnyLaw(new PointBlast(gasProblem(problem))),
  },
  forcingDoubts(config, span, exact) {
    const ofGas = gasConfig(config);
    return [...shortPulses(ofGas, span), ...exact ? misfitOfManufactured(ofGas, asGasFlow(exact), span) : []];
  },
  sideDoubts: (problem, exact) => shockExits(problem.boundaries, asGasFlow(exact), problem.grid, gasProblem(problem)),
};
