/** A verification from plan to verdict. An unsplit run and a merge of shards end in the same function. */
import { compileProblem, type Problem } from "../../dsl/problem.ts";
import { claimsOf } from "../paper/claims.ts";
import { PRINTED_TABLES } from "../paper/printed.ts";
import type {
  Analysis,
  CaseResult,
  Header,
  ProblemResult,
  Verdict,
  VerifyResults,
  Warning,
} from "../result_schemas.ts";
import { digitsWarnings, judgeSolver } from "../solver/judge.ts";
import type { SolverCommand } from "../solver/protocol.ts";
import { type Case, solverCase } from "./cases.ts";
import { judge, verdictOf } from "./judge.ts";
import { fitted } from "./results_size.ts";
import { strictChecks } from "./strict.ts";
import { runWarnings } from "./warnings.ts";

export interface Plan extends Pick<VerifyResults, "suite" | "scheme" | "maxSteps" | "catalogue" | "strict" | "solver"> {
  problems: { name: string; problem: Problem; isGauged?: boolean }[];
  /** Those of the problems' texts. */
  warnings: Warning[];
}

export function schemesOf(plan: Pick<Plan, "scheme">, problem: Problem): Problem["schemes"] {
  return problem.schemes.filter(({ name }) => name === (plan.scheme ?? name));
}

export function casesOf(plan: Plan, solver?: SolverCommand): (Case & { name: string })[] {
  if (solver) {
    return fitted(plan.problems.map(({ name, problem, isGauged }) => (
      { name, label: name, ...solverCase(problem, { solver, name, isGauged }), meshes: problem.meshes }
    )));
  }
  return fitted(plan.problems.flatMap(({ name, problem }) =>
    schemesOf(plan, problem).map((scheme) => {
      const label = problem.schemes.length > 1 ? `${name}, ${scheme.name}` : name;
      return { name, label, problem, scheme, meshes: problem.meshes, maxSteps: plan.maxSteps };
    })
  ));
}

function addPrintedValues(problems: ProblemResult[]): void {
  for (const printed of PRINTED_TABLES) {
    const tables = problems.find(({ name }) => name === printed.problem)?.convergence ?? [];
    for (const { scheme, cells, error, rate } of printed.rows) {
      const table = tables.find((each) => each.scheme === scheme && each.method === printed.method);
      const row = table?.rows.find((each) => each.cells[0] === cells);
      if (row) row.published = { error, rate };
    }
  }
}

/** The worst of the parts. One problem with nothing to check keeps the whole from reading as passed. */
function overall(verdicts: Verdict[]): Verdict {
  return (["failed", "incomplete", "unchecked", "passed"] as const).find((verdict) => verdicts.includes(verdict)) ??
    "unchecked";
}

export function conclude(
  plan: Plan,
  results: { name: string; result: CaseResult }[],
  analysis: Analysis | undefined,
  header: Header & Pick<VerifyResults, "shard">,
): VerifyResults {
  const { problems: planned, warnings: ofTexts, ...options } = plan;
  const problems = planned.map(({ name, problem, isGauged }) => {
    const cases = results.filter((each) => each.name === name).map(({ result }) => result);
    if (plan.solver) return judgeSolver({ name, problem, isGauged }, plan.solver.name, cases);
    return judge(name, problem, schemesOf(plan, problem).map((scheme) => scheme.name), cases);
  });
  if (plan.catalogue) addPrintedValues(problems);
  const claims = plan.catalogue ? claimsOf(problems, analysis) : [];
  const verdicts = problems.map(({ verdict }) => verdict);
  if (analysis) verdicts.push(verdictOf(analysis.checks));
  if (claims.some(({ regressed }) => regressed)) verdicts.push("failed");
  const isPart = (header.shard?.count ?? 1) > 1;
  if (isPart) verdicts.push("incomplete");
  const warnings = problems.flatMap((judged) => [
    ...ofTexts.filter(({ problem }) => problem === judged.name),
    ...runWarnings(judged.name, judged.cases, judged.reference),
    ...digitsWarnings(judged),
  ]);
  const strictness = plan.strict ? strictChecks(problems, warnings, isPart) : undefined;
  if (strictness) verdicts.push(verdictOf(strictness));
  const verdict = overall(verdicts);
  return { kind: "verify", ...header, ...options, verdict, warnings, strictness, problems, analysis, claims };
}

/** Judges the cases of all shards together. They must have no `shardFlaws`. */
export function mergeVerifications(shards: VerifyResults[], header: Header, strictly?: boolean): VerifyResults {
  const { suite, scheme, maxSteps, catalogue, solver } = shards[0];
  const strict = strictly ?? shards.find((shard) => shard.strict)?.strict;
  const warnings = shards[0].warnings.filter(({ place }) => place);
  const problems = shards[0].problems.map(({ name, input, isGauged }) => ({
    name,
    problem: compileProblem(input, "again"),
    isGauged,
  }));
  const results = shards.flatMap((shard) =>
    shard.problems.flatMap(({ name, cases }) => cases.map((result) => ({ name, result })))
  );
  return conclude(
    { suite, scheme, maxSteps, catalogue, solver, strict, problems, warnings },
    results,
    shards.find((shard) => shard.analysis)?.analysis,
    header,
  );
}
