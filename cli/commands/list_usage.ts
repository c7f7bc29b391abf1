import { type Command, Option } from "commander";
import { examples } from "../terminal/options.ts";

export function listUsage(program: Command): Command {
  return program.command("list")
    .description("list the catalogue, or the library of schemes or of laws, or print one of their files")
    .argument("[NAME]", "the problem, the scheme or the law to print")
    .option("--schemes", "the scheme library")
    .addOption(new Option("--equations", "the library of laws").conflicts("schemes"))
    .addHelpText(
      "after",
      examples(
        "list",
        "list sod > mine.ivp",
        "list --schemes",
        "list wenoz5 > my-weno.ivp",
        "list --equations",
        "list water > my-water.ivp",
      ),
    );
}
