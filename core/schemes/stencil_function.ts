/** Applies a user's function of neighbouring cells. */
import type { StencilFunction } from "../config.ts";
import { listFunction } from "../graph/scalar.ts";
import { type Vec, vec } from "../graph/vec.ts";
import { type Given, runSteps } from "../graph/steps.ts";

/** The `dx` of a function that is tried apart from any mesh. */
export const TRIAL_SPACING = 1 / 128;

/** The value of the last step. */
export function applyTo(code: Given<StencilFunction>, cells: Vec[]): Vec {
  return runSteps(code, cells)(code.steps.length - 1);
}

/** What the kernels make of the function, on plain numbers. */
export function onNumbers(code: StencilFunction, spacing = TRIAL_SPACING): (values: number[]) => number {
  const list = listFunction(code.width, (cells) => [applyTo({ ...code, given: [vec(spacing)] }, cells)]);
  return (values) => list(values, 0, 1)[0];
}
