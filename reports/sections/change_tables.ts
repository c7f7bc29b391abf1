/** The tables and the headline of two verifications side by side. */
import type { Check, ProblemResult, VerifyResults } from "../../verify/result_schemas.ts";
import { count, DASH, meshText, significant } from "../formats/labels.ts";
import { type Cell, numeric, type Table } from "../formats/render_table.ts";
import { errorLabel, headlineOf } from "../formats/variables.ts";
import { type Both, type Differences, type MeasureChange, type ProblemChange, schemesText } from "./differences.ts";
import { type Headline, headline, TONES } from "./verdicts.ts";

/** Each run, with the file that it was read from. */
export type Sides = Both<{ file: string; results: VerifyResults }>;

/** The anchor of a problem that has a section. */
type AnchorOf = (name: string) => string | undefined;

export function hasChanged({ cases }: ProblemChange): boolean {
  return cases.length > 0;
}

export function changeText({ share, isRoundOff }: MeasureChange): string {
  if (isRoundOff) return "round-off";
  if (!Number.isFinite(share)) return Number.isNaN(share) ? "one has no value" : "from 0";
  return `${share > 0 ? "+" : ""}${significant(100 * share, 3)}%`;
}

const CHANGE_COLUMNS = ["Scheme", "Cells", "Measure", "A", "B", "Change"];

function changeCells(change: MeasureChange): Cell[] {
  const { scheme, cells, measure, values, share, isRoundOff } = change;
  // Enough digits to show the first in which they differ.
  const digits = Math.min(Math.max(2 - Math.floor(Math.log10(Math.abs(share))) || 0, 4), 17);
  return [
    scheme,
    meshText(cells),
    { text: measure, code: true },
    ...values.map((value) => numeric(value, (number) => significant(number, digits))),
    { text: changeText(change), value: share, tone: isRoundOff ? "quiet" : undefined },
  ];
}

export function measuresTable({ measures }: ProblemChange): Table {
  return { caption: "Measures that changed", columns: CHANGE_COLUMNS, rows: measures.map(changeCells), sortable: true };
}

/** Every measure that changed. */
export function allMeasuresTable({ problems }: Differences): Table {
  const rows = problems.flatMap(({ name, measures }) => measures.map((change) => [name, ...changeCells(change)]));
  return { caption: "Measures that changed", columns: ["Problem", ...CHANGE_COLUMNS], rows };
}

function outcomeCells(check?: Check): Cell[] {
  return check ? [{ text: check.outcome, tone: TONES[check.outcome] }, check.detail] : ["not made", DASH];
}

/** Those that have any rows. */
export function changeTables({ verdicts, checks, warnings, problems }: Differences, anchorOf?: AnchorOf): Table[] {
  const named = (text: string): Cell => ({ text, link: anchorOf?.(text) });
  const leading = (caption: string, isWanted: (change: MeasureChange, problem: ProblemResult) => boolean): Table => ({
    caption,
    columns: ["Problem", ...CHANGE_COLUMNS],
    rows: problems.flatMap(({ name, measures, problems: [problem] }) =>
      measures.filter((change) => isWanted(change, problem)).slice(0, 1).map((
        change,
      ) => [named(name), ...changeCells(change)])
    ),
    sortable: true,
  });
  const tables: Table[] = [
    {
      caption: "Verdicts that changed",
      columns: ["Problem", "A", "B"],
      rows: verdicts.map(({ name, standings }) => [named(name), ...standings.map((each) => each ?? "not run")]),
    },
    {
      caption: "Checks that changed",
      columns: ["Problem", "Expectation", "Scheme", "A", "A measured", "B", "B measured"],
      rows: checks.map(({ name, checks: [a, b] }) => [
        named(name),
        { text: (a ?? b)!.text, code: true },
        schemesText([a?.scheme, b?.scheme]) || DASH,
        ...[a, b].flatMap(outcomeCells),
      ]),
    },
    {
      caption: "Warnings that changed",
      columns: ["Problem", "Scheme", "Only in", "Cause"],
      rows: warnings.map(([a, b]) => {
        const { problem, scheme = DASH, cause } = (a ?? b)!;
        return [named(problem), scheme, a ? "A" : { text: "B", tone: "warning" }, cause];
      }),
    },
    leading(
      `Each problem's largest change of the ${errorLabel(...problems.flatMap((each) => each.problems))}`,
      ({ measure }, problem) => measure === `l1(${headlineOf(problem).name})`,
    ),
    leading("Each problem's largest change of any measure", () => true),
    {
      caption: "What was set up or ended differently",
      columns: ["Problem", "What", "A", "B"],
      rows: problems.flatMap(({ name, circumstances }) =>
        circumstances.map(([what, ...values]) => [named(name), what, ...values.map((value) => value || DASH)])
      ),
    },
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}

export function sidesTable(sides: Sides): Table {
  const environments = sides.map(({ results }) => results.environments);
  const told = (name: string) =>
    environments.map((all) => [...new Set(all.map((each) => each[name] ?? DASH))].join("; "));
  const verdicts = sides.map(({ results }) => headline(results));
  return {
    caption: "The two runs",
    columns: ["", "A", "B"],
    rows: [
      ["Results", ...sides.map(({ file }) => file)],
      ["Verdict", ...verdicts.map(({ title, tone }) => ({ text: title.slice(0, -1), tone }))],
      ["--strict", ...sides.map(({ results }) => results.strict ? "yes" : "no")],
      ["Computed", ...sides.map(({ results }) => results.created)],
      ...[...new Set(environments.flat().flatMap(Object.keys))].map((name) => [name, ...told(name)]),
    ],
  };
}

export function changesHeadline(
  sides: Sides,
  { verdicts, checks, warnings, problems }: Differences,
): Headline {
  const [a, b] = sides.map(({ results }) => headline(results).title.slice(0, -1).toLowerCase());
  const alone = verdicts.filter(({ standings }) => standings.includes(undefined)).length;
  const unmatched = checks.filter(({ checks }) => checks.includes(undefined)).length;
  const measures = problems.flatMap((problem) => problem.measures), changed = problems.filter(hasChanged).length;
  const compared = problems.reduce((total, problem) => total + problem.compared, 0);
  const slight = measures.filter(({ isRoundOff }) => isRoundOff).length;
  const unlike = problems.filter(({ circumstances }) => circumstances.length > 0).length;
  const detail = [
    `A: ${a}. B: ${b}.`,
    problems.length > 0 &&
    `${verdicts.length - alone} of ${count(problems.length, "verdict")} and ` +
      `${count(checks.length - unmatched, "check")} changed.`,
    unmatched > 0 && `Only one of the two made ${count(unmatched, "other check")}.`,
    compared === 0
      ? "No measure could be compared. That needs a run of the same problem, on the same mesh, to the same end."
      : `${measures.length} of ${count(compared, "measure")} changed${
        slight > 0 ? `, ${slight} of them by round-off` : ""
      }.`,
    changed > 0 && `The results of ${count(changed, "problem")} differ.`,
    warnings.length > 0 && `${count(warnings.length, "warning")} came or went.`,
    alone > 0 && `${count(alone, "problem")} ran in only one of the two.`,
    unlike > 0 && `The set-up or the ending differs in ${count(unlike, "problem")}.`,
  ].filter(Boolean).join(" ");
  const hasFailed = sides[1].results.verdict === "failed";
  const isWorse = checks.some(({ isNewFailure }) => isNewFailure);
  const isSame = a === b && verdicts.length + checks.length + warnings.length + changed + unlike === 0;
  const title = isWorse ? "New failures." : compared === 0 ? "No runs in common." : isSame ? "No change." : "Changed.";
  return { tone: hasFailed ? "failed" : isSame && compared > 0 ? "passed" : "warning", title, detail };
}
