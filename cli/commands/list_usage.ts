import type { Command } from "commander";
import { examples } from "../terminal/options.ts";

export function listUsage(program: Command): Command {
  return program.command("list")
    .description("list the catalogue, or print one of its problems")
    .argument("[NAME]", "the problem to print")
    .addHelpText("after", examples("list", "list sod > mine.ivp"));
}
