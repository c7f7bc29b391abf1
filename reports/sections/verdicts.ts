/** The tables and sentences that every form of a verification shares: HTML, Markdown and the terminal. */
import type { Check, Claim, Verdict, VerifyResults } from "../../verify/result_schemas.ts";
import { convergenceTable } from "../figures/convergence_plots.ts";
import { count, DASH, meshText, scientific, VERDICT_LABELS } from "../formats/labels.ts";
import { type Cell, numeric, type Table, type Tone } from "../formats/render_table.ts";

export const TONES: Record<Verdict | Check["outcome"], Tone> = {
  passed: "passed",
  failed: "failed",
  unchecked: "warning",
  incomplete: "warning",
  skipped: "warning",
};

export function anchorOf(index: number): string {
  return `problem-${index + 1}`;
}

/** A regressed claim counts as a failed check. */
function claimChecks(claims: Claim[]): Check[] {
  return claims.filter(({ pinned }) => pinned !== undefined).map(({ claim, measured, pinned, regressed }) => ({
    text: `${pinned ? "holds" : "differs"}: ${claim}`,
    outcome: regressed ? "failed" : "passed",
    detail: measured,
  }));
}

export interface CheckGroup {
  name: string;
  anchor: string;
  file?: string;
  checks: Check[];
}

export function checkGroups({ problems, analysis, claims }: VerifyResults): CheckGroup[] {
  return [
    ...problems.map(({ name, input, checks }, k) => ({ name, anchor: anchorOf(k), file: input.file, checks })),
    ...analysis ? [{ name: "stability", anchor: "stability", checks: analysis.checks }] : [],
    ...claims.length > 0 ? [{ name: "claims", anchor: "claims", checks: claimChecks(claims) }] : [],
  ];
}

export function headline(results: VerifyResults): { title: string; detail: string } {
  const { verdict, problems, shard, suite, claims } = results;
  const tally = (["failed", "passed", "unchecked", "incomplete"] as const).flatMap((each) => {
    const n = problems.filter((problem) => problem.verdict === each).length;
    return n > 0 ? [`${n} ${VERDICT_LABELS[each]}`] : [];
  });
  const checks = checkGroups(results).flatMap((group) => group.checks);
  const failed = checks.filter(({ outcome }) => outcome === "failed").length;
  const made = checks.filter(({ outcome }) => outcome !== "skipped").length;
  const differing = claims.filter(({ holds }) => !holds).length;
  const detail = [
    `${count(problems.length, "problem")} in the ${suite} suite: ${tally.join(", ")}.`,
    failed > 0 ? `${failed} of ${count(made, "check")} failed.` : `${count(made, "check")} made.`,
    results.scheme && `Only the scheme "${results.scheme}" was run.`,
    differing > 0 &&
    `${differing} of the paper's ${count(claims.length, "claim")} ` +
      `${differing === 1 ? "differs" : "differ"} from what was measured.`,
    shard && shard.count > 1 &&
    `This is shard ${shard.index} of ${shard.count}; merge all of them with the report command.`,
  ];
  const partly = problems.some((problem) => problem.verdict === "passed");
  const titles = {
    passed: "Passed.",
    failed: "Failed.",
    incomplete: "Incomplete.",
    unchecked: partly ? "Partly checked." : "Not checked.",
  };
  return { title: titles[verdict], detail: detail.filter(Boolean).join(" ") };
}

function checkCells({ text, scheme, detail }: Check): Cell[] {
  return [{ text, code: true }, scheme ?? DASH, detail];
}

export function checksTable(checks: Check[]): Table {
  const rows = checks.map((check) => [{ text: check.outcome, tone: TONES[check.outcome] }, ...checkCells(check)]);
  return { caption: "Checks", columns: ["Outcome", "Expectation", "Scheme", "Measured"], rows };
}

export function failuresTable(results: VerifyResults): Table {
  const rows = checkGroups(results).flatMap(({ name, anchor, checks }) =>
    checks.filter(({ outcome }) => outcome === "failed").map((
      check,
    ) => [{ text: name, link: anchor }, ...checkCells(check)])
  );
  return { caption: "Failures", columns: ["Problem", "Expectation", "Scheme", "Measured"], rows };
}

export function problemsTable({ problems }: VerifyResults): Table {
  const rows = problems.map(({ name, title, verdict, checks, cases }, k) => {
    const run = cases[0]?.runs.at(-1);
    return [
      { text: name, link: anchorOf(k) },
      title,
      { text: VERDICT_LABELS[verdict], tone: TONES[verdict] },
      `${checks.filter(({ outcome }) => outcome === "passed").length} of ${checks.length}`,
      run ? meshText(run.cells) : DASH,
      numeric(run?.status === "finished" ? run.errors?.rho.l1 : undefined, scientific),
    ];
  });
  return {
    caption: "Problems",
    columns: ["Problem", "Title", "Verdict", "Checks passed", "Cells", "L1 ρ, first scheme"],
    rows,
  };
}

export function convergenceTables({ problems }: VerifyResults): Table[] {
  return problems.flatMap(({ name, convergence }) =>
    [...Map.groupBy(convergence, ({ method }) => method).values()].map(convergenceTable)
      .map((table) => ({ ...table, caption: `${name}: ${table.caption}` }))
  );
}

export function claimsTable(claims: Claim[]): Table {
  const rows = claims.map(({ topic, claim, measured, holds, pinned, regressed }): Cell[] => [
    topic,
    claim,
    measured,
    { text: holds ? "holds" : "differs", tone: holds ? "passed" : "warning" },
    regressed ? { text: "regressed", tone: "failed" } : pinned === undefined ? { text: "no", tone: "quiet" } : "yes",
  ]);
  return {
    caption: "The paper's claims",
    columns: ["Topic", "The paper says", "This run measured", "Finding", "Pinned"],
    rows,
    note:
      "A pinned finding fails the run if it changes, whichever way it went. The others depend on the mesh or the machine, and are only reported.",
  };
}
