/** A sweep's plots: error, rough share and cost against the varied keys, and error against cost where the meshes differ. */
import type { RunResult, SweepResults } from "../../verify/result_schemas.ts";
import type { Series } from "../drawing/figures.ts";
import { INK, look } from "../drawing/looks.ts";
import { fixed, percent, scientific, significant } from "../formats/labels.ts";
import type { Content } from "../formats/markup.ts";
import { errorLabel, headlineNorms } from "../formats/variables.ts";
import { note, type Page, row } from "../pages/page.ts";

export type Row = SweepResults["rows"][number];

export interface Metric {
  label: string;
  of(run: RunResult): number | undefined;
  format(value: number | undefined): string;
}

type Plotted = Metric & { name: string; log?: boolean };

export function errorMetric({ problem }: SweepResults): Plotted {
  const of = ({ errors }: RunResult) => headlineNorms(problem, errors)?.l1;
  return { name: "error", label: errorLabel(problem), of, format: scientific, log: true };
}

const ROUGH: Plotted = {
  name: "rough",
  label: "Mean rough and contact share",
  of: ({ statistics: { mean } }) => mean.rough + mean.contact,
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
export function valueOf(metric: Pick<Metric, "of">, each: Row | undefined): number {
  const run = each?.case.runs[0];
  return run?.status === "finished" ? metric.of(run) ?? NaN : NaN;
}

export function metricsOf(results: SweepResults): Plotted[] {
  return [...results.problem.truth ? [errorMetric(results)] : [], ROUGH, SECONDS];
}

/** `isLeftOut` picks keys by their place. */
export function settingOf({ varied }: SweepResults, { values }: Row, isLeftOut = (_key: number) => false): string {
  return values.flatMap((value, k) => isLeftOut(k) ? [] : `${varied[k].key} = ${value}`).join(", ");
}

/** The places of the keys that change the mesh, as `cells` does, or a `let` that it is made of. */
export function meshKeys(results: SweepResults): number[] {
  const ran = results.rows.filter((each) => each.case.runs.length > 0);
  return [...results.varied.keys()].filter((key) =>
    [...Map.groupBy(ran, (each) => settingOf(results, each, (k) => k === key)).values()].some((line) =>
      new Set(line.map((each) => String(each.case.runs[0].cells))).size > 1
    )
  );
}

/** A line for each setting of the other keys, with a point for each mesh. */
function costCharts(page: Page, results: SweepResults): Content {
  const [keys, error] = [meshKeys(results), errorMetric(results)];
  const isMeasured = (each: Row) => valueOf(error, each) > 0;
  const settings = [...Map.groupBy(results.rows, (each) => settingOf(results, each, (k) => keys.includes(k)))];
  return keys.length > 0 && results.rows.some(isMeasured) && row(
    "wide",
    [SECONDS, WORK].map((cost) =>
      page.chart(`error-against-${cost.name}`, `Error against ${cost.label.toLowerCase()}`, {
        x: { label: cost.label.toLowerCase(), log: true },
        y: { label: error.label, log: true },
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

function lineChart(page: Page, { varied: [{ key, values }], rows }: SweepResults, metric: Plotted): Content {
  const numbers = values.map(Number).sort((a, b) => a - b), best = rows.filter((each) => each.best);
  const series = (label: string, shown: Row[], colour: string): Series => ({
    label,
    x: shown.map((each) => Number(each.values[0])),
    y: shown.map((each) => valueOf(metric, each)),
    style: "both",
    colour,
  });
  const sorted = rows.toSorted((a, b) => Number(a.values[0]) - Number(b.values[0]));
  return page.chart(metric.name, metric.label, {
    x: { label: key, log: numbers[0] > 0 && numbers.at(-1)! >= 8 * numbers[0], ticks: numbers },
    y: { label: metric.label, log: metric.log },
    series: [
      { ...series(metric.label, sorted, INK), unlisted: true },
      ...best.map((each): Series => ({ ...series("best", [each], look(1).colour), style: "dots", marker: "square" })),
    ],
  });
}

/** The last key across, and every combination of the others down. */
function heatMap(page: Page, results: SweepResults, metric: Plotted): Content {
  const { key, values: columns } = results.varied.at(-1)!, last = results.varied.length - 1;
  const lines = Map.groupBy(results.rows, (each) => settingOf(results, each, (k) => k === last));
  const rows = [...lines].map(([label, group]) => ({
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
  });
}

export function sweepPlots(page: Page, results: SweepResults): Content {
  const { varied, rows } = results;
  const isLine = varied.length === 1 && varied[0].values.every((value) => Number.isFinite(Number(value)));
  const star = rows.some(({ best }) => best) ? "★ marks the least error. " : "";
  return [
    costCharts(page, results),
    row("wide", metricsOf(results).map((metric) => (isLine ? lineChart : heatMap)(page, results, metric))),
    note(
      `${
        isLine ? "" : `${star}A dash is a case without a result. `
      }Each time is one sample, taken while other cases shared the machine.`,
    ),
  ];
}
