/** The error of Rusanov's first-order scheme, which few sound solvers exceed by much on the same mesh. */
import type { Scheme } from "../../core/config.ts";
import { describeBreakdown } from "../../core/mesh/breakdown.ts";
import type { AnyField } from "../../core/mesh/field.ts";
import { type AnySolveOptions, runToEnd } from "../../core/stepping/solve.ts";
import { DEFAULT_SCHEME } from "../../dsl/keys.ts";
import type { Problem } from "../../dsl/problem.ts";
import { compileSchemeFile } from "../../dsl/scheme_file.ts";
import { errorsOf, relativeRoundOff, roundOffFloor, type Truth } from "../measures/norms.ts";
import type { SolverRun } from "../result_schemas.ts";

const FIRST_ORDER = "let flat(a) = a\nscheme { method = godunov, reconstruction = flat, flux = rusanov }";

/**
 * `target` is what the solver's `field` is held against, and `truth` the same as the problem gives it. Without them,
 * the default scheme's solution serves, unless the problem ranks by a measure of its own. It is then about something in
 * which sound schemes differ, as `odd-even` is about the carbuncle.
 */
export async function besideFirstOrder(
  problem: Problem,
  initial: AnyField,
  field: AnyField,
  { truth, target }: { truth?: Truth; target?: Truth },
  options: AnySolveOptions,
): Promise<SolverRun["yardstick"]> {
  const { law, ranking } = problem, { nx, ny, dimensions } = field.grid;
  if (!truth && ranking) return undefined;
  const solved = async (scheme: Scheme) => {
    const { field, breakdown } = await runToEnd(problem.config(scheme, [nx, ny].slice(0, dimensions)), options);
    if (breakdown) throw new Error(`the run that the solver is held against ${describeBreakdown(breakdown)}`);
    return field;
  };
  const first = await solved(compileSchemeFile({ file: "first-order.ivp", text: FIRST_ORDER }).schemes[0].scheme);
  const against = truth ?? await solved(DEFAULT_SCHEME), floor = roundOffFloor(law, first, 0);
  // A variable that is 0 everywhere has no size of its own.
  const sizeOf = (name: string) => floor[name].l1 || Math.max(...Object.values(floor).map(({ l1 }) => l1)) || 1;
  // All variables together, since first order keeps some exactly that a sound scheme need not.
  const wholeError = (values: AnyField, truth: Truth) =>
    Object.entries(errorsOf(values, truth))
      .reduce((total, [name, { l1 }]) => total + l1 / sizeOf(name) * relativeRoundOff(0), 0);
  return {
    error: wholeError(field, target ?? against),
    firstOrder: wholeError(first, against),
    initial: wholeError({ ...field, values: initial.values }, target ?? against),
  };
}
