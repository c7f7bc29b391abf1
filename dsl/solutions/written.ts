/** The solutions that a problem may name, for a law that is stated as text. */
import { listFunction } from "../../core/graph/scalar.ts";
import { power as raised } from "../../core/graph/log.ts";
import { type Vec, vec } from "../../core/graph/vec.ts";
import type { Law, State } from "../../core/laws/law.ts";
import { States } from "../../core/laws/states.ts";
import { namesOf } from "../../core/laws/vocabulary.ts";
import { Barotropic } from "../../core/laws/written/barotropic.ts";
import { scalarFormulas } from "../../core/laws/written/law.ts";
import { osherSolution, type ScalarFlux } from "../../core/laws/written/osher.ts";
import type { LawProgram } from "../../core/laws/written/program.ts";
import type { Equations } from "../equations.ts";
import { AlongCharacteristics } from "./along_characteristics.ts";
import { movesAs } from "./likeness.ts";
import { inAnyDirection, type RiemannSolver, TwoStates } from "./two_states.ts";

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

/** The law's pressure as K ρⁿ, if its variables are a density and a velocity and it has such a one. */
function barotropicOf(law: Law, program: LawProgram): Barotropic | undefined {
  const count = namesOf(law.variables).length;
  if (count > 3) return undefined;
  const pressureOf = listFunction(
    count,
    (variables) => [scalarFormulas(law, program).atVariables(variables).flux(0)[1]],
  );
  const [factor, doubled] = [1, 2].map((density) => pressureOf([density, 0, 0], 0, 1)[0]);
  const power = Number(Math.log2(doubled / factor).toPrecision(14));
  const model = ([density, ...velocity]: Vec[]) => {
    const momentum = velocity.map((u) => density.mul(u)), pressure = raised(density, vec(power)).mul(factor);
    const flux = (
      axis: number,
    ) => [momentum[axis], ...momentum.map((m, k) => m.mul(velocity[axis]).add(k === axis ? pressure : 0))];
    return { state: [density, ...momentum], flux };
  };
  return factor > 0 && power >= 1 && movesAs(law, model, [0]) ? new Barotropic(factor, power) : undefined;
}

function barotropicRiemann(law: Law, fluid: Barotropic): RiemannSolver {
  const [depth, along, across] = namesOf(law.variables);
  const fluidOf = (side: State) => ({ density: side[depth]!, u: side[along]!, v: side[across] ?? 0 });
  return inAnyDirection([along, across], (left, right) => {
    const solution = fluid.riemann(fluidOf(left), fluidOf(right));
    return (speed) => {
      const { density, u, v } = solution(speed);
      return { [depth]: density, [along]: u, ...across && { [across]: v } };
    };
  });
}

/** `otherRiemann` gives a solver that the caller knows for this law. */
export function solutionsOf(
  law: Law,
  program: LawProgram,
  otherRiemann: () => RiemannSolver | undefined,
): Equations["solutions"] {
  const isScalar = program.conserved.length === 1;
  const findSolver = () => {
    if (isScalar) return scalarRiemann(law, program);
    const fluid = barotropicOf(law, program);
    return fluid ? barotropicRiemann(law, fluid) : otherRiemann() ?? false;
  };
  let solver: RiemannSolver | false | undefined;
  return {
    riemann(problem) {
      solver ??= findSolver();
      if (solver) return new TwoStates(problem, solver);
      return "it is known for one variable, and for the fluxes of water, isothermal and euler. " +
        `Check "flux" and "conserved", or use "exact { … }" or "reference"`;
    },
    characteristics(problem) {
      if (!isScalar || problem.grid.dimensions > 1) return "it is for one variable, in 1-D";
      return new AlongCharacteristics(problem, scalarFluxOf(law, program, [1]));
    },
    sedov: () => "it belongs to the built-in gas",
  };
}
