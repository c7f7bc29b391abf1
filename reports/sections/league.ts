/** The tables of a comparison, each with a row for every problem and a column for every scheme, and its headline. */
import type { ComparedProblem, CompareResults, Entry } from "../../verify/comparison/compare_schemas.ts";
import type { Norms, RunResult } from "../../verify/result_schemas.ts";
import { skipOf } from "../../verify/solver/skips.ts";
import { hasAverages } from "../formats/averages.ts";
import { count, DASH, fixed, listed, meshText, percent, scientific, significant } from "../formats/labels.ts";
import { anchorsOf } from "../formats/names.ts";
import { rankLabel, sharedBy, standingIn, subjectOf } from "../formats/ranking.ts";
import { type Cell, numeric, type RichCell, type Table } from "../formats/render_table.ts";
import { repairsOf } from "../formats/runs.ts";
import { averagesNote, brokenSolvers } from "./compared_solvers.ts";

const RANK_MARKS = { best: "* ", tied: "= " };
/** Where `godunov` is second order, an observed order above this is the problem's doing. */
const FLATTERED = 2.5;
/** Repairs grow with the mesh, but this many times the headline run's are a sign of trouble. */
const OUTBREAK = 20;

export function isCrowded({ schemes }: CompareResults): boolean {
  return schemes.length > 7;
}

export function headlineRun({ headline }: ComparedProblem, entry: Entry): RunResult | undefined {
  return entry.case.runs.find(({ cells }) => cells[0] === headline[0]);
}

function brokeDown({ case: { runs } }: Entry): boolean {
  return runs.some(({ breakdown }) => breakdown);
}

/** Why a run has no figures, if it has none. */
export function absenceOf(run: RunResult | undefined): RichCell | undefined {
  if (!run) return { text: "failed", tone: "failed" };
  if (run.status === "finished") return undefined;
  const skip = skipOf([run]);
  if (skip) return { text: skip.word, tone: "quiet" };
  return run.breakdown
    ? { text: run.solver ? "failed" : "broke down", tone: "failed" }
    : { text: "stopped", tone: "warning" };
}

type CellOf = (run: RunResult, entry: Entry, problem: ComparedProblem) => Cell;

/** Of random tubes, only the worst have a section to link to. */
export function sectionAnchors({ problems, random }: CompareResults): (name: string) => string | undefined {
  const anchorOf = anchorsOf(problems);
  return (name) => !random || random.tallies.some(({ worst }) => worst?.problem === name) ? anchorOf(name) : undefined;
}

function matrix(results: CompareResults, problems: ComparedProblem[], cellOf: CellOf): Omit<Table, "caption"> {
  const anchorOf = sectionAnchors(results);
  return {
    dense: isCrowded(results),
    columns: ["Problem", "Cells", ...results.schemes.map(({ name }) => name)],
    rows: problems.map((problem) => [
      { text: problem.name, link: anchorOf(problem.name) },
      meshText(problem.headline),
      ...results.schemes.map(({ name }): Cell => {
        const entry = problem.entries.find(({ scheme }) => scheme === name);
        if (!entry) return { text: "other shard", tone: "quiet" };
        const run = headlineRun(problem, entry);
        return absenceOf(run) ?? cellOf(run!, entry, problem);
      }),
    ]),
  };
}

/** Says in a third column what each problem's row holds, where the caption cannot. */
function withKinds(
  table: Table,
  problems: ComparedProblem[],
  heading: string,
  kindOf: (problem: ComparedProblem) => string,
  firstRow = 0,
): Table {
  if (problems.length === 0 || sharedBy(problems, kindOf)) return table;
  const rows = table.rows.map((row, k) =>
    row.toSpliced(2, 0, problems[k - firstRow] ? kindOf(problems[k - firstRow]) : "")
  );
  return { ...table, columns: table.columns.toSpliced(2, 0, heading), rows };
}

function nounOf(problem: ComparedProblem): string {
  return subjectOf(problem).noun;
}

/** The lines of a key that explain a mark which the rows hold. */
function keyFor(rows: Cell[][], key: [mark: string, meaning: string][]): string[] {
  const texts = rows.flatMap((row) => row.slice(2)).map((cell) => typeof cell === "string" ? cell : cell.text);
  return key.filter(([mark]) => texts.some((text) => text.includes(mark))).map(([, meaning]) => meaning);
}

/** How many problems each scheme leads, alone or in a tie. */
function leadsOf({ schemes, problems }: CompareResults): number[] {
  return schemes.map(({ name }) =>
    problems.filter(({ entries }) => entries.some(({ scheme, rank }) => scheme === name && rank)).length
  );
}

function rankedProblems({ problems }: CompareResults): number {
  return problems.filter(({ entries }) => entries.some(({ rank }) => rank)).length;
}

/** Marks the rows of the studies of orders, and returns the line of the key for that. */
function markStudies(rows: Cell[][], problems: ComparedProblem[], { schemes }: CompareResults): string[] {
  problems.forEach(({ shrinksStep }, k) => rows[k][1] = `${rows[k][1]}${shrinksStep ? " ¶" : ""}`);
  return problems.some(({ shrinksStep }) => shrinksStep)
    ? [
      "¶ Not at each scheme's own time step, but at one that is the shorter the higher its design order." +
      (schemes.some(({ solver }) => solver) ? " A solver keeps its own step, and so its error in time." : ""),
    ]
    : [];
}

export function leagueTable(results: CompareResults): Table {
  const { rows, ...frame } = matrix(results, results.problems, (run, entry, compared) => {
    const { name } = compared;
    const warned = results.warnings.some(({ problem, scheme = entry.scheme }) =>
      problem === name && scheme === entry.scheme
    );
    const { value, atFloor } = standingIn(entry, run);
    const marks = [
      entry.rank && RANK_MARKS[entry.rank],
      brokeDown(entry) && "‡ ",
      warned && "! ",
      atFloor && "† ",
    ].filter(Boolean).join("");
    const tone = brokeDown(entry) ? "failed" : warned ? "warning" : entry.rank && "passed";
    const text = Number.isFinite(value) ? scientific(value) : run.errors || run.standing ? "no value" : "no truth";
    return { text: marks + text, value, tone };
  });
  const ofStudies = markStudies(rows, results.problems, results);
  const leads = leadsOf(results).map((each) => numeric(each));
  const isError = results.problems.every(({ rankedBy }) => !rankedBy), label = sharedBy(results.problems, rankLabel);
  const table = {
    name: isError ? undefined : "league",
    caption: isError && label ? label : `Ranked by ${label ?? "each problem's measure"}`,
    ...frame,
    rows: [...rows, ...rankedProblems(results) > 1 ? [["Best or tied", "", ...leads]] : []],
    note: keyFor(rows, [
      ["*", isError ? "* Least error." : "* Least value."],
      ["=", "= Tied for it: within 1%, at round-off, or ahead against a reference half as fine."],
      ["‡", "‡ Broke down on another mesh, and is not ranked."],
      ["!", "! Has a warning."],
      ["†", "† At the round-off floor."],
      ["no truth", "A problem with no truth, neither an exact solution nor a reference, has no error."],
      ["declined", "A problem that a solver declined is not ranked."],
      ["not offered", "A problem that problem.json cannot state is not offered to a solver, and is not ranked."],
      ["no value", "Where the measure has no value, there is no rank."],
    ]).concat(ofStudies, averagesNote(results)).join(" ") || undefined,
  };
  return withKinds(table, results.problems, "Measure", rankLabel);
}

/** The standard set's other mesh sequences hold jumps, and are there for their times. */
export function studiesOf({ problems }: CompareResults): ComparedProblem[] {
  return problems.filter(({ truth, meshes, shrinksStep, standard }) =>
    truth && meshes.length > 1 && (shrinksStep || !standard)
  );
}

/** A case's design order allows for its problem, which the scheme's own does not. */
function isSecondOrderGodunov({ case: result, case: { settings, designOrder = 2 } }: Entry): boolean {
  return settings?.method === "godunov" && (!hasAverages(result) || designOrder <= 2 || settings.basis === "primitive");
}

function godunovNote({ schemes }: CompareResults): string {
  return schemes.some((each) => each.settings && hasAverages(each))
    ? "§ More than the godunov method gives on nonlinear flow, and so due to a linear problem or a coarse mesh. With " +
      "averages it has its reconstruction's order in 1-D. It is second order with point values, in 2-D, in radial " +
      "geometry, under gravity that varies, and with basis = primitive."
    : "§ The godunov method is second order on nonlinear flow: more is due to a linear problem or a coarse mesh.";
}

export function ordersTable(results: CompareResults): Table {
  const { schemes } = results, studies = studiesOf(results);
  const { rows, ...frame } = matrix(results, studies, (_, entry, { meshes }) => {
    const { observedOrder, convergence } = entry;
    if (!observedOrder) return convergence.some(({ atFloor }) => atFloor) ? "round-off" : numeric(NaN);
    const { order, from, to } = observedOrder;
    const flattered = isSecondOrderGodunov(entry) && order > FLATTERED;
    const isFinest = from === meshes.at(-2)![0] && to === meshes.at(-1)![0];
    return {
      text: `${flattered ? "§ " : ""}${isFinest ? "" : `(${from}–${to}) `}${fixed(order, 2)}`,
      value: order,
      tone: flattered ? "warning" : undefined,
    };
  });
  studies.forEach(({ meshes }, k) => rows[k][1] = meshes.slice(-2).map(([nx]) => nx).join("–"));
  const ofSteps = [
    ...markStudies(rows, studies, results),
    ...studies.every(({ shrinksStep }) => shrinksStep)
      ? []
      : ["At a scheme's own cfl, third order in time limits the order."],
    ...studies.some(({ truth }) => truth === "reference")
      ? ["A reference is averaged over cells, and allows second order."]
      : [],
  ];
  const noun = sharedBy(studies, nounOf);
  const table = {
    caption: `Observed order of the L1 ${noun ? `${noun} ` : ""}error`,
    ...frame,
    rows: [["Design order", "", ...schemes.map(({ designOrder }) => numeric(designOrder))], ...rows],
    note: keyFor(rows, [
      ["(", "Meshes in brackets are the finest that finished clear of round-off."],
      ["round-off", "Errors at round-off give no order."],
      ["§", godunovNote(results)],
    ]).concat(ofSteps).join(" ") || undefined,
  };
  return withKinds(table, studies, "Variable", nounOf, 1);
}

export function overshootTable(results: CompareResults): Table {
  const problems = results.problems.filter(({ truth, shrinksStep }) => truth && !shrinksStep);
  const share = (value?: number) => value! < 0.1 ? `${fixed(100 * value!, 2)}%` : percent(value);
  const noun = sharedBy(problems, nounOf);
  const table = {
    caption: `Overshoot${noun ? ` in ${noun}` : ""}, as a share of the truth's range`,
    ...matrix(results, problems, ({ overshoot }) => numeric(overshoot, share)),
  };
  return withKinds(table, problems, "Variable", nounOf);
}

export function repairsTable(results: CompareResults): Table {
  const schemes = results.schemes.filter(({ solver }) => !solver);
  const { rows, ...frame } = matrix({ ...results, schemes }, results.problems, (run, entry) => {
    const value = repairsOf(run);
    const worst = entry.case.runs.reduce((a, b) => repairsOf(b) > repairsOf(a) ? b : a);
    return repairsOf(worst) > OUTBREAK * Math.max(value, 10)
      ? { text: `(${repairsOf(worst)} on ${worst.cells[0]}) ${value}`, value, tone: "warning" }
      : { ...numeric(value), tone: value === 0 ? "quiet" : undefined };
  });
  return {
    caption: "Positivity repairs",
    ...frame,
    rows,
    note: [
      "Faces made first order, cells redone with a safer flux, and steps halved, together.",
      ...keyFor(rows, [["(", "In brackets, another mesh that needed far more."]]),
    ].join(" "),
  };
}

export function breakdownsTable(results: CompareResults): Table {
  const anchorOf = sectionAnchors(results);
  return {
    caption: "Breakdowns and failures",
    columns: ["Problem", "Scheme", "Cells", "Cause"],
    rows: results.problems.flatMap(({ name, entries }) =>
      entries.flatMap(({ scheme, case: { failure, runs } }) => {
        const broken = runs.filter(({ breakdown }) => breakdown);
        const cause = failure ? `could not be run: ${failure}` : broken[0]?.breakdown;
        const cells = broken.map((run) => meshText(run.cells)).join(", ") || DASH;
        return cause ? [[{ text: name, link: anchorOf(name) }, scheme, cells, cause]] : [];
      })
    ),
  };
}

export function isEarlier(entry: Entry, run: RunResult): boolean {
  return Boolean(entry.case.reused || run.timing?.continued);
}

function timedProblems({ problems }: CompareResults): ComparedProblem[] {
  return problems.filter(({ shrinksStep }) => !shrinksStep);
}

export function startUpTable(results: CompareResults): Table {
  const schemes = results.schemes.filter(({ solver }) => solver);
  return {
    name: "start-up",
    caption: "Start-up of the solvers, in milliseconds of processor time",
    ...matrix(
      { ...results, schemes },
      schemes.length > 0 ? timedProblems(results) : [],
      ({ timing }) => numeric(1000 * (timing?.startUp ?? NaN), (value) => significant(value, 2)),
    ),
    note: "The time of a run of one very short step, with its reading and writing. It is left out of all other times.",
  };
}

export function secondsTable(results: CompareResults): Table {
  const { rows, ...frame } = matrix(results, timedProblems(results), (run, entry) => {
    const { seconds = NaN, startUp = NaN } = run.timing ?? {};
    if (Number.isNaN(seconds) && startUp > 0) return { text: "too short", value: NaN, tone: "quiet" };
    return numeric(1000 * seconds, (value) => (isEarlier(entry, run) ? "° " : "") + significant(value, 2));
  });
  return {
    caption: "Processor time in milliseconds",
    ...frame,
    rows,
    note: keyFor(rows, [
      ["°", "° Timed, wholly or in part, by an earlier invocation."],
      ["too short", "A solver's steps are too short to time where they take under a tenth of its start-up."],
    ]).join(" ") || undefined,
  };
}

/** Every run on a line of its own. */
export function runsTable(problems: ComparedProblem[]): Table {
  const figures: [string, (run: RunResult, entry: Entry, errors?: Norms) => number | undefined, typeof scientific][] = [
    ["L1", (_run, _entry, errors) => errors?.l1, scientific],
    [
      "L1 rate",
      (run, { convergence }) => convergence.find(({ cells }) => cells[0] === run.cells[0])?.rates.l1,
      (rate) => fixed(rate, 2),
    ],
    ["L2", (_run, _entry, errors) => errors?.l2, scientific],
    ["L∞", (_run, _entry, errors) => errors?.linf, scientific],
    ["Overshoot", ({ overshoot }) => overshoot, percent],
    ["Repairs", repairsOf, String],
    ["Steps", ({ steps }) => steps, String],
    ["Seconds", ({ timing }) => timing?.seconds, (seconds) => significant(seconds, 2)],
  ];
  const hasSolver = problems.some(({ entries }) => entries.some((entry) => entry.case.solver));
  if (hasSolver) figures.push(["Start-up seconds", ({ timing }) => timing?.startUp, (value) => significant(value, 2)]);
  const hasOwnMeasures = problems.some(({ rankedBy }) => rankedBy);
  const ofRanking = (problem: ComparedProblem, entry: Entry, run?: RunResult): Cell[] => [
    subjectOf(problem).name,
    rankLabel(problem),
    numeric(run && standingIn(entry, run).value, scientific),
  ];
  return {
    caption: `Every run, with the errors of its ${sharedBy(problems, nounOf) ?? "problem's variable"}`,
    columns: [
      "Problem",
      "Scheme",
      "Cells",
      "Outcome",
      ...figures.map(([label]) => label),
      ...hasOwnMeasures ? ["Variable", "Ranked by", "Value"] : [],
      "Timed on",
    ],
    rows: problems.flatMap((problem) =>
      problem.entries.flatMap((entry) =>
        (entry.case.failure ? [undefined] : entry.case.runs).map((run): Cell[] => [
          problem.name,
          entry.scheme,
          run ? meshText(run.cells) : "",
          absenceOf(run) ?? (run === headlineRun(problem, entry) && entry.rank || "finished"),
          ...figures.map(([, of, format]) =>
            numeric(absenceOf(run) ? NaN : of(run!, entry, run!.errors?.[subjectOf(problem).name]), format)
          ),
          ...hasOwnMeasures ? ofRanking(problem, entry, run) : [],
          run?.timing ? run.timing.machine + (isEarlier(entry, run) ? ", earlier" : "") : "",
        ])
      )
    ),
  };
}

export function comparisonHeadline(results: CompareResults): { title: string; detail: string } {
  const { schemes, problems, shard, warnings } = results;
  const entries = problems.flatMap((problem) => problem.entries);
  const entrants = [...Map.groupBy(schemes, ({ solver }) => solver ? "solver" : "scheme")]
    .map(([kind, { length }]) => count(length, kind));
  const tallied = (wanted: (entry: Entry) => unknown, what: string) => {
    const found = entries.filter(wanted).length;
    return found > 0 && `${count(found, "case")} ${what}.`;
  };
  const detail = [
    `${entrants.join(" and ")} on ${count(problems.length, results.random ? "random shock tube" : "problem")}.`,
    tallied(brokeDown, "broke down"),
    tallied((entry) => entry.case.failure, "could not be run"),
    tallied((entry) => skipOf(entry.case.runs), "skipped"),
    ...brokenSolvers(results).map((name) => `${name} finished no run.`),
    tallied((entry) => entry.case.runs.some(({ status }) => status === "max-steps"), "stopped early"),
    warnings.length > 0 && `${count(warnings.length, "warning")}.`,
  ].filter(Boolean).join(" ");
  if (shard && shard.count > 1) {
    return {
      title: `Shard ${shard.index} of ${shard.count}.`,
      detail: `${detail} Merge all shards with the report command.`,
    };
  }
  const [leads, ranked] = [leadsOf(results), rankedProblems(results)];
  if (ranked === 0) {
    const reason = schemes.length === 1
      ? `There is only one ${schemes[0].solver ? "solver" : "scheme"}.`
      : problems.some(({ truth, rankedBy }) => truth || rankedBy)
      ? "No problem has the finished runs that ranking needs."
      : "Ranking needs an exact solution or a reference, or a measure from --by.";
    return { title: "No ranking.", detail: `${detail} ${reason}` };
  }
  const most = Math.max(...leads);
  const leaders = schemes.filter((_, k) => leads[k] === most).map(({ name }) => name);
  const inTies = entries.some(({ scheme, rank }) => rank === "tied" && leaders.includes(scheme));
  const subject = leaders.length > 1 ? `${listed(leaders)} are each` : `${leaders[0]} is`;
  return {
    title: `${subject} best${inTies ? " or tied" : ""} on ${most} of ${
      count(ranked, results.random ? "ranked tube" : "ranked problem")
    }.`,
    detail,
  };
}
