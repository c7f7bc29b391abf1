import type { Command } from "commander";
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
import { addBatchOptions, type BatchOptions, examples } from "../terminal/options.ts";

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
    console.error(`${name} is left out: it has no scheme "${scheme}"`);
  }
  for (const { name, problem: { meshes } } of problems) {
    if (meshes.length > 1 && set?.some((text) => /^\s*cells\s*=/i.test(text))) {
      console.error(`warning: ${name} runs on its "meshes"; override those, not "cells"`);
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

async function verify(args: string[], options: BatchOptions): Promise<number> {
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

export function addVerify(program: Command): void {
  const command = program.command("verify")
    .description("run problems, check their expectations, and write the report")
    .argument("[FILE...]", "problem files, folders of them, or names from the catalogue (default: the catalogue)")
    .addHelpText(
      "after",
      examples(
        "verify",
        "verify mine.ivp sod",
        "verify --shard 2/4 --out part-2",
        "verify --suite paper --slurm --partition short --time 30",
      ),
    )
    .action(async (args, options) => void (Deno.exitCode = await verify(args, options)));
  addBatchOptions(command, {
    out: "out/verify, or out/paper",
    scheme: "all",
    resume: "the default in the paper suite",
  });
}
