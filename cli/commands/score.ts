import { type Command, InvalidArgumentError } from "commander";
import type { Field } from "../../core/mesh/grid.ts";
import type { Problem } from "../../dsl/problem.ts";
import { unknown } from "../../dsl/suggest.ts";
import { decodeText } from "../../dsl/syntax/decode.ts";
import { convergenceTable } from "../../reports/figures/convergence_plots.ts";
import { toPlainText } from "../../reports/formats/render_table.ts";
import { readingTable, scorePage, scoreTable } from "../../reports/pages/score_page.ts";
import { referenceJob } from "../../verify/batch/cases.ts";
import { type ColumnMap, QUANTITIES } from "../../verify/scoring/readers/find_columns.ts";
import { fieldFromTable, type TableField } from "../../verify/scoring/readers/fit_field.ts";
import { comparisonCases, score } from "../../verify/scoring/score.ts";
import { Pool } from "../batch/pool.ts";
import { newHeader } from "../provenance.ts";
import { statOf } from "../storage/files.ts";
import { chooseScheme, loadEach, loadProblem } from "../storage/load_problem.ts";
import { prepareFolder, REPORT_FILES } from "../storage/output_folder.ts";
import { findProblem } from "../storage/problem_files.ts";
import { publish } from "../storage/publish.ts";
import { CommandError, EXIT, reasonOf } from "../terminal/exit.ts";
import { type BatchOptions, examples, OPTIONS } from "../terminal/options.ts";
import { say } from "../terminal/output.ts";

/** Under V8's longest string. */
const MAX_TABLE_BYTES = 500_000_000;

function columns(text: string, earlier: ColumnMap = {}): ColumnMap {
  const [, name, column] = /^\s*([^=]+?)\s*=\s*(.+)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Expected QUANTITY=COLUMN, such as rho=q1.");
  if (!QUANTITIES.some((quantity) => quantity === name.toLowerCase())) {
    throw new InvalidArgumentError(unknown("quantity", name, QUANTITIES));
  }
  return { ...earlier, [name.toLowerCase()]: column };
}

function readTable(path: string, map: ColumnMap, problem: Problem): TableField {
  let text: string;
  try {
    if (!statOf(path)?.isFile) throw new Error("no such file");
    if (statOf(path)!.size > MAX_TABLE_BYTES) {
      throw new Error(`it is larger than the limit of ${MAX_TABLE_BYTES} bytes`);
    }
    text = decodeText(Deno.readFileSync(path));
  } catch (error) {
    throw new CommandError(`cannot read ${path}: ${reasonOf(error)}`);
  }
  const table = fieldFromTable({ name: path, text }, map, problem.config(problem.schemes[0].scheme, problem.cells));
  if (problem.reference?.some((n, axis) => n <= table.cells[axis])) {
    throw new CommandError(
      `${path} is as fine as the reference that would judge it; use a finer one, as in --set reference=` +
        `${8 * table.cells[0]}`,
    );
  }
  return table;
}

async function scoreTables(
  argument: string,
  paths: string[],
  options: BatchOptions & { column?: ColumnMap },
): Promise<number> {
  const file = findProblem(argument);
  const problem = loadProblem(file, options);
  if (!problem.truth) {
    throw new CommandError(
      `${file.shown} has nothing to score against; add "exact" or "reference", or use --set reference=CELLS`,
    );
  }
  const schemes = options.scheme ? [chooseScheme(problem, options.scheme)] : problem.schemes;
  const tables = loadEach(paths, (path) => readTable(path, options.column ?? {}, problem));
  const out = options.out ?? `out/score-${file.name}`;
  prepareFolder(out, REPORT_FILES);

  let results;
  {
    using pool = new Pool({ ...options, out });
    const cases = await pool.runAll(comparisonCases(problem, schemes, tables));
    const reference = problem.reference && await pool.execute(referenceJob(problem)) as Field;
    results = score(problem, tables, reference, cases, newHeader());
  }
  say(`${toPlainText(readingTable(results))}\n\n${toPlainText(scoreTable(results))}`);
  if (results.convergence.length > 0) say(`\n${toPlainText(convergenceTable(results.convergence))}`);
  publish(out, results, () => scorePage(results));
  return results.cases.some(({ failure, runs }) => failure || runs.some(({ breakdown }) => breakdown))
    ? EXIT.failed
    : EXIT.done;
}

export function addScore(program: Command): void {
  program.command("score")
    .description("measure another solver's output against a problem")
    .argument("<FILE>", "a problem file, or a name from the catalogue")
    .argument("<TABLE...>", "tables of the solution at the end time, one for each mesh")
    .option(
      "--column <QUANTITY=COLUMN>",
      `a column's name or number, for one of ${QUANTITIES.join(", ")} (repeatable)`,
      columns,
    )
    .addOption(OPTIONS.out("out/score-NAME"))
    .addOption(OPTIONS.set())
    .addOption(OPTIONS.scheme("all"))
    .addOption(OPTIONS.suite())
    .addOption(OPTIONS.threads())
    .option("--resume", "continue from the work saved in the output folder")
    .addHelpText(
      "after",
      examples("score sod sod-100.csv sod-200.csv", "score mine.ivp fort.dat --column x=1 --column rho=2"),
    )
    .action(async (argument, paths, options) => void (Deno.exitCode = await scoreTables(argument, paths, options)));
}
