/** Errors and rates of the headline variable over a mesh sequence. */
import type { CaseResult, Convergence, Description, Norms, RunResult } from "../result_schemas.ts";
import { vocabularyOf } from "../stored_law.ts";
import { mapNorms } from "./norms.ts";

/**
 * The Runge formulae, from the differences between meshes 4Δx and 2Δx, and between 2Δx and Δx. They sum the differences
 * still to come, so they give no error unless those shrink.
 */
export function rungeEstimate(coarse: number, fine: number): { error: number; rate: number } {
  return { error: fine < coarse ? fine * fine / (coarse - fine) : NaN, rate: Math.log2(coarse / fine) };
}

interface Measured {
  cells: number[];
  errors: Norms;
  floor?: Norms;
}

/** One variable's errors in the runs that finished, and have a truth. */
export function measuredIn(
  problem: Description,
  runs: CaseResult["runs"],
  variable = vocabularyOf(problem).headline,
): Measured[] {
  return runs.flatMap(({ status, cells, errors, floor }) =>
    status === "finished" && errors ? [{ cells, errors: errors[variable], floor: floor[variable] }] : []
  );
}

function spacingOf({ domain: [[low, high]] }: Description, cells: number[]): number {
  return (high - low) / cells[0];
}

/** Rows with the rate from each mesh to the next. Two tables on one mesh have none between them. */
export function rowsWithRates(problem: Description, measured: Measured[]): Convergence["rows"] {
  return measured.map(({ cells, errors, floor }, k) => {
    const coarser = measured[k - 1];
    const refinement = coarser && coarser.cells[0] < cells[0] ? Math.log(cells[0] / coarser.cells[0]) : NaN;
    const rates = mapNorms((norm) => Math.log(coarser?.errors[norm] / errors[norm]) / refinement);
    return {
      cells,
      dx: spacingOf(problem, cells),
      errors,
      rates,
      atFloor: floor !== undefined && errors.l1 <= floor.l1,
    };
  });
}

type Differenced = Pick<RunResult, "cells" | "differences" | "floor">;

/** One row, if both results have their difference from a mesh half as fine. */
export function rungeRows(problem: Description, result: Differenced, before?: Differenced): Convergence["rows"] {
  const { cells, differences, floor } = result, { headline } = vocabularyOf(problem);
  const [coarse, fine] = [before?.differences?.[headline], differences?.[headline]];
  if (!coarse || !fine) return [];
  const [errors, rates] = (["error", "rate"] as const).map((part) =>
    mapNorms((norm) => rungeEstimate(coarse[norm], fine[norm])[part])
  );
  // The estimate is extrapolated from the difference, so it is the difference that must stand clear of round-off.
  return [{ cells, dx: spacingOf(problem, cells), errors, rates, atFloor: fine.l1 <= floor[headline].l1 }];
}

/** A table against the truth, where there is one, and a table by the Runge formulae, where the meshes allow it. */
export function convergenceOf(
  problem: Description,
  { scheme, settings, designOrder, runs }: CaseResult,
): Convergence[] {
  const order = designOrder ?? (settings?.method === "ldcu" ? 2 : settings?.order);
  const measured = measuredIn(problem, runs);
  const estimated = runs.flatMap((run, k) => rungeRows(problem, run, runs[k - 1]));
  const tables: Convergence[] = [];
  if (problem.truth && measured.length > 1) {
    tables.push({ scheme, order, method: problem.truth, rows: rowsWithRates(problem, measured) });
  }
  if (estimated.length > 0) tables.push({ scheme, order, method: "runge", rows: estimated });
  return tables;
}
