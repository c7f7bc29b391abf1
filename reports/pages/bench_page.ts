/** Throughput on any number of machines or commits. A case that computed something else is marked, and never plotted. */
import type { Comparison } from "../../benchmarks/bench_schemas.ts";
import type { Axis, Series } from "../drawing/figures.ts";
import { GREY, INK, look } from "../drawing/looks.ts";
import {
  byBackend,
  type Case,
  cellsOf,
  comparable,
  costOf,
  type Estimate,
  rangeOf,
  type Run,
  secondsOf,
  throughputOf,
  UNKNOWN,
} from "../figures/estimates.ts";
import { count, listed } from "../formats/labels.ts";
import type { Content } from "../formats/markup.ts";
import { agreementHeadline, labelledRuns } from "../sections/bench_agreement.ts";
import { changesHeadline, changesTable } from "../sections/bench_changes.ts";
import {
  costTable,
  machinesTable,
  orderOf,
  PAPER_COST,
  throughputTable,
  wholeRunsTable,
} from "../sections/bench_tables.ts";
import { banner, note, Page, type Report, row } from "./page.ts";

/** One line for each run; nothing where no run has two points. */
function chartOf(
  page: Page,
  runs: Run[],
  caption: string,
  axes: { x: Axis; y: Axis },
  pointsOf: (run: Run) => [number, Estimate][],
  guide?: (x: number[]) => Series,
): Content {
  const series = runs.map((run, k): Series => {
    const points = pointsOf(run).filter(([x, { value }]) => Number.isFinite(x + value)).sort(([a], [b]) => a - b);
    return {
      label: run.label,
      x: points.map(([x]) => x),
      y: points.map(([, { value }]) => value),
      bars: { along: "y", ranges: points.map(([, estimate]) => rangeOf(estimate)) },
      style: "both",
      ...look(k),
    };
  }).filter(({ y }) => y.length > 0);
  if (!series.some(({ y }) => y.length > 1)) return undefined;
  const ticks = [...new Set(series.flatMap(({ x }) => x as number[]))].sort((a, b) => a - b);
  const x = axes.x.log ? axes.x : { ...axes.x, ticks };
  return page.chart(caption.toLowerCase(), caption, {
    x,
    y: axes.y,
    series: guide ? [...series, guide(ticks)] : series,
  });
}

function orderCharts(page: Page, runs: Run[]): Content[] {
  const x = { label: "order" };
  const ofOrders = (run: Run, dimensions: number, flow: Case["flow"]) =>
    comparable(run, { dimensions, flow, size: "medium", threads: 1 });
  const throughput = [2, 1].flatMap((dimensions) =>
    (["shocks", "smooth"] as const).map((flow) =>
      chartOf(
        page,
        runs,
        `${dimensions}-D, ${flow === "smooth" ? "smooth flow" : "developed shocks"}, one thread`,
        { x, y: { label: "million cell updates per s", min: 0 } },
        (run) =>
          ofOrders(run, dimensions, flow).map((
            each,
          ) => [orderOf(each), throughputOf(each)]),
      )
    )
  );
  const relative = chartOf(
    page,
    runs,
    "Cost relative to order 5, on the implosion",
    {
      x,
      y: { label: "time / time at order 5" },
    },
    (run) => ofOrders(run, 2, "shocks").map((each) => [orderOf(each), each.toFifth ?? UNKNOWN]),
    () => ({ label: "paper", x: [...PAPER_COST.keys()], y: [...PAPER_COST.values()], style: "dots", colour: INK }),
  );
  return [...throughput, relative].filter(Boolean);
}

function scalingCharts(page: Page, runs: Run[]): Content[] {
  const bySize = [2, 1].map((dimensions) =>
    chartOf(
      page,
      runs,
      `With size: ${dimensions}-D, order 9, one thread`,
      { x: { label: "cells", log: true }, y: { label: "ns per cell and step", min: 0 } },
      (run) =>
        comparable(run, { dimensions, flow: "shocks", scheme: "order 9", threads: 1 }).map((
          each,
        ) => [cellsOf(each), costOf(each)]),
    )
  );
  const byThreads = (["medium", "large"] as const).map((size) =>
    chartOf(page, runs, `With threads: 2-D, order 9, ${size} grid`, {
      x: { label: "threads" },
      y: { label: "speed-up", min: 0 },
    }, (run) => {
      const cases = comparable(run, { dimensions: 2, flow: "shocks", scheme: "order 9", size });
      return cases.map((each) => [each.threads, each.speedUp ?? UNKNOWN]);
    }, (x) => ({ label: "ideal", x, y: x, style: "dashed", colour: GREY }))
  );
  return [...bySize, ...byThreads].filter(Boolean);
}

function precisionCharts(page: Page, runs: Run[]): Content[] {
  return runs.flatMap((run) => {
    const series = [...Map.groupBy(comparable(run, { flow: "precision" }), ({ scheme }) => scheme)].map((
      [label, cases],
      k,
    ): Series => ({
      label,
      x: cases.map((each) => secondsOf(each).value),
      y: cases.map(({ error }) => error ?? NaN),
      bars: { along: "x", ranges: cases.map((each) => rangeOf(secondsOf(each))) },
      style: "both",
      ...look(k),
    }));
    return series.length === 0 ? [] : [
      page.chart(run.label.toLowerCase(), run.label, {
        x: { label: "seconds", log: true },
        y: { label: "L1 density error", log: true },
        series,
      }),
    ];
  });
}

export function benchPage(comparison: Comparison): Report {
  const runs = labelledRuns(comparison), agreement = agreementHeadline(runs);
  const labels = runs.length > 3 ? `${runs.length} runs` : listed(runs.map(({ label }) => label));
  const page = new Page(`Shockbench throughput: ${labels}`);
  page.subject = labels;
  const ofBars = runs.some(({ rounds }) => rounds > 1) ? " Bars show the 95% confidence intervals." : "";
  const section = (id: string, heading: string, chartsOf: typeof orderCharts, remark: string) =>
    page.section(id, heading, () => {
      const charts = chartsOf(page, lines);
      return charts.length > 0 && [note(remark + ofBars), row("wide", charts)];
    });
  const warnings = runs.flatMap(({ label, warnings = [] }) =>
    warnings.map(({ cause, remedy }) => [label, cause, remedy])
  );
  const lines = byBackend(runs), costs = costTable(lines);
  return page.render([
    runs.flatMap(({ label, against }) => {
      if (!against) return [];
      const { tone, title, detail } = changesHeadline(against);
      return [
        banner(tone, title, runs.length > 1 ? `${label}. ${detail}` : detail),
        page.table(changesTable(against)),
      ];
    }),
    agreement && banner(agreement.tone, agreement.title, agreement.detail),
    warnings.length > 0 &&
    banner(
      "warning",
      "Take care.",
      `There ${warnings.length === 1 ? "is" : "are"} ${count(warnings.length, "reason")} to doubt these figures.`,
    ),
    warnings.length > 0 && page.table({ caption: "Warnings", columns: ["Run", "Cause", "Remedy"], rows: warnings }),
    page.table(machinesTable(runs)),
    runs.filter(({ cases }) => cases.some(({ flow }) => flow === "whole")).map((run) =>
      page.table(wholeRunsTable(run))
    ),
    costs.rows.length > 0 && page.table(costs),
    section("orders", "Throughput by order", orderCharts, "A cell update is one step of one cell."),
    section(
      "scaling",
      "Scaling",
      scalingCharts,
      "Every grid is filled with mirror images of one flow with shocks, so all have the same share of limited faces.",
    ),
    section(
      "precision",
      "Work against precision",
      precisionCharts,
      "Each point is a run of the isentropic vortex to t = 1, on 50², 100² or 200² cells. The Courant number is 0.4. The schemes that are named by their order use the quasi-linear flux alone.",
    ),
    page.section("cases", "All cases", () => runs.map((run) => page.table(throughputTable(run)))),
  ]);
}
