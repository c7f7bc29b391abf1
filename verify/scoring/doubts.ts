/** Reasons to think that a solver's tables are not what they were taken for. */
import { nounOf } from "../../core/laws/vocabulary.ts";
import { brief } from "../../core/mesh/grid.ts";
import { isNorm, leavesOf } from "../../dsl/blocks/measures.ts";
import type { Problem } from "../../dsl/problem.ts";
import { isAt } from "../../tables/stated_time.ts";
import { COPY_AGAIN, endsWithin, GIVE_ORIGINAL, RESAMPLED } from "../../tables/table.ts";
import { averager } from "../measures/averages.ts";
import { errorsOf } from "../measures/norms.ts";
import { forEachPoint } from "../measures/points.ts";
import type { Warning } from "../result_schemas.ts";
import type { TableCheck } from "./gate.ts";
import type { MeasuredTable } from "./measure_table.ts";
import { digitsFor } from "./rounding.ts";
import { DEFAULT_LABEL, type Solver } from "./solvers.ts";
import { farOffAndUnchecked } from "./unchecked.ts";

type Doubt = Omit<Warning, "problem">;

/** Averaging is slow, so its effect is judged on this many cells. */
const SAMPLES = { 1: 20_000, 2: 1500 };
/** A scheme's own error at a jump is only somewhat smaller against the right kind of truth. This much smaller is no chance. */
const TELLING_RATIO = 2;

function otherTime({ file, stated }: MeasuredTable, { end }: Problem): Doubt[] {
  if (!stated || isAt(stated, end)) return [];
  const shown = (time: number) => brief(stated.time) === brief(end) ? time : brief(time);
  return [{
    kind: "other-time",
    cause: `${file} states the time ${shown(stated.time)}, but is judged at the problem's end, ${shown(end)}`,
    remedy: `Give the output at that time, or add --set end=${stated.time}.`,
  }];
}

function cutShort({ file, cutValue }: MeasuredTable): Doubt[] {
  return cutValue ? [{ kind: "cut-short", cause: `${file} ${endsWithin(cutValue)}`, remedy: COPY_AGAIN }] : [];
}

function resampled({ file, isResampled }: MeasuredTable): Doubt[] {
  return isResampled ? [{ kind: "resampled", cause: `${file} ${RESAMPLED}`, remedy: GIVE_ORIGINAL }] : [];
}

function transposed({ file, field, target, errors, assumedOrder, floor }: MeasuredTable, { law }: Problem): Doubt[] {
  const { nx, ny } = field.grid, { headline } = law, own = field.values[headline];
  if (!assumedOrder || !target || nx !== ny) return [];
  const swapped = own.map((_, cell) => own[cell % nx * nx + Math.floor(cell / nx)]);
  const { l1 } = errorsOf({ ...field, values: { [headline]: swapped } }, target)[headline];
  if (!(errors![headline].l1 > TELLING_RATIO * Math.max(l1, floor[headline].l1))) return [];
  return [{
    kind: "transposed",
    cause: `${file} seems to be transposed. Its shape is taken as ${assumedOrder}, but with x and y swapped its L1 ` +
      `${nounOf(law, headline)} error falls from ${brief(errors![headline].l1)} to ${brief(l1)}`,
    remedy: "Save the transposed array, or save the x and y of every point with it.",
  }];
}

/** Whether the headline variable is far nearer to the kind of truth that was not asked for. */
function otherKind({ file, field, truth, points, averages, rounding }: MeasuredTable, { law }: Problem): Doubt[] {
  if (typeof truth !== "function" || points !== "cells") return [];
  const averageOver = averager(truth, field.time, field, law), { headline } = law, own = field.values[headline];
  const share = SAMPLES[field.grid.dimensions as 1 | 2] / own.length;
  let fromPoints = 0, fromAverages = 0, size = 0;
  forEachPoint(field, (cell, x, y, volume) => {
    // By the golden ratio, so that the sample falls in step with no row.
    if (cell * (Math.sqrt(5) - 1) / 2 % 1 >= share) return;
    fromPoints += volume * Math.abs(own[cell] - truth(x, y, field.time)[headline]!);
    fromAverages += volume * Math.abs(own[cell] - averageOver(cell, x, y)[headline]!);
    size += volume * Math.abs(own[cell]);
  });
  const [asked, other] = averages ? [fromAverages, fromPoints] : [fromPoints, fromAverages];
  if (!(asked > TELLING_RATIO * Math.max(other, rounding * size))) return [];
  const [looks, taken] = averages ? ["point values", "cell averages"] : ["cell averages", "point values"];
  return [{
    kind: "averages",
    cause: `${file} seems to hold ${looks}, but is read as ${taken}. ` +
      `That causes most of its ${nounOf(law, headline)} error, and limits the rates of convergence to 2`,
    remedy: averages ? "Leave out --averages." : "Add --averages.",
  }];
}

function otherMesh(checks: TableCheck[], { label, tables }: Solver<MeasuredTable>, { meshes }: Problem): Doubt[] {
  const moved = checks.filter(({ isMoved }) => isMoved).flatMap(({ taken }) => taken!.map(({ table }) => table));
  if (moved.length === 0) return [];
  const used = tables.filter((table) => moved.includes(table));
  const listed = (some: number[][]) => some.map((cells) => cells.join(" × ")).join(", ");
  return [{
    kind: "other-mesh",
    cause: `for ${label}, expectations written for ${listed(meshes)} cells were tested on ` +
      `${listed(used.map(({ cells }) => cells))}, where a bound may be too easy or too hard`,
    remedy: "Give tables on the problem's meshes. If its bounds are meant for your meshes too, add " +
      `--set meshes=${tables.map(({ cells }) => cells[0]).join()}.`,
  }];
}

/** A finer table than the problem asks for is shown, and so would seem to be judged. */
function notJudged(checks: TableCheck[], { tables }: Solver<MeasuredTable>, { meshes }: Problem): Doubt[] {
  const used = checks.flatMap(({ taken = [] }) => taken.map(({ table }) => table));
  const finer = tables.filter(({ cells }) => cells[0] > meshes.at(-1)![0]);
  if (used.length === 0 || finer.length === 0 || used.includes(finer.at(-1)!)) return [];
  return [{
    kind: "not-judged",
    cause: `no expectation was tested on ${finer.map(({ file }) => file).join(", ")}, ` +
      `since the problem's finest mesh has ${meshes.at(-1)!.join(" × ")} cells`,
    remedy: "Give tables on the problem's meshes alone, or add " +
      `--set meshes=${tables.map(({ cells }) => cells[0]).join()}.`,
  }];
}

/** Whether a failed check measured something that the table's last digit could account for. */
function fewDigits(checks: TableCheck[], { measures }: Problem): Doubt[] {
  const lost = checks.flatMap(({ check, taken = [] }) => check.outcome === "failed" ? taken : []).find(
    ({ measure, table: { rounding, floor, measures: values } }) => {
      const [leaf, ...others] = leavesOf(measures.get(measure)!), value = values.get(measure)!;
      if (others.length > 0 || rounding < 1e-14 || value === 0) return false;
      if ("variable" in leaf && isNorm(leaf)) return value <= floor[leaf.variable][leaf.kind as "l1"];
      return (leaf.kind === "drift" || leaf.kind === "asymmetry") && value <= 2 * rounding;
    },
  );
  if (!lost) return [];
  return [{
    kind: "few-digits",
    cause: `${lost.table.file} has only about ${digitsFor(lost.table.rounding)} digits, so its ` +
      `${lost.measure} may come from rounding alone`,
    remedy: "Write 17 digits, or double precision.",
  }];
}

function mixedTables({ label, tables }: Solver<MeasuredTable>, { law }: Problem): Doubt[] {
  const styleOf = ({ format, columns }: MeasuredTable) => JSON.stringify([format, columns[law.headline], columns.x]);
  const odd = tables.find((table) => styleOf(table) !== styleOf(tables[0]));
  if (label !== DEFAULT_LABEL || !odd) return [];
  return [{
    kind: "mixed-tables",
    cause: `${
      tables[0].file
    } and ${odd.file} differ in format or column names, but are treated as coming from one solver`,
    remedy: "Name each table's solver, by writing it as LABEL=TABLE.",
  }];
}

export function doubtsOf(problem: Problem, solver: Solver<MeasuredTable>, checks: TableCheck[]): Doubt[] {
  const finest = solver.tables.at(-1)!, swapped = transposed(finest, problem);
  return [
    ...solver.tables.flatMap((table) => [...otherTime(table, problem), ...cutShort(table), ...resampled(table)]),
    ...mixedTables(solver, problem),
    ...swapped,
    ...otherKind(finest, problem),
    ...otherMesh(checks, solver, problem),
    ...notJudged(checks, solver, problem),
    ...fewDigits(checks, problem),
    // Swapped axes are the cause, if they were found.
    ...swapped.length > 0 ? [] : farOffAndUnchecked(finest, checks, problem),
  ];
}
