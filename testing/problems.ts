/** Shorthands for tests that compile and solve problems. */
import assert from "node:assert/strict";
import { catalogue, readProblemText } from "../cli/storage/problem_files.ts";
import { gridOf } from "../core/mesh/grid.ts";
import { ProblemError } from "../dsl/diagnostics.ts";
import { compileProblem } from "../dsl/problem.ts";
import { compile, solve } from "../mod.ts";
import { errorsOf } from "./gas.ts";
import { BACKEND } from "./scope.ts";

export const SEED = 20260;

export const SOD = `domain = [0, 1]
cells = 100
end = 0.2
initial {
  where x < 0.5: rho = 1, p = 1
  otherwise: rho = 0.125, p = 0.1
}
boundary { all: free }
`;

export function catalogueText(name) {
  return readProblemText(catalogue().find((file) => file.name === name));
}

export function problemOf(text, set = [], purpose = "verify", context = {}) {
  return compileProblem({ file: "test.ivp", text, suite: "quick", set }, purpose, context);
}

/** Each error of a text as `line:column: message`. */
export function errorsIn(text, set = []) {
  try {
    problemOf(text, set);
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    return error.diagnostics.map(({ line, column, message }) => `${line}:${column}: ${message}`);
  }
  return [];
}

/** Solves a text or a config, which must finish. */
export async function solved(problem, set = {}, options = {}) {
  const solution = await solve(typeof problem === "string" ? compile(problem, { set }) : problem, {
    threads: 1,
    backend: BACKEND,
    ...options,
  });
  assert.equal(solution.status, "finished", solution.breakdown?.cause);
  return solution;
}

/** The cells on which Sod takes about this long here, for tests that must catch a run under way on any machine. */
export async function sodCellsLasting(seconds) {
  const cells = 1500;
  let fastest = Infinity;
  for (let k = 0; k < 5; k++) fastest = Math.min(fastest, (await solved(SOD, { cells })).seconds);
  return Math.round(cells * Math.sqrt(seconds / fastest));
}

export function errorsAgainstExact(text, field, set = []) {
  const problem = problemOf(text, set, "again");
  return errorsOf(field, problem.exact(gridOf(problem)));
}

export function largestDifference(a, b) {
  assert.equal(a.length, b.length);
  return Array.from(a).reduce((most, value, k) => Math.max(most, Math.abs(value - b[k])), 0);
}

export function assertClose(actual, expected, tolerance, what = "") {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${what} ${actual} is not within ${tolerance} of ${expected}`);
}

export function transposed(values, { nx, ny }) {
  return values.map((_, cell) => values[cell % ny * nx + Math.floor(cell / ny)]);
}

/** The warnings of a text, as a command would find them. */
export function warningsIn(text, set = [], use = {}) {
  const problem = problemOf(text, set);
  return problem.warnings({ command: "verify", schemes: problem.schemes, meshes: problem.meshes, ...use });
}
