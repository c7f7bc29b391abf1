/** Shorthands for tests of laws that are stated as text. */
import assert from "node:assert/strict";
import { runToEnd } from "../core/stepping/solve.ts";
import { runCase } from "../verify/batch/run.ts";
import { conclude } from "../verify/batch/suite.ts";
import { headerFor } from "../verify/result_schemas.ts";
import { problemOf } from "./problems.ts";
import { BACKEND } from "./scope.ts";

export const ON_ONE_THREAD = { threads: 1, backend: BACKEND };

/** Each of two variables is carried at a velocity of its own: `salt` at (1, ½), and `dye` at (−½, 2). */
export const ADVECTION = `equations tracers {
  variables = dye, salt; positive = dye, salt
  flux = [-dye/2, salt]; speeds = [-1/2, 1]
  flux_y = [2*dye, salt/2]; speeds_y = [2, 1/2]
}
`;

/** Sound of speed 1 in a medium at rest. Its vector comes first. */
export const ACOUSTICS = `equations acoustics {
  variables = [a, b], level; positive = level; watch = level
  conserved { push_x = a, push_y = b, amount = level }
  recover { a = push_x, b = push_y, level = amount }
  flux = [level, 0, a]; speeds = [-1, 1]
}
`;

export function configOf(text, set = []) {
  const { config, schemes, cells } = problemOf(text, set);
  return config(schemes[0].scheme, cells);
}

/** Solves a text, which must finish. */
export async function solvedLaw(text, set = []) {
  const solution = await runToEnd(configOf(text, set), ON_ONE_THREAD);
  assert.equal(solution.status, "finished", solution.breakdown?.cause);
  return solution;
}

export async function verified(text, set = []) {
  const problem = problemOf(text, set), results = [];
  for (const scheme of problem.schemes) {
    results.push({ name: "a", result: await runCase(problem, scheme, problem.meshes, ON_ONE_THREAD) });
  }
  const plan = { suite: "quick", catalogue: false, problems: [{ name: "a", problem }], warnings: [] };
  return conclude(plan, results, undefined, headerFor({}));
}

export async function assertMeets(text) {
  const results = await verified(text);
  assert.deepEqual(results.problems[0].checks.filter(({ outcome }) => outcome !== "passed"), []);
  assert.equal(results.verdict, "passed");
  return results;
}
