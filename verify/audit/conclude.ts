/** Judges an audit from its stored runs alone, so that shards merge exactly. */
import { warningsCheck } from "../batch/strict.ts";
import { distinct } from "../batch/warnings.ts";
import type { CaseResult, Check, Header, RunResult, Shard } from "../result_schemas.ts";
import { skipOf } from "../solver/skips.ts";
import {
  AUDIT_VERSION,
  type AuditResults,
  type ProbeResult,
  type RequirementResult,
  type Subject,
  type TraitResult,
} from "./audit_schemas.ts";
import { doubtsFromTraits } from "./doubts.ts";
import { cellsText, type Evidence, lastingRepairs, nearestToFailing, unstable } from "./evidence.ts";
import type { RequirementName } from "./parts.ts";
import { chosenRequirements, chosenTraits } from "./plan.ts";
import type { Demand, Requirement } from "./requirement.ts";
import { Digits, scopeOf } from "./solver_gaps.ts";
import { type Standard, standardOf } from "./standard.ts";
import type { Trait } from "./traits.ts";

type Cases = Map<string, CaseResult>;
type Words = Standard["words"];

/** Forward Euler keeps a limited scheme free of new extrema up to these Courant numbers, in 1-D and 2-D. */
const SAFE_COURANT = [1, 0.5];

const ELSEWHERE = "it was not run here, or a run that it depends on did not finish";

function mishapOf({ failure, runs }: CaseResult): string | undefined {
  if (failure) return `it could not be run: ${failure}`;
  const run = runs.find((run) => run.status !== "finished" && !skipOf([run]));
  return run &&
    `on ${cellsText(run)} cells the run ${
      run.breakdown?.replace(/\.$/, "") ??
        `had reached only t = ${run.time.toPrecision(3)} after ${run.steps} steps, as its time step shrank`
    }`;
}

/** A text in its place says why there is none. */
function evidenceFor(
  { probe, given, isPair, judge }: Demand,
  cases: Cases,
  digits: Digits,
  words: Words,
): Evidence | string {
  const [own, other] = [probe, given ?? probe].map(({ name }) => cases.get(name));
  if (!own || !other) return ELSEWHERE;
  const mishap = mishapOf(own), skip = skipOf([...own.runs, ...other.runs]);
  if (mishap) return { ...unstable(mishap), output: own.runs.find(({ breakdown }) => breakdown)?.solver?.output };
  if (skip) return skip.reason;
  // The other probe's own check reports what happened to it, if it has one.
  const ofOther = mishapOf(other);
  if (ofOther) return isPair ? unstable(`before it was mirrored, ${ofOther}`) : ELSEWHERE;
  const evidence = lastingRepairs(own.runs, words.positive) ?? judge(digits.blur(own.runs), other.runs);
  return digits.hide(evidence) ? `${evidence.seen}, but ${digits.shortfall}` : evidence;
}

const CAUSE_OF_FAILED_RUN =
  "The run itself failed, so this says nothing yet of the requirement. If every run fails, look at " +
  "how the solver is started and what it writes. If only some do, it may be unstable, or unable to take their mesh or sides.";

function causeOfInstability(subject: Subject, { constants }: Words): string {
  if ("solver" in subject) {
    const misread = constants ? `take another ${constants} than the problem's, or ` : "";
    return `The solver may ${misread}treat a side wrongly. Otherwise it is unstable here, ` +
      "which usually comes from too long a time step, or from a stencil that leans downwind.";
  }
  return subject.settings.method === "linear"
    ? "The method linear limits nothing, and is meant for smooth flow alone."
    : "The scheme is unstable here. That usually comes from a stencil that leans downwind, from dissipation with the " +
      "wrong sign, from a limiter or weights that prefer the rough side of a jump, or from too long a time step.";
}

function dimensionsOf({ probe }: Demand): number {
  return probe.meshes[0].length;
}

/** What the circumstances add to the usual cause. `failsOnLine` says whether any requirement fails in 1-D. */
function hintsFrom(
  failed: Demand[],
  isUnstable: boolean,
  failsOnLine: boolean,
  subject: Subject,
  { inPlane }: Words,
): string[] {
  const cfl = "settings" in subject ? subject.settings.cfl : 0;
  if (cfl > SAFE_COURANT[Math.max(...failed.map(dimensionsOf)) - 1]) {
    return [`The Courant number ${cfl} may be too large: try --set cfl=0.4 first.`];
  }
  return isUnstable || failsOnLine ? [] : [
    "Only 2-D runs fail. " + ("solver" in subject ? "Look" : "If you have changed a flux or the solver, look") +
    ` at ${inPlane} and at each axis's spacing.`,
  ];
}

/** A requirement's demands, and the evidence for each that has any. */
interface Examined {
  name: RequirementName;
  requirement: Requirement;
  all: Demand[];
  found: (Evidence | string)[];
}

function judgeRequirement(
  { name, requirement, all, found }: Examined,
  subject: Subject,
  failsOnLine: boolean,
  words: Words,
): RequirementResult {
  const { statement, reason, cause } = requirement;
  const checks = found.map((evidence, k): RequirementResult["checks"][number] => ({
    probe: all[k].probe.name,
    ...typeof evidence === "string"
      ? { outcome: "skipped", seen: evidence }
      : { outcome: evidence.holds ? "passed" : "failed", seen: evidence.seen, output: evidence.output },
  }));
  const made = found.filter((evidence) => typeof evidence !== "string");
  const failed = all.filter((_, k) => checks[k].outcome === "failed");
  const { isUnstable = false, output } = made.find(({ holds }) => !holds) ?? {};
  const causes = () =>
    output !== undefined ? [CAUSE_OF_FAILED_RUN] : [
      isUnstable ? causeOfInstability(subject, words) : cause(subject),
      ...hintsFrom(failed, isUnstable, failsOnLine, subject, words),
    ];
  // The simplest problems come first, and are the easiest to learn from.
  const example = checks.find(({ outcome }) => outcome === "failed") ??
    (made.length > 0 ? checks[found.indexOf(nearestToFailing(made))] : checks.find(({ seen }) => seen !== ELSEWHERE));
  return {
    name,
    statement,
    reason,
    outcome: failed.length > 0 ? "failed" : made.length < all.length ? "skipped" : "passed",
    example: example?.probe,
    twin: failed.at(0)?.isPair ? failed[0].given!.name : undefined,
    seen: example ? `For ${example.probe}, ${example.seen}.` : "It was not run here.",
    caveat: made.find(({ caveat }) => caveat)?.caveat,
    cause: failed.length > 0 ? causes().join(" ") : undefined,
    checks,
  };
}

function readTrait(name: string, trait: Trait, subject: Subject, cases: Cases): TraitResult {
  const { title, meaning, shows } = trait, probes = trait.probes(subject);
  const described = { name, title, meaning, shows, probes: probes.map((probe) => probe.name) };
  const results = probes.flatMap((probe) => cases.get(probe.name) ?? []);
  if (results.length < probes.length) return described;
  const mishap = results.filter(({ failure }) => failure || !trait.expectsBreakdowns).map(mishapOf).find(Boolean);
  const skip = skipOf(results.flatMap(({ runs }) => runs));
  if (skip && !mishap) return { ...described, seen: skip.word };
  return { ...described, ...mishap ? { seen: mishap } : trait.read(results.map(({ runs }) => runs), probes) };
}

/** A probe's own overrides follow the user's, and may set the same key again. */
function lastOfEachKey(set: string[]): string[] {
  const keyOf = (override: string) => /^\s*(\w+)\s*=[^=]*$/.exec(override)?.[1] ?? override;
  return set.filter((override, k) => !set.slice(k + 1).some((later) => keyOf(later) === keyOf(override)));
}

/** Most runs are never looked at, and their fields and histories would be most of the file. */
function slimmed(probe: ProbeResult, keepsFields: boolean): ProbeResult {
  const slim = (run: RunResult): RunResult => ({
    ...run,
    statistics: run.statistics && { ...run.statistics, history: [] },
    ...!keepsFields && { frames: [], truth: [] },
  });
  return {
    ...probe,
    input: { ...probe.input, with: undefined, set: lastOfEachKey(probe.input.set) },
    case: { ...probe.case, runs: probe.case.runs.map(slim) },
  };
}

type Gathered = Pick<AuditResults, "subject" | "only" | "strict" | "warnings" | "probes">;

export function concludeAudit(gathered: Gathered, header: Header & { shard?: Shard }): AuditResults {
  const { subject, only, strict, probes } = gathered;
  const cases: Cases = new Map(probes.map((probe) => [probe.name, probe.case]));
  const digits = new Digits([...cases.values()]);
  const { requirements: owed, leftOut, orderShown, words } = standardOf(subject);
  const examined = chosenRequirements(subject, only).map(([name, requirement]): Examined => {
    const all = requirement.demands(subject);
    return { name, requirement, all, found: all.map((demand) => evidenceFor(demand, cases, digits, words)) };
  });
  const failsOnLine = examined.some(({ all, found }) =>
    found.some((evidence, k) => dimensionsOf(all[k]) === 1 && typeof evidence !== "string" && !evidence.holds)
  );
  const requirements = examined.map((each) => judgeRequirement(each, subject, failsOnLine, words));
  const traits = chosenTraits(subject, only).map(([name, trait]) => readTrait(name, trait, subject, cases));
  // A whole audit that is reported again has these already.
  const warnings = distinct([
    ...gathered.warnings,
    ...doubtsFromTraits(subject, traits),
    ...digits.warnings(subject.name),
  ]);

  const open = [...owed.keys()].filter((name) =>
    (requirements.find((each) => each.name === name)?.outcome ?? "skipped") === "skipped"
  );
  const completeness: Check = {
    text: "every requirement is judged",
    ...open.length > 0
      ? { outcome: "failed", detail: `not so for ${open.join(", ")}` }
      : { outcome: "passed", detail: "so it is" },
  };
  const strictness = strict ? [warningsCheck(warnings), completeness] : undefined;
  const hasFailed = [...requirements, ...strictness ?? []].some(({ outcome }) => outcome === "failed");

  const pictured = new Set([
    ...requirements.filter(({ outcome }) => outcome === "failed").flatMap(({ example, twin }) => [example, twin]),
    // These may turn out to fail when the shards are merged.
    ...requirements.flatMap(({ checks }) => checks).filter(({ outcome }) => outcome === "skipped").map(({ probe }) =>
      probe
    ),
    ...examined.flatMap(({ all }) => all).flatMap(({ probe, given, isPair }) => {
      const isSplit = isPair && !(cases.has(probe.name) && cases.has(given!.name));
      return isSplit ? [given!.name] : [];
    }),
    ...traits.filter(({ shows }) => shows).map(({ probes }) => probes[0]),
  ]);
  return {
    kind: "audit",
    ...header,
    formatVersion: AUDIT_VERSION,
    ...gathered,
    warnings,
    verdict: hasFailed ? "failed" : open.length > 0 ? "incomplete" : "passed",
    scope: requirements.length === owed.size ? scopeOf(requirements, cases) : undefined,
    leftOut,
    orderShown,
    strictness,
    requirements,
    traits,
    probes: probes.map((probe) => slimmed(probe, pictured.has(probe.name))).sort((a, b) => a.name < b.name ? -1 : 1),
  };
}

export function mergeAudits(parts: AuditResults[], header: Header, strict = parts[0].strict): AuditResults {
  const { subject, only, warnings } = parts[0];
  return concludeAudit({ subject, only, strict, warnings, probes: parts.flatMap(({ probes }) => probes) }, header);
}
