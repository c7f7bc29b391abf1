/** The tables and sentences that every form of an audit shares: HTML, Markdown, JUnit and the terminal. */
import type { AuditResults, ProbeResult, RequirementResult } from "../../verify/audit/audit_schemas.ts";
import { skipOf } from "../../verify/solver/skips.ts";
import { junitOf, markdownOf } from "../formats/ci_summaries.ts";
import { count, DASH } from "../formats/labels.ts";
import { markdownText, type RichCell, type Table } from "../formats/render_table.ts";
import { type FailedRun, failedRuns, failedRunsMarkdown } from "./solver_runs.ts";
import { type Headline, TONES } from "./verdicts.ts";
import { warningsTable } from "./warnings.ts";

const OUTCOMES = { passed: "met", failed: "failed", skipped: "not judged" };

export function outcomeCell({ outcome }: Pick<RequirementResult, "outcome">): RichCell {
  return { text: OUTCOMES[outcome], tone: TONES[outcome] };
}

/** A solver may meet a requirement on the problems that it takes, and decline the others. */
export function requirementCell({ outcome, checks }: RequirementResult, { subject }: AuditResults): RichCell {
  const isPartly = outcome === "skipped" && "solver" in subject && checks.some(({ outcome }) => outcome === "passed");
  return { ...outcomeCell({ outcome }), ...isPartly && { text: "met in part" } };
}

/** In the order of the requirements, so that the simplest come first. */
export function failedRunsOf({ requirements, probes }: AuditResults): FailedRun[] {
  const order = requirements.flatMap(({ checks }) => checks.map(({ probe }) => probe));
  const placeOf = ({ name }: ProbeResult) => order.includes(name) ? order.indexOf(name) : order.length;
  return probes.toSorted((a, b) => placeOf(a) - placeOf(b)).flatMap((probe) => failedRuns(probe.name, probe.case));
}

/** Such as "muscl on water". The built-in gas goes without saying. */
export function subjectText({ subject: { name, equations } }: AuditResults): string {
  return equations ? `${name} on ${equations}` : name;
}

export function leftOutSentences({ leftOut = [], subject }: AuditResults): string[] {
  return leftOut.map(({ name, reason }) =>
    `The requirement ${name} has no meaning for ${subject.equations}, since ${reason}.`
  );
}

function orderText({ subject, orderShown }: AuditResults): string {
  if (orderShown) {
    const whole = subject.claimedOrder ? `${subject.claimedOrder} that is claimed` : "order that its formulas give";
    return `order ${orderShown}, which is all that this law can ask of the ${whole}`;
  }
  if (subject.claimedOrder) return `the order ${subject.claimedOrder} that is claimed`;
  return "solver" in subject ? "at least first order" : `the order ${subject.linearOrder} that its formulas give`;
}

/** How many of the requirements' problems a solver declined, as a sentence. */
function declinedText({ requirements, probes }: AuditResults): string | undefined {
  const names = new Set(requirements.flatMap(({ checks }) => checks.map(({ probe }) => probe)));
  const declined = probes.filter((probe) => names.has(probe.name) && skipOf(probe.case.runs)).length;
  if (declined === 0) return undefined;
  return `It declined ${declined === names.size ? "all" : `${declined} of the`} ${count(names.size, "problem")}.`;
}

function reasonForIncomplete(results: AuditResults): string {
  const { shard, only, requirements, subject } = results;
  if (shard && shard.count > 1) {
    return `This is shard ${shard.index} of ${shard.count}; merge all of them with the report command.`;
  }
  const isOpen = requirements.some(({ outcome }) => outcome === "skipped");
  return [
    declinedText(results),
    only && !isOpen
      ? `Only ${only.join(", ")} ran, so this is no verdict on the ${"solver" in subject ? "solver" : "scheme"}.`
      : "Some requirements are not judged, so this is no verdict.",
  ].filter(Boolean).join(" ");
}

function failedOf<Judged extends Pick<RequirementResult, "outcome">>(all: Judged[]): Judged[] {
  return all.filter(({ outcome }) => outcome === "failed");
}

interface Standing {
  kind: "unsound" | "incomplete" | "sound";
  sentence: string;
}

function standingOf(results: AuditResults): Standing {
  const { requirements, verdict, strictness, scope, subject } = results, failed = failedOf(requirements);
  const name = subjectText(results), declined = declinedText(results);
  if (failed.length > 0) {
    const names = failed.map((each) => each.name).join(", ");
    const start = failed.length > 1 ? " Start with the first, which may explain the others." : "";
    return { kind: "unsound", sentence: `${name} fails ${count(failed.length, "requirement")}: ${names}.${start}` };
  }
  if (scope) {
    const met = `${name} meets all ${requirements.length} requirements ${scope}, with ${orderText(results)}.`;
    return { kind: "sound", sentence: `${met} ${declined}` };
  }
  const met = requirements.filter(({ outcome }) => outcome === "passed").length;
  if (strictness ? strictness.at(-1)!.outcome === "passed" : verdict === "passed") {
    return { kind: "sound", sentence: `${name} meets all ${met} requirements, with ${orderText(results)}.` };
  }
  const sentences = [
    met > 0
      ? `${name} meets ${count(met, "requirement")}, and fails none.`
      : declined && `${name} fails no requirement.`,
    reasonForIncomplete(results),
    met === 0 && !declined && subject.equations && `The law is ${subject.equations}.`,
  ];
  return { kind: "incomplete", sentence: sentences.filter(Boolean).join(" ") };
}

function titleOf({ verdict, warnings, scope }: AuditResults, { kind }: Standing): Omit<Headline, "detail"> {
  const tone = TONES[verdict];
  if (kind === "unsound") return { title: "Not sound.", tone };
  if (verdict === "failed") return { title: "Failed under --strict.", tone };
  if (kind === "incomplete") return { title: "Incomplete.", tone };
  if (verdict === "passed" && warnings.length > 0) return { title: "Sound, with warnings.", tone: "warning" };
  return { title: scope ? `Sound ${scope}.` : "Sound.", tone };
}

export function auditHeadline(results: AuditResults): Headline {
  const { requirements, warnings } = results, standing = standingOf(results), isSound = standing.kind === "sound";
  const crashes = failedRunsOf(results).length;
  const detail = [
    standing.sentence,
    ...isSound ? requirements.map(({ caveat }) => caveat) : [],
    isSound && crashes > 0 && `It failed ${count(crashes, "run")} of the traits, which decide nothing.`,
    warnings.length > 0 && `${count(warnings.length, "warning")}.`,
  ].filter(Boolean).join(" ");
  return { ...titleOf(results, standing), detail };
}

/** What was seen, and what usually causes it. */
export function failureLines({ seen, cause, checks }: RequirementResult): string[] {
  return [`${seen} It fails on ${failedOf(checks).length} of ${count(checks.length, "problem")}.`, cause!];
}

export function requirementsTable(results: AuditResults): Table {
  const { requirements } = results;
  return {
    caption: "Requirements",
    columns: ["Requirement", "Name", "Outcome", "Problems", "Example"],
    rows: requirements.map((each) => [
      { text: each.statement, link: each.name },
      { text: each.name, code: true },
      requirementCell(each, results),
      { text: String(each.checks.length), value: each.checks.length },
      each.seen,
    ]),
    note: [
      "The requirements follow from the equations, and decide the verdict. No bound is taken from any scheme's results.",
      "The example is the first problem that fails, or else the one that comes nearest to failing.",
      ...leftOutSentences(results),
    ].join(" "),
  };
}

const TRAIT_NOTES = new Map([
  ["nonlinear-order", "On nonlinear flow, WENO weights often keep only third order."],
  ["overshoot", "Any scheme may overshoot a little where a jump first opens."],
  [
    "non-convex",
    "Where a flux is not convex, theory promises the right solution only to monotone schemes. A scheme that steepens " +
    "jumps may reach it slowly, or settle on a wrong one.",
  ],
  ["courant-1d", "Shocks may need a smaller Courant number than the largest stable one."],
]);

/** `linkOf` gives the section that has a trait's picture. */
export function traitsTable({ traits }: AuditResults, linkOf?: (name: string) => string | undefined): Table {
  return {
    caption: "Traits",
    columns: ["Trait", "Measured", "Meaning"],
    rows: traits.map((
      { name, title, seen, meaning },
    ) => [{ text: title, link: linkOf?.(name) }, seen ?? DASH, meaning]),
    note: [
      "Sound schemes differ in these traits, so no trait fails an audit.",
      ...traits.flatMap(({ name }) => TRAIT_NOTES.get(name) ?? []),
    ].join(" "),
  };
}

export function auditMarkdown(results: AuditResults): string {
  const failures = failedOf(results.requirements).map((each) => [each.name, ...failureLines(each)]);
  return markdownOf(`Shockbench audit: ${markdownText(subjectText(results))}`, auditHeadline(results), [
    { caption: "Failures", columns: ["Requirement", "Seen", "Usual cause"], rows: failures },
    warningsTable(results.warnings),
    requirementsTable(results),
    traitsTable(results),
  ]) + failedRunsMarkdown(failedRunsOf(results));
}

/** Traits are no tests, and are left out. */
export function auditJunit({ subject, requirements, probes, warnings, strictness }: AuditResults): string {
  const secondsOf = new Map(
    probes.map(({ name, case: { runs } }) => [name, runs.reduce((total, { seconds }) => total + seconds, 0)]),
  );
  const suites = requirements.map(({ name, checks, cause }) => ({
    name,
    anchor: name,
    file: "file" in subject ? subject.file : undefined,
    seconds: checks.reduce((total, { probe }) => total + (secondsOf.get(probe) ?? 0), 0),
    checks: checks.map(({ probe, outcome, seen, output }) => ({
      text: probe,
      outcome,
      output,
      detail: outcome === "failed" ? `${seen}. ${cause}` : seen,
    })),
  }));
  const ofStrict = strictness ? [{ name: "--strict", anchor: "top", checks: strictness }] : [];
  const all = suites.length > 0
    ? [...suites, ...ofStrict]
    : [{ name: "requirements", anchor: "top", checks: [] }, ...ofStrict];
  return junitOf(all.map((suite, k) => ({ ...suite, warnings: k === 0 ? warnings : [] })));
}
