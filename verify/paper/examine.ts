/** What it takes to put one of the paper's claims to the test. */
import type { Claim } from "../result_schemas.ts";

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

export function examine<Evidence>(tests: ClaimTest<Evidence>[], evidence: Evidence): Claim[] {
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
