/** The warnings of results: those of the problem's text, and those that only its runs can show. */
import { METHOD } from "../../core/schemes/methods.ts";
import { totalRepairs } from "../../core/stepping/statistics.ts";
import type { FileWarning } from "../../dsl/warnings/gather.ts";
import type { CaseResult, RunResult, Warning } from "../result_schemas.ts";

type Effort = NonNullable<RunResult["referenceEffort"]>;

/**
 * Repairs for each cell and step past which they shape the solution. A few are normal while a strong jump first opens,
 * however few the cells and steps.
 */
const DOUBTFUL_SHARE = 0.005;
const ALWAYS_NORMAL = 40;

function repairsWarning(subject: string, cells: number[], { steps, repairs }: Effort): Omit<Warning, "problem">[] {
  const total = totalRepairs(repairs);
  const share = total / cells.reduce((product, n) => product * n, steps);
  if (total <= ALWAYS_NORMAL || share <= DOUBTFUL_SHARE) return [];
  return [{
    kind: "repairs",
    cause:
      `${subject} on ${cells.join(" × ")} cells needed ${total} positivity repairs, so its solution is in doubt. ` +
      `That is ${(100 * share).toFixed(1)} for every 100 cells in each step`,
    remedy: "Refine the mesh, or raise the lowest pressure or density. If the time step is past its stability limit, " +
      "shorten it. If the reconstruction or the flux is your own, check that it is stable and always finite. " +
      "An integrator that is not strong-stability-preserving needs more repairs.",
  }];
}

/**
 * A limited flux changes the pressure by 3% to 10% times the square of this step. A method that limits every face in
 * characteristic variables, with no cold faces, loses the density too, and sooner.
 */
const DOUBTFUL_VELOCITY_STEP = { usual: 2, alwaysCharacteristic: 1.4 };
const DOUBTFUL_MACH = 0.01;

function* symptomWarnings({ cells, symptoms = {} }: RunResult, method: unknown): Generator<Omit<Warning, "problem">> {
  const { velocityStep = 0, machFromRest = 0 } = symptoms;
  const mesh = `on ${cells.join(" × ")} cells`;
  const { limits, findsCold } = Object.entries(METHOD).find(([name]) => name === method)?.[1] ?? {};
  const limit = DOUBTFUL_VELOCITY_STEP[limits === "all" && !findsCold ? "alwaysCharacteristic" : "usual"];
  if (velocityStep > limit) {
    yield {
      kind: "too-cold",
      cause:
        `${mesh} the velocity changed from cell to cell by as much as ${velocityStep.toFixed(1)} times the speed ` +
        "of sound. The limited flux's error in the kinetic energy then swamps the pressure, and may spoil the density",
      remedy: `Refine the mesh or raise the pressure, until the change is under ${limit} times the speed of sound.`,
    };
  }
  if (machFromRest > DOUBTFUL_MACH) {
    yield {
      kind: "lost-balance",
      cause: `${mesh} the gas began at rest in hydrostatic balance, but ends at Mach ${machFromRest.toPrecision(2)}. ` +
        "It was set moving by the truncation error, or by a side that does not bear its weight",
      remedy: "Use walls on the sides that gravity points to and from. Refine the mesh, so that the pressure changes " +
        "less from cell to cell. A higher order, or method = linear, also helps.",
    };
  }
}

/** `reference` is the reference's mesh, if the problem has one. */
export function runWarnings(problem: string, cases: CaseResult[], reference?: number[]): Warning[] {
  const finished = cases.flatMap(({ scheme, settings, runs }) =>
    runs.filter(({ status }) => status === "finished").map((run) => ({ scheme, method: settings?.method, ...run }))
  );
  const effort = finished.find(({ referenceEffort }) => referenceEffort)?.referenceEffort;
  return [
    ...finished.flatMap(({ scheme, method, ...run }) =>
      [
        ...run.statistics
          ? repairsWarning("the run", run.cells, { steps: run.steps, repairs: run.statistics.repairs })
          : [],
        ...symptomWarnings(run, method),
      ]
        .map((warning) => ({ ...warning, scheme }))
    ),
    ...effort && reference ? repairsWarning("the reference", reference, effort) : [],
  ].map((warning) => ({ problem, ...warning }));
}

export function fileWarnings(problem: string, warnings: FileWarning[]): Warning[] {
  return warnings.map(({ kind, place, scheme, cause, remedy }) => ({ problem, kind, place, scheme, cause, remedy }));
}

/** Each once, though several combinations of a sweep may give it. */
export function distinct(warnings: Warning[]): Warning[] {
  return [
    ...new Map(warnings.map((each) => [[each.problem, each.place, each.scheme, each.cause].join(), each])).values(),
  ];
}
