/** A sweep: its headline, its plots and its table. */
import type { RunResult, SweepResults } from "../../verify/result_schemas.ts";
import {
  errorMetric,
  meshKeys,
  type Metric,
  metricsOf,
  type Row,
  settingOf,
  sweepPlots,
  valueOf,
} from "../figures/sweep_plots.ts";
import { count, scientific, significant } from "../formats/labels.ts";
import { type Cell, numeric, type Table, type Tone } from "../formats/render_table.ts";
import { sourceListing } from "../sections/problem_section.ts";
import { warningsMarkup } from "../sections/warnings.ts";
import { banner, Page, type Report } from "./page.ts";

function outcomeOf({ best, case: { runs: [run] } }: Row): Cell {
  if (best) return { text: "best", tone: "passed" };
  if (run?.status === "finished") return "finished";
  return run?.status === "max-steps"
    ? { text: "stopped", tone: "warning" }
    : { text: run ? "broke down" : "failed", tone: "failed" };
}

export function sweepTable(results: SweepResults): Table {
  const { varied, rows, problem } = results;
  const metrics: Metric[] = [
    ...metricsOf(results),
    { label: "Steps", of: ({ steps }) => steps, format: String },
    {
      label: "Repairs",
      of: ({ statistics: { repairs } }) => repairs.faces + repairs.cells + repairs.steps,
      format: String,
    },
    ...problem.named.map((label) => ({ label, of: ({ measures }: RunResult) => measures[label], format: significant })),
  ];
  const causes = rows.map(({ case: { failure, runs } }) => failure ?? runs[0]?.breakdown ?? "");
  // Rows that an earlier invocation computed, or another shard, may have times that do not compare.
  const backends = rows.map(({ case: { runs } }) => runs[0]?.backend ?? "");
  const named = results.environments.flatMap((each) => each["Back end"] ?? []).map((text) =>
    /^native/.test(text) ? "native" : "wasm"
  );
  const areMixed = new Set([...named, ...backends.filter(Boolean)]).size > 1;
  const areNumbers = varied.map(({ values }) => values.every((value) => Number.isFinite(Number(value))));
  return {
    caption: "Cases",
    columns: [
      ...varied.map(({ key }) => key),
      "Outcome",
      ...metrics.map(({ label }) => label),
      ...areMixed ? ["Back end"] : [],
      ...causes.some(Boolean) ? ["Cause"] : [],
    ],
    rows: rows.map((each, k) => [
      ...each.values.map((text, axis) => areNumbers[axis] ? { text, value: Number(text) } : text),
      outcomeOf(each),
      ...metrics.map((metric) => numeric(valueOf(metric, each), metric.format)),
      ...areMixed ? [backends[k]] : [],
      ...causes.some(Boolean) ? [causes[k]] : [],
    ]),
    sortable: true,
  };
}

export function sweepHeadline(results: SweepResults): { tone: Tone; title: string; detail: string } {
  const { rows, shard, problem, warnings } = results;
  const broken = rows.filter(({ case: { failure, runs } }) => failure || runs[0].breakdown).length;
  const tally = `${count(rows.length, "case")}${broken > 0 ? `, of which ${broken} broke down` : ""}.` +
    (warnings.length > 0 ? ` ${count(warnings.length, "warning")}.` : "");
  const [best, error] = [rows.find((each) => each.best), errorMetric(results)];
  if (shard && shard.count > 1) {
    return {
      tone: "warning",
      title: `Shard ${shard.index} of ${shard.count}.`,
      detail: `${tally} Merge all shards with the report command.`,
    };
  }
  if (best) {
    return {
      tone: warnings.length > 0 ? "warning" : "passed",
      title: `Best: ${settingOf(results, best)}.`,
      detail: `${error.label} ${scientific(valueOf(error, best))}. ${tally}`,
    };
  }
  const errors = rows.map((each) => valueOf(error, each)).filter(Number.isFinite);
  if (errors.length > 0 && meshKeys(results).length > 0) {
    return {
      tone: warnings.length > 0 ? "warning" : "quiet",
      title: "Error against cost.",
      detail: `The meshes differ, so the settings are not ranked. The ${error.label}s lie between ` +
        `${scientific(Math.min(...errors))} and ${scientific(Math.max(...errors))}. ${tally}`,
    };
  }
  const reason = problem.truth
    ? "No error is smaller than the others."
    : "Ranking needs an exact solution or a reference.";
  return {
    tone: "warning",
    title: "No best setting.",
    detail: `${tally} ${reason}`,
  };
}

export function sweepPage(results: SweepResults): Report {
  const { problem, warnings, created, environments } = results;
  const page = new Page(`Sweep: ${problem.title}`);
  const { tone, title, detail } = sweepHeadline(results);
  return page.render([
    banner(tone, title, detail),
    warningsMarkup(page, warnings),
    sweepPlots(page, results),
    page.section("cases", "Cases", () => [page.table(sweepTable(results)), sourceListing(problem)]),
    page.environmentSection(created, environments),
  ]);
}
