import { Command } from "commander";
import { auditUsage } from "./commands/audit_usage.ts";
import { benchUsage } from "./commands/bench_usage.ts";
import { compareUsage } from "./commands/compare_usage.ts";
import { listUsage } from "./commands/list_usage.ts";
import { newUsage } from "./commands/new_usage.ts";
import { reportUsage } from "./commands/report_usage.ts";
import { scoreUsage } from "./commands/score_usage.ts";
import { solveUsage } from "./commands/solve_usage.ts";
import { sweepUsage } from "./commands/sweep_usage.ts";
import { validateUsage } from "./commands/validate_usage.ts";
import { verifyUsage } from "./commands/verify_usage.ts";
import { VERSION } from "./installation.ts";
import { releaseFolders } from "./storage/folder_lock.ts";
import { EXIT } from "./terminal/exit.ts";
import { explain } from "./terminal/explain.ts";
import { examples } from "./terminal/options.ts";
import { CONSOLE, printTo, remark, say } from "./terminal/output.ts";

/** Takes the command's arguments and then its options, and returns the exit code. */
type Work = (...parsed: never[]) => number | Promise<number>;

/** A command's work is loaded only when it runs, so that help and the other commands do not wait for it. */
const COMMANDS: [usage: (program: Command) => Command, load: () => Promise<Work>][] = [
  [solveUsage, async () => (await import("./commands/solve.ts")).solve],
  [verifyUsage, async () => (await import("./commands/verify.ts")).verify],
  [auditUsage, async () => (await import("./commands/audit.ts")).audit],
  [compareUsage, async () => (await import("./commands/compare.ts")).compare],
  [validateUsage, async () => (await import("./commands/validate.ts")).validate],
  [newUsage, async () => (await import("./commands/new.ts")).create],
  [listUsage, async () => (await import("./commands/list.ts")).list],
  [scoreUsage, async () => (await import("./commands/score.ts")).scoreTables],
  [sweepUsage, async () => (await import("./commands/sweep.ts")).sweep],
  [benchUsage, async () => (await import("./commands/bench.ts")).bench],
  [reportUsage, async () => (await import("./commands/report.ts")).report],
];

const NOTES = `

In a checkout, write "deno task" for "shockbench".
Exit codes: 0 done; 1 an expectation failed or a run broke down; 2 bad input.`;

/** Runs a command line, and returns the exit code. */
export async function run(args: string[], output = CONSOLE): Promise<number> {
  printTo(output);
  const program = new Command("shockbench")
    .description(
      "Compares, benchmarks and verifies shock-capturing schemes for the Euler equations and other conservation laws.",
    )
    .version(VERSION)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => say(text.replace(/\n$/, "")),
      writeErr: (text) => remark(text.replace(/\n$/, "")),
      // The help has no colours, and asking a terminal about them takes permissions that most tasks lack.
      getOutHasColors: () => false,
      getErrHasColors: () => false,
    })
    .addHelpText("after", examples("verify", "new tube", "solve tube.ivp --watch", "help sweep") + NOTES);
  let code = EXIT.done;
  for (const [usage, load] of COMMANDS) {
    usage(program).action(async (...parsed) => {
      const work = await load();
      code = await work(...parsed as never[]);
    });
  }
  try {
    await program.parseAsync(args, { from: "user" });
    return code;
  } catch (error) {
    code = explain(error);
    if (code === EXIT.badInput && ["verify", "audit", "report", "score"].includes(args[0])) {
      (await import("./commands/refused.ts")).withdrawVerdict(args);
    }
    return code;
  } finally {
    releaseFolders();
  }
}
