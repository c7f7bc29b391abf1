/** The paper's claims, sorted by what this run found. */
import type { Check, Claim, Finding } from "../../verify/result_schemas.ts";
import { count, listed } from "../formats/labels.ts";
import type { Cell, Table, Tone } from "../formats/render_table.ts";

/** In the table's order. Older results say only that a claim differs. */
const FINDINGS: Record<Finding | "differs", { tone: Tone; tally: [one: string, several: string] }> = {
  "reproduced": { tone: "passed", tally: ["is reproduced", "are reproduced"] },
  "consistent": { tone: "quiet", tally: ["is consistent with this run", "are consistent with this run"] },
  "contradicted": { tone: "warning", tally: ["is contradicted", "are contradicted"] },
  "erratum": { tone: "quiet", tally: ["is an erratum", "are errata"] },
  "not testable": { tone: "quiet", tally: ["is not testable in this run", "are not testable in this run"] },
  "differs": { tone: "warning", tally: ["differs", "differ"] },
};

function findingOf({ finding, holds }: Claim): keyof typeof FINDINGS {
  return finding ?? (holds ? "reproduced" : "differs");
}

function byFinding(claims: Claim[]): [keyof typeof FINDINGS, Claim[]][] {
  return (Object.keys(FINDINGS) as (keyof typeof FINDINGS)[]).map((
    finding,
  ) => [finding, claims.filter((claim) => findingOf(claim) === finding)]);
}

export function claimsSentence(claims: Claim[]): string {
  const parts = byFinding(claims).flatMap(([finding, { length }]) =>
    length > 0 ? [`${length} ${FINDINGS[finding].tally[Number(length > 1)]}`] : []
  );
  return `Of the paper's ${count(claims.length, "claim")}, ${listed(parts)}.`;
}

/** A regressed claim counts as a failed check. */
export function claimChecks(claims: Claim[]): Check[] {
  return claims.filter(({ pinned }) => pinned !== undefined).map(({ claim, measured, pinned, regressed }) => ({
    text: `${pinned ? "holds" : "differs"}: ${claim}`,
    outcome: regressed ? "failed" : "passed",
    basis: pinned ? "stated" : "regression",
    detail: measured,
  }));
}

export function claimsTable(claims: Claim[]): Table {
  const rows = byFinding(claims).flatMap(([finding, group]) =>
    group.map(({ topic, claim, measured, pinned, regressed }): Cell[] => [
      { text: finding === "not testable" ? "not testable in this run" : finding, tone: FINDINGS[finding].tone },
      topic,
      claim,
      measured,
      regressed ? { text: "regressed", tone: "failed" } : pinned === undefined ? { text: "no", tone: "quiet" } : "yes",
    ])
  );
  return {
    caption: "The paper's claims",
    columns: ["Finding", "Topic", "The paper says", "This run measured", "Pinned"],
    rows,
    note: "A claim is reproduced if it passes a test that could have contradicted it. It is only consistent if the " +
      "test is too blunt for that. An erratum is a misprint that does not affect the paper's results. " +
      "A claim is not testable if the outcome depends on this run's mesh, indicator or machine. " +
      "A pinned finding fails the run if it changes.",
  };
}
