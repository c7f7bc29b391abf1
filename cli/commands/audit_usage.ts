import { type Command, InvalidArgumentError } from "commander";
import { HIGHEST_ORDER } from "../../core/config.ts";
import { PARTS } from "../../verify/audit/parts.ts";
import { addSolverOptions } from "../solver/solver_options.ts";
import { addRunningOptions, examples, OPTIONS, wholeNumber } from "../terminal/options.ts";

function parts(list: string, earlier: string[] = []): string[] {
  const names = list.split(",").map((name) => name.trim().toLowerCase());
  if (names.every((name) => PARTS.includes(name))) return [...new Set([...earlier, ...names])];
  throw new InvalidArgumentError(`Expected some of ${PARTS.join(", ")}.`);
}

export function auditUsage(program: Command): Command {
  const [set, strict] = [OPTIONS.set(), OPTIONS.strict()];
  set.description = "override a scheme key or a let constant (repeatable)";
  strict.description = "also exit 1 if a requirement is not judged, or there is a warning";
  const command = program.command("audit")
    .description("tell whether a scheme or a solver is implemented correctly, and measure its traits")
    .argument("[SCHEME]", "a name from the library, or a scheme file, as FILE or FILE:NAME")
    .addOption(OPTIONS.equations("the law to audit it on (default: the one that its file names, or gas)"))
    .option("--order <N>", "the order to hold it to (default: its design_order)", wholeNumber(1, HIGHEST_ORDER))
    .option("--only <PART,…>", `run only some of: ${PARTS.join(", ")}`, parts)
    .addOption(strict)
    .addOption(OPTIONS.out("out/audit"))
    .addOption(OPTIONS.figures())
    .addOption(set)
    .addHelpText(
      "after",
      examples(
        "audit mine.ivp --order 5",
        "audit muscl --set flux=roe",
        "audit wenoz5 --equations water",
        "audit mine.ivp:second --only order,jumps",
        'audit --solver "mine=python3 solver.py" --averages --order 2',
      ),
    );
  addRunningOptions(command, { resume: "by default, nothing is reused" });
  addSolverOptions(command);
  return command;
}
