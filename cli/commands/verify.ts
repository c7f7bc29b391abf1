import { BUILT_IN } from "../../dsl/laws/library.ts";
import { unknown } from "../../dsl/suggest.ts";
import { count } from "../../reports/formats/labels.ts";
import { casesOf, conclude, type Plan, schemesOf } from "../../verify/batch/suite.ts";
import type { Analysis } from "../../verify/result_schemas.ts";
import { solverExpectations } from "../../verify/solver/judge.ts";
import { descriptionOf, type SolverCommand } from "../../verify/solver/protocol.ts";
import { analyse, withOwnIntegrator } from "../../verify/stability/analysis.ts";
import { runBatch } from "../batch/run_batch.ts";
import { outputFolder } from "../batch/sharding.ts";
import { refuseSchemeKeys, solversOf } from "../solver/solvers.ts";
import { lawOfFile, loadEach, loadProblem, withSchemeText } from "../storage/load_problem.ts";
import { VERIFY_FILES } from "../storage/output_folder.ts";
import { findProblems, isInCatalogue, type ProblemFile } from "../storage/problem_files.ts";
import { publishVerification } from "../storage/publish.ts";
import { setVerdictAside } from "../storage/stale_verdict.ts";
import { CommandError } from "../terminal/exit.ts";
import type { BatchOptions } from "../terminal/options.ts";
import { remark } from "../terminal/output.ts";
import { showFileWarnings, warnOfText } from "../terminal/warnings.ts";

type VerifyOptions = BatchOptions & { equations?: string };

/** A scheme, a solver or an override may fit the gas alone. So of the catalogue, they get other laws only if those are asked for. */
function chosenFiles(args: string[], options: VerifyOptions): ProblemFile[] {
  const files = findProblems(args), isForGas = args.length === 0 && (options.with ?? options.solver ?? options.set);
  const law = options.equations ?? (isForGas ? BUILT_IN : "all");
  if (law === "all") return files;
  const chosen = files.filter((file) => (lawOfFile(file).name ?? law) === law);
  if (chosen.length === 0) throw new CommandError(`none of these problems has the law ${law}`);
  if (options.equations) return chosen;
  remark(
    `Left out: ${count(files.length - chosen.length, "problem")} of other laws than the gas; --equations chooses them.`,
  );
  return chosen;
}

function planFor(args: string[], options: VerifyOptions): Plan {
  const { suite, scheme, maxSteps, set, strict } = options;
  const forProblem = withSchemeText(options);
  const all = loadEach(
    chosenFiles(args, options),
    (file) => ({ name: file.name, problem: loadProblem(file, forProblem) }),
  );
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
    catalogue: args.length === 0 && ["all", BUILT_IN, undefined].includes(options.equations) && !set && !scheme &&
      !forProblem.with && maxSteps === undefined,
  };
}

function solverPlanFor(args: string[], options: VerifyOptions, solver: SolverCommand): Plan {
  const { suite, set, strict } = options;
  const problems = loadEach(chosenFiles(args, options), (file) => (
    { name: file.name, problem: loadProblem(file, { suite, set }), isGauged: isInCatalogue(file) || undefined }
  ));
  refuseSchemeKeys(problems[0].problem.input);
  const leftOut = problems.filter(({ isGauged }) => !isGauged)
    .reduce((total, { problem }) => total + problem.expectations.length - solverExpectations(problem).length, 0);
  if (leftOut > 0) {
    remark(
      `Left out: ${
        count(leftOut, "expectation")
      } tied to a scheme, by name, as a regression or by a measure of its run.`,
    );
  }
  const warnings = problems.flatMap(({ name, problem }) =>
    showFileWarnings(
      name,
      // A jump on a cell's centre matters only where something is sampled there.
      problem.warnings({ command: "verify", schemes: [], meshes: problem.meshes })
        .filter(({ kind }) => kind !== "tie" || !solver.averages),
    )
  );
  return { suite, strict, problems, warnings, catalogue: false, solver: descriptionOf(solver) };
}

export function verifyFolder(options: Pick<BatchOptions, "out" | "shard"> & { suite?: string }): string {
  return outputFolder(options, options.suite === "paper" ? "out/paper" : "out/verify");
}

export function verify(args: string[], options: VerifyOptions): Promise<number> {
  const out = verifyFolder(options);
  // First of all, so that no way of ending, not even a kill, leaves the last run's verdict standing.
  if (!options.dryRun) setVerdictAside(out);
  const [solver] = solversOf(options), plan = solver ? solverPlanFor(args, options, solver) : planFor(args, options);
  const own = solver ? undefined : withOwnIntegrator(plan.problems.flatMap(({ problem }) => schemesOf(plan, problem)));
  let analysis: Analysis | undefined;
  return runBatch({
    command: ["verify", ...options.equations ? [`--equations=${options.equations}`] : []],
    args,
    out,
    files: VERIFY_FILES,
    cases: casesOf(plan, solver),
    resumes: options.suite === "paper",
    async once() {
      if (plan.catalogue) analysis = await analyse();
      else if (own) analysis = await analyse(own);
    },
    publish(destination, ran, header) {
      const results = ran.map(([{ name }, result]) => ({ name, result }));
      return publishVerification(destination, conclude(plan, results, analysis, header));
    },
  }, options);
}
