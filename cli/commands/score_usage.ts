import { type Command, InvalidArgumentError, Option } from "commander";
import { type BatchOptions, examples, OPTIONS, repeatable } from "../terminal/options.ts";

/** Without a label, it is for every table. */
interface ColumnChoice {
  label?: string;
  quantity: string;
  column: string;
}

export interface ScoreOptions extends Omit<BatchOptions, "with"> {
  column?: ColumnChoice[];
  check?: boolean;
  averages?: boolean;
  averagesFor?: string[];
  with?: string[];
  alone?: boolean;
}

export function scoreFolder(problem: string, out?: string): string {
  return out ?? `out/score-${problem}`;
}

function columns(text: string, earlier: ColumnChoice[] = []): ColumnChoice[] {
  const [, label, name, column] = /^(?:([^=]+):)?\s*([^=]+?)\s*=\s*(.+)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Expected QUANTITY=COLUMN, such as rho=q1.");
  return [...earlier, { label, quantity: name.toLowerCase(), column }];
}

export function scoreUsage(program: Command): Command {
  return program.command("score")
    .description("measure and judge other solvers' output against a problem")
    .argument("<FILE>", "a problem file, or a name from the catalogue")
    .argument("<TABLE...>", "the solution at the end time, one file for each mesh; LABEL=TABLE says whose it is")
    .option("--check", "exit 1 unless expectations were tested on the tables, and held")
    .option("--strict", "the same, and also exit 1 on any warning")
    .option("--averages", "the tables hold cell averages, as a finite-volume code's do")
    .option("--averages-for <LABEL>", "the same, for one solver (repeatable)", repeatable)
    .option(
      "--column <QUANTITY=COLUMN>",
      "a column's name or number, for x, y, or one of the law's variables or conserved quantities; " +
        "the gas has rho, u, v, p, mx, my and energy; for one solver, after LABEL: (repeatable)",
      columns,
    )
    .addOption(
      new Option("--with <SCHEME,…>", "run these library schemes or scheme files beside the tables (repeatable)")
        .argParser(repeatable).conflicts("scheme"),
    )
    .addOption(OPTIONS.scheme("all of the problem's, or none under --check"))
    .addOption(new Option("--alone", "run no scheme beside the tables").conflicts(["scheme", "with"]))
    .addOption(OPTIONS.out("out/score-NAME"))
    .addOption(OPTIONS.figures())
    .addOption(OPTIONS.set())
    .addOption(OPTIONS.suite())
    .addOption(OPTIONS.threads())
    .addOption(OPTIONS.backend())
    .option("--resume", "continue from the work saved in the output folder")
    .addHelpText(
      "after",
      examples(
        "score wave.ivp wave-100.vtk wave-200.vtk --averages --check",
        'score sod "athena=athena/*.tab" "claw=claw/*/fort.q0001" --with wenoz5,sharp',
        "score mine.ivp fort.dat --column x=1 --column rho=2",
      ),
    );
}
