import { type Command, Option } from "commander";
import { addSolverOptions } from "../solver/solver_options.ts";
import { addBatchOptions, type BatchOptions, examples, OPTIONS, repeatable, wholeNumber } from "../terminal/options.ts";

/** Fixed, so that shards which are started apart draw the same tubes. */
export const DEFAULT_SEED = 1;
const MOST_TUBES = 1000;

export interface CompareOptions extends BatchOptions {
  on?: string[];
  equations?: string;
  by?: string;
  random?: number;
  seed?: number;
}

export function compareUsage(program: Command): Command {
  const command = program.command("compare")
    .description("rank schemes and solvers by error, order, overshoot, robustness, cost and dispersion")
    .argument("[SCHEME...]", "names from the library, or scheme files, as FILE or FILE:NAME")
    .option(
      "--on <PROBLEM,…>",
      "problem files, folders of them, or names from the catalogue (repeatable; default: the standard set)",
      repeatable,
    )
    .addOption(OPTIONS.equations("the standard set of this law (default: gas)").conflicts(["on", "random"]))
    .option("--by <MEASURE>", "rank by this measure, least first (default: the problem's rank, or else the L1 error)")
    .addOption(
      new Option("--random <N>", "run N random shock tubes, and write each scheme's worst as a problem file")
        .argParser(wholeNumber(1, MOST_TUBES)).conflicts("on"),
    )
    .option("--seed <S>", `which tubes --random draws (default: ${DEFAULT_SEED})`, wholeNumber(0))
    .addHelpText(
      "after",
      examples(
        "compare sharp paper9 wenoz5 muscl",
        "compare sharp wenoz5 muscl --equations water",
        "compare mine.ivp wenoz5 --on sod,shu-osher",
        'compare sharp wenoz5 --on sod,lax --by "l1(p)"',
        "compare mine.ivp wenoz5 --random 100 --seed 7",
        'compare muscl wenoz5 --solver "mine=./solver"',
        "compare sharp mp5 --shard 1/2",
      ),
    );
  addBatchOptions(command, { out: "out/compare", resume: "by default, only references are reused" });
  addSolverOptions(command, { repeats: true });
  return command;
}
