import { type Command, Option } from "commander";
import { examples } from "../terminal/options.ts";

export function newUsage(program: Command): Command {
  return program.command("new")
    .description("write a commented starter: a problem, a law, a scheme, a flux, or the adapter of a solver")
    .argument("<NAME>", "the file to write; .ivp is added, or .py for a solver")
    .addOption(
      new Option("--dimensions <N>", "a shock tube (1) or a blast in a box (2)").choices(["1", "2"]).default("1"),
    )
    .addOption(new Option("--2d", "short for --dimensions 2").implies({ dimensions: "2" }))
    .addOption(new Option("--scheme", "a scheme, with a reconstruction to edit").conflicts(["dimensions", "2d"]))
    .addOption(
      new Option("--flux", "a scheme, with a flux to edit").conflicts(["dimensions", "2d", "scheme", "solver"]),
    )
    .addOption(
      new Option("--solver", "a Python program that --solver can run, to adapt to yours").conflicts([
        "dimensions",
        "2d",
        "scheme",
      ]),
    )
    .addOption(
      new Option("--equations", "a conservation law, with a problem to try it on")
        .conflicts(["dimensions", "2d", "scheme", "flux", "solver"]),
    )
    .addHelpText(
      "after",
      examples(
        "new tube",
        "new blast --2d",
        "new channel --equations",
        "new limiter --scheme",
        "new riemann --flux",
        "new adapter --solver",
      ),
    );
}
