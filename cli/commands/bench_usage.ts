import type { Command } from "commander";
import { addSlurmOptions, examples, notNegative, OPTIONS } from "../terminal/options.ts";

export function benchUsage(program: Command): Command {
  const command = program.command("bench")
    .description("measure throughput, and save the results and a report")
    .addOption(OPTIONS.out("out/bench, or out/bench-LABEL"))
    .option("--label <TEXT>", "this run's name in reports (default: the CPU)")
    .option("--filter <TEXT>", "run only the cases whose name contains this")
    .option("--quick", "fewer rounds and, without a filter, only the main 2-D cases")
    .option("--against <RESULTS>", "exit 1 if a case is slower than in these results")
    .option("--threshold <PERCENT>", "the slowdown that --against tolerates beside the noise", notNegative, 10)
    .addHelpText(
      "after",
      examples(
        "bench --label laptop",
        'bench --quick --filter "order 9"',
        "bench --against out/bench-laptop",
        "bench --slurm --partition old,new",
      ),
    );
  addSlurmOptions(
    command,
    "run on Slurm nodes, and compare them",
    "a partition to measure (repeatable, or a list with commas)",
  );
  return command;
}
