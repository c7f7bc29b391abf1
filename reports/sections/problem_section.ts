/** Everything that a page shows of one problem's runs. */
import type { CaseResult, Description, Norms, RunResult, Settings } from "../../verify/result_schemas.ts";
import type { Series } from "../drawing/figures.ts";
import { look } from "../drawing/looks.ts";
import { fieldPlots } from "../figures/field_plots.ts";
import { hasAverages } from "../formats/averages.ts";
import {
  findsRegions,
  fixed,
  listed,
  meshText,
  NORM_LABELS,
  NORMS,
  percent,
  scientific,
  settingsText,
  setupText,
  significant,
  surcharge,
  timeText,
} from "../formats/labels.ts";
import { type Content, type Markup, markup } from "../formats/markup.ts";
import { numeric, type Table } from "../formats/render_table.ts";
import { variablesOf } from "../formats/variables.ts";
import { folded, note, type Page, row } from "../pages/page.ts";

const SHARES = { contact: "Contact cells", rough: "Rough cells", guard: "Guard cells", limited: "Limited faces" };
const SHARE_NAMES = Object.keys(SHARES) as (keyof typeof SHARES)[];

/** Seconds. In a shorter run the time is mostly warm-up and noise. */
const SHORTEST_TIMED = 1;

const PARTS = ["method", "rough", "reconstruction", "flux", "indicator"] as const;

/** A case with its finest run. */
type Finest = CaseResult & { run: RunResult };

/** That of a scheme, which tells more than a solver can. */
type OfScheme = Finest & { settings: Settings; run: Required<Pick<RunResult, "statistics">> };

/** A solver's run that did not finish has nothing to show. */
export function finestOf(cases: CaseResult[]): Finest[] {
  return cases.flatMap((each) => {
    const run = each.runs.findLast(({ solver, status }) => !solver || status === "finished");
    return run ? [{ ...each, run }] : [];
  });
}

function isOfScheme(each: Finest): each is OfScheme {
  return !each.solver;
}

function solverRunsTable(problem: Description, cases: Finest[]): Table {
  return {
    caption: "Runs",
    columns: ["Solver", "Command", "Cells", "Seconds, with start-up", ...problem.named],
    rows: cases.map(({ run, ...each }) => [
      each.scheme,
      { text: setupText(each), code: true },
      meshText(run.cells),
      numeric(run.seconds, (value) => significant(value, 3)),
      ...problem.named.map((name) => numeric(run.measures[name], significant)),
    ]),
  };
}

function runsTable(problem: Description, cases: OfScheme[]): Table {
  // Costs compare only between schemes that differ in little but their order, and best with the same c1.
  const fifthOf = ({ settings, run }: OfScheme) => {
    const fifths = cases.filter(({ settings: other, run: { status, backend } }) =>
      other.order === 5 && status === "finished" && backend === run.backend &&
      PARTS.every((part) => other[part] === settings[part])
    );
    if (run.status !== "finished" || settings.dt || run.seconds < SHORTEST_TIMED) return undefined;
    return fifths.find((other) => other.settings.c1 === settings.c1) ?? fifths.at(0);
  };
  const hasCosts = cases.some((each) => fifthOf(each) && fifthOf(each) !== each);
  return {
    caption: "Runs",
    columns: [
      "Scheme",
      "Settings",
      "Cells",
      "Steps",
      "Seconds",
      ...hasCosts ? ["Cost against order 5"] : [],
      ...problem.named,
    ],
    rows: cases.map((each) => {
      const { scheme, settings, run, reused } = each;
      const stopped = run.status === "finished"
        ? ""
        : ` (${run.status === "breakdown" ? "broke down" : "stopped"} at t = ${timeText(run.time)})`;
      return [
        scheme,
        settingsText(settings) + stopped + (reused ? " (kept from an earlier invocation)" : ""),
        meshText(run.cells),
        numeric(run.steps),
        numeric(run.seconds, (value) => significant(value, 3)),
        ...hasCosts ? [numeric(run.seconds / (fifthOf(each)?.run.seconds ?? NaN), (ratio) => surcharge(ratio!))] : [],
        ...problem.named.map((name) => numeric(run.measures[name], significant)),
      ];
    }),
    note: hasCosts
      ? "Each time is one sample, taken while other runs shared the machine. The bench command measures cost properly."
      : undefined,
  };
}

export function errorsTable(
  problem: Description,
  rows: { label: string; cells: number[]; errors?: Record<string, Norms> }[],
): Table {
  const variables = variablesOf(problem).filter(({ name }) => rows.some(({ errors }) => errors?.[name]));
  const against = problem.reference
    ? `a Minmod2 LDCU reference on ${meshText(problem.reference)} cells`
    : problem.referenceFile === undefined
    ? "the exact solution"
    : `the table in ${problem.referenceFile}`;
  return {
    name: "errors",
    caption: `Errors against ${against}`,
    columns: [
      "Scheme",
      "Cells",
      ...variables.flatMap(({ symbol }) => NORMS.map((norm) => `${NORM_LABELS[norm]} ${symbol}`)),
    ],
    rows: rows.map(({ label, cells, errors }) => [
      label,
      meshText(cells),
      ...variables.flatMap(({ name }) => NORMS.map((norm) => numeric(errors?.[name]?.[norm], scientific))),
    ]),
  };
}

function averagesRemark(cases: Finest[]): string | undefined {
  const names = cases.filter(hasAverages).map(({ scheme }) => scheme);
  if (names.length === 0) return undefined;
  const advantage =
    " Those lie nearer to a smeared jump than point values do, so the other errors are not quite comparable.";
  return `The errors of ${listed(names)} are against cell averages.${names.length < cases.length ? advantage : ""}`;
}

function regionsTable({ law }: Description, cases: OfScheme[]): Table {
  return {
    caption: "Rough regions",
    columns: ["Scheme", "Over the run", ...Object.values(SHARES)],
    rows: cases.flatMap(({ scheme, run: { statistics } }) =>
      (["mean", "peak", "final"] as const).map((
        span,
      ) => [scheme, span, ...SHARE_NAMES.map((name) => numeric(statistics[span][name], percent))])
    ),
    note:
      (law
        ? "A rough cell lies at a jump. "
        : "A rough cell lies in a shock, and a contact cell where the density jumps more than the pressure. ") +
      "A guard cell is smooth, but lies close to a strong jump. A limited face takes the flux that does not overshoot." +
      (cases.every(({ settings }) => findsRegions(settings))
        ? ""
        : " A scheme that limits every face counts every cell as rough."),
  };
}

function repairsTable(cases: OfScheme[]): Table {
  return {
    caption: "Positivity repairs",
    columns: ["Scheme", "Faces", "Cells", "Steps"],
    rows: cases.map(({ scheme, run: { statistics: { repairs } } }) => [
      scheme,
      ...[repairs.faces, repairs.cells, repairs.steps].map((total) => numeric(total, (value) => fixed(value, 0))),
    ]),
    note:
      "A repair keeps the state valid. It makes a face first order, redoes a cell with a safer flux, or halves a step.",
  };
}

/** The shares of the schemes in which they change, and the repairs of all that limit. */
function shareCharts(page: Page, limited: OfScheme[], all: Finest[]): Content {
  const changing = limited.filter(({ settings, run }) =>
    findsRegions(settings) && run.statistics.peak.limited > 0 && run.steps > 0
  );
  type Sample = OfScheme["run"]["statistics"]["history"][number];
  const series = (
    { run: { statistics: { history } } }: OfScheme,
    label: string,
    ink: number,
    valueOf: (sample: Sample) => number,
  ): Series => (
    {
      label,
      x: history.map(({ time }) => Number(time.toPrecision(5))),
      y: history.map((sample) => Number(valueOf(sample).toPrecision(4))),
      style: "line",
      ...look(ink),
    }
  );
  const chart = (name: string, caption: string, label: string, lines: Series[]) =>
    page.chart(name, caption, {
      x: { label: "t", min: 0, max: Math.max(...limited.map(({ run }) => run.time)) || undefined },
      y: { label, min: 0 },
      series: lines,
    });
  const byScheme = (cases: OfScheme[], valueOf: (sample: Sample) => number) =>
    cases.map((each) => series(each, each.scheme, all.indexOf(each), valueOf));
  const charts = changing.length === 0 ? [] : changing.length === 1
    ? [
      chart(
        "shares",
        `Shares${all.length > 1 ? ` of ${changing[0].scheme}` : ""} over time`,
        "share, %",
        SHARE_NAMES.map((name, k) =>
          series(changing[0], SHARES[name].toLowerCase(), k, (sample) => 100 * sample[name])
        ),
      ),
    ]
    : SHARE_NAMES.map((name) =>
      chart(
        `share-${name}`,
        SHARES[name],
        `${SHARES[name].toLowerCase()}, %`,
        byScheme(changing, (sample) => 100 * sample[name]),
      )
    );
  const repairs = byScheme(limited, ({ repairs: { faces, cells, steps } }) => faces + cells + steps);
  if (repairs.some(({ y }) => y.at(-1))) charts.push(chart("repairs", "Repairs so far", "repairs", repairs));
  return charts.length > 0 && row(changing.length > 3 ? "narrow" : "low", charts);
}

/** A chart for each measure of the problem's `history`, with a line for each scheme. */
function historyCharts(page: Page, cases: Finest[]): Content {
  const names = Object.keys(cases[0].run.history ?? {}).filter((name) => name !== "time" && name !== "steps");
  const charts = names.map((name) =>
    page.chart(`history-${name}`, `${name} over time`, {
      x: { label: "t", min: 0, max: Math.max(...cases.map(({ run }) => run.time)) || undefined },
      y: { label: name },
      series: cases.flatMap(({ scheme, run: { history } }, k): Series[] =>
        history ? [{ label: scheme, x: history.time, y: history[name], style: "line", ...look(k) }] : []
      ),
    })
  );
  return charts.length > 0 && row("narrow", charts);
}

export function sourceListing({ input }: Description): Markup {
  const overrides = input.set.length > 0 && note(`With ${input.set.map((text) => `--set ${text}`).join(" ")}`);
  const listing = (what: string, { file, text }: { file: string; text: string }) =>
    folded(`${what}: ${file}`, markup`<pre>${text}</pre>`);
  return markup`${overrides}${listing("Source", input)}${input.law && listing("Law", input.law)}${
    input.with && listing("Scheme, in place of its own", input.with)
  }`;
}

/** The fields, and the measures of the problem's `history`. */
export function runPictures(page: Page, problem: Description, results: CaseResult[]): Content {
  const cases = finestOf(results);
  const plotted = cases.flatMap(({ scheme, settings, run: { frames, cells } }) => {
    const ofRun = { label: scheme, cells, settings: settings && settingsText(settings) };
    return frames.map((frame) => ({ ...ofRun, frame, withoutRegions: !findsRegions(settings) }));
  });
  return cases.length > 0 &&
    [fieldPlots(page, problem, plotted, cases.flatMap(({ run }) => run.truth)), historyCharts(page, cases)];
}

export function runDetails(page: Page, problem: Description, results: CaseResult[], afterErrors?: Content): Content {
  const cases = finestOf(results);
  if (cases.length === 0) return sourceListing(problem);
  const errors = cases.filter(({ run }) => run.errors).map(({ scheme, run }) => ({
    ...run,
    label: run.status === "finished" ? scheme : `${scheme}, at t = ${timeText(run.time)}`,
  }));
  const schemes = cases.filter(isOfScheme), limited = schemes.filter(({ settings }) => settings.method !== "linear");
  return [
    page.table(schemes.length > 0 ? runsTable(problem, schemes) : solverRunsTable(problem, cases)),
    errors.length > 0 && page.table({ ...errorsTable(problem, errors), note: averagesRemark(cases) }),
    afterErrors,
    limited.length > 0 &&
    markup`<div class="pair">${page.table(regionsTable(problem, limited))}${page.table(repairsTable(limited))}</div>`,
    shareCharts(page, limited, cases),
    sourceListing(problem),
  ];
}
