/** Runs a problem and measures the result: one mesh, a mesh sequence, or the reference. */
import type { Config } from "../../core/config.ts";
import type { BackendOptions } from "../../core/engine/backends.ts";
import { type Field, variablesOf } from "../../core/mesh/grid.ts";
import { describeBreakdown } from "../../core/stepping/breakdown.ts";
import type { SavedState, Simulation } from "../../core/stepping/simulation.ts";
import { type Progress, runToEnd, type Solution, type SolveOptions, type Status } from "../../core/stepping/solve.ts";
import type { NamedScheme } from "../../dsl/blocks/schemes.ts";
import type { Identity } from "../../dsl/identity.ts";
import type { Problem } from "../../dsl/problem.ts";
import { rungeEstimate } from "../measures/convergence.ts";
import { type Detail, frameOf, MOST_SNAPSHOTS, truthProfiles } from "../measures/frames.ts";
import { periodicAxes, takeMeasure } from "../measures/measure.ts";
import { errorsOf, normsOf, roundOffFloor } from "../measures/norms.ts";
import { interpolateOnto } from "../measures/resample.ts";
import { symptomsOf } from "../measures/symptoms.ts";
import type { CaseResult, Description, Frame, Norms, RunResult } from "../result_schemas.ts";

export interface Checkpoint extends SavedState {
  /** The snapshots so far, for the report. */
  frames: Frame[];
}

/** Where one run is saved. */
export interface Checkpoints {
  load(): Checkpoint | undefined;
  /** Called between steps, and with the status at the end. It decides when to save. */
  offer(simulation: Simulation, frames: Frame[], status?: Status): void;
}

export interface Reference extends Field {
  effort: RunResult["referenceEffort"];
  /** The same run on a mesh half as fine, if it was asked for. */
  coarser?: Field;
}

export interface RunOptions extends SolveOptions, Pick<BackendOptions, "onCompiling"> {
  reference?: Reference;
  detail?: Detail;
  /** Leaves the fields out of the result. */
  withoutFrames?: boolean;
  checkpoints?: (identity: Identity) => Checkpoints;
}

export function describeProblem({ input, title, source, domain, zoom, truth, reference, named }: Problem): Description {
  return { input, title, source, domain, zoom, truth, reference, named };
}

async function solveKeeping(
  config: Config,
  identity: Identity,
  options: RunOptions,
): Promise<Solution & { frames: Frame[] }> {
  const checkpoints = options.checkpoints?.(identity);
  const resumeFrom = checkpoints?.load();
  const frames = resumeFrom?.frames ?? [];
  const spacing = Math.ceil(config.snapshots.length / MOST_SNAPSHOTS);
  const onSnapshot = (field: Field, index: number) => {
    if (!options.withoutFrames && index % spacing === 0) frames.push(frameOf(field, options.detail));
    return options.onSnapshot?.(field, index);
  };
  const solution = await runToEnd(config, { ...options, onSnapshot }, {
    resumeFrom,
    sharesFields: true,
    onPause: (simulation, status) => checkpoints?.offer(simulation, frames, status),
  });
  if (!options.withoutFrames && frames.at(-1)?.time !== solution.field.time) {
    frames.push(frameOf(solution.field, options.detail));
  }
  return { ...solution, frames };
}

export async function runOnMesh(
  problem: Problem,
  named: NamedScheme,
  cells: number[],
  options: RunOptions,
): Promise<{ result: RunResult; solution: Solution }> {
  const config = problem.config(named.scheme, cells);
  const { frames, ...solution } = await solveKeeping(config, problem.identity(named, cells), options);
  const { field, status, steps, seconds, backend, statistics, breakdown } = solution;
  const truth = problem.exact(field.grid) ?? (status === "finished" ? options.reference : undefined);
  const errors = truth && errorsOf(field, truth);
  const measures = [...problem.measures].map(([name, measure]) => {
    const value = takeMeasure(measure, config, solution, errors);
    // JSON has no infinity, and stored results must give the same verdict.
    return [name, Number.isFinite(value) ? value : NaN];
  });
  const result: RunResult = {
    cells,
    status,
    breakdown: breakdown && describeBreakdown(breakdown),
    steps,
    time: field.time,
    seconds,
    backend,
    statistics,
    errors,
    floor: roundOffFloor(field, steps),
    referenceEffort: options.reference?.effort,
    symptoms: symptomsOf(config, solution),
    measures: Object.fromEntries(measures),
    frames,
    truth: truthProfiles(truth, field.grid, frames.map(({ time }) => time), options.detail),
  };
  return { result, solution };
}

/** Cell centres of two meshes never coincide, so the finer field is interpolated to the coarser one's. */
function differencesOf(fine: Field, coarse: Field, periodic: boolean[]): Record<string, Norms> {
  return Object.fromEntries(
    variablesOf(coarse.grid.dimensions).map((name) => {
      const values = interpolateOnto(fine[name], fine.grid, coarse.grid, periodic);
      return [name, normsOf(coarse.grid, (cell) => values[cell] - coarse[name][cell])];
    }),
  );
}

function takeRungeMeasures(problem: Problem, { differences, measures }: RunResult, coarser: RunResult): void {
  for (const [name, measure] of problem.measures) {
    if ((measure.kind !== "runge" && measure.kind !== "runge_rate") || !differences || !coarser.differences) continue;
    const { error, rate } = rungeEstimate(coarser.differences[measure.variable].l1, differences[measure.variable].l1);
    const value = measure.kind === "runge" ? error : rate;
    measures[name] = Number.isFinite(value) ? value : NaN;
  }
}

/** The work of a run grows with its cells times its cells along x. */
function progressWeights(meshes: number[][]): number[] {
  const weights = meshes.map((cells) => cells.reduce((product, n) => product * n, cells[0]));
  return weights.map((weight) => weight / weights.reduce((a, b) => a + b));
}

/** Calls `run` for each mesh in turn, with its share of the progress, until one is aborted. */
export async function runEachMesh(
  { name, settings, designOrder }: NamedScheme,
  meshes: number[][],
  options: RunOptions,
  run: (cells: number[], options: RunOptions) => Promise<RunResult>,
): Promise<CaseResult> {
  const runs: RunResult[] = [];
  let done = 0;
  for (const [k, weight] of progressWeights(meshes).entries()) {
    const onProgress = (progress: Progress) =>
      options.onProgress?.({ ...progress, fraction: done + weight * progress.fraction });
    runs.push(await run(meshes[k], { ...options, onProgress }));
    if (runs[k].status === "aborted") break;
    done += weight;
  }
  return { scheme: name, settings, designOrder, runs };
}

/** One scheme on each mesh in turn. Only the finest keeps its frames. */
export function runCase(
  problem: Problem,
  scheme: NamedScheme,
  meshes: number[][],
  options: RunOptions,
): Promise<CaseResult> {
  let coarser: { result: RunResult; solution: Solution } | undefined;
  return runEachMesh(scheme, meshes, options, async (cells, ofMesh) => {
    const withoutFrames = options.withoutFrames || cells !== meshes.at(-1);
    const { result, solution } = await runOnMesh(problem, scheme, cells, { ...ofMesh, withoutFrames });
    if (
      coarser?.result.status === "finished" && result.status === "finished" && cells[0] === 2 * coarser.result.cells[0]
    ) {
      result.differences = differencesOf(
        solution.field,
        coarser.solution.field,
        periodicAxes(problem.config(scheme.scheme, cells)),
      );
      takeRungeMeasures(problem, result, coarser.result);
    }
    coarser = { result, solution };
    return result;
  });
}

export function referenceIdentity(problem: Problem): Identity {
  return problem.identity({ settings: problem.referenceScheme }, problem.reference!);
}

export async function runReference(problem: Problem, options: RunOptions): Promise<Reference> {
  const config = problem.config(problem.referenceScheme, problem.reference!);
  const { field, status, breakdown, steps, statistics } = await solveKeeping(config, referenceIdentity(problem), {
    ...options,
    withoutFrames: true,
  });
  if (status !== "finished") {
    throw new Error(`the reference run ${breakdown ? describeBreakdown(breakdown) : "was stopped"}`);
  }
  return { ...field, effort: { steps, repairs: statistics.repairs } };
}
