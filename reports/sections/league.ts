/** Who leads a comparison: the league table, and the headline. */
import type { CompareResults, Entry } from "../../verify/comparison/compare_schemas.ts";
import { skipOf } from "../../verify/solver/skips.ts";
import { count, listed, scientific } from "../formats/labels.ts";
import { rankLabel, sharedBy, standingIn } from "../formats/ranking.ts";
import { numeric, type Table } from "../formats/render_table.ts";
import { averagesNote, brokenSolvers } from "./compared_solvers.ts";
import { brokeDown, keyFor, markStudies, matrix, withKinds } from "./comparison_matrix.ts";

const RANK_MARKS = { best: "* ", tied: "= " };

/** How many problems each scheme leads, alone or in a tie. */
function leadsOf({ schemes, problems }: CompareResults): number[] {
  return schemes.map(({ name }) =>
    problems.filter(({ entries }) => entries.some(({ scheme, rank }) => scheme === name && rank)).length
  );
}

function rankedProblems({ problems }: CompareResults): number {
  return problems.filter(({ entries }) => entries.some(({ rank }) => rank)).length;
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
      [
        "=",
        "= Tied with the least. That means within 1% of it, or at round-off, or ahead of it against a reference half as fine.",
      ],
      ["‡", "‡ The scheme broke down on another mesh, and is not ranked."],
      ["!", "! There is a warning about this case."],
      ["†", "† Round-off alone could give a value of this size."],
      ["no truth", "A problem with no truth has neither an exact solution nor a reference, so it has no error."],
      ["declined", "A problem that a solver declined is not ranked."],
      ["not offered", "A problem that problem.json cannot state is not offered to a solver, and is not ranked."],
      ["no value", "Where the measure has no value, there is no rank."],
    ]).concat(ofStudies, averagesNote(results)).join(" ") || undefined,
  };
  return withKinds(table, results.problems, "Measure", rankLabel);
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
