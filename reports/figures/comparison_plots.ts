/** The plots of a comparison. A scheme looks the same in all of them. */
import type { ComparedProblem, CompareResults, Entry } from "../../verify/comparison/compare_schemas.ts";
import { machinesOf } from "../../verify/comparison/machines.ts";
import type { Look, Series } from "../drawing/figures.ts";
import { INK, look } from "../drawing/looks.ts";
import type { Content } from "../formats/markup.ts";
import { rankLabel, standingIn, subjectErrorLabel } from "../formats/ranking.ts";
import { type Page, row } from "../pages/page.ts";

export function lookOf({ schemes }: CompareResults, scheme: string): Look {
  return look(schemes.findIndex(({ name }) => name === scheme));
}

/** One line for each scheme. A logarithmic axis has no place for zero. */
function linesOf(
  results: CompareResults,
  { entries }: ComparedProblem,
  pointsOf: (entry: Entry) => number[][],
): Series[] {
  return entries.flatMap((entry): Series[] => {
    const points = pointsOf(entry).filter(([x, y]) => x > 0 && y > 0);
    const [x, y] = [0, 1].map((axis) => points.map((point) => point[axis]));
    return points.length > 0 ? [{ label: entry.scheme, x, y, style: "both", ...lookOf(results, entry.scheme) }] : [];
  });
}

/** Errors at the round-off floor are left out: they would bend the line. */
export function orderPlot(page: Page, results: CompareResults, problem: ComparedProblem): Content {
  const series = linesOf(
    results,
    problem,
    ({ convergence }) => convergence.filter(({ atFloor }) => !atFloor).map((at) => [at.cells[0], at.errors.l1]),
  );
  const ticks = problem.meshes.map(([nx]) => nx);
  return series.length > 0 && page.chart(problem.name, problem.title, {
    x: { label: "cells along x", log: true, ticks },
    y: { label: subjectErrorLabel(problem), log: true },
    series,
  });
}

export function costPlot(page: Page, results: CompareResults, problem: ComparedProblem): Content {
  const series = linesOf(
    results,
    problem,
    (entry) => entry.case.runs.map((run) => [run.timing?.seconds ?? NaN, standingIn(entry, run).value]),
  );
  const isMixed = machinesOf(problem.entries.flatMap((entry) => entry.case.runs)).length > 1;
  const caption = `${problem.title}, ${problem.meshes[0][0]} to ${problem.meshes.at(-1)![0]} cells` +
    (problem.shrinksStep ? ", with shorter steps at higher orders" : "") +
    (isMixed ? ". Timed on different machines or back ends, so the times do not compare" : "");
  return problem.meshes.length > 1 && series.length > 0 && page.chart(problem.name, caption, {
    x: { label: "processor seconds", log: true },
    y: { label: rankLabel(problem), log: true },
    series,
  });
}

/** Each scheme's ratios to the first, in rising order. Where a line crosses 1 is the share of tubes on which it leads. */
export function ratiosPlot(page: Page, results: CompareResults): Content {
  const [first, ...others] = results.random!.tallies;
  const series = others.flatMap(({ scheme, ratios }): Series[] => {
    if (!ratios) return [];
    const y = ratios.sorted, x = y.map((_, k) => 100 * (k + 0.5) / y.length);
    return [{ label: scheme, x, y, style: "line", ...lookOf(results, scheme) }];
  });
  const level: Series = { label: first.scheme, x: [0, 100], y: [1, 1], style: "dashed", colour: INK };
  return series.length > 0 && page.chart("ratios", `Each scheme's ratios to ${first.scheme}, in rising order`, {
    x: { label: "per cent of the tubes", min: 0, max: 100 },
    y: { label: `ratio of ${rankLabel(results.problems[0])}`, log: true },
    series: [level, ...series],
  });
}

/** For each amplitude, the real part beside the imaginary one. */
export function dispersionPlots(page: Page, results: CompareResults): Content {
  const measured = results.schemes.filter(({ dispersion }) => dispersion.length > 0);
  return measured[0].dispersion.map(({ amplitude }, k) => {
    const chart = (caption: string, label: string, part: "real" | "imaginary", ideal: number) =>
      page.chart(`${caption.toLowerCase()}-${k + 1}`, `${caption} at amplitude ${amplitude}`, {
        x: { label: "φ = k Δx", min: 0, max: Math.PI },
        y: { label },
        series: [
          ...measured.map(({ name, dispersion }): Series => ({
            label: name,
            x: [0, ...dispersion[k].phi],
            // Round-off past zero would add a tick to the axis.
            y: [0, ...dispersion[k][part].map((value) => Number(value.toFixed(4)))],
            style: "line",
            ...lookOf(results, name),
          })),
          { label: "exact", x: [0, Math.PI], y: [0, ideal], style: "dashed", colour: INK },
        ],
      });
    return row("wide", [chart("Dispersion", "Re Φ", "real", Math.PI), chart("Dissipation", "Im Φ", "imaginary", 0)]);
  });
}
