/** Many independent cases: what each costs, how they split into shards, and the order in which they can run. */
import type { Scheme } from "../../core/config.ts";
import { gridOf } from "../../core/mesh/grid.ts";
import { expectedStep } from "../../core/stepping/expected_step.ts";
import type { NamedScheme } from "../../dsl/blocks/schemes.ts";
import { DEFAULT_SCHEME } from "../../dsl/keys.ts";
import { compileProblem, type Problem, type ProblemText } from "../../dsl/problem.ts";
import { runTrial, schemeOfTrial, type Trial } from "../comparison/trial.ts";
import type { Detail } from "../measures/detail.ts";
import type { CaseResult } from "../result_schemas.ts";
import { type OpenFolder, solverHeading } from "../solver/protocol.ts";
import type { SolverTask } from "../solver/run.ts";
import { digest } from "./digest.ts";
import { type Reference, referenceIdentity, runCase, type RunOptions, runReference } from "./run.ts";

export interface Case {
  /** For progress lines. */
  label: string;
  problem: Problem;
  scheme: NamedScheme;
  meshes: number[][];
  maxSteps?: number;
  withoutFrames?: boolean;
  ranked?: boolean;
  detail?: Detail;
  /** Makes it a case of a comparison. */
  trial?: Trial;
  /** Another program runs, and `scheme` only gives its name and an estimate of its cost. */
  task?: SolverTask;
}

export function solverCase(problem: Problem, task: SolverTask): Pick<Case, "problem" | "scheme" | "task"> {
  return { problem, task, scheme: { ...problem.schemes[0], name: task.solver.name, scheme: DEFAULT_SCHEME } };
}

/** Work as plain data, so that it can go to another thread. */
export type Job =
  & { label: string; input: ProblemText; cost: number; meshes: number[][] }
  & (
    | { kind: "reference"; scheme: Scheme; withCoarser: boolean }
    | ({
      kind: "case";
      /** The same for cases whose results can differ in nothing but their measures. */
      key: string;
      scheme: string;
      reference?: Reference;
      /** Each measure's name and identity. */
      measures: [string, string][];
    } & Pick<Case, "maxSteps" | "withoutFrames" | "ranked" | "detail" | "trial" | "task">)
  );

/** Runs jobs, now or later, here or elsewhere. */
export type Executor = (job: Job) => Promise<Reference | CaseResult>;

/** Cells times steps, with the steps from the initial wave speed. A whole number, so that every machine agrees on it. */
function costOfRun(problem: Problem, scheme: Scheme, cells: number[], maxSteps = Infinity): number {
  const config = problem.config(scheme, cells), grid = gridOf(config);
  const steps = Math.min(Math.max(config.end / expectedStep(config) || 0, 1), maxSteps, 1e9);
  return Math.ceil(steps) * grid.nx * grid.ny * grid.dimensions;
}

export function costOf({ problem, scheme, meshes, maxSteps }: Case): number {
  return meshes.reduce((total, cells) => total + costOfRun(problem, scheme.scheme, cells, maxSteps), 0);
}

/** The reference that a case is sure to need. With a limit on its steps, it needs one only if it finishes after all. */
function referenceOf({ problem, maxSteps }: Case): { key: string; cost: number } | undefined {
  if (!problem.reference || maxSteps !== undefined) return undefined;
  return {
    key: digest(referenceIdentity(problem)),
    cost: costOfRun(problem, problem.referenceScheme, problem.reference),
  };
}

/**
 * Deals the cases out, dearest first, each to the shard where it ends soonest. Returns each case's shard, from 1.
 * A shard pays once for each reference that it needs.
 */
export function assignShards(cases: Case[], count: number): number[] {
  const shards = Array.from(
    { length: Math.min(count, cases.length) },
    () => ({ load: 0, references: new Set<string>() }),
  );
  const priced = cases.map((each, index) => ({ index, cost: costOf(each), reference: referenceOf(each) }));
  const assigned: number[] = [];
  const price = ({ cost, reference }: (typeof priced)[number]) => cost + (reference?.cost ?? 0);
  for (const { index, cost, reference } of priced.toSorted((a, b) => price(b) - price(a))) {
    const extras = shards.map(({ references }) =>
      cost + (reference && !references.has(reference.key) ? reference.cost : 0)
    );
    // Counting the extra twice keeps the cases of one reference together, unless that really delays the end.
    const ranks = shards.map(({ load }, k) => load + 2 * extras[k]);
    const best = ranks.indexOf(Math.min(...ranks));
    shards[best].load += extras[best];
    if (reference) shards[best].references.add(reference.key);
    assigned[index] = best + 1;
  }
  return assigned;
}

async function runReferenceJob(
  problem: Problem,
  { scheme: referenceScheme, withCoarser }: Job & { kind: "reference" },
  options: RunOptions,
): Promise<Reference> {
  const on = (reference: number[]) => runReference({ ...problem, referenceScheme, reference }, options);
  const coarser = withCoarser ? await on(problem.reference!.map((n) => Math.ceil(n / 2))) : undefined;
  return { ...await on(problem.reference!), coarser };
}

/** Only a solver's job needs `openFolder`, and only it loads the readers of tables. */
export async function runJob(job: Job, options: RunOptions, openFolder?: OpenFolder): Promise<Reference | CaseResult> {
  const problem = compileProblem(job.input, "again");
  if (job.kind === "reference") return runReferenceJob(problem, job, options);
  const { meshes, maxSteps, withoutFrames, ranked, detail, reference, trial, task } = job;
  const ofCase = { ...options, maxSteps, withoutFrames, ranked, detail, reference };
  if (task) {
    const { runSolverCase } = await import("../solver/run.ts");
    return runSolverCase(problem, task, meshes, { ...ofCase, trial, openFolder: openFolder! });
  }
  const scheme = problem.schemes.find(({ name }) => name === job.scheme)!;
  if (!trial) return runCase(problem, scheme, meshes, ofCase);
  return runTrial(problem, schemeOfTrial(problem, scheme, meshes, trial), meshes, trial, ofCase);
}

export function referenceJob(problem: Problem, withCoarser = false): Job {
  const cost = costOfRun(problem, problem.referenceScheme, problem.reference!);
  return {
    kind: "reference",
    label: `${problem.title}, reference`,
    input: problem.input,
    cost,
    meshes: [problem.reference!],
    scheme: problem.referenceScheme,
    withCoarser,
  };
}

function keyOf(
  { problem, scheme, meshes, maxSteps, withoutFrames, ranked, detail, trial, task }: Case,
  withReference: boolean,
): string {
  const runs = meshes.map((cells) => problem.identity(scheme, cells));
  const truth = withReference ? problem.table?.digest ?? referenceIdentity(problem) : problem.truth;
  const history = [...problem.history].map(([name, { identity }]) => [name, identity]);
  const ofTrial = trial && [trial.headline, !trial.timedOn, trial.isBesideAverages, problem.ranking?.measure.identity];
  const ranking = ranked && problem.ranking ? [problem.ranking.measure.identity] : [];
  return digest([scheme.name, runs, truth, maxSteps, withoutFrames, detail, ofTrial, history, task, ...ranking]);
}

/** Starts every case, each after its reference. One that fails becomes a result that says so. */
export function runCases(cases: Case[], execute: Executor): Promise<CaseResult>[] {
  const references = new Map<string, Promise<Reference>>();
  const referenceFor = ({ problem, trial }: Case) => {
    const key = digest(referenceIdentity(problem));
    if (!references.has(key)) {
      references.set(key, execute(referenceJob(problem, trial !== undefined)) as Promise<Reference>);
    }
    return references.get(key)!;
  };
  return cases.map(async (each) => {
    const { problem, scheme, label, meshes, maxSteps, withoutFrames, ranked, detail, trial, task } = each;
    const job = {
      label,
      meshes,
      maxSteps,
      withoutFrames,
      ranked,
      detail,
      trial,
      task,
      measures: [...problem.measures].map(([name, { identity }]): [string, string] => [name, identity]),
      input: problem.input,
      scheme: scheme.name,
      cost: costOf(each),
    };
    const run = (reference?: Reference) =>
      execute({ kind: "case", ...job, key: keyOf(each, reference !== undefined), reference }) as Promise<CaseResult>;
    try {
      if (!referenceOf(each)) {
        const result = await run(problem.table);
        if (!problem.reference || !result.runs.some(({ status }) => status === "finished")) return result;
      }
      return await run(await referenceFor(each));
    } catch (error) {
      const heading = task ? solverHeading(task.solver) : { scheme: scheme.name, settings: scheme.settings };
      return { ...heading, runs: [], failure: (error as Error).message };
    }
  });
}

/** The cost of the cases and of the references that they need. */
export function totalCost(cases: Case[]): number {
  const references = new Map(cases.map(referenceOf).map((reference) => [reference?.key, reference?.cost ?? 0]));
  return [...cases.map(costOf), ...references.values()].reduce((total, cost) => total + cost, 0);
}
