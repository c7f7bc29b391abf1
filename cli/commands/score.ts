import type { AnyField } from "../../core/mesh/field.ts";
import type { NamedScheme } from "../../dsl/blocks/schemes.ts";
import type { Problem } from "../../dsl/problem.ts";
import { unknown } from "../../dsl/suggest.ts";
import { checkSizes, readTableFile } from "../../tables/files.ts";
import { columnWords } from "../../tables/find_columns.ts";
import { setupOf } from "../../tables/reference.ts";
import { referenceJob } from "../../verify/batch/cases.ts";
import { distinct } from "../../verify/batch/warnings.ts";
import type { CaseResult, Warning } from "../../verify/result_schemas.ts";
import { expectationsForTables } from "../../verify/scoring/gate.ts";
import { comparisonCases, meshesOf, referenceCase, score } from "../../verify/scoring/score.ts";
import { type GivenTable, type Solver, solversOf, twinsIn } from "../../verify/scoring/solvers.ts";
import { prepareBackend } from "../batch/backend.ts";
import { Pool } from "../batch/pool.ts";
import { newHeader, withBackend } from "../provenance.ts";
import { chooseScheme, loadEach, loadProblem } from "../storage/load_problem.ts";
import { prepareFolder, REPORT_FILES, VERIFY_FILES } from "../storage/output_folder.ts";
import { findProblem, isCatalogueName, type ProblemFile } from "../storage/problem_files.ts";
import { publishScore } from "../storage/publish.ts";
import { findScheme, schemeFileOf } from "../storage/scheme_files.ts";
import { setVerdictAside } from "../storage/stale_verdict.ts";
import { type TableOperand, tableOperands } from "../storage/table_operands.ts";
import { wholeKeeper } from "../storage/whole_frames.ts";
import { CommandError, EXIT } from "../terminal/exit.ts";
import { showFileWarnings } from "../terminal/warnings.ts";
import { scoreFolder, type ScoreOptions } from "./score_usage.ts";

type OwnScheme = { problem: Problem; scheme: NamedScheme };

/** A gate runs none unless asked, so that it costs no more than reading the tables. */
function ownSchemes(file: ProblemFile, problem: Problem, options: ScoreOptions, isGate: boolean): OwnScheme[] {
  if (options.scheme) return [{ problem, scheme: chooseScheme(problem, options.scheme) }];
  if (!options.with) return isGate || options.alone ? [] : problem.schemes.map((scheme) => ({ problem, scheme }));
  const names = new Set(options.with.flatMap((given) => schemeFileOf(given) ? [given] : given.split(/\s*,\s*/)));
  const guests = loadEach([...names], (name) => loadProblem(file, { ...options, with: findScheme(name) }));
  const schemes = guests.map((guest) => ({ problem: guest, scheme: guest.schemes[0] }));
  for (const [name, { length }] of Map.groupBy(schemes, ({ scheme }) => scheme.name)) {
    if (length > 1) throw new CommandError(`--with gives two schemes called "${name}"; rename one`);
  }
  return schemes;
}

function readTable({ path, label }: TableOperand, problem: Problem, options: ScoreOptions): GivenTable {
  const started = performance.now();
  const columns = (options.column ?? []).filter((each) => (each.label ?? label) === label)
    .sort((a, b) => Number(a.label !== undefined) - Number(b.label !== undefined));
  const words = columnWords(problem.law);
  const map = Object.fromEntries(columns.map(({ quantity, column }) => [words.get(quantity)!, column]));
  const table = readTableFile(
    path,
    map,
    setupOf({ cells: problem.cells, configOn: (cells) => problem.config(problem.schemes[0].scheme, cells) }),
  );
  if (problem.reference?.some((n, axis) => n <= table.cells[axis])) {
    throw new CommandError(
      `${path} is as fine as the reference that would judge it; use a finer one, as in --set reference=` +
        `${8 * table.cells[0]}`,
    );
  }
  const averages = Boolean(options.averages || options.averagesFor?.includes(label!));
  if (averages && table.points === "nodes") {
    throw new CommandError(
      `${path} has its values at nodes, not at cell centres, so they are no cell averages. Leave out --averages, or ` +
        "name the solvers that it is for with --averages-for LABEL.",
    );
  }
  return { ...table, label, averages, seconds: (performance.now() - started) / 1000 };
}

function readSolvers(given: string[], problem: Problem, options: ScoreOptions): Solver[] {
  const operands = tableOperands(given), labels = [...new Set(operands.flatMap(({ label }) => label ?? []))];
  for (const label of [...options.averagesFor ?? [], ...options.column?.flatMap(({ label }) => label ?? []) ?? []]) {
    if (labels.length === 0) throw new CommandError(`no table has the label "${label}"; write it as ${label}=TABLE`);
    if (!labels.includes(label)) throw new CommandError(unknown("label", label, labels));
  }
  const words = [...columnWords(problem.law).keys()];
  const stray = options.column?.find(({ quantity }) => !words.includes(quantity));
  if (stray) throw new CommandError(`--column: ${unknown("quantity", stray.quantity, words)}`);
  checkSizes(operands.map(({ path }) => path), problem.law);
  const solvers = solversOf(loadEach(operands, (operand) => readTable(operand, problem, options)));
  for (const { label, tables } of solvers) {
    const [first, second] = twinsIn(tables) ?? [];
    if (!first) continue;
    throw new CommandError(
      `${first.file} and ${second.file} both have ${first.cells[0]} cells along x, and both the label "${label}". ` +
        "Give a solver one table for each mesh, at the end time.",
    );
  }
  return solvers;
}

/** A jump on a cell's centre matters only where something is sampled there. */
function textWarnings(name: string, problem: Problem, own: OwnScheme[], solvers: Solver[]): Warning[] {
  const uses = own.length > 0 ? Map.groupBy(own, (each) => each.problem) : new Map([[problem, []]]);
  const hasCentres = own.length > 0 ||
    solvers.some(({ tables }) => tables.some((each) => each.points === "cells" && !each.averages && !each.uneven));
  const found = [...uses].flatMap(([{ warnings }, schemes]) =>
    warnings({ command: "score", schemes: schemes.map(({ scheme }) => scheme), meshes: meshesOf(solvers) })
  );
  return distinct(showFileWarnings(name, found.filter(({ kind }) => kind !== "tie" || hasCentres)));
}

function brokeDown({ failure, runs }: CaseResult): boolean {
  return failure !== undefined || runs.some(({ breakdown }) => breakdown);
}

function loadFirst(file: ProblemFile, operands: string[], options: ScoreOptions): Problem {
  try {
    return loadProblem(file, { ...options, with: undefined });
  } catch (error) {
    const isProblem = (path: string) => /\.ivp$/i.test(path) || isCatalogueName(path);
    const meant = !isProblem(file.path) && operands.find(isProblem);
    throw meant ? new CommandError(`give the problem first, and then the tables: score ${meant} ${file.shown}`) : error;
  }
}

export async function scoreTables(argument: string, operands: string[], options: ScoreOptions): Promise<number> {
  const file = findProblem(argument), out = scoreFolder(file.name, options.out);
  setVerdictAside(out);
  const isGate = Boolean(options.check || options.strict);
  const problem = loadFirst(file, operands, options);
  if (!problem.truth && !isGate) {
    throw new CommandError(
      `${file.shown} has nothing to score against; add "exact" or "reference", or use --set reference=CELLS` +
        (expectationsForTables(problem).length > 0 ? ". --check tests its expectations alone" : ""),
    );
  }
  const own = ownSchemes(file, problem, options, isGate);
  const solvers = readSolvers(operands, problem, options);
  const toRun = comparisonCases(own, solvers);
  const warnings = textWarnings(file.name, problem, own, solvers);
  prepareFolder(out, isGate ? VERIFY_FILES : REPORT_FILES);

  let header = newHeader(), cases: CaseResult[] = [], reference: AnyField | undefined = problem.table;
  if (toRun.length > 0 || problem.reference) {
    const backend = await prepareBackend(options, toRun.length > 0 ? toRun : [referenceCase(problem)]);
    header = await withBackend(header, backend);
    using pool = new Pool({ ...options, out }, backend);
    cases = await pool.runAll(toRun);
    if (problem.reference) {
      reference = await pool.execute(referenceJob(problem)).catch((error) => {
        pool.checkInterrupt();
        throw new CommandError(`there is nothing to score against: ${error.message}`, EXIT.failed);
      }) as AnyField;
    }
  }
  const keepWhole = options.figures && wholeKeeper(out);
  const scoring = { name: file.name, problem, reference, cases, strict: options.strict, keepWhole };
  const results = score(solvers, scoring, { ...header, warnings });
  await publishScore({ ...options, out }, results, isGate);
  return (isGate ? results.verdict !== "passed" : cases.some(brokeDown)) ? EXIT.failed : EXIT.done;
}
