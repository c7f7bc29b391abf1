/** What a sweep found, in a few sentences: its best setting, or why it has none. */
import type { SweepResults, SweepRow } from "../../verify/batch/sweep_schemas.ts";
import { keysChanging, refiningKeys, settingOf } from "../../verify/batch/sweep_settings.ts";
import { errorMetric, valueOf } from "../figures/sweep_plots.ts";
import { count, fixed, listed, scientific } from "../formats/labels.ts";
import { subjectErrorLabel } from "../formats/ranking.ts";
import type { Headline } from "./verdicts.ts";

const MOST_NAMED = 4;

export function endingOf({ case: { runs: [run] } }: SweepRow): "finished" | "stopped" | "broke down" | "failed" {
  if (!run) return "failed";
  return run.status === "finished" ? "finished" : run.status === "breakdown" ? "broke down" : "stopped";
}

function tallyOf({ rows, warnings }: SweepResults): string {
  const endings = ["broke down", "stopped", "failed"].flatMap((ending) => {
    const { length } = rows.filter((each) => endingOf(each) === ending);
    return length > 0 ? [`${length} ${ending}`] : [];
  });
  return `${count(rows.length, "case")}${endings.length > 0 ? `, of which ${listed(endings)}` : ""}.` +
    (warnings.length > 0 ? ` ${count(warnings.length, "warning")}.` : "");
}

function spanOf(values: number[], format: (value: number) => string): string {
  const [low, high] = [Math.min(...values), Math.max(...values)].map(format);
  return low === high ? low : `between ${low} and ${high}`;
}

/** Of each setting's finest mesh that has a rate. */
function ratesSentence(results: SweepResults): string {
  const keys = refiningKeys(results), size = ({ spacing }: SweepRow) => spacing!.reduce((a, b) => a * b);
  const rated = results.rows.filter(({ rate }) => rate !== undefined).sort((a, b) => size(b) - size(a));
  const finest = new Map(rated.map((each) => [settingOf(results, each, keys), each.rate!]));
  if (finest.size > 0) {
    const subject = results.problem.rankedBy ? ` of the ${subjectErrorLabel(results.problem)}` : "";
    return `On the finest meshes the rate${subject} is ${spanOf([...finest.values()], (rate) => fixed(rate, 2))}.`;
  }
  if (!results.problem.truth) return "Rates need an exact solution or a reference.";
  return results.convergence.length > 0
    ? "There is no rate, since the errors are round-off."
    : "There is no rate. A rate needs two finished meshes, and the same factor between them along every axis that changes.";
}

function whyUnranked(results: SweepResults): string {
  const { rows, varied, problem, unranked } = results, error = errorMetric(results);
  const keysOf = (part: "problem" | "truth") => listed(keysChanging(results, part).map((k) => varied[k].key));
  const least = rows.filter((each) => each.least), errorOf = (each: SweepRow) => scientific(valueOf(error, each));
  switch (unranked!) {
    case "shard":
      return "Merge all shards with the report command.";
    case "no-errors":
      if (problem.rankedBy) return `No case has a value of ${error.label} at the end.`;
      return problem.truth
        ? `No case has an ${error.label} at the end.`
        : `Ranking and rates need an exact solution or a reference. To rank by another measure, set "rank".`;
    case "problem":
      return `Varying ${keysOf("problem")} changes the problem, so the errors do not rank the settings.` +
        (refiningKeys(results).length > 0 ? ` ${ratesSentence(results)}` : "");
    case "truth":
      return `Varying ${keysOf("truth")} changes what the errors are measured against, ` +
        "so they do not rank the settings.";
    case "mesh": {
      const errors = rows.map((each) => valueOf(error, each)).filter(Number.isFinite);
      return "The meshes differ, so the settings are not ranked. " +
        `The ${error.label} is ${spanOf(errors, scientific)}. ${ratesSentence(results)}`;
    }
    case "unfinished":
      return "A case that did not reach the end might have had the least error.";
    case "alone":
      return "There is nothing to rank it against.";
    case "tie": {
      const named = least.slice(0, MOST_NAMED).map((each) => settingOf(results, each));
      const more = least.length > MOST_NAMED ? [`and ${least.length - MOST_NAMED} more`] : [];
      return `${least.length} settings tie for the least ${error.label}, ${errorOf(least[0])}: ` +
        `${[...named, ...more].join("; ")}.`;
    }
    case "warning": {
      const [next] = rows.filter((each) => !each.warnings!.length && Number.isFinite(valueOf(error, each)))
        .sort((a, b) => valueOf(error, a) - valueOf(error, b));
      const told = (each: SweepRow) => `${errorOf(each)} at ${settingOf(results, each)}`;
      return `The least ${error.label}, ${told(least[0])}, comes with a warning.` +
        (next ? ` Without one, the least is ${told(next)}.` : "");
    }
  }
}

export function sweepHeadline(results: SweepResults): Headline {
  const { rows, shard, warnings, unranked } = results, tally = tallyOf(results);
  if (shard && shard.count > 1) {
    const detail = `${tally} ${whyUnranked({ ...results, unranked: "shard" })}`;
    return { tone: "warning", title: `Shard ${shard.index} of ${shard.count}.`, detail };
  }
  const [best, error] = [rows.find((each) => each.best), errorMetric(results)];
  if (best) {
    return {
      tone: warnings.length > 0 ? "warning" : "passed",
      title: `Best: ${settingOf(results, best)}.`,
      detail: `${error.label} ${scientific(valueOf(error, best))}. ${tally}`,
    };
  }
  const detail = `${tally} ${whyUnranked(results)}`;
  return unranked === "mesh"
    ? { tone: warnings.length > 0 ? "warning" : "quiet", title: "Error against cost.", detail }
    : { tone: "warning", title: "No best setting.", detail };
}
