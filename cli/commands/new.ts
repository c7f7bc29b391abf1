import { basename, dirname } from "node:path";
import { type Command, Option } from "commander";
import line from "../starters/1d.ivp" with { type: "text" };
import plane from "../starters/2d.ivp" with { type: "text" };
import { statOf, writeAtomically } from "../storage/files.ts";
import { prepareFolder } from "../storage/output_folder.ts";
import { CommandError } from "../terminal/exit.ts";
import { examples } from "../terminal/options.ts";
import { say } from "../terminal/output.ts";

function create(name: string, { dimensions }: { dimensions: string }): void {
  const path = /\.ivp$/i.test(name) ? name : `${name}.ivp`;
  const title = basename(path).slice(0, -".ivp".length);
  if (!/^[^\p{Cc}]+$/u.test(title)) throw new CommandError("the name must be one line of text, and not empty");
  if (statOf(path)) throw new CommandError(`${path} exists already; choose another name`);
  prepareFolder(dirname(path));
  writeAtomically(path, (dimensions === "2" ? plane : line).replace('"Starter"', () => JSON.stringify(title)));
  say(`Wrote ${path}. Check it with the verify command, or edit it under solve --watch.`);
}

export function addNew(program: Command): void {
  program.command("new")
    .description("write a commented starter problem")
    .argument("<NAME>", "the file to write; .ivp is added")
    .addOption(
      new Option("--dimensions <N>", "a shock tube (1) or a blast in a box (2)").choices(["1", "2"]).default("1"),
    )
    .addOption(new Option("--2d", "short for --dimensions 2").implies({ dimensions: "2" }))
    .addHelpText("after", examples("new tube", "new blast --2d"))
    .action(create);
}
