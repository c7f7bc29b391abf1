/** The plots of a comparison. A scheme looks the same in all of them. */
import type { ComparedProblem, CompareResults, Entry } from "../../verify/comparison/compare_schemas.ts";
import type { Axis, Look, Series } from "../drawing/figures.ts";
import { INK, look } from "../drawing/looks.ts";
import type { Content } from "../formats/markup.ts";
import { errorLabel, headlineNorms } from "../formats/variables.ts";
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

function errorAxis(problem: ComparedProblem): Axis {
  return { label: errorLabel(problem), log: true };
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
    y: errorAxis(problem),
    series,
  });
}

export function costPlot(page: Page, results: CompareResults, problem: ComparedProblem): Content {
  const series = linesOf(
    results,
    problem,
    ({ case: { runs } }) =>
      runs.map(({ timing, errors }) => [timing?.seconds ?? NaN, headlineNorms(problem, errors)?.l1 ?? NaN]),
  );
  const machines = new Set(
    problem.entries.flatMap((entry) => entry.case.runs.flatMap((run) => run.timing?.machine ?? [])),
  );
  const caption = `${problem.title}, ${problem.meshes[0][0]} to ${problem.meshes.at(-1)![0]} cells` +
    (machines.size > 1 ? ". Timed on different machines or back ends, so the times do not compare" : "");
  return problem.meshes.length > 1 && series.length > 0 && page.chart(problem.name, caption, {
    x: { label: "processor seconds", log: true },
    y: errorAxis(problem),
    series,
  });
}

/** For each amplitude, the real part beside the imaginary one. */
export function dispersionPlots(page: Page, results: CompareResults): Content {
  return results.schemes[0].dispersion.map(({ amplitude }, k) => {
    const chart = (caption: string, label: string, part: "real" | "imaginary", ideal: number) =>
      page.chart(`${caption.toLowerCase()}-${k + 1}`, `${caption} at amplitude ${amplitude}`, {
        x: { label: "φ = k Δx", min: 0, max: Math.PI },
        y: { label },
        series: [
          ...results.schemes.map(({ name, dispersion }): Series => ({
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
