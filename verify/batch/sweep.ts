/** Every combination of some settings of one problem. */
import type { Header, SweepResults } from "../result_schemas.ts";
import { vocabularyOf } from "../stored_law.ts";
import { distinct, runWarnings } from "./warnings.ts";

export type Varied = SweepResults["varied"];

/** The last key changes fastest. */
export function combinationsOf(varied: Varied): string[][] {
  return varied.reduce<string[][]>(
    (heads, { values }) => heads.flatMap((head) => values.map((value) => [...head, value])),
    [[]],
  );
}

export function overridesOf(varied: Varied, values: string[]): string[] {
  return values.map((value, k) => `${varied[k].key}=${value}`);
}

/**
 * Puts the rows in order, and marks the one with the smallest L1 error of the headline variable. A shard has no best, nor has a tie of all,
 * nor have several meshes, of which the finest would win by its cost alone.
 */
export function concludeSweep(
  { problem, varied, rows, warnings: earlier }: Pick<SweepResults, "problem" | "varied" | "rows" | "warnings">,
  header: Header & Pick<SweepResults, "shard">,
): SweepResults {
  const sorted = rows.toSorted((a, b) => a.index - b.index);
  const errors = sorted.map(({ case: { runs: [run] } }) =>
    run?.status === "finished" ? run.errors?.[vocabularyOf(problem).headline].l1 ?? NaN : NaN
  );
  const least = errors.reduce((best, error) => error < best ? error : best, Infinity);
  const allEqual = errors.length > 1 && errors.every((error) => error === least);
  const meshes = new Set(rows.flatMap((row) => row.case.runs.map(({ cells }) => String(cells))));
  const best = rows.length === combinationsOf(varied).length && !allEqual && meshes.size === 1
    ? errors.indexOf(least)
    : -1;
  const warnings = distinct([
    ...earlier.filter(({ place }) => place),
    ...sorted.flatMap((row) => runWarnings(overridesOf(varied, row.values).join(" "), [row.case], problem.reference)),
  ]);
  return {
    kind: "sweep",
    ...header,
    warnings,
    problem,
    varied,
    rows: sorted.map((row, k) => ({ ...row, best: k === best })),
  };
}
