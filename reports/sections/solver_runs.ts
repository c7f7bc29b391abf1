/** The runs in which another solver failed, each with the end of what it printed. */
import type { CaseResult } from "../../verify/result_schemas.ts";
import { meshText } from "../formats/labels.ts";
import { type Content, markup } from "../formats/markup.ts";
import { markdownText } from "../formats/render_table.ts";
import { folded, note } from "../pages/page.ts";

export interface FailedRun {
  /** Which run it is, and how it failed. */
  title: string;
  output: string;
  folder: string;
}

/** A solver that cannot start fails every run alike, so the terminal and the summary show only the first few. */
const MOST_SHOWN = 3;

export function failedRuns(problem: string, { scheme, runs }: CaseResult): FailedRun[] {
  return runs.flatMap(({ cells, breakdown, solver }) => {
    if (!breakdown || !solver) return [];
    const title = `For ${problem} on ${meshText(cells)} cells, ${scheme} ${breakdown}`;
    return [{ title, output: solver.output ?? "", folder: solver.folder ?? "" }];
  });
}

function aftermath({ output, folder }: FailedRun): string {
  return `Its folder is kept as ${folder}. ${output ? "Its output ended:" : "It printed nothing."}`;
}

/** The first of each kind of failure. */
function fewOf(runs: FailedRun[]): FailedRun[] {
  const kinds = Map.groupBy(runs, ({ title }) => title.replace(/^.*? failed: /s, "").replace(/[\d.]+/g, "0"));
  return [...kinds.values()].slice(0, MOST_SHOWN).map(([first]) => first);
}

export function failedRunsMarkup(runs: FailedRun[]): Content {
  return runs.map((run, k) =>
    folded(run.title, [note(aftermath(run)), run.output && markup`<pre>${run.output}</pre>`], k === 0)
  );
}

/** The bar keeps a CI system from taking a line for a command of its own. */
export function failedRunsText(runs: FailedRun[]): string[] {
  return fewOf(runs).map((run) =>
    `${run.title}\n  ${aftermath(run)}${run.output && `\n${run.output.replace(/^/gm, "  | ")}`}\n`
  );
}

export function failedRunsMarkdown(runs: FailedRun[]): string {
  const parts = fewOf(runs).map((run) =>
    `${markdownText(`${run.title}. ${aftermath(run)}`)}\n${run.output && `\n${run.output.replace(/^/gm, "    ")}\n`}`
  );
  return runs.length === 0 ? "" : ["\n## Failed runs\n", ...parts].join("\n");
}
