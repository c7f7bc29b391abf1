import { Command } from "commander";
import { addBench } from "./commands/bench.ts";
import { addList } from "./commands/list.ts";
import { addNew } from "./commands/new.ts";
import { addReport } from "./commands/report.ts";
import { addScore } from "./commands/score.ts";
import { addSolve } from "./commands/solve.ts";
import { addSweep } from "./commands/sweep.ts";
import { addValidate } from "./commands/validate.ts";
import { addVerify } from "./commands/verify.ts";
import { VERSION } from "./installation.ts";
import { explain } from "./terminal/explain.ts";
import { examples } from "./terminal/options.ts";

const NOTES = `

In a checkout, write "deno task" for "shockbench".
Exit codes: 0 done; 1 an expectation failed or a run broke down; 2 bad input.`;

/** Runs a command line, and sets the exit code. */
export async function run(args: string[]): Promise<void> {
  const program = new Command("shockbench")
    .description("Benchmarks and verifies adaptive shock-capturing schemes for the Euler equations.")
    .version(VERSION)
    .exitOverride()
    .addHelpText("after", examples("verify", "new tube", "solve tube.ivp --watch", "help sweep") + NOTES);
  for (const add of [addSolve, addVerify, addValidate, addNew, addList, addScore, addSweep, addBench, addReport]) {
    add(program);
  }
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    Deno.exitCode = explain(error);
  }
}
