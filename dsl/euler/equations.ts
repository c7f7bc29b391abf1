/** The gas, which a problem is about unless it has `equations`. */
import { euler } from "../../core/laws/euler/law.ts";
import { GAS_NAMES } from "../../core/laws/euler/names.ts";
import { asGasFlow } from "../../core/laws/euler/public_types.ts";
import { riemannSolution } from "../../core/laws/euler/riemann.ts";
import { boundFormulas, type Law } from "../../core/laws/law.ts";
import { namesOf } from "../../core/laws/vocabulary.ts";
import type { Equations } from "../equations.ts";
import { writtenEquations } from "../laws/written.ts";
import { movesAs } from "../solutions/likeness.ts";
import { inAnyDirection, type RiemannSolver, TwoStates } from "../solutions/two_states.ts";
import type { Outline } from "../syntax/outline.ts";
import { forAnyLaw, gasProblem } from "./gas_problem.ts";
import { PointBlast } from "./point_blast.ts";
import { shockExits } from "./shock_exits.ts";

/** For a law whose variables are the gas's, under any names. */
function gasRiemann({ variables }: Law, gamma: number): RiemannSolver {
  const [density, along, across, pressure] = namesOf(variables);
  return inAnyDirection([along, across], (...sides) => {
    const [left, right] = sides.map((side) => (
      { rho: side[density]!, u: side[along]!, v: side[across]!, p: side[pressure]! }
    ));
    const solution = riemannSolution(left, right, gamma);
    return (speed) => {
      const { rho, u, v, p } = solution(speed);
      return { [density]: rho, [along]: u, [across]: v, [pressure]: p };
    };
  });
}

export const GAS: Equations = {
  names: GAS_NAMES,
  lawWith: euler,
  solutions: {
    riemann: (problem) => new TwoStates(problem, gasRiemann(problem.law, problem.law.parameters.gamma)),
    sedov: (problem) => forAnyLaw(new PointBlast(gasProblem(problem))),
    characteristics: () => "it is for a law of one variable",
  },
  sideDoubts: (problem, exact) => shockExits(problem.boundaries, asGasFlow(exact), problem.grid, gasProblem(problem)),
};

function riemannOf(law: Law, gamma: number): RiemannSolver | undefined {
  const isGas = namesOf(law.variables).length === 4 &&
    movesAs(law, boundFormulas(euler(gamma), 2, true).atVariables, [0, 3]);
  return isGas ? gasRiemann(law, gamma) : undefined;
}

/** The law that a text states or names, or else the gas. `dimensions` are for a text without a domain. */
export function equationsOf(outline: Outline, dimensions?: number): Equations {
  return writtenEquations(outline, { dimensions, riemannOf }) ?? GAS;
}
