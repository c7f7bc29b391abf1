/** The solutions that a problem may name, for a law that is stated as text. */
import { listFunction } from "../../core/graph/scalar.ts";
import type { Law } from "../../core/laws/law.ts";
import { States } from "../../core/laws/states.ts";
import { scalarFormulas } from "../../core/laws/written/law.ts";
import { osherSolution, type ScalarFlux } from "../../core/laws/written/osher.ts";
import type { LawProgram } from "../../core/laws/written/program.ts";
import type { Equations } from "../equations.ts";
import { AlongCharacteristics } from "./along_characteristics.ts";
import { fluidRiemann, type GasSolver } from "./fluids.ts";
import { type RiemannSolver, TwoStates } from "./two_states.ts";

/** Of a law of one variable, along a direction. */
function scalarFluxOf(law: Law, program: LawProgram, normal: number[]): ScalarFlux {
  const [flux, slope] = [program.axes.map(({ flux }) => flux[0]), program.axes.map(({ slope }) => slope!)].map(
    (steps) => {
      const compute = listFunction(1, (state) => {
        const { valueOf } = scalarFormulas(law, program).atState(state);
        return [
          normal.flatMap((share, axis) => share ? [valueOf(steps[axis]).mul(share)] : []).reduce((a, b) => a.add(b)),
        ];
      });
      const input = new Float64Array(1);
      return (q: number) => compute(input.fill(q), 0, 1)[0];
    },
  );
  return { flux, slope };
}

function scalarRiemann(law: Law, program: LawProgram): RiemannSolver {
  const states = States.of(law, 1);
  return (left, right, normal) => {
    const [from, to] = [left, right].map((side) => states.conservedOf(side)[0]);
    let solution: ReturnType<typeof osherSolution> | undefined;
    return (speed) => {
      const q = (solution ??= osherSolution(scalarFluxOf(law, program, normal), from, to))(speed);
      return q === from ? left : q === to ? right : states.stateOf([q]);
    };
  };
}

export function solutionsOf(law: Law, program: LawProgram, gasSolver?: GasSolver): Equations["solutions"] {
  const isScalar = program.conserved.length === 1;
  let solver: RiemannSolver | false | undefined;
  return {
    riemann(problem) {
      solver ??= isScalar
        ? scalarRiemann(law, program)
        : fluidRiemann(law, problem.grid.dimensions, gasSolver) ?? false;
      if (solver) return new TwoStates(problem, solver);
      return "it is known for one variable, for the ideal gas, and for a fluid with the pressure K ρⁿ, such as water. " +
        `This law's fluxes are none of those, so use "exact { … }" or "reference"`;
    },
    characteristics(problem) {
      if (!isScalar || problem.grid.dimensions > 1) return "it is for one variable, in 1-D";
      return new AlongCharacteristics(problem, scalarFluxOf(law, program, [1]));
    },
    sedov: () => "it belongs to the built-in gas",
  };
}
