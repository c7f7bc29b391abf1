/** The paper's checkable claims, each held against this run's results. */
import type { Analysis, Claim, ProblemResult } from "./results.ts";
import { exampleClaims } from "./claims_examples.ts";
import { schemeClaims } from "./claims_scheme.ts";

export interface Finding {
  measured: string;
  holds: boolean;
  /** For a claim that differs: whether it still differs in the known way. */
  asKnown?: boolean;
}

export interface ClaimTest<Evidence> extends Pick<Claim, "topic" | "claim" | "pinned"> {
  /** Undefined when the evidence is incomplete, as in a shard or after a breakdown, which fails by itself. */
  test(evidence: Evidence): Finding | undefined;
}

function examine<Evidence>(tests: ClaimTest<Evidence>[], evidence: Evidence): Claim[] {
  return tests.flatMap(({ test, ...claim }) => {
    const finding = test(evidence);
    if (!finding) return [];
    const { measured, holds, asKnown = true } = finding;
    return [{
      ...claim,
      measured,
      holds,
      regressed: claim.pinned !== undefined && (holds !== claim.pinned || !asKnown),
    }];
  });
}

export function claimsOf(problems: ProblemResult[], analysis: Analysis | undefined): Claim[] {
  return [...analysis ? examine(schemeClaims, analysis) : [], ...examine(exampleClaims, problems)];
}
