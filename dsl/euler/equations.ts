/** The gas, which a problem is about unless it has `equations`. */
import { euler } from "../../core/laws/euler/law.ts";
import { GAS_NAMES } from "../../core/laws/euler/names.ts";
import { asGasFlow } from "../../core/laws/euler/public_types.ts";
import { riemannSolution } from "../../core/laws/euler/riemann.ts";
import type { Equations } from "../equations.ts";
import { writtenEquations } from "../laws/written.ts";
import { inAnyDirection, type RiemannSolver, TwoStates } from "../solutions/two_states.ts";
import type { Outline } from "../syntax/outline.ts";
import { forAnyLaw, gasProblem } from "./gas_problem.ts";
import { PointBlast } from "./point_blast.ts";
import { shockExits } from "./shock_exits.ts";

/** `density` is what the states call it. */
function gasRiemann(gamma: number, density = "rho"): RiemannSolver {
  return inAnyDirection(["u", "v"], (...sides) => {
    const [left, right] = sides.map((side) => ({ rho: side[density]!, u: side.u!, v: side.v!, p: side.p! }));
    const solution = riemannSolution(left, right, gamma);
    return (speed) => {
      const { rho, u, v, p } = solution(speed);
      return { [density]: rho, u, v, p };
    };
  });
}

const GAS: Equations = {
  names: GAS_NAMES,
  lawWith: euler,
  solutions: {
    riemann: (problem) => new TwoStates(problem, gasRiemann(problem.law.parameters.gamma)),
    sedov: (problem) => forAnyLaw(new PointBlast(gasProblem(problem))),
    characteristics: () => "it is for a law of one variable",
  },
  sideDoubts: (problem, exact) => shockExits(problem.boundaries, asGasFlow(exact), problem.grid, gasProblem(problem)),
};

/** The law that a text states or names, or else the gas. `dimensions` are for a text without a domain. */
export function equationsOf(outline: Outline, dimensions?: number): Equations {
  return writtenEquations(outline, { dimensions, gasSolver: (gamma) => gasRiemann(gamma, "density") }) ?? GAS;
}
