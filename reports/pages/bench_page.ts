/** Throughput on any number of machines or commits. A case that computed something else is marked, and never plotted. */
import type { BenchCase, Comparison, Spread } from "../../benchmarks/bench_schemas.ts";
import type { Axis, Series } from "../client/data.ts";
import { count, DASH, fixed, percent, significant, surcharge } from "../formats/labels.ts";
import type { Content } from "../formats/markup.ts";
import { type Cell, numeric, type Table, tableMarkup } from "../formats/render_table.ts";
import { banner, colour, GREY, INK, note, Page, row } from "./page.ts";

type Run = Comparison["runs"][number];
type Case = Run["cases"][number];

/** The paper's CPU times on the implosion, relative to order 5. */
const PAPER_COST = new Map([[7, 1.07], [9, 1.117]]);

function orderOf({ scheme }: BenchCase): number {
  return Number(/^order (\d+)$/.exec(scheme)?.[1]);
}

function cellsOf({ cells }: BenchCase): number {
  return cells.reduce((product, n) => product * n);
}

function comparable(run: Run, wanted: Partial<BenchCase>): Case[] {
  return run.cases.filter((each) =>
    !each.incomparable && Object.entries(wanted).every(([key, value]) => each[key as keyof BenchCase] === value)
  );
}

function withSpread({ lower, median, upper }: Spread, scale = 1): Cell {
  return numeric(median * scale, (value) => `${significant(value, 3)} ± ${fixed(50 * (upper - lower) / median, 0)}%`);
}

export function throughputTable({ label, cases }: Run): Table {
  const rows = cases.map((each): Cell[] => [
    each.name,
    withSpread(each.nsPerCellStep),
    withSpread(each.cellUpdatesPerSecond, 1e-6),
    withSpread(each.grindTime),
    numeric(each.limited, percent),
    each.incomparable
      ? { text: `${each.checksum}: not comparable, ${each.incomparable}`, tone: "warning" }
      : { text: each.checksum, code: true },
  ]);
  return {
    caption: `All cases: ${label}`,
    columns: [
      "Case",
      "ns per cell and step",
      "Million cell updates per s",
      "Grind time, ns",
      "Limited faces",
      "Checksum",
    ],
    rows,
    note: "Medians, ± half the interquartile range. Grind time is for one cell, equation and stage.",
    sortable: true,
  };
}

function machinesTable(runs: Run[]): Table {
  const rows = runs.map(({ label, machine, version, commit, checkout, created, rounds }) => [
    label,
    machine.cpu,
    numeric(machine.cores),
    numeric(machine.memoryBytes / 2 ** 30, (value) => fixed(value, 1)),
    machine.os,
    machine.deno,
    machine.v8,
    `${version} (${commit.slice(0, 10)}${checkout === "changed" ? ", changed" : ""})`,
    numeric(rounds),
    created.slice(0, 10),
  ]);
  return {
    caption: "Runs",
    columns: ["Label", "CPU", "Cores", "GiB", "OS", "Deno", "V8", "Shockbench", "Rounds", "Date"],
    rows,
  };
}

function costTable(runs: Run[]): Table {
  const shocked = (run: Run) => comparable(run, { dimensions: 2, flow: "shocks", size: "medium", threads: 1 });
  const schemes = [...new Map(runs.flatMap(shocked).map((each) => [each.scheme, each])).values()];
  const cost = (run: Run, scheme: string) =>
    shocked(run).find((each) => each.scheme === scheme)?.nsPerCellStep.median ?? NaN;
  const rows = schemes.map((each) => [
    each.scheme,
    ...runs.flatMap((run) => [
      numeric(cost(run, each.scheme), (value) => significant(value, 3)),
      numeric(cost(run, each.scheme) / cost(run, "order 5"), (ratio) => surcharge(ratio!)),
    ]),
    PAPER_COST.has(orderOf(each)) ? numeric(PAPER_COST.get(orderOf(each)), (ratio) => surcharge(ratio!)) : DASH,
  ]);
  const columns = [
    "Scheme",
    ...runs.flatMap(({ label }) => [`${label}: ns per cell and step`, "against order 5"]),
    "Paper, against order 5",
  ];
  return { caption: "Cost on the developed implosion, one thread", columns, rows };
}

/** One line for each run; nothing where no run has two points. */
function chartOf(
  page: Page,
  runs: Run[],
  caption: string,
  axes: { x: Axis; y: Axis },
  pointsOf: (run: Run) => number[][],
  guide?: (x: number[]) => Series,
): Content {
  const series = runs.map((run, k): Series => {
    const points = pointsOf(run).filter((point) => point.every(Number.isFinite)).sort(([a], [b]) => a - b);
    return {
      label: run.label,
      x: points.map(([x]) => x),
      y: points.map(([, y]) => y),
      style: "both",
      colour: colour(k),
    };
  }).filter(({ y }) => y.length > 0);
  if (!series.some(({ y }) => y.length > 1)) return undefined;
  const ticks = [...new Set(series.flatMap(({ x }) => x as number[]))].sort((a, b) => a - b);
  const x = axes.x.log ? axes.x : { ...axes.x, ticks };
  return page.chart(caption, { x, y: axes.y, series: guide ? [...series, guide(ticks)] : series });
}

function orderCharts(page: Page, runs: Run[]): Content[] {
  const x = { label: "order" };
  const ofOrders = (run: Run, dimensions: number, flow: BenchCase["flow"]) =>
    comparable(run, { dimensions, flow, size: "medium", threads: 1 });
  const throughput = [2, 1].flatMap((dimensions) =>
    (["shocks", "smooth"] as const).map((flow) =>
      chartOf(
        page,
        runs,
        `${dimensions}-D, ${flow === "smooth" ? "smooth flow" : "developed shocks"}, one thread`,
        { x, y: { label: "million cell updates per s", min: 0 } },
        (run) => ofOrders(run, dimensions, flow).map((each) => [orderOf(each), each.cellUpdatesPerSecond.median / 1e6]),
      )
    )
  );
  const relative = chartOf(page, runs, "Cost relative to order 5, on the implosion", {
    x,
    y: { label: "time / time at order 5" },
  }, (run) => {
    const cases = ofOrders(run, 2, "shocks");
    const fifth = cases.find((each) => orderOf(each) === 5)?.nsPerCellStep.median ?? NaN;
    return cases.map((each) => [orderOf(each), each.nsPerCellStep.median / fifth]);
  }, () => ({ label: "paper", x: [...PAPER_COST.keys()], y: [...PAPER_COST.values()], style: "dots", colour: INK }));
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
        ) => [cellsOf(each), each.nsPerCellStep.median]),
    )
  );
  const byThreads = (["medium", "large"] as const).map((size) =>
    chartOf(page, runs, `With threads: 2-D, order 9, ${size} grid`, {
      x: { label: "threads" },
      y: { label: "speed-up", min: 0 },
    }, (run) => {
      const cases = comparable(run, { dimensions: 2, flow: "shocks", scheme: "order 9", size });
      const alone = cases.find(({ threads }) => threads === 1)?.nsPerCellStep.median ?? NaN;
      return cases.map((each) => [each.threads, alone / each.nsPerCellStep.median]);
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
      x: cases.map((each) => each.nsPerCellStep.median * cellsOf(each) * each.steps / 1e9),
      y: cases.map(({ error }) => error ?? NaN),
      style: "both",
      colour: colour(k),
    }));
    return series.length === 0 ? [] : [
      page.chart(run.label, {
        x: { label: "seconds", log: true },
        y: { label: "L1 density error", log: true },
        series,
      }),
    ];
  });
}

export function benchPage({ runs: given }: Comparison): string {
  const page = new Page("Shockbench throughput");
  const runs = given.map((run, k) =>
    given.filter(({ label }) => label === run.label).length > 1 ? { ...run, label: `${run.label} #${k + 1}` } : run
  );
  const odd = runs.map(({ label, cases }) => ({ label, n: cases.filter(({ incomparable }) => incomparable).length }))
    .filter(({ n }) => n > 0);
  const section = (id: string, heading: string, charts: Content[], remark?: string) =>
    charts.length > 0 && page.section(id, heading, [remark && note(remark), row("wide", charts)]);
  const costs = costTable(runs);
  return page.render([
    odd.length > 0
      ? banner(
        "warning",
        "Not all comparable.",
        odd.map(({ label, n }) => `${count(n, "case")} of ${label}`).join(" and ") +
          " computed a different solution. " +
          `They are marked in the tables and left out of the plots.`,
      )
      : runs.length > 1 &&
        banner("passed", "Comparable.", "Wherever two runs have the same case, they computed the same bits."),
    tableMarkup(machinesTable(runs)),
    costs.rows.length > 0 && tableMarkup(costs),
    section("orders", "Throughput by order", orderCharts(page, runs)),
    section(
      "scaling",
      "Scaling",
      scalingCharts(page, runs),
      "The developed flow is mirrored to fill each size, so all sizes have the same share of limited faces.",
    ),
    section(
      "precision",
      "Work against precision",
      precisionCharts(page, runs),
      "The isentropic vortex to t = 1 on 50², 100² and 200² cells, at Courant number 0.4. The orders use the quasi-linear flux alone.",
    ),
    page.section("cases", "All cases", runs.map((run) => tableMarkup(throughputTable(run)))),
  ]);
}
