/** A sweep's plots: error, rough share and cost against the varied keys, and where the meshes differ, error against spacing and cost. */
import type { SweepResults, SweepRow } from "../../verify/batch/sweep_schemas.ts";
import { refiningKeys, rowsBySetting } from "../../verify/batch/sweep_settings.ts";
import type { RunResult } from "../../verify/result_schemas.ts";
import type { Series } from "../drawing/figures.ts";
import { INK, look } from "../drawing/looks.ts";
import { fixed, percent, scientific, significant } from "../formats/labels.ts";
import type { Content } from "../formats/markup.ts";
import { rankLabel } from "../formats/ranking.ts";
import { sweptSentence } from "../formats/swept_scheme.ts";
import { headlineNorms } from "../formats/variables.ts";
import { note, type Page, row } from "../pages/page.ts";
import { convergencePlots } from "./convergence_plots.ts";

export interface Metric {
  label: string;
  of(run: RunResult): number | undefined;
  format(value: number | undefined): string;
}

type Plotted = Metric & { name: string; log?: boolean };

/** The figure that ranks. A problem's own measure may be 0 or negative, which a logarithmic axis would drop. */
export function errorMetric({ problem, rows }: SweepResults): Plotted {
  const of = ({ errors, standing }: RunResult) =>
    problem.rankedBy ? standing?.value : headlineNorms(problem, errors)?.l1;
  const log = !problem.rankedBy || !rows.some((each) => valueOf({ of }, each) <= 0);
  return { name: "error", label: rankLabel(problem), of, format: scientific, log };
}

const ROUGH: Plotted = {
  name: "rough",
  label: "Mean rough and contact share",
  of: ({ statistics }) => statistics!.mean.rough + statistics!.mean.contact,
  format: percent,
};
const SECONDS: Plotted = {
  name: "seconds",
  label: "Seconds",
  of: ({ seconds }) => seconds,
  format: (value) => significant(value, 3),
};
const WORK: Plotted = {
  name: "work",
  label: "Cells × steps",
  of: ({ cells, steps }) => cells.reduce((product, n) => product * n, steps),
  format: scientific,
};

/** A run that did not finish has no figures to compare. */
export function valueOf(metric: Pick<Metric, "of">, each: SweepRow | undefined): number {
  const run = each?.case.runs[0];
  return run?.status === "finished" ? metric.of(run) ?? NaN : NaN;
}

export function metricsOf(results: SweepResults): Plotted[] {
  const { truth, rankedBy } = results.problem;
  return [...truth || rankedBy ? [errorMetric(results)] : [], ROUGH, SECONDS];
}

/** A setting has the look that it has in the charts of cost. */
function rateCharts(page: Page, results: SweepResults): Content {
  const settings = rowsBySetting(results, refiningKeys(results)).map(([label, [first]]) => label || first.case.scheme);
  return convergencePlots(page, results.problem, results.convergence, settings, "Setting", sweptSentence(results));
}

/** A line for each setting of the other keys, with a point for each mesh. */
function costCharts(page: Page, results: SweepResults): Content {
  const [keys, error] = [refiningKeys(results), errorMetric(results)];
  const isMeasured = (each: SweepRow) => valueOf(error, each) > (error.log ? 0 : -Infinity);
  const settings = rowsBySetting(results, keys), subject = results.problem.rankedBy?.text ?? "Error";
  return keys.length > 0 && results.rows.some(isMeasured) && row(
    "wide",
    [SECONDS, WORK].map((cost) =>
      page.chart(`error-against-${cost.name}`, `${subject} against ${cost.label.toLowerCase()}`, {
        x: { label: cost.label.toLowerCase(), log: true },
        y: { label: error.label, log: error.log },
        note: sweptSentence(results),
        series: settings.flatMap(([label, rows], k): Series[] => {
          const line = rows.filter(isMeasured).sort((a, b) => valueOf(WORK, a) - valueOf(WORK, b));
          const [x, y] = [cost, error].map((metric) => line.map((each) => valueOf(metric, each)));
          return line.length > 0
            ? [{ label: label || "error", unlisted: !label, x, y, style: "both", ...look(k) }]
            : [];
        }),
      })
    ),
  );
}

function lineChart(page: Page, results: SweepResults, metric: Plotted): Content {
  const { varied: [{ key, values, changes }], rows } = results;
  const numbers = values.map(Number).sort((a, b) => a - b), best = rows.filter((each) => each.best);
  const series = (label: string, shown: SweepRow[], colour: string): Series => ({
    label,
    x: shown.map((each) => Number(each.values[0])),
    y: shown.map((each) => valueOf(metric, each)),
    style: "both",
    colour,
  });
  const sorted = rows.toSorted((a, b) => Number(a.values[0]) - Number(b.values[0]));
  const log = numbers[0] > 0 && (changes?.includes("mesh") || numbers.at(-1)! >= 8 * numbers[0]);
  return page.chart(metric.name, metric.label, {
    x: { label: key, log, ticks: numbers },
    y: { label: metric.label, log: metric.log },
    note: sweptSentence(results),
    series: [
      { ...series(metric.label, sorted, INK), unlisted: true },
      ...best.map((each): Series => ({ ...series("best", [each], look(1).colour), style: "dots", marker: "square" })),
    ],
  });
}

/** The last key across, and every combination of the others down. */
function heatMap(page: Page, results: SweepResults, metric: Plotted): Content {
  const { key, values: columns } = results.varied.at(-1)!, last = results.varied.length - 1;
  const rows = rowsBySetting(results, [last]).map(([label, group]) => ({
    label,
    cells: columns.map((column) => {
      const each = group.find(({ values }) => values[last] === column), value = valueOf(metric, each);
      // A share reads as it does on the colour bar.
      const text = metric === ROUGH ? fixed(value, 3) : metric.format(value);
      return { value, text: each?.best && metric.name === "error" ? `★ ${text}` : text };
    }),
  }));
  return page.chart(metric.name, metric.label, {
    kind: "heat",
    label: metric.label,
    log: metric.log,
    key,
    columns,
    rows,
    note: sweptSentence(results),
  });
}

/** A figure that no case has gets no plot. */
export function sweepPlots(page: Page, results: SweepResults): Content {
  const { varied, rows } = results;
  const isLine = varied.length === 1 && varied[0].values.every((value) => Number.isFinite(Number(value)));
  const metrics = metricsOf(results).filter((metric) => rows.some((each) => Number.isFinite(valueOf(metric, each))));
  const remarks = [
    !isLine && rows.some(({ best }) => best) && "★ marks the best setting.",
    !isLine && metrics.some((metric) => rows.some((each) => Number.isNaN(valueOf(metric, each)))) &&
    "A dash marks a case without a result.",
    "The rough and contact share is the fraction of the cells that the scheme took for rough or for a contact, averaged over the run.",
    "Each time was measured once, while other cases shared the machine.",
  ];
  return metrics.length > 0 && [
    rateCharts(page, results),
    costCharts(page, results),
    row("wide", metrics.map((metric) => (isLine ? lineChart : heatMap)(page, results, metric))),
    note(remarks.filter(Boolean).join(" ")),
  ];
}
