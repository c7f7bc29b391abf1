/** A sweep: its table, and error, rough share and cost against the varied keys. */
import type { RunResult, SweepResults } from "../../verify/result_schemas.ts";
import type { Series } from "../client/data.ts";
import { count, percent, scientific, significant } from "../formats/labels.ts";
import { type Content, markup } from "../formats/markup.ts";
import { type Cell, numeric, type Table, tableMarkup } from "../formats/render_table.ts";
import { sourceListing } from "../sections/problem_section.ts";
import { warningsMarkup } from "../sections/warnings.ts";
import { banner, colour, INK, note, Page, row } from "./page.ts";

type Row = SweepResults["rows"][number];

interface Metric {
  label: string;
  of(run: RunResult): number | undefined;
  format(value: number | undefined): string;
  log?: boolean;
}

const ERROR: Metric = { label: "L1 density error", of: ({ errors }) => errors?.rho.l1, format: scientific, log: true };
const ROUGH: Metric = {
  label: "Mean rough and contact share",
  of: ({ statistics: { mean } }) => mean.rough + mean.contact,
  format: percent,
};
const COST: Metric = { label: "Seconds", of: ({ seconds }) => seconds, format: (value) => significant(value, 3) };

/** A run that did not finish has no figures to compare. */
function valueOf(metric: Pick<Metric, "of">, each: Row | undefined): number {
  const run = each?.case.runs[0];
  return run?.status === "finished" ? metric.of(run) ?? NaN : NaN;
}

function metricsOf({ problem }: SweepResults): Metric[] {
  return [...problem.truth ? [ERROR] : [], ROUGH, COST];
}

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

function settingOf({ varied }: SweepResults, values: string[], first = 0): string {
  return values.map((value, k) => `${varied[first + k].key} = ${value}`).join(", ");
}

export function sweepHeadline(results: SweepResults): { title: string; detail: string } {
  const { rows, shard, problem, warnings } = results;
  const broken = rows.filter(({ case: { failure, runs } }) => failure || runs[0].breakdown).length;
  const tally = `${count(rows.length, "case")}${broken > 0 ? `, of which ${broken} broke down` : ""}.` +
    (warnings.length > 0 ? ` ${count(warnings.length, "warning")}.` : "");
  const best = rows.find((each) => each.best);
  if (shard && shard.count > 1) {
    return {
      title: `Shard ${shard.index} of ${shard.count}.`,
      detail: `${tally} Merge all shards with the report command.`,
    };
  }
  if (best) {
    return {
      title: `Best: ${settingOf(results, best.values)}.`,
      detail: `L1 density error ${scientific(valueOf(ERROR, best))}. ${tally}`,
    };
  }
  const reason = problem.truth
    ? "No error is smaller than the others."
    : "Ranking needs an exact solution or a reference.";
  return {
    title: "No best setting.",
    detail: `${tally} ${reason}`,
  };
}

function lineCharts(page: Page, results: SweepResults): Content {
  const { varied: [{ key, values }], rows } = results;
  const numbers = values.map(Number);
  const spread = numbers.every((value) => value > 0) && Math.max(...numbers) >= 8 * Math.min(...numbers);
  const sorted = rows.toSorted((a, b) => Number(a.values[0]) - Number(b.values[0]));
  return row(
    "wide",
    metricsOf(results).map((metric) => {
      const series = (label: string, shown: Row[], ink: string): Series => (
        {
          label,
          x: shown.map((each) => Number(each.values[0])),
          y: shown.map((each) => valueOf(metric, each)),
          style: "both",
          colour: ink,
        }
      );
      const best = rows.filter((each) => each.best);
      const lines = [...best.length > 0 ? [series("best", best, colour(1))] : [], {
        ...series(metric.label, sorted, INK),
        unlisted: true,
      }];
      return page.chart(metric.label, {
        x: { label: key, log: spread, ticks: numbers.toSorted((a, b) => a - b) },
        y: { label: metric.label, log: metric.log },
        series: lines,
      });
    }),
  );
}

/** The last key across, and every combination of the others down. */
function heatMap(page: Page, results: SweepResults, metric: Metric): Content {
  const { varied, rows } = results;
  const across = varied.at(-1)!;
  const scaled = (each?: Row) => metric.log ? Math.log(valueOf(metric, each)) : valueOf(metric, each);
  const finite = rows.map(scaled).filter(Number.isFinite);
  const [low, high] = [Math.min(...finite), Math.max(...finite)];
  const cell = (each?: Row) => {
    if (!Number.isFinite(scaled(each))) return markup`<td class="number">${metric.format(valueOf(metric, each))}</td>`;
    const level = Math.round(255 * (scaled(each) - low) / (high - low || 1));
    const style = `background:${page.data.colourMap[level]};color:${level > 150 ? "#000" : "#fff"}`;
    const text = (each!.best ? "★ " : "") + metric.format(valueOf(metric, each));
    return markup`<td class="number" style="${style}">${text}</td>`;
  };
  const lines = [...Map.groupBy(rows, ({ values }) => settingOf(results, values.slice(0, -1)))].map(([label, group]) =>
    markup`<tr><th scope="row">${label}</th>
${across.values.map((value) => cell(group.find(({ values }) => values.at(-1) === value)))}</tr>`
  );
  return markup`<figure><figcaption>${metric.label}</figcaption><div class="scroll"><table class="heat">
<thead><tr><th class="number">${across.key} =</th>
${across.values.map((value) => markup`<th class="number" scope="col">${value}</th>`)}</tr></thead>
<tbody>${lines}</tbody></table></div></figure>`;
}

export function sweepPage(results: SweepResults): string {
  const { problem, varied, rows, warnings, created, environments } = results;
  const page = new Page(`Sweep: ${problem.title}`);
  const { title, detail } = sweepHeadline(results);
  const isLine = varied.length === 1 && varied[0].values.every((value) => Number.isFinite(Number(value)));
  const plots = isLine ? lineCharts(page, results) : [
    row("wide", metricsOf(results).map((metric) => heatMap(page, results, metric))),
    note(
      "Dark is low and yellow is high; the error's scale is logarithmic. ★ marks the best setting, and a dash a case without a result.",
    ),
  ];
  return page.render([
    banner(rows.some(({ best }) => best) && warnings.length === 0 ? "passed" : "warning", title, detail),
    warningsMarkup(warnings),
    plots,
    note("Each time is one sample, taken while other cases shared the machine."),
    page.section("cases", "Cases", [tableMarkup(sweepTable(results)), sourceListing(problem)]),
    page.environmentSection(created, environments),
  ]);
}
