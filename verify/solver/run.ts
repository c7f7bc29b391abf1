/** Runs another solver on each mesh of a problem, and measures what it wrote as a scheme's run is measured. */
import type { AnyConfig } from "../../core/laws/law.ts";
import { namesOf } from "../../core/laws/vocabulary.ts";
import { type AnyField, cellStates } from "../../core/mesh/field.ts";
import { expectedStep } from "../../core/stepping/expected_step.ts";
import { initialState } from "../../core/stepping/initial_state.ts";
import { DEFAULT_SCHEME } from "../../dsl/keys.ts";
import type { Problem } from "../../dsl/problem.ts";
import type { TableField } from "../../tables/fit_field.ts";
import { withIdleVariables } from "../../tables/idle_variables.ts";
import { setupOf } from "../../tables/reference.ts";
import { isAt } from "../../tables/stated_time.ts";
import { runEachMesh, type RunOptions } from "../batch/run.ts";
import { takeTrialFigures, type Trial } from "../comparison/trial.ts";
import { targetOf } from "../measures/averages.ts";
import { frameOf, truthProfiles } from "../measures/frames.ts";
import { mayStartFromAverages } from "../measures/holding.ts";
import { measurer } from "../measures/measure.ts";
import { roundOffFloor } from "../measures/norms.ts";
import type { CaseResult, RunResult, SolverRun } from "../result_schemas.ts";
import { unphysicalStates } from "../scoring/gate.ts";
import { type MeasuredTable, measureTable } from "../scoring/measure_table.ts";
import { imbalanceOf } from "./balance.ts";
import { type OpenFolder, type SolverCommand, solverHeading, type Statement, statementOf } from "./protocol.ts";
import { timeSolver } from "./timing.ts";
import { besideFirstOrder } from "./yardstick.ts";

/** What makes a case a solver's. */
export interface SolverTask {
  solver: SolverCommand;
  /** The problem's, for `problem.json`. */
  name: string;
  /** Also takes the figures by which a problem of the catalogue judges any solver. */
  isGauged?: boolean;
}

export interface SolverOptions extends RunOptions {
  openFolder: OpenFolder;
  trial?: Trial;
}

/** One mesh, as it is handed over. */
interface Handover {
  config: AnyConfig;
  statement: Statement;
  initial: AnyField;
}

function withoutState(cells: number[], status: RunResult["status"], solver: SolverRun, seconds = 0): RunResult {
  return { cells, status, steps: NaN, time: 0, seconds, solver, floor: {}, measures: {}, frames: [], truth: [] };
}

/** Why a table is no answer to the problem, if it is none. */
function misfitOf({ file, field, cells, points, uneven, stated }: TableField, config: AnyConfig): string | undefined {
  if (stated && !isAt(stated, config.end)) {
    return `${file} states the time ${stated.time}, and not the end, ${config.end}`;
  }
  if (points === "nodes" || uneven) {
    return `${file} has its values at ${uneven ? "uneven points" : "nodes"}, and not at the centres of the cells`;
  }
  if (String(cells) !== String(config.cells)) {
    return `${file} has ${cells.join(" × ")} cells, and not the ${config.cells.join(" × ")} that were asked for`;
  }
  const absent = namesOf(config.law.variables, cells.length).filter((name) => !Object.hasOwn(field.values, name));
  return absent.length > 0 ? `${file} has no ${absent.join(" and no ")}` : undefined;
}

class SolverCase {
  /** Of the meshes so far, for the Runge formulae. */
  readonly #tables: MeasuredTable[] = [];

  constructor(readonly problem: Problem, readonly task: SolverTask) {}

  async runOn(cells: number[], isFinest: boolean, options: SolverOptions): Promise<RunResult> {
    const { problem, task: { name, solver: { averages } } } = this;
    const config = problem.config(DEFAULT_SCHEME, cells), statement = statementOf(name, config, averages);
    if (typeof statement === "string") return withoutState(cells, "not-offered", { features: [], obstacle: statement });
    options.onProgress?.({ time: 0, steps: 0, fraction: 0 });
    const initial = initialState(config, averages && mayStartFromAverages(problem));
    using folder = options.openFolder(statement, initial);
    const { status, cause, output, seconds, processorSeconds } = await folder.run(options.signal);
    const { features } = statement;
    if (status === "declined" || status === "aborted") {
      return withoutState(cells, status, { features, output }, seconds);
    }
    const failure = (why: string): RunResult => ({
      ...withoutState(cells, "breakdown", { features, output, folder: folder.keep() }, seconds),
      breakdown: `failed: ${why}`,
    });
    if (cause) return failure(cause);

    const setup = setupOf({ cells, configOn: (mesh) => problem.config(DEFAULT_SCHEME, mesh) });
    const written = folder.readFinal(setup);
    if (typeof written === "string") return failure(written);
    // A solver need not carry a variable that the problem never changes.
    const table = { ...written, field: withIdleVariables(written.field, setup) }, misfit = misfitOf(table, config);
    if (misfit) return failure(misfit);
    const given = { ...table, averages, seconds };
    // The measures are taken below, where the true start is known.
    const measured = measureTable({ ...problem, measures: new Map() }, given, options.reference, this.#tables);
    const [unphysical] = unphysicalStates(measured, name, config.law);
    if (unphysical) return failure(unphysical.detail);
    this.#tables.push(measured);

    const handover = { config, statement, initial };
    const run = await this.#resultOf(measured, handover, isFinest, options), machine = options.trial?.timedOn;
    if (machine) {
      const timing = await timeSolver((share) => secondsTo(share, handover, options), processorSeconds);
      run.timing = { ...timing, machine, continued: false };
    }
    return options.signal?.aborted ? { ...run, status: "aborted" } : run;
  }

  async #resultOf(
    measured: MeasuredTable,
    { config, statement, initial }: Handover,
    isFinest: boolean,
    options: SolverOptions,
  ): Promise<RunResult> {
    const { problem, task: { isGauged, solver: { averages } } } = this, { law, cells, end } = config;
    const { field, truth, target, errors, differences, coarser, rounding, seconds } = measured;
    const { trial, reference, threads, backend, signal } = options;
    const evidence = {
      field,
      config,
      errors,
      startedFrom: cellStates(initial),
      differences: coarser?.differences && [coarser.differences, differences!],
    };
    // Its own count is not known. Round-off grows only with the root of it.
    const steps = Math.ceil(end / expectedStep(config)) || 0, take = measurer(evidence);
    const isShown = trial ? cells[0] === trial.headline[0] : isFinest, framing = { ...options, law };
    const solver: SolverRun = { features: statement.features, rounding };
    if (isGauged && isFinest) {
      solver.imbalance = imbalanceOf(config, statement, initial, field);
      solver.yardstick = await besideFirstOrder(problem, initial, field, measured, { threads, backend, signal });
    }
    const run: RunResult = {
      ...withoutState(cells, "finished", solver, seconds),
      time: end,
      errors,
      differences,
      floor: roundOffFloor(law, field, steps),
      referenceEffort: reference?.effort,
      measures: Object.fromEntries([...problem.measures].map(([name, measure]) => [name, take(measure)])),
      ...isShown && {
        frames: [frameOf(field, { ...framing, truth: target })],
        truth: truthProfiles(truth, field.grid, [end], framing),
      },
    };
    if (!trial) return run;
    const halfAsFine = reference?.coarser &&
      targetOf(reference.coarser, end, field, law, averages);
    return { ...run, ...takeTrialFigures(problem, trial, evidence, { floor: run.floor, steps }, target, halfAsFine) };
  }
}

/** The processor time of a run to a `share` of the end, or NaN. */
async function secondsTo(share: number, { statement, initial }: Handover, options: SolverOptions): Promise<number> {
  using folder = options.openFolder({ ...statement, end: share * statement.end }, initial);
  const { status, processorSeconds } = await folder.run(options.signal);
  return status === "finished" ? processorSeconds : NaN;
}

export function runSolverCase(
  problem: Problem,
  task: SolverTask,
  meshes: number[][],
  options: SolverOptions,
): Promise<CaseResult> {
  const solverCase = new SolverCase(problem, task);
  return runEachMesh(
    solverHeading(task.solver),
    meshes,
    options,
    (cells, ofMesh) => solverCase.runOn(cells, cells === meshes.at(-1), { ...options, ...ofMesh }),
  );
}
