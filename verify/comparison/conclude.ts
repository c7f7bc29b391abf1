/** From the cases of a comparison to its ranks, orders and warnings. An unsplit run and a merge of shards both end here. */
import { distinct, runWarnings } from "../batch/warnings.ts";
import { measuredIn, rowsWithRates } from "../measures/convergence.ts";
import { mapNorms } from "../measures/norms.ts";
import type { CaseResult, Header, RunResult, Shard, Warning } from "../result_schemas.ts";
import { COMPARE_VERSION, type ComparedProblem, type CompareResults, type Entry } from "./compare_schemas.ts";
import { machinesOf } from "./machines.ts";
import { headlineStanding, type Standing, standingOf } from "./ranking.ts";
import { talliesOf } from "./tallies.ts";

/** Errors within this share of each other are tied. */
const TIE = 0.01;
/** An error that moves by more than this share when the reference is half as fine is mostly the reference's. */
const DOUBTFUL_SHIFT = 0.25;

/** A solver that runs for longer, and is busy for less of that time, does its work elsewhere. */
const IDLE = { seconds: 1, share: 0.1 };

export function unrankedEntry(scheme: string, result: CaseResult): Entry {
  return { scheme, case: result, standings: [], convergence: [] };
}

/** Every random tube has jumps and nothing smooth to tell orders by, so if one entrant holds averages, all are held to those. */
function byAveragesAlone({ byAverages, ...standing }: Standing): Standing {
  return { ...standing, value: byAverages ?? standing.value };
}

function withFigures(problem: ComparedProblem, { scheme, case: result }: Entry, isRandom: boolean): Entry {
  const standings = result.runs.map((run) => standingOf(problem, run)).map((each) =>
    isRandom ? byAveragesAlone(each) : each
  );
  const rows = rowsWithRates(problem, measuredIn(problem, result.runs, problem.rankedBy?.variable)).map((row, k, all) =>
    row.atFloor || all[k - 1]?.atFloor ? { ...row, rates: mapNorms(() => NaN) } : row
  );
  const last = rows.findLastIndex(({ rates }) => Number.isFinite(rates.l1));
  const observedOrder = last > 0
    ? { order: rows[last].rates.l1, from: rows[last - 1].cells[0], to: rows[last].cells[0] }
    : undefined;
  return { scheme, case: result, standings, convergence: rows, observedOrder };
}

/** Whether a figure cannot be told from the `least`. */
function ties({ value, atFloor, byCoarserReference, byAverages = value }: Standing, least: Standing): boolean {
  const leadsByAverages = least.byAverages === undefined;
  return (leadsByAverages ? Math.min(value, byAverages) : value) - least.value <= TIE * Math.abs(least.value) ||
    atFloor ||
    (byCoarserReference ?? Infinity) <= (least.byCoarserReference ?? -Infinity);
}

/** Nobody is best until every scheme has run and ended, and one that broke down on any mesh never is. */
function ranked(entries: Entry[], { headline }: ComparedProblem): Entry[] {
  const hasEnded = ({ status }: RunResult) => status === "finished" || status === "breakdown";
  if (entries.some(({ case: { failure, runs } }) => failure || !runs.every(hasEnded))) return entries;
  const field = entries.flatMap((entry) => {
    const { runs } = entry.case, standing = headlineStanding(entry, headline);
    return runs.every(({ status }) => status === "finished") && standing && Number.isFinite(standing.value)
      ? [{ entry, standing }]
      : [];
  }).sort((a, b) => a.standing.value - b.standing.value);
  const leaders = field.filter(({ standing }) => ties(standing, field[0].standing)).map(({ entry }) => entry);
  return entries.map((entry) =>
    leaders.includes(entry) ? { ...entry, rank: leaders.length > 1 ? "tied" : "best" } : entry
  );
}

function* comparisonWarnings(compared: ComparedProblem): Generator<Warning> {
  const { name: problem, entries, reference } = compared;
  for (const { scheme, standings, case: { runs } } of entries) {
    for (const [k, { value, byCoarserReference = NaN }] of standings.entries()) {
      const shift = Math.abs(byCoarserReference / value - 1), { cells } = runs[k];
      if (!(shift > DOUBTFUL_SHIFT)) continue;
      yield {
        kind: "coarse-reference",
        problem,
        scheme,
        cause: `the error on ${cells.join(" × ")} cells changes by ${Math.round(100 * shift)}% against a reference ` +
          "half as fine, so the reference's own error distorts it",
        remedy: `Use --set reference=${2 * reference![0]} or more.`,
      };
    }
  }
  const machines = machinesOf(entries.flatMap((entry) => entry.case.runs));
  if (machines.length > 1) {
    yield {
      kind: "mixed-machines",
      problem,
      cause: `its times come from different machines or back ends (${machines.join("; ")}), and do not compare`,
      remedy: "Run it on one kind of machine and one --backend, without --resume. The errors are not affected.",
    };
  }
}

/** The shell counts only the processes that it, and they in turn, have waited for. */
function* idleSolvers({ name: problem, entries }: ComparedProblem): Generator<Warning> {
  for (const { scheme, case: { runs } } of entries) {
    const isIdle = ({ seconds, timing }: RunResult) =>
      timing?.startUp !== undefined && seconds > IDLE.seconds &&
      timing.startUp + (timing.seconds || 0) < IDLE.share * seconds;
    const run = runs.findLast(isIdle);
    if (!run) continue;
    yield {
      kind: "uncounted-time",
      problem,
      scheme,
      cause:
        `its run on ${run.cells.join(" × ")} cells lasted ${run.seconds.toFixed(1)} s, but used little processor ` +
        "time here, so its cost is understated",
      remedy:
        "Work that is done in a container, on a GPU or on another machine is not counted. Ignore its times if so.",
    };
  }
}

function withoutFields(problem: ComparedProblem): ComparedProblem {
  const entries = problem.entries.map((entry) => {
    const runs = entry.case.runs.map((run) => ({ ...run, frames: [], truth: [] }));
    return { ...entry, case: { ...entry.case, runs } };
  });
  return { ...problem, entries };
}

export function concludeComparison(
  { schemes, problems: unranked, warnings: earlier, random }: Pick<
    CompareResults,
    "schemes" | "problems" | "warnings" | "random"
  >,
  header: Header & { shard?: Shard },
): CompareResults {
  const isWhole = (header.shard?.count ?? 1) === 1;
  const problems = unranked.map((problem) => {
    const entries = schemes.flatMap(({ name }) => problem.entries.filter(({ scheme }) => scheme === name))
      .map((entry) => withFigures(problem, entry, random !== undefined));
    return { ...problem, entries: isWhole && schemes.length > 1 ? ranked(entries, problem) : entries };
  });
  const warnings = distinct([
    ...earlier.filter(({ place }) => place),
    ...problems.flatMap((problem) => [
      ...runWarnings(
        problem.name,
        problem.entries.map(({ scheme, case: result }) => ({ ...result, scheme })),
        problem.reference,
      ),
      ...comparisonWarnings(problem),
      ...idleSolvers(problem),
    ]),
  ]);
  const results = { kind: "compare", ...header, formatVersion: COMPARE_VERSION, warnings, schemes, problems } as const;
  if (!random || !isWhole) return { ...results, random };
  const tallies = talliesOf(problems, schemes.map(({ name }) => name));
  const isShown = ({ name }: ComparedProblem) => tallies.some(({ worst }) => worst?.problem === name);
  return {
    ...results,
    problems: problems.map((problem) => isShown(problem) ? problem : withoutFields(problem)),
    random: { ...random, tallies },
  };
}

/** The shards must be in order, and have no `shardFlaws`. */
export function mergeComparisons(shards: CompareResults[], header: Header): CompareResults {
  const problems = shards[0].problems.map((problem, k) => ({
    ...problem,
    entries: shards.flatMap((shard) => shard.problems[k].entries),
  }));
  return concludeComparison({ ...shards[0], problems }, header);
}
