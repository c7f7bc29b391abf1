/** Holds a problem's results against its expectations. It needs only stored measures, so shards merge to the same verdict. */
import { brief } from "../../core/mesh/grid.ts";
import type { Expectation } from "../../dsl/blocks/expectations.ts";
import { isNorm, isRunge, leavesOf } from "../../dsl/blocks/measures.ts";
import type { Problem } from "../../dsl/problem.ts";
import { convergenceOf } from "../measures/convergence.ts";
import type { CaseResult, Check, ProblemResult, Verdict } from "../result_schemas.ts";
import { skipOf } from "../solver/skips.ts";
import { describeProblem } from "./run.ts";

/** Six digits, or as many more as it takes to tell different values apart. */
function distinctly(values: number[]): string[] {
  const short = values.map(brief);
  return new Set(short).size === new Set(values).size ? short : values.map(String);
}

/** Takes one value for each probe, and the meshes that stood for the problem's. */
export function outcomeOf(
  expectation: Expectation,
  values: number[],
  meshes: number[][],
  namesMesh = meshes.length > 1,
): Pick<Check, "outcome" | "detail"> {
  const { probes, operators } = expectation;
  const { holds, sides } = expectation.evaluate(values, meshes);
  const labels = probes.map(({ text, mesh }) => namesMesh ? `${text} on ${meshes[mesh][0]}` : text);
  const passed = holds && !values.some(Number.isNaN);
  const measured = labels.map((label, k) => `${label} = ${brief(values[k])}`).join(", ");
  const [first, ...bounds] = distinctly(sides).map((side, k) => k === 0 ? side : `${operators[k - 1]} ${side}`);
  const outcome = passed ? "passed" : "failed";
  if (sides.length === 0) return { outcome, detail: measured };
  const isBare = probes.length === 1 && Object.is(sides[0], values[0]);
  if (isBare) {
    return { outcome, detail: `${labels[0]} = ${first}${passed ? "" : ", but needs"} ${bounds.join(" ")}` };
  }
  return { outcome, detail: `${measured}; ${passed ? "so" : "but needs"} ${first} ${bounds.join(" ")}` };
}

function evaluate(
  problem: Problem,
  expectation: Expectation,
  cases: CaseResult[],
  scheme?: string,
): Pick<Check, "outcome" | "detail"> {
  const { probes } = expectation;
  const sources = probes.map((probe) => {
    const name = probe.scheme ?? scheme;
    const found = cases.find((candidate) => candidate.scheme === name);
    return { name, found, run: found?.runs[probe.mesh] };
  });
  for (const { name, found, run } of sources) {
    if (found?.failure || run?.status === "breakdown") {
      return { outcome: "failed", detail: `nothing to measure: ${name} did not finish` };
    }
  }
  for (const { name, run } of sources) {
    if (!run) return { outcome: "skipped", detail: `${name} is not part of this run` };
    if (run.status === "finished") continue;
    return { outcome: "skipped", detail: skipOf([run])?.reason ?? `${name} stopped before the end` };
  }
  const values = probes.map(({ measure }, k) => sources[k].run!.measures[measure] ?? NaN);
  return outcomeOf(expectation, values, problem.meshes);
}

/** The least independent of what a condition is held against. */
export function basisOf(
  { measures, truth, referenceFile }: Problem,
  { isRegression, probes }: Expectation,
): Check["basis"] {
  if (isRegression) return "regression";
  const comparesSchemes = new Set(probes.map(({ scheme }) => scheme)).size > 1;
  const bases = probes.flatMap(({ measure }) => leavesOf(measures.get(measure)!)).map((measure): Check["basis"] => {
    const { kind } = measure;
    if (isNorm(measure)) return truth === "exact" ? "exact" : referenceFile ? "table" : "other-run";
    if (isRunge(measure)) return "other-run";
    if (kind === "drift") return "conservation";
    if (kind === "asymmetry") return "symmetry";
    return comparesSchemes ? "other-run" : "stated";
  });
  return (["other-run", "stated"] as const).find((basis) => bases.includes(basis)) ?? bases[0];
}

/** One that other schemes are only compared with has no expectation of its own: it could be as bad as it liked. */
function isChecked(scheme: string, { expectations }: Problem): boolean {
  return expectations.some(({ schemes, probes }) =>
    schemes.length > 0 ? schemes.includes(scheme) : probes.some((probe) => probe.scheme === scheme)
  );
}

/** A run that breaks down fails its problem, whatever is expected of it. */
function breakdownChecks({ scheme, failure, runs }: CaseResult): Check[] {
  const causes = [
    failure && { detail: failure },
    ...runs.map(({ cells, breakdown, solver }) =>
      breakdown &&
      { detail: `on ${cells.join(" × ")} cells, ${solver ? "it " : ""}${breakdown}`, output: solver?.output }
    ),
  ];
  return causes.flatMap((cause) =>
    cause ? [{ text: "the run reaches its end", scheme, outcome: "failed", ...cause }] : []
  );
}

export function verdictOf(checks: Check[]): Verdict {
  const has = (outcome: Check["outcome"]) => checks.some((check) => check.outcome === outcome);
  return has("failed") ? "failed" : has("skipped") ? "incomplete" : has("passed") ? "passed" : "unchecked";
}

/** `schemes` are those that were asked for. Expectations of the others do not apply. `made` are further checks. */
export function judge(
  name: string,
  problem: Problem,
  schemes: string[],
  found: CaseResult[],
  made: Check[] = [],
): ProblemResult {
  const cases = schemes.flatMap((scheme) => found.filter((candidate) => candidate.scheme === scheme));
  const checks = [...cases.flatMap(breakdownChecks), ...made];
  for (const expectation of problem.expectations) {
    const { text, line, probes } = expectation;
    const named = probes.some((probe) => schemes.includes(probe.scheme!)) ? [undefined] : [];
    for (
      const scheme of expectation.schemes.length > 0
        ? expectation.schemes.filter((each) => schemes.includes(each))
        : named
    ) {
      checks.push({
        text,
        line,
        scheme,
        basis: basisOf(problem, expectation),
        ...evaluate(problem, expectation, cases, scheme),
      });
    }
  }
  const whole = cases.length === schemes.length &&
    cases.every(({ runs }) => runs.every(({ status }) => status === "finished"));
  const verdict = verdictOf(checks);
  const description = describeProblem(problem);
  return {
    name,
    ...description,
    verdict: verdict === "failed" || whole ? verdict : "incomplete",
    checks,
    uncheckedSchemes: schemes.filter((scheme) => !isChecked(scheme, problem)),
    convergence: cases.flatMap((each) => convergenceOf(description, each)),
    cases,
  };
}
