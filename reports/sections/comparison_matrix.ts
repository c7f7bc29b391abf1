/** What the tables of a comparison share: a row for every problem, a column for every scheme, and a key to their marks. */
import type { ComparedProblem, CompareResults, Entry } from "../../verify/comparison/compare_schemas.ts";
import type { RunResult } from "../../verify/result_schemas.ts";
import { skipOf } from "../../verify/solver/skips.ts";
import { meshText } from "../formats/labels.ts";
import { anchorsOf } from "../formats/names.ts";
import { sharedBy, subjectOf } from "../formats/ranking.ts";
import type { Cell, RichCell, Table } from "../formats/render_table.ts";

export function isCrowded({ schemes }: CompareResults): boolean {
  return schemes.length > 7;
}

export function headlineRun({ headline }: ComparedProblem, entry: Entry): RunResult | undefined {
  return entry.case.runs.find(({ cells }) => cells[0] === headline[0]);
}

export function brokeDown({ case: { runs } }: Entry): boolean {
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

export function matrix(results: CompareResults, problems: ComparedProblem[], cellOf: CellOf): Omit<Table, "caption"> {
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
export function withKinds(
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

export function nounOf(problem: ComparedProblem): string {
  return subjectOf(problem).noun;
}

/** The lines of a key that explain a mark which the rows hold. */
export function keyFor(rows: Cell[][], key: [mark: string, meaning: string][]): string[] {
  const texts = rows.flatMap((row) => row.slice(2)).map((cell) => typeof cell === "string" ? cell : cell.text);
  return key.filter(([mark]) => texts.some((text) => text.includes(mark))).map(([, meaning]) => meaning);
}

/** Marks the rows of the studies of orders, and returns the lines of the key for that. */
export function markStudies(rows: Cell[][], problems: ComparedProblem[], { schemes }: CompareResults): string[] {
  problems.forEach(({ shrinksStep }, k) => rows[k][1] = `${rows[k][1]}${shrinksStep ? " ¶" : ""}`);
  return problems.some(({ shrinksStep }) => shrinksStep)
    ? [
      "¶ On this problem a scheme of high order takes shorter steps than usual, so that its order in space can show." +
      (schemes.some(({ solver }) => solver) ? " A solver keeps its own steps, so its error in time remains." : ""),
    ]
    : [];
}
