import type { Command } from "commander";
import { examples, OPTIONS } from "../terminal/options.ts";

export function validateUsage(program: Command): Command {
  return program.command("validate")
    .description("check problem files without running them")
    .argument("<FILE...>", "problem files, folders of them, or names from the catalogue")
    .addOption(OPTIONS.set())
    .addOption(OPTIONS.suite())
    .addHelpText("after", examples("validate mine.ivp", "validate my-problems/ --set cells=400"));
}
