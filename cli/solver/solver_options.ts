/** `--solver`, and the options that go with it. Every start loads this file. */
import { type Command, InvalidArgumentError, Option } from "commander";
import { refuseGroupWithout, repeatable, type SolverOptions } from "../terminal/options.ts";

export const DEFAULT_TIMEOUT = 600;

function nameAndCommand(text: string, earlier: SolverOptions["solver"] = []): SolverOptions["solver"] {
  const [, name, command] = /^\s*([^\s\p{Cc}=/]+)\s*=\s*(\S.*?)\s*$/su.exec(text) ?? [];
  if (!name) {
    throw new InvalidArgumentError(
      'Expected NAME=COMMAND, in quotes and with a name of one word, as in --solver "mine=python3 solver.py".',
    );
  }
  if (/(?<!\\)[;&|]$/.test(command)) {
    throw new InvalidArgumentError(`The run's folder is added to the command, so it cannot end in ${command.at(-1)}.`);
  }
  if (earlier.some((other) => other.name === name)) throw new InvalidArgumentError(`Two solvers are called ${name}.`);
  return [...earlier, { name, command }];
}

function seconds(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Expected a number of seconds above 0.");
}

export function addSolverOptions(command: Command, { repeats = false } = {}): void {
  const purpose = repeats ? "also rank this program (repeatable)" : "judge this program in place of a scheme";
  command.optionsGroup("Another solver:")
    .addOption(
      new Option("--solver <NAME=COMMAND>", `${purpose}; "new NAME --solver" writes one to start from`)
        .argParser(nameAndCommand).conflicts(["scheme", "with", "maxSteps"]),
    )
    .option("--averages", "it holds cell averages, and not values at the centres")
    .option("--timeout <SECONDS>", `the limit for one run (default: ${DEFAULT_TIMEOUT})`, seconds)
    .addOption(new Option("--same-solver").hideHelp());
  if (repeats) command.option("--averages-for <NAME>", "--averages for one solver alone (repeatable)", repeatable);
  refuseGroupWithout(command, "Another solver:", "solver");
  command.hook("preAction", () => {
    const { solver = [] } = command.opts<SolverOptions>();
    if (solver.length > 1 && !repeats) {
      command.error(`error: ${command.name()} takes one --solver; compare takes several`);
    }
  });
}
