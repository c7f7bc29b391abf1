import type { Field } from "../../core/mesh/grid.ts";
import type { Problem } from "../../dsl/problem.ts";
import { convergenceTable } from "../../reports/figures/convergence_plots.ts";
import { toPlainText } from "../../reports/formats/render_table.ts";
import { readingTable, scorePage, scoreTable } from "../../reports/pages/score_page.ts";
import { referenceJob } from "../../verify/batch/cases.ts";
import type { ColumnMap } from "../../verify/scoring/readers/find_columns.ts";
import type { TableField } from "../../verify/scoring/readers/fit_field.ts";
import { setupOf } from "../../verify/scoring/reference_table.ts";
import { comparisonCases, score } from "../../verify/scoring/score.ts";
import { prepareBackend } from "../batch/backend.ts";
import { Pool } from "../batch/pool.ts";
import { newHeader, withBackend } from "../provenance.ts";
import { chooseScheme, loadEach, loadProblem, withSchemeText } from "../storage/load_problem.ts";
import { prepareFolder, REPORT_FILES } from "../storage/output_folder.ts";
import { findProblem } from "../storage/problem_files.ts";
import { publish } from "../storage/publish.ts";
import { checkSizes, readTableFile } from "../storage/table_files.ts";
import { wholeKeeper } from "../storage/whole_frames.ts";
import { CommandError, EXIT } from "../terminal/exit.ts";
import type { BatchOptions } from "../terminal/options.ts";
import { say } from "../terminal/output.ts";
import { showWarnings, warnOfText } from "../terminal/warnings.ts";

function readTable(path: string, map: ColumnMap, problem: Problem): TableField {
  const table = readTableFile(path, map, setupOf(problem));
  if (problem.reference?.some((n, axis) => n <= table.cells[axis])) {
    throw new CommandError(
      `${path} is as fine as the reference that would judge it; use a finer one, as in --set reference=` +
        `${8 * table.cells[0]}`,
    );
  }
  return table;
}

export async function scoreTables(
  argument: string,
  paths: string[],
  options: BatchOptions & { column?: ColumnMap },
): Promise<number> {
  const file = findProblem(argument);
  const problem = loadProblem(file, withSchemeText(options));
  if (!problem.truth) {
    throw new CommandError(
      `${file.shown} has nothing to score against; add "exact" or "reference", or use --set reference=CELLS`,
    );
  }
  const schemes = options.scheme ? [chooseScheme(problem, options.scheme)] : problem.schemes;
  checkSizes(paths);
  const tables = loadEach(paths, (path) => readTable(path, options.column ?? {}, problem));
  const cases = comparisonCases(problem, schemes, tables);
  const warnings = warnOfText(file.name, problem, { command: "score", schemes, meshes: cases[0].meshes });
  const out = options.out ?? `out/score-${file.name}`;
  prepareFolder(out, REPORT_FILES);

  const backend = await prepareBackend(options, cases);
  const header = await withBackend(newHeader(), backend);
  let results;
  {
    using pool = new Pool({ ...options, out }, backend);
    const ours = await pool.runAll(cases);
    const reference = problem.reference ? await pool.execute(referenceJob(problem)) as Field : problem.table;
    results = score(problem, tables, reference, ours, { ...header, warnings }, {
      keepWhole: options.figures && wholeKeeper(out),
    });
  }
  say(`${toPlainText(readingTable(results))}\n\n${toPlainText(scoreTable(results))}`);
  if (results.convergence.length > 0) say(`\n${toPlainText(convergenceTable(results.convergence))}`);
  showWarnings(results.warnings);
  await publish({ ...options, out }, results, () => scorePage(results));
  return results.cases.some(({ failure, runs }) => failure || runs.some(({ breakdown }) => breakdown))
    ? EXIT.failed
    : EXIT.done;
}
