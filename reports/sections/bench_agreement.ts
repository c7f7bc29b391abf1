/** Whether several benchmark runs computed the same solutions, which their times need in order to compare. */
import type { Comparison } from "../../benchmarks/bench_schemas.ts";
import type { Run } from "../figures/estimates.ts";
import { count, listed } from "../formats/labels.ts";
import type { Headline } from "./verdicts.ts";

/** Runs that share a label are numbered. */
export function labelledRuns({ runs }: Comparison): Run[] {
  return runs.map((run, k) =>
    runs.filter(({ label }) => label === run.label).length > 1 ? { ...run, label: `${run.label} #${k + 1}` } : run
  );
}

/** A single run has none. */
export function agreementHeadline(runs: Run[]): Headline | undefined {
  if (runs.length < 2) return undefined;
  const byName = Map.groupBy(runs.flatMap(({ cases }) => cases), ({ name }) => name);
  const isShared = (name: string) => byName.get(name)!.length > 1;
  const shared = [...byName.keys()].filter(isShared).length;
  if (shared === 0) {
    const detail = "No case is in more than one run, so neither their times nor their solutions can be compared.";
    return { tone: "warning", title: "No cases in common.", detail };
  }
  const apart = runs.filter(({ cases }) => !cases.some(({ name }) => isShared(name))).map(({ label }) => label);
  const ofApart = apart.map((label) => ` ${label} shares no case with another run.`).join("");
  const odd = runs.flatMap(({ label, cases }) => {
    const { length } = cases.filter(({ incomparable }) => incomparable);
    return length > 0 ? [`${count(length, "case")} of ${label}`] : [];
  });
  if (odd.length > 0) {
    const detail = `${listed(odd)} computed a different solution. ` +
      `Such a case is marked in the table of all cases, and left out of the rest.${ofApart}`;
    return { tone: "warning", title: "Not all comparable.", detail };
  }
  const detail = `The runs share ${shared} of ${count(byName.size, "case")}, and there they computed the same bits.`;
  return apart.length > 0
    ? { tone: "warning", title: "Not all comparable.", detail: detail + ofApart }
    : { tone: "passed", title: "Same results.", detail };
}
