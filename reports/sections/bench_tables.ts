/** The tables of a benchmark. */
import { BACKEND_NAMES, type Case, comparable, costOf, type Run, secondsOf, withRange } from "../figures/estimates.ts";
import { DASH, fixed, percent, significant } from "../formats/labels.ts";
import { type Cell, numeric, type Table } from "../formats/render_table.ts";

/** The paper's CPU times on the implosion, relative to order 5. */
export const PAPER_COST = new Map([[7, 1.07], [9, 1.117]]);

const UNCERTAINTY = "Medians, with their 95% range where there were several rounds.";
const PAIRED = "Ratios are taken within each round.";

export function orderOf({ scheme }: Case): number {
  return Number(/^order (\d+)$/.exec(scheme)?.[1]);
}

export function throughputTable({ label, cases }: Run): Table {
  const rows = cases.map((each): Cell[] => [
    each.name,
    withRange(costOf(each)),
    numeric(each.cellUpdatesPerSecond.median / 1e6, (value) => significant(value, 3)),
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
    note: `${UNCERTAINTY} Grind time is for one cell, equation and stage.`,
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
    note: `${UNCERTAINTY} ${PAIRED} Ours are the times of stepping${
      theirs ? ", and the yardstick's that of its whole process" : ""
    }.`,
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
    note: [...new Set(runs.flatMap(({ native }) => native ? `${native.compiler} had the flags ${native.flags}.` : []))]
      .join(" "),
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
      { heading: "÷ order 5", values: cases.map((each) => each?.toFifth) },
    ];
  }).filter(({ values }) => values.some(Boolean));
  return {
    caption: "Cost on the developed implosion, one thread",
    columns: ["Scheme", ...columns.map(({ heading }) => heading), "Paper: ÷ order 5"],
    rows: schemes.map((each, k) => [
      each.scheme,
      ...columns.map(({ values }) => withRange(values[k])),
      PAPER_COST.has(orderOf(each)) ? numeric(PAPER_COST.get(orderOf(each))) : DASH,
    ]),
    note: `${UNCERTAINTY} ${PAIRED}`,
  };
}
