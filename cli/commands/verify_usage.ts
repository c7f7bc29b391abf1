import type { Command } from "commander";
import { addSolverOptions } from "../solver/solver_options.ts";
import { addBatchOptions, examples, OPTIONS } from "../terminal/options.ts";

export function verifyUsage(program: Command): Command {
  const command = program.command("verify")
    .description("run problems, check their expectations, and write the report")
    .argument("[FILE...]", "problem files, folders of them, or names from the catalogue (default: the catalogue)")
    .addOption(OPTIONS.strict())
    .addOption(
      OPTIONS.equations("only the problems of this law (default: all, or gas with --with, --solver or --set)", "all"),
    )
    .addHelpText(
      "after",
      examples(
        "verify",
        "verify mine.ivp sod --strict",
        "verify sod lax --with my-scheme.ivp",
        "verify --equations water",
        'verify --solver "mine=python3 solver.py" --averages',
        "verify --shard 2/4 --out part-2",
        "verify --suite paper --slurm --partition short --time 30",
      ),
    );
  addBatchOptions(command, {
    out: "out/verify, or out/paper",
    scheme: "all",
    resume: "the default in the paper suite",
  });
  addSolverOptions(command);
  return command;
}
