/** The tables and sentences that every form of a verification shares: HTML, Markdown and the terminal. */
import type { Check, ProblemResult, Verdict, VerifyResults, Warning } from "../../verify/result_schemas.ts";
import { type Skip, skipOf } from "../../verify/solver/skips.ts";
import { convergenceTable } from "../figures/convergence_plots.ts";
import { count, DASH, meshText, scientific, VERDICT_LABELS } from "../formats/labels.ts";
import { anchorsOf } from "../formats/names.ts";
import { type Cell, numeric, type RichCell, type Table, type Tone } from "../formats/render_table.ts";
import { headlineNorms, headlineOf } from "../formats/variables.ts";
import { claimChecks, claimsSentence } from "./claims.ts";
import { type FailedRun, failedRuns } from "./solver_runs.ts";

export const TONES: Record<Verdict | Check["outcome"], Tone> = {
  passed: "passed",
  failed: "failed",
  unchecked: "warning",
  incomplete: "warning",
  skipped: "warning",
};

const BASES: Record<NonNullable<Check["basis"]>, RichCell> = {
  exact: { text: "independent: exact solution" },
  conservation: { text: "independent: conservation" },
  symmetry: { text: "independent: symmetry" },
  stated: { text: "independent: stated value" },
  table: { text: "independent: stated table" },
  "other-run": { text: "own result: another run", tone: "quiet" },
  regression: { text: "own result: regression bound", tone: "quiet" },
};

const BASIS_NOTE = "A check is held against independent truth, or against Shockbench's own result. " +
  "A stated value or table is one that the problem gives as known beforehand. Another run shares the solver's " +
  "faults. A regression bound shows only that nothing has changed.";

export function basisText({ basis }: Check): string | undefined {
  return basis && BASES[basis].text;
}

function isOwnResult({ basis }: Check): boolean {
  return basis === "other-run" || basis === "regression";
}

export interface CheckGroup {
  name: string;
  anchor: string;
  file?: string;
  checks: Check[];
  /** What it took to make them, where that is known. */
  seconds?: number;
}

export interface Headline {
  title: string;
  tone: Tone;
  detail: string;
}

export function checkGroups({ problems, analysis, claims, strictness }: VerifyResults): CheckGroup[] {
  const anchorOf = anchorsOf(problems);
  return [
    ...problems.map(({ name, input, checks, cases }) => {
      const seconds = cases.flatMap(({ runs }) => runs).reduce((total, run) => total + run.seconds, 0);
      return { name, anchor: anchorOf(name), file: input.file, checks, seconds };
    }),
    ...analysis ? [{ name: "stability", anchor: "stability", checks: analysis.checks }] : [],
    ...claims.length > 0 ? [{ name: "claims", anchor: "claims", checks: claimChecks(claims) }] : [],
    ...strictness ? [{ name: "--strict", anchor: "top", checks: strictness }] : [],
  ];
}

/** Why a solver did not run a problem that has not failed. */
export function skipIn({ verdict, cases }: ProblemResult): Skip | undefined {
  return verdict === "failed" ? undefined : skipOf(cases.flatMap(({ runs }) => runs));
}

export function failedRunsIn(problems: ProblemResult[]): FailedRun[] {
  return problems.flatMap(({ name, cases }) => cases.flatMap((each) => failedRuns(name, each)));
}

/** A pass does not read as a clean one while a scheme is unchecked or a warning stands. */
export function standingOf(
  problem: ProblemResult,
  { warnings }: VerifyResults,
): { text: string; tone: Tone } {
  const { name, verdict, uncheckedSchemes } = problem, skip = skipIn(problem);
  if (skip) return { text: skip.word, tone: TONES.skipped };
  if (verdict === "passed" && uncheckedSchemes.length > 0) return { text: "partly checked", tone: "warning" };
  const warned = verdict === "passed" && warnings.some(({ problem }) => problem === name);
  return warned
    ? { text: "passed with warnings", tone: "warning" }
    : { text: VERDICT_LABELS[verdict], tone: TONES[verdict] };
}

/** The schemes without an expectation in a problem whose others have one. */
export function leftUnchecked({ verdict, uncheckedSchemes }: ProblemResult): string[] {
  return verdict === "unchecked" ? [] : uncheckedSchemes;
}

const TITLES = { passed: "Passed.", failed: "Failed.", unchecked: "Not checked.", incomplete: "Incomplete." };

export function plainTitle(verdict: Verdict, warnings: Warning[]): Omit<Headline, "detail"> {
  return verdict === "passed" && warnings.length > 0
    ? { title: "Passed with warnings.", tone: "warning" }
    : { title: TITLES[verdict], tone: TONES[verdict] };
}

function titleOf({ verdict, problems, warnings }: VerifyResults): Omit<Headline, "detail"> {
  if (verdict === "failed" || verdict === "incomplete") return plainTitle(verdict, warnings);
  if (!problems.some((problem) => problem.verdict === "passed")) return plainTitle("unchecked", warnings);
  const isPartly = verdict === "unchecked" || problems.some(({ uncheckedSchemes }) => uncheckedSchemes.length > 0);
  return isPartly ? { title: "Partly checked.", tone: "warning" } : plainTitle(verdict, warnings);
}

export function headline(results: VerifyResults): Headline {
  const { problems, shard, suite, claims, warnings } = results;
  const labels = problems.map((problem) => skipIn(problem)?.word ?? VERDICT_LABELS[problem.verdict]);
  const tally = ["failed", "passed", "not checked", "incomplete", "declined", "not offered"].flatMap((each) => {
    const n = labels.filter((label) => label === each).length;
    return n > 0 ? [`${n} ${each}`] : [];
  });
  const made = checkGroups({ ...results, strictness: undefined }).flatMap((group) => group.checks)
    .filter(({ outcome }) => outcome !== "skipped");
  const failed = made.filter(({ outcome }) => outcome === "failed").length;
  const own = made.filter(isOwnResult).length;
  const unchecked = problems.flatMap(leftUnchecked).length;
  const detail = [
    `${results.solver ? `${results.solver.name} on ` : ""}${count(problems.length, "problem")} in the ${suite} suite: ${
      tally.join(", ")
    }.`,
    failed > 0
      ? `${failed} of ${count(made.length, "check")} failed.`
      : `${count(made.length, "check")} made${own > 0 ? `, ${own} of them against Shockbench's own results` : ""}.`,
    unchecked > 0 && `${count(unchecked, "scheme")} not checked.`,
    warnings.length > 0 && `${count(warnings.length, "warning")}.`,
    results.strictness?.some(({ outcome }) => outcome === "failed") && "That does not meet --strict.",
    results.scheme && `Only the scheme "${results.scheme}" was run.`,
    problems.some(({ input }) => input.with) &&
    "Bounds that were set for another scheme can fail a sound one, and pass a broken one; the audit command tells them apart.",
    problems.some(({ isGauged }) => isGauged) &&
    "The catalogue holds a solver to conservation and to the accuracy of first order; the audit command finds finer faults.",
    claims.length > 0 && claimsSentence(claims),
    shard && shard.count > 1 &&
    `This is shard ${shard.index} of ${shard.count}; merge all of them with the report command.`,
  ];
  return { ...titleOf(results), detail: detail.filter(Boolean).join(" ") };
}

function checkCells({ text, scheme, detail, basis }: Check): Cell[] {
  return [{ text, code: true }, scheme ?? DASH, detail, basis ? BASES[basis] : DASH];
}

const CHECK_COLUMNS = ["Expectation", "Scheme", "Measured", "Held against"];

export function checksTable(checks: Check[], uncheckedSchemes: string[] = []): Table {
  const rows = [
    ...checks.map((check) => [{ text: check.outcome, tone: TONES[check.outcome] }, ...checkCells(check)]),
    ...uncheckedSchemes.map((scheme) => [
      { text: VERDICT_LABELS.unchecked, tone: TONES.unchecked },
      DASH,
      scheme,
      "this scheme has no expectation",
      DASH,
    ]),
  ];
  return { caption: "Checks", columns: ["Outcome", ...CHECK_COLUMNS], rows };
}

export function failuresTable(results: VerifyResults): Table {
  const rows = checkGroups(results).flatMap(({ name, anchor, checks }) =>
    checks.filter(({ outcome }) => outcome === "failed").map((
      check,
    ) => [{ text: name, link: anchor }, ...checkCells(check)])
  );
  return { caption: "Failures", columns: ["Problem", ...CHECK_COLUMNS], rows };
}

export function problemsTable(results: VerifyResults): Table {
  const anchorOf = anchorsOf(results.problems);
  const rows = results.problems.map((problem) => {
    const { name, title, checks, cases } = problem;
    const run = cases[0]?.runs.at(-1);
    return [
      { text: name, link: anchorOf(name) },
      title,
      standingOf(problem, results),
      `${checks.filter(({ outcome }) => outcome === "passed").length} of ${checks.length}`,
      checks.some(({ basis }) => basis)
        ? numeric(checks.filter((check) => check.basis && !isOwnResult(check)).length)
        : DASH,
      run ? meshText(run.cells) : DASH,
      numeric(run?.status === "finished" ? headlineNorms(problem, run.errors)?.l1 : undefined, scientific),
    ];
  });
  return {
    caption: "Problems",
    columns: [
      "Problem",
      "Title",
      "Verdict",
      "Checks passed",
      "Independent checks",
      "Cells",
      `L1 ${headlineOf(...results.problems).symbol}${results.solver ? "" : ", first scheme"}`,
    ],
    rows,
    note: BASIS_NOTE,
  };
}

export function convergenceTables({ problems }: VerifyResults): Table[] {
  return problems.flatMap((problem) =>
    [...Map.groupBy(problem.convergence, ({ method }) => method).values()].map((tables) =>
      convergenceTable(problem, tables)
    )
      .map((table) => ({ ...table, caption: `${problem.name}: ${table.caption}` }))
  );
}
