/** What a sweep's varied keys change, and the labels of its settings. Its rates and its plots are matched by these. */
import type { SweepResults, SweepRow } from "./sweep_schemas.ts";

type Keys = Pick<SweepResults, "varied">;

/** The places of the keys that change a part. A `let` that `cells` is made of changes the mesh too. */
export function keysChanging({ varied }: Keys, part: "problem" | "truth" | "mesh"): number[] {
  return varied.flatMap(({ changes }, k) => changes?.includes(part) ? [k] : []);
}

/** The places of those that change the mesh, and leave the problem as it is. */
export function refiningKeys(sweep: Keys): number[] {
  return keysChanging(sweep, "mesh").filter((key) => !keysChanging(sweep, "problem").includes(key));
}

/** Such as "order = 5, cfl = 0.4". `leftOut` has the places of keys. */
export function settingOf({ varied }: Keys, { values }: SweepRow, leftOut: number[] = []): string {
  return values.flatMap((value, k) => leftOut.includes(k) ? [] : `${varied[k].key} = ${value}`).join(", ");
}

/** The rows of each setting of the keys that are not left out. */
export function rowsBySetting(sweep: Keys & { rows: SweepRow[] }, leftOut: number[]): [string, SweepRow[]][] {
  return [...Map.groupBy(sweep.rows, (row) => settingOf(sweep, row, leftOut))];
}
