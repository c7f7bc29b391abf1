/** The tables of a benchmark. */
import {
  BACKEND_NAMES,
  type Case,
  comparable,
  costOf,
  type Run,
  secondsOf,
  throughputOf,
  withRange,
} from "../figures/estimates.ts";
import { DASH, fixed, percent, significant } from "../formats/labels.ts";
import { type Cell, numeric, type Table } from "../formats/render_table.ts";

/** The paper's CPU times on the implosion, relative to order 5. */
export const PAPER_COST = new Map([[7, 1.07], [9, 1.117]]);

const TO_FIFTH = "÷ order 5";
const UNCERTAINTY = "Each time is a median. Brackets give its 95% confidence interval, if there were several rounds.";
const PAIRED =
  "The interval of a ratio comes from the ratios within each round, in which a drift of the machine cancels.";

export function orderOf({ scheme }: Case): number {
  return Number(/^order (\d+)$/.exec(scheme)?.[1]);
}

export function throughputTable({ label, cases }: Run): Table {
  const rows = cases.map((each): Cell[] => [
    each.name,
    withRange(costOf(each)),
    numeric(throughputOf(each).value, (value) => significant(value, 3)),
    numeric(each.grindTime.median, (value) => significant(value, 3)),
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
    note:
      `${UNCERTAINTY} A cell update is one step of one cell. The grind time is for one cell, one equation and one ` +
      "Runge–Kutta stage. Cases with the same checksum computed the same bits.",
    sortable: true,
  };
}

export function wholeRunsTable(run: Run): Table {
  const { label, yardstick } = run;
  const theirs = yardstick && { value: yardstick.median, margin: yardstick.margin };
  const cases = comparable(run, { flow: "whole" });
  const rows = cases.map((each): Cell[] => {
    const { scheme, backend, threads, steps, speedUp, toYardstick } = each;
    return [
      scheme,
      BACKEND_NAMES[backend ?? "wasm"],
      numeric(threads),
      numeric(steps),
      withRange(secondsOf(each)),
      withRange(costOf(each)),
      threads > 1 ? withRange(speedUp) : DASH,
      ...theirs ? [withRange(toYardstick)] : [],
    ];
  });
  return {
    caption: `Configuration 3 on 400² cells, to t = 1: ${label}`,
    columns: [
      "Scheme",
      "Back end",
      "Threads",
      "Steps",
      "Seconds",
      "ns per cell and step",
      "Speed-up",
      ...theirs ? ["÷ yardstick"] : [],
    ],
    rows: [
      ...rows,
      ...theirs
        ? [[{ text: yardstick.command, code: true }, DASH, DASH, DASH, withRange(theirs), DASH, DASH, numeric(1)]]
        : [],
    ],
    note: [
      UNCERTAINTY,
      "Only Shockbench's steps are timed.",
      "The speed-up is the time on one thread divided by the row's own.",
      ...theirs
        ? ["The yardstick is timed as a whole process. The last column divides each time by the yardstick's."]
        : [],
      PAIRED,
    ].join(" "),
  };
}

export function machinesTable(runs: Run[]): Table {
  const rows = runs.map(({ label, machine, native, otherLoad, version, commit, checkout, created, rounds }) => [
    label,
    machine.cpu,
    numeric(machine.cores),
    numeric(machine.memoryBytes / 2 ** 30, (value) => fixed(value, 1)),
    machine.os,
    `${machine.deno} (${machine.v8})`,
    native?.compiler ?? DASH,
    native ? `${64 * native.lanes} bits` : DASH,
    `${version} (${commit.slice(0, 10)}${checkout === "changed" ? ", changed" : ""})`,
    numeric(rounds),
    numeric(otherLoad, percent),
    created.slice(0, 10),
  ]);
  return {
    caption: "Runs",
    columns: [
      "Label",
      "CPU",
      "Cores",
      "GiB",
      "OS",
      "Deno (V8)",
      "Compiler",
      "Vectors",
      "Shockbench",
      "Rounds",
      "Other load",
      "Date",
    ],
    rows,
    note: [
      "A round is one process that runs every case. Other load is the share of all cores that other programs kept busy.",
      ...new Set(runs.flatMap(({ native }) => native ? `${native.compiler} had the flags ${native.flags}.` : [])),
    ].join(" "),
  };
}

/** `runs` have one back end each. */
export function costTable(runs: Run[]): Table {
  const shocked = (run: Run) => comparable(run, { dimensions: 2, flow: "shocks", size: "medium", threads: 1 });
  const schemes = [...new Map(runs.flatMap(shocked).map((each) => [each.scheme, each])).values()];
  const columns = runs.flatMap((run) => {
    const cases = schemes.map(({ scheme }) => shocked(run).find((each) => each.scheme === scheme));
    return [
      { heading: `${run.label}: ns per cell and step`, values: cases.map((each) => each && costOf(each)) },
      { heading: TO_FIFTH, values: cases.map((each) => each?.toFifth) },
    ];
  }).filter(({ values }) => values.some(Boolean));
  return {
    caption: "Cost on the developed implosion, one thread",
    columns: ["Scheme", ...columns.map(({ heading }) => heading), `Paper: ${TO_FIFTH}`],
    rows: schemes.map((each, k) => [
      each.scheme,
      ...columns.map(({ values }) => withRange(values[k])),
      PAPER_COST.has(orderOf(each)) ? numeric(PAPER_COST.get(orderOf(each))) : DASH,
    ]),
    note: columns.some(({ heading }) => heading === TO_FIFTH)
      ? `${UNCERTAINTY} A column "${TO_FIFTH}" divides each time by that of order 5. ${PAIRED}`
      : UNCERTAINTY,
  };
}
