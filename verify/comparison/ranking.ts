/** The figure by which a run is ranked: the problem's own measure, or else the L1 error of its law's headline. */
import { isNorm, leavesOf, type Measure, type Norm, type PlainMeasure } from "../../dsl/blocks/measures.ts";
import type { Problem } from "../../dsl/problem.ts";
import { type Evidence, measurer } from "../measures/measure.ts";
import { mapNorms, relativeRoundOff } from "../measures/norms.ts";
import type { RunResult } from "../result_schemas.ts";
import { vocabularyOf } from "../stored_law.ts";
import type { Entry, Ranked } from "./compare_schemas.ts";

export type Standing = NonNullable<RunResult["standing"]>;

/** The first variable whose error a measure takes. Orders and overshoot are then that one's. */
export function variableIn(measure: Measure): string | undefined {
  return leavesOf(measure).flatMap((leaf) => "variable" in leaf ? [leaf.variable] : [])[0];
}

export function rankedByOf({ ranking }: Problem): Ranked["rankedBy"] {
  return ranking && { text: ranking.text, variable: variableIn(ranking.measure) };
}

/** `coarser` are the errors against a reference half as fine. */
export function takeStanding(
  measure: Measure,
  evidence: Evidence,
  { floor, steps }: Pick<RunResult, "floor" | "steps">,
  coarser?: Evidence["errors"],
): Standing {
  const take = measurer(evidence), leaves = leavesOf(measure);
  const floorOf = (leaf: PlainMeasure) => {
    if ("variable" in leaf) return floor[leaf.variable][leaf.kind as Norm];
    return leaf.kind === "drift" || leaf.kind === "asymmetry" ? relativeRoundOff(steps) : NaN;
  };
  const raised = evidence.errors && Object.fromEntries(
    Object.entries(evidence.errors).map(([name, norms]) => [name, mapNorms((norm) => norms[norm] + floor[name][norm])]),
  );
  const value = take(measure), moved = measurer({ ...evidence, errors: raised })(measure);
  return {
    value,
    noise: Math.abs(moved - value) + relativeRoundOff(steps) * Math.abs(value),
    atFloor: leaves.every((leaf) => take(leaf) <= floorOf(leaf)),
    byCoarserReference: coarser && leaves.some(isNorm)
      ? measurer({ ...evidence, errors: coarser })(measure)
      : undefined,
  };
}

export function standingOf(problem: Ranked, run: RunResult): Standing {
  const none = { value: NaN, atFloor: false };
  if (run.status !== "finished") return none;
  const { standing, byAverages } = run;
  if (problem.rankedBy) return !problem.rankedBy.isLacking && standing ? { ...standing, byAverages } : none;
  const { headline } = vocabularyOf(problem), value = run.errors?.[headline].l1 ?? NaN;
  const noise = run.floor[headline].l1;
  return { value, atFloor: value <= noise, noise, byCoarserReference: run.errorByCoarserReference, byAverages };
}

/** That of the run on the `headline` mesh, if the entry has one. */
export function headlineStanding({ standings, case: { runs } }: Entry, headline: number[]): Standing | undefined {
  return standings[runs.findIndex(({ cells }) => cells[0] === headline[0])];
}
