/** How one problem is run for a comparison: on which meshes, with which time step, and against which truth. */
import { holdsAverages } from "../../core/config.ts";
import type { SchemeSettings } from "../../dsl/blocks/schemes.ts";
import { compileAsWritten, compileProblem, type Context, type Problem, type ProblemText } from "../../dsl/problem.ts";
import { type Case, solverCase } from "../batch/cases.ts";
import { describeProblem } from "../batch/run.ts";
import type { SolverCommand } from "../solver/protocol.ts";
import type { ComparedProblem } from "./compare_schemas.ts";
import { rankedByOf } from "./ranking.ts";
import { REFERENCE_SCHEME, type Standard } from "./standard_set.ts";
import { schemeOfTrial } from "./trial.ts";

function isSet(set: string[], key: string): boolean {
  return set.some((text) => new RegExp(`(^|[,;])\\s*${key}\\s*=`, "i").test(text));
}

/** Compiles a problem with a scheme, and with the standard set's reference, which no `--set` of a scheme's key reaches. */
export function compileEntry(input: ProblemText, standard?: Standard, context?: Context): Problem {
  if (!standard?.reference) return compileProblem(input, "verify", context);
  const problem = compileProblem(
    { ...input, set: [`reference=${standard.reference}`, ...input.set] },
    "verify",
    context,
  );
  const cfl = isSet(input.set, "reference_cfl") && { cfl: problem.reference_cfl };
  return { ...problem, referenceScheme: { ...problem.referenceScheme, ...REFERENCE_SCHEME, ...cfl } };
}

/** A file whose own `dt` depends on the order is a study of orders. */
function fitsStepToOrder(input: ProblemText): boolean {
  const schemes = compileAsWritten(input)?.schemes ?? [];
  return schemes.some(({ settings }) => /\border\b/i.test(settings.dt ?? ""));
}

/** `input` is as the user gave it, and `problem` what `compileEntry` made of it with any of the schemes. */
export function planProblem(name: string, given: ProblemText, problem: Problem, standard?: Standard): ComparedProblem {
  const { cells, referenceScheme, input: { law } } = problem, input = { ...given, ...law && { law } };
  const resized = isSet(input.set, "cells") || isSet(input.set, "meshes");
  const hasStep = isSet(input.set, "dt");
  const meshes = resized || !standard?.meshes
    ? problem.meshes
    : standard.meshes.map((nx) => cells.map((n) => Math.round(n * nx / cells[0])));
  const wanted = (resized ? undefined : standard?.headline) ?? cells[0];
  return {
    name,
    ...describeProblem({ ...problem, input }),
    standard: standard !== undefined && !resized && !hasStep,
    meshes,
    headline: meshes.find(([nx]) => nx === wanted) ?? meshes.at(-1)!,
    shrinksStep: problem.truth === "exact" && meshes.length > 1 && !hasStep && fitsStepToOrder(input),
    rankedBy: rankedByOf(problem),
    // A reference has no formulas, so it is its own settings.
    referenceSettings: problem.reference && referenceScheme as SchemeSettings,
    entries: [],
  };
}

/** `hasAverages` is about all entrants. */
export function caseOf(
  { name, meshes, headline, shrinksStep }: ComparedProblem,
  problem: Problem,
  { machine, solver, hasAverages }: { machine?: string; solver?: SolverCommand; hasAverages?: boolean },
): Omit<Case, "label"> {
  const averages = solver ? solver.averages : holdsAverages(problem.schemes[0].scheme);
  const trial = shrinksStep
    ? { headline, timedOn: machine, shrinksStep }
    : { headline, timedOn: machine, isBesideAverages: hasAverages && !averages };
  if (solver) return { ...solverCase(problem, { solver, name }), meshes, trial };
  return { problem, scheme: schemeOfTrial(problem, problem.schemes[0], meshes, trial), meshes, trial };
}
