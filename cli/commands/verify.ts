import { unknown } from "../../dsl/suggest.ts";
import { casesOf, conclude, type Plan } from "../../verify/batch/suite.ts";
import { analyse } from "../../verify/stability/analysis.ts";
import { Pool } from "../batch/pool.ts";
import { outputFolder, selectShard } from "../batch/sharding.ts";
import { newHeader } from "../provenance.ts";
import { runShardsOnSlurm } from "../slurm/shards.ts";
import { loadEach, loadProblem } from "../storage/load_problem.ts";
import { prepareFolder, VERIFY_FILES } from "../storage/output_folder.ts";
import { findProblems } from "../storage/problem_files.ts";
import { publishVerification } from "../storage/publish.ts";
import { CommandError } from "../terminal/exit.ts";
import type { BatchOptions } from "../terminal/options.ts";
import { remark } from "../terminal/output.ts";

function planFor(args: string[], options: BatchOptions): Plan {
  const { suite, scheme, maxSteps, set } = options;
  const all = loadEach(findProblems(args), (file) => ({ name: file.name, problem: loadProblem(file, options) }));
  const problems = all.filter(({ problem }) => problem.schemes.some(({ name }) => name === (scheme ?? name)));
  if (problems.length === 0) {
    throw new CommandError(
      unknown("scheme", scheme!, [...new Set(all.flatMap(({ problem }) => problem.schemes.map(({ name }) => name)))]),
    );
  }
  for (const { name } of all.filter((each) => !problems.includes(each))) {
    remark(`${name} is left out: it has no scheme "${scheme}"`);
  }
  for (const { name, problem: { meshes } } of problems) {
    if (meshes.length > 1 && set?.some((text) => /^\s*cells\s*=/i.test(text))) {
      remark(`warning: ${name} runs on its "meshes"; override those, not "cells"`);
    }
  }
  return {
    suite,
    scheme,
    maxSteps,
    problems,
    catalogue: args.length === 0 && !set && !scheme && maxSteps === undefined,
  };
}

export async function verify(args: string[], options: BatchOptions): Promise<number> {
  const plan = planFor(args, options);
  const out = outputFolder(options, options.suite === "paper" ? "out/paper" : "out/verify");
  if (!options.dryRun) prepareFolder(out, VERIFY_FILES);
  if (options.slurm) return runShardsOnSlurm(["verify"], args, casesOf(plan), out, options);

  const { cases, shard } = selectShard(casesOf(plan), options.shard);
  const analysis = plan.catalogue && (shard?.index ?? 1) === 1 ? await analyse() : undefined;
  let results;
  {
    using pool = new Pool({ ...options, out, resume: options.resume || options.suite === "paper" });
    results = (await pool.runAll(cases)).map((result, k) => ({ name: cases[k].name, result }));
  }
  return publishVerification(out, conclude(plan, results, analysis, { ...newHeader(), shard }));
}
