/** A sweep: its headline, its plots and its table. */
import type { SweepResults, SweepRow } from "../../verify/batch/sweep_schemas.ts";
import type { RunResult } from "../../verify/result_schemas.ts";
import { type Metric, metricsOf, sweepPlots, valueOf } from "../figures/sweep_plots.ts";
import { fixed, listed, significant } from "../formats/labels.ts";
import { markup } from "../formats/markup.ts";
import { subjectErrorLabel } from "../formats/ranking.ts";
import { type Cell, numeric, type Table } from "../formats/render_table.ts";
import { repairsOf } from "../formats/runs.ts";
import { sweptScheme, sweptSentence } from "../formats/swept_scheme.ts";
import { sourceListing } from "../sections/problem_section.ts";
import { endingOf, sweepHeadline } from "../sections/sweep_headline.ts";
import { warningsMarkup } from "../sections/warnings.ts";
import { banner, Page, type Report } from "./page.ts";

function outcomeOf(each: SweepRow, { unranked }: SweepResults): Cell {
  if (each.best) return { text: "best", tone: "passed" };
  if (each.least && unranked === "tie") return "tied";
  const text = endingOf(each);
  return text === "finished" ? text : { text, tone: text === "stopped" ? "warning" : "failed" };
}

export function sweepTable(results: SweepResults): Table {
  const { varied, rows, problem } = results;
  const metrics: Metric[] = [
    ...metricsOf(results),
    { label: "Steps", of: ({ steps }) => steps, format: String },
    {
      label: "Repairs",
      of: repairsOf,
      format: String,
    },
    ...problem.named.filter((name) => name !== problem.rankedBy?.text).map((label) => ({
      label,
      of: ({ measures }: RunResult) => measures[label],
      format: significant,
    })),
  ];
  const causes = rows.map(({ case: { failure, runs } }) => failure ?? runs[0]?.breakdown ?? "");
  // Rows that an earlier invocation computed, or another shard, may have times that do not compare.
  const backends = rows.map(({ case: { runs } }) => runs[0]?.backend ?? "");
  const named = results.environments.flatMap((each) => each["Back end"] ?? []).map((text) =>
    /^native/.test(text) ? "native" : "wasm"
  );
  const areMixed = new Set([...named, ...backends.filter(Boolean)]).size > 1;
  const [hasRates, hasWarnings] = [results.convergence.length > 0, rows.some(({ warnings }) => warnings?.length)];
  const areNumbers = varied.map(({ values }) => values.every((value) => Number.isFinite(Number(value))));
  return {
    caption: "Cases",
    columns: [
      ...varied.map(({ key }) => key),
      "Outcome",
      ...metrics.map(({ label }) => label),
      ...hasRates ? [`Rate of the ${problem.rankedBy ? subjectErrorLabel(problem) : "error"}`] : [],
      ...areMixed ? ["Back end"] : [],
      ...hasWarnings ? ["Warnings"] : [],
      ...causes.some(Boolean) ? ["Cause"] : [],
    ],
    rows: rows.map((each, k) => [
      ...each.values.map((text, axis) => areNumbers[axis] ? { text, value: Number(text) } : text),
      outcomeOf(each, results),
      ...metrics.map((metric) => numeric(valueOf(metric, each), metric.format)),
      ...hasRates ? [numeric(each.rate, (rate) => fixed(rate, 2))] : [],
      ...areMixed ? [backends[k]] : [],
      ...hasWarnings ? [{ text: each.warnings?.join(", ") ?? "", tone: "warning" as const }] : [],
      ...causes.some(Boolean) ? [causes[k]] : [],
    ]),
    note: sweptSentence(results),
    sortable: true,
  };
}

export function sweepPage(results: SweepResults): Report {
  const { problem, varied, warnings, created, environments } = results;
  const page = new Page(
    `Sweep of ${listed(varied.map(({ key }) => key))}: ${problem.title}, with ${sweptScheme(results)}`,
  );
  const { tone, title, detail } = sweepHeadline(results);
  return page.render([
    banner(tone, title, detail),
    markup`<p>${sweptSentence(results)}</p>`,
    warningsMarkup(page, warnings),
    sweepPlots(page, results),
    page.section("cases", "Cases", () => [page.table(sweepTable(results)), sourceListing(problem)]),
    page.environmentSection(created, environments),
  ]);
}
