import { unknown } from "../../dsl/suggest.ts";
import { count } from "../../reports/formats/labels.ts";
import { casesOf, conclude, type Plan, schemesOf } from "../../verify/batch/suite.ts";
import type { Analysis } from "../../verify/result_schemas.ts";
import { analyse } from "../../verify/stability/analysis.ts";
import { runBatch } from "../batch/run_batch.ts";
import { outputFolder } from "../batch/sharding.ts";
import { loadEach, loadProblem, withSchemeText } from "../storage/load_problem.ts";
import { VERIFY_FILES } from "../storage/output_folder.ts";
import { findProblems } from "../storage/problem_files.ts";
import { publishVerification } from "../storage/publish.ts";
import { setVerdictAside } from "../storage/stale_verdict.ts";
import { CommandError } from "../terminal/exit.ts";
import type { BatchOptions } from "../terminal/options.ts";
import { remark } from "../terminal/output.ts";
import { warnOfText } from "../terminal/warnings.ts";

function planFor(args: string[], options: BatchOptions): Plan {
  const { suite, scheme, maxSteps, set, strict } = options;
  const forProblem = withSchemeText(options);
  const all = loadEach(findProblems(args), (file) => ({ name: file.name, problem: loadProblem(file, forProblem) }));
  const problems = all.filter(({ problem }) => problem.schemes.some(({ name }) => name === (scheme ?? name)));
  if (problems.length === 0) {
    throw new CommandError(
      unknown("scheme", scheme!, [...new Set(all.flatMap(({ problem }) => problem.schemes.map(({ name }) => name)))]),
    );
  }
  for (const { name } of all.filter((each) => !problems.includes(each))) {
    remark(`${name} is left out: it has no scheme "${scheme}"`);
  }
  const leftOut = problems.reduce((total, { problem }) => total + problem.leftOut, 0);
  if (leftOut > 0) {
    remark(`Left out: ${count(leftOut, "expectation")} tied to a problem's own schemes, by name or as a regression.`);
  }
  const warnings = problems.flatMap(({ name, problem }) =>
    warnOfText(name, problem, { command: "verify", schemes: schemesOf(options, problem), meshes: problem.meshes })
  );
  return {
    suite,
    scheme,
    maxSteps,
    strict,
    problems,
    warnings,
    catalogue: args.length === 0 && !set && !scheme && !forProblem.with && maxSteps === undefined,
  };
}

export function verifyFolder(options: Pick<BatchOptions, "out" | "shard"> & { suite?: string }): string {
  return outputFolder(options, options.suite === "paper" ? "out/paper" : "out/verify");
}

export function verify(args: string[], options: BatchOptions): Promise<number> {
  const out = verifyFolder(options);
  // First of all, so that no way of ending, not even a kill, leaves the last run's verdict standing.
  if (!options.dryRun) setVerdictAside(out);
  const plan = planFor(args, options);
  let analysis: Analysis | undefined;
  return runBatch({
    command: ["verify"],
    args,
    out,
    files: VERIFY_FILES,
    cases: casesOf(plan),
    resumes: options.suite === "paper",
    async once() {
      if (plan.catalogue) analysis = await analyse();
    },
    publish(destination, ran, header) {
      const results = ran.map(([{ name }, result]) => ({ name, result }));
      return publishVerification(destination, conclude(plan, results, analysis, header));
    },
  }, options);
}
