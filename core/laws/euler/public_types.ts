/** Between the public types, which name the gas's variables, and those of any law. */
import type { Config, Flow, Gas } from "../../config.ts";
import type { AnyField, Field } from "../../mesh/field.ts";
import type { AnyConfig, AnyFlow, State } from "../law.ts";

/** These three change only the type. */
export function asGas(state: State): Gas {
  return state as unknown as Gas;
}

export function asGasFlow(flow: AnyFlow): Flow {
  return flow as unknown as Flow;
}

export function asAnyFlow(flow: Flow): AnyFlow {
  return flow as unknown as AnyFlow;
}

export function gasConfig({ law, ...rest }: AnyConfig): Config {
  return { gamma: law.parameters.gamma, ...rest } as unknown as Config;
}

/** It shares the arrays. In 1-D, `v` is 0 but for the solid cells' NaN. */
export function gasField({ grid, time, values: { rho, u, v, p }, region }: AnyField): Field {
  return { grid, time, rho, u, v: v ?? rho.map((density) => 0 * density), p, region };
}
