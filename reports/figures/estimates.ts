/** Timings with their uncertainty. */
import type { Comparison } from "../../benchmarks/bench_schemas.ts";
import { significant } from "../formats/labels.ts";
import { type Cell, numeric } from "../formats/render_table.ts";

export type Run = Comparison["runs"][number];
export type Case = Run["cases"][number];

/** The true value lies within a factor `margin` of `value`. One round gives no margin. */
export interface Estimate {
  value: number;
  margin?: number;
}

export const UNKNOWN: Estimate = { value: NaN };

export const BACKEND_NAMES = { wasm: "WebAssembly", native: "native" };

/** In ns for a cell and step, times `scale`. */
export function costOf(each: Case, scale = 1): Estimate {
  return { value: scale * each.nsPerCellStep.median, margin: each.margin };
}

/** In millions of cell updates a second. It follows from the cost, which the stored rate of older results does not quite. */
export function throughputOf(each: Case): Estimate {
  return { ...costOf(each), value: 1e3 / costOf(each).value };
}

export function cellsOf({ cells }: Case): number {
  return cells.reduce((product, n) => product * n);
}

export function secondsOf(each: Case): Estimate {
  return costOf(each, cellsOf(each) * each.steps / 1e9);
}

export function rangeOf({ value, margin = NaN }: Estimate): [number, number] {
  return [value / margin, value * margin];
}

/** With three digits, so that a ratio can be checked against its two times. */
function digits(value: number): string {
  return value < 999 ? value.toPrecision(3) : significant(value, 3);
}

export function withRange(estimate: Estimate = UNKNOWN): Cell {
  const range = (estimate.margin ?? 1) > 1 ? ` (${rangeOf(estimate).map(digits).join(" to ")})` : "";
  return numeric(estimate.value, () => digits(estimate.value) + range);
}

/** The cases that computed the common solution, and have these properties. */
export function comparable(run: Run, wanted: Partial<Case>): Case[] {
  return run.cases.filter((each) =>
    !each.incomparable && Object.entries(wanted).every(([key, value]) => each[key as keyof Case] === value)
  );
}

/** Each run once for each of its back ends, with only that one's cases. */
export function byBackend(runs: Run[]): Run[] {
  return runs.flatMap((run) =>
    [...Map.groupBy(run.cases, ({ backend = "wasm" }) => backend)].map(([backend, cases]) => ({
      ...run,
      label: runs.length === 1 ? BACKEND_NAMES[backend] : `${run.label}, ${BACKEND_NAMES[backend]}`,
      cases,
    }))
  );
}
