/** The summary of a comparison on random shock tubes, and the files of each scheme's worst. */
import type { CompareResults, Tally } from "../../verify/comparison/compare_schemas.ts";
import { count, DASH } from "../formats/labels.ts";
import { anchorsOf, namer } from "../formats/names.ts";
import { rankLabel } from "../formats/ranking.ts";
import { numeric, type Table } from "../formats/render_table.ts";
import { averagesNote } from "./compared_solvers.ts";

/** The start of a worst tube's file, which marks it as this tool's own. */
export const TUBE_MARK = "# Written by Shockbench's compare --random, whose next run replaces it.";

/** In the schemes' order. */
export function worstFileNames(schemes: { name: string }[]): string[] {
  const nameOf = namer();
  return schemes.map(({ name }) => `${nameOf(`worst-${name}`)}.ivp`);
}

function ratioText(ratio?: number): string {
  return ratio! < 1000 ? ratio!.toPrecision(3) : ratio!.toExponential(1);
}

function rangeText(values?: number[]): string {
  return values ? `${ratioText(values[0])} to ${ratioText(values.at(-1))}` : DASH;
}

/** What makes it the worst, as the end of a sentence. */
export function worstText({ scheme, worst }: Tally): string {
  return worst?.lag === undefined
    ? `${scheme} broke down`
    : `${scheme} does worst beside its best rival, with a ratio of ${ratioText(worst.lag)}`;
}

export function talliesTable(results: CompareResults): Table {
  const { random, problems, schemes } = results;
  const { seed, tallies } = random!, files = worstFileNames(schemes), anchorOf = anchorsOf(problems);
  const isPartial = tallies.some(({ ratios }) => (ratios?.sorted.length ?? 0) < problems.length);
  return {
    name: "random",
    caption: `${count(problems.length, "random shock tube")} of seed ${seed}, by ${rankLabel(problems[0])}`,
    columns: [
      ...["Scheme", "Wins", "Ties", "Broke down", ...isPartial ? ["Ratios"] : []],
      ...["Mean ratio", "95% interval", "Range", "Worst tube", "To best rival", "File"],
    ],
    rows: tallies.map(({ scheme, wins, ties, breakdowns, ratios, worst }, s) => [
      scheme,
      numeric(wins),
      numeric(ties),
      { ...numeric(breakdowns), tone: breakdowns > 0 ? "failed" : "quiet" },
      ...isPartial ? [numeric(ratios?.sorted.length ?? 0)] : [],
      numeric(ratios?.mean, ratioText),
      ...[ratios?.interval, ratios?.sorted].map((values) => s === 0 ? DASH : rangeText(values)),
      worst ? { text: worst.problem, link: anchorOf(worst.problem) } : DASH,
      worst && worst.lag === undefined ? { text: "broke down", tone: "failed" } : numeric(worst?.lag, ratioText),
      worst ? { text: files[s], code: true } : DASH,
    ]),
    note: [
      `A ratio is a scheme's value on one tube over that of ${schemes[0].name}, so under 1 is better.`,
      "The mean of the ratios is geometric, and the 95% interval is that of the mean.",
      "The range runs from the least ratio to the largest.",
      ...isPartial ? ["A tube gives a ratio only where both values are positive and above round-off."] : [],
      "A scheme's worst tube is one where it broke down, or else where its ratio to its best rival is largest.",
      ...averagesNote(results),
    ].join(" "),
  };
}

/** The text of each file, by its name. */
export function worstFiles({ random, problems, schemes }: CompareResults): [string, string][] {
  const files = worstFileNames(schemes), oneLine = (text: string) => text.replace(/[\s\p{Cc}]+/gu, " ");
  return (random?.tallies ?? []).flatMap((tally, s): [string, string][] => {
    const problem = problems.find(({ name }) => name === tally.worst?.problem);
    if (!problem) return [];
    const comments = [
      `Of ${count(problems.length, "tube")}, this is where ${worstText(tally)}.`,
      ...problem.input.set.map((override) => `It ran with the override ${override}`),
    ];
    return [[files[s], [TUBE_MARK, ...comments.map((line) => `# ${oneLine(line)}`), problem.input.text].join("\n")]];
  });
}
