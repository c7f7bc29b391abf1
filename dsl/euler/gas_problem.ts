/** A problem in the gas's own types. */
import type { Config, Flow } from "../../core/config.ts";
import { asAnyFlow, asGasFlow } from "../../core/laws/euler/public_types.ts";
import type { NamedSolution, Surroundings } from "../blocks/named_solution.ts";

export interface GasProblem extends Omit<Surroundings, "law" | "initial">, Pick<Config, "gamma" | "initial"> {}

export function gasProblem({ law, initial, ...rest }: Surroundings): GasProblem {
  return { ...rest, gamma: law.parameters.gamma, initial: asGasFlow(initial) };
}

export function forAnyLaw(solution: NamedSolution<Flow>): NamedSolution {
  return { flow: asAnyFlow(solution.flow), flaw: () => solution.flaw(), doubts: () => solution.doubts() };
}
