/** Convergence tables, and log-log plots with reference slopes. */
import type { Ranked } from "../../verify/comparison/compare_schemas.ts";
import type { Convergence } from "../../verify/result_schemas.ts";
import type { Series } from "../drawing/figures.ts";
import { GREY, INK, look } from "../drawing/looks.ts";
import { fixed, meshText, NORM_LABELS, NORMS, scientific, significant } from "../formats/labels.ts";
import type { Content } from "../formats/markup.ts";
import { subjectErrorLabel, subjectOf } from "../formats/ranking.ts";
import { numeric, type Table } from "../formats/render_table.ts";
import { capitalised } from "../formats/variables.ts";
import { type Page, row } from "../pages/page.ts";

const METHODS = {
  exact: "against the exact solution",
  reference: "against the reference",
  runge: "by the Runge formulae",
};

/** A sweep may refine y alone. */
function spacingLabel(tables: Convergence[]): string {
  const isAlongY = ({ rows }: Convergence) =>
    rows.every(({ cells }) => cells[0] === rows[0].cells[0]) && rows.some(({ dx }) => dx !== rows[0].dx);
  return tables.every(isAlongY) ? "Δy" : tables.some(isAlongY) ? "Δx or Δy" : "Δx";
}

/** The tables must share their method. `owner` heads the column of their names. */
export function convergenceTable(problem: Ranked, tables: Convergence[], owner = "Scheme"): Table {
  const all = tables.flatMap(({ rows }) => rows);
  const published = all.some((each) => each.published);
  const rate = (value?: number) => numeric(value, (number) => fixed(number, 2));
  const rows = tables.flatMap(({ scheme, rows }) =>
    rows.map((each) => [
      scheme,
      meshText(each.cells) + (each.atFloor ? " †" : ""),
      numeric(each.dx, significant),
      ...NORMS.flatMap((norm) => [numeric(each.errors[norm], scientific), rate(each.rates[norm])]).map((cell) =>
        each.atFloor ? { ...cell, tone: "quiet" as const } : cell
      ),
      ...published ? [numeric(each.published?.error, scientific), rate(each.published?.rate)] : [],
    ])
  );
  return {
    name: `convergence-${tables[0].method}`,
    caption: `${capitalised(subjectOf(problem))} errors and rates ${METHODS[tables[0].method]}`,
    columns: [
      owner,
      "Cells",
      spacingLabel(tables),
      ...NORMS.flatMap((norm) => [NORM_LABELS[norm], "rate"]),
      ...published ? ["Paper's L1", "Paper's rate"] : [],
    ],
    rows,
    note: [
      all.some(({ atFloor }) => atFloor) &&
      "† At the round-off floor: round-off alone could give an error of this size.",
      tables[0].method === "reference" && "A reference is averaged over cells, so these rates are 2 at best.",
      tables[0].method === "runge" && all.some(({ errors }) => NORMS.some((norm) => Number.isNaN(errors[norm]))) &&
      "An estimate is withheld where its rate is not positive: the meshes do not converge there.",
    ].filter(Boolean).join(" ") || undefined,
  };
}

/** A line of the design order's slope, just under the finest result. Shocks allow first order at best. */
function slopeOf({ order, rows }: Convergence): Series[] {
  const clear = rows.filter(({ atFloor }) => !atFloor);
  const last = clear.at(-1);
  if (!last || rows.length < 2) return [];
  const slope = order && last.rates.l1 > 0.7 * order ? order : Math.round(last.rates.l1);
  if (!(slope > 0)) return [];
  const x = [rows[0].dx, rows.at(-1)!.dx];
  return [{
    label: `slope ${slope}`,
    x,
    y: x.map((dx) => 0.4 * last.errors.l1 * (dx / last.dx) ** slope),
    style: "dashed",
    colour: GREY,
  }];
}

function convergenceChart(
  page: Page,
  problem: Ranked,
  tables: Convergence[],
  schemes: string[],
  note?: string,
): Content {
  const measured = tables.map(({ scheme, rows }): Series => (
    {
      label: scheme,
      x: rows.map(({ dx }) => dx),
      y: rows.map(({ errors }) => errors.l1),
      style: "both",
      ...look(schemes.indexOf(scheme)),
    }
  ));
  const printed = tables.flatMap(({ rows }) => rows.filter(({ published }) => published));
  const paper: Series = {
    label: "paper",
    x: printed.map(({ dx }) => dx),
    y: printed.map(({ published }) => published!.error),
    style: "dots",
    colour: INK,
    marker: "plus",
  };
  const slopes = [...new Map(tables.flatMap(slopeOf).reverse().map((series) => [series.label, series])).values()]
    .reverse();
  const legend = `slope${slopes.length > 1 ? "s" : ""} ` +
    `${slopes.map(({ label }) => label.slice("slope ".length)).join(", ")}`;
  const spacings = [...new Set(tables.flatMap(({ rows }) => rows.map(({ dx }) => Number(dx.toPrecision(4)))))].sort((
    a,
    b,
  ) => a - b);
  const label = subjectErrorLabel(problem);
  return page.chart(`convergence-${tables[0].method}`, `${label} ${METHODS[tables[0].method]}`, {
    x: {
      label: spacingLabel(tables),
      log: true,
      ticks: spacings,
      min: spacings[0] / 1.15,
      max: spacings.at(-1)! * 1.15,
    },
    y: { label, log: true },
    note,
    series: [
      ...printed.length > 0 ? [paper] : [],
      ...measured,
      ...slopes.map((series, k) => k === 0 ? { ...series, label: legend } : { ...series, unlisted: true }),
    ],
  });
}

/** `schemes` are in the order of their looks. */
export function convergencePlots(
  page: Page,
  problem: Ranked,
  convergence: Convergence[],
  schemes = [...new Set(convergence.map(({ scheme }) => scheme))],
  owner?: string,
  note?: string,
): Content {
  const byMethod = [...Map.groupBy(convergence, ({ method }) => method).values()];
  const plottable = byMethod.filter((tables) => tables.some(({ rows }) => rows.length > 1));
  return [
    byMethod.map((tables) => page.table(convergenceTable(problem, tables, owner))),
    plottable.length > 0 &&
    row("wide", plottable.map((tables) => convergenceChart(page, problem, tables, schemes, note))),
  ];
}
