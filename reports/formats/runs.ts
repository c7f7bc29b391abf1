/** What several reports take from a run. */
import type { RunResult } from "../../verify/result_schemas.ts";

/** NaN for a solver, which does not tell. */
export function repairsOf({ statistics }: RunResult): number {
  return statistics ? statistics.repairs.faces + statistics.repairs.cells + statistics.repairs.steps : NaN;
}
