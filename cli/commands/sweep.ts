import { type Command, InvalidArgumentError } from "commander";
import { describeProblem } from "../../verify/batch/run.ts";
import { combinationsOf, concludeSweep, type Varied } from "../../verify/batch/sweep.ts";
import { Pool } from "../batch/pool.ts";
import { outputFolder, selectShard } from "../batch/sharding.ts";
import { newHeader } from "../provenance.ts";
import { runShardsOnSlurm } from "../slurm/shards.ts";
import { chooseScheme, loadEach, loadProblem } from "../storage/load_problem.ts";
import { prepareFolder, SWEEP_FILES } from "../storage/output_folder.ts";
import { findProblem, readProblemText } from "../storage/problem_files.ts";
import { publishSweep } from "../storage/publish.ts";
import { CommandError } from "../terminal/exit.ts";
import { addBatchOptions, type BatchOptions, examples } from "../terminal/options.ts";

const MAX_CASES = 10_000;

/** Commas inside brackets or quotation marks belong to their value. */
function splitValues(list: string): string[] {
  const values = [""];
  let depth = 0, quoted = false;
  for (const character of list) {
    if (character === '"') quoted = !quoted;
    if (!quoted) depth += Number("([".includes(character)) - Number(")]".includes(character));
    if (character === "," && depth === 0 && !quoted) values.push("");
    else values[values.length - 1] += character;
  }
  return values.map((value) => value.trim());
}

function vary(text: string, earlier: Varied = []): Varied {
  const [, key, list = ""] = /^\s*([^=\s]+)\s*=(.*)$/s.exec(text) ?? [];
  const values = splitValues(list);
  if (!key || values.includes("")) throw new InvalidArgumentError("Expected KEY=A,B,… with no empty value.");
  if (earlier.some((other) => other.key.toLowerCase() === key.toLowerCase())) {
    throw new InvalidArgumentError(`"${key}" is varied twice.`);
  }
  if (new Set(values).size < values.length) throw new InvalidArgumentError("A value is repeated.");
  return [...earlier, { key, values }];
}

async function sweep(argument: string, options: BatchOptions & { vary: Varied }): Promise<number> {
  const { vary: varied, set = [], maxSteps } = options;
  const total = varied.reduce((product, { values }) => product * values.length, 1);
  if (total > MAX_CASES) throw new CommandError(`${total} combinations are more than the limit of ${MAX_CASES}`);
  const file = findProblem(argument);
  const text = readProblemText(file);
  const all = loadEach([...combinationsOf(varied).entries()], ([index, values]) => {
    const overrides = values.map((value, k) => `${varied[k].key}=${value}`);
    const problem = loadProblem(file, { ...options, set: [...set, ...overrides] }, text);
    const scheme = chooseScheme(problem, options.scheme);
    return {
      index,
      values,
      label: overrides.join(" "),
      problem,
      scheme,
      meshes: [problem.cells],
      maxSteps,
      withoutFrames: true,
    };
  });
  const out = outputFolder(options, `out/sweep-${file.name}`);
  if (!options.dryRun) prepareFolder(out, SWEEP_FILES);
  if (options.slurm) {
    return runShardsOnSlurm(
      ["sweep", ...varied.map(({ key, values }) => `--vary=${key}=${values.join()}`)],
      [argument],
      all,
      out,
      options,
    );
  }

  const { cases, shard } = selectShard(all, options.shard);
  let rows;
  {
    using pool = new Pool({ ...options, out, resume: true });
    rows = (await pool.runAll(cases)).map((result, k) => ({
      index: cases[k].index,
      values: cases[k].values,
      best: false,
      case: result,
    }));
  }
  const problem = describeProblem({ ...all[0].problem, input: { ...all[0].problem.input, set } });
  return publishSweep(out, concludeSweep({ problem, varied, rows }, { ...newHeader(), shard }));
}

export function addSweep(program: Command): void {
  const command = program.command("sweep")
    .description("run every combination of some settings, and compare them")
    .argument("<FILE>", "a problem file, or a name from the catalogue")
    .requiredOption("--vary <KEY=A,B,…>", "a key that --set takes, and its values (repeatable)", vary)
    .addHelpText(
      "after",
      examples(
        "sweep shu-osher --vary c1=0.02,0.05,0.1 --vary order=5,7,9",
        "sweep gresho --vary cells=32x32,64x64 --slurm --shards 2",
      ),
    )
    .action(async (argument, options) => void (Deno.exitCode = await sweep(argument, options)));
  addBatchOptions(command, { out: "out/sweep-NAME", scheme: "the first", resume: "the default" });
}
