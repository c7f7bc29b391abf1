/** Whether figures can be trusted, and whether they are slower than earlier ones. */
import type { BenchCase, BenchResults, BenchWarning, Change } from "./bench_schemas.ts";
import { nameOf } from "./cases.ts";
import { caseMargin, quartiles, whyIncomparable } from "./statistics.ts";

/** A machine is busy past this load from other processes, or where a case waited for its core this much. */
const BUSY_LOAD = 0.25;
const BUSY_CROWDING = 1.15;
/** What neighbours can cost besides the waiting, through a shared core and cache. */
const NEIGHBOURS = 2;
const NOISY_MARGIN = 1.2;

/** Threads wait for each other by sleeping, so only a case on one thread tells of its neighbours. */
function isCrowded({ crowding = 1, threads }: BenchCase): boolean {
  return threads === 1 && crowding > BUSY_CROWDING;
}

function wasBusy({ otherLoad = 0, cases }: BenchResults): boolean {
  return otherLoad > BUSY_LOAD || cases.filter(isCrowded).length > cases.length / 10;
}

function whole(share: number): string {
  return `${Math.round(100 * share)}%`;
}

export function warningsOf(results: BenchResults): BenchWarning[] {
  const { cases, rounds, otherLoad, label: problem } = results;
  const warnings: BenchWarning[] = [];
  if (wasBusy(results)) {
    const signs = [
      ...otherLoad === undefined ? [] : [`other processes used ${whole(otherLoad)} of its cores`],
      ...cases.some(isCrowded)
        ? [`${cases.filter(isCrowded).length} of ${cases.length} cases had to wait for a core`]
        : [],
    ];
    const cause = `the machine was busy, so the times are too long: ${signs.join(", and ")}`;
    warnings.push({ kind: "busy-machine", problem, cause, remedy: "Measure again when it is idle." });
  }
  const typical = quartiles(cases.map((each) => caseMargin(each, rounds) ?? Infinity)).median;
  if (!(typical <= NOISY_MARGIN)) {
    const cause = rounds < 2
      ? "one round tells nothing of the times' uncertainty"
      : `the times are noisy: half of them are uncertain by ${whole(typical - 1)} or more`;
    warnings.push({
      kind: "noisy-times",
      problem,
      cause,
      remedy: "Measure on an idle machine, or with more --rounds.",
    });
  }
  for (const each of cases.filter(({ backend }) => backend === "native")) {
    const twin = cases.find(({ name }) => name === nameOf(each, "wasm"));
    if (!twin || twin.checksum === each.checksum) continue;
    const cause = `the back ends computed different bits in "${twin.name}"`;
    warnings.push({ kind: "backends-differ", problem, cause, remedy: "Use --backend wasm, or another compiler." });
  }
  return warnings;
}

/** By how much a case's time may have been too long. */
function inflation(results: BenchResults, each: BenchCase): number {
  return wasBusy(results) || isCrowded(each) ? NEIGHBOURS * Math.max(1, each.crowding ?? 1) : 1;
}

/**
 * A case is ok only if it is surely within `threshold`. It is slower if it is surely slower at all, and by more than that
 * as far as one can tell. `wanted` names the cases that should have been measured.
 */
export function changesFrom(
  before: BenchResults,
  after: BenchResults,
  threshold: number,
  wanted: string[] = [],
): Change[] {
  const missing = before.cases.filter(({ name }) =>
    wanted.includes(name) && !after.cases.some((each) => each.name === name)
  );
  const changes = after.cases.map((now): Change => {
    const { name } = now;
    const then = before.cases.find((each) => each.name === name);
    if (!then) return { name, verdict: "new", remarks: [] };
    const ratio = now.nsPerCellStep.median / then.nsPerCellStep.median;
    const margins = [caseMargin(then, before.rounds), caseMargin(now, after.rounds)];
    const margin = Math.exp(Math.hypot(...margins.map((each) => Math.log(each ?? Infinity))));
    const [low, high] = [ratio / margin / inflation(after, now), ratio * margin * inflation(before, then)];
    const verdict = high <= 1 + threshold ? "ok" : low > 1 && ratio > 1 + threshold ? "slower" : "inconclusive";
    const remarks = [
      whyIncomparable(then, now) && `its bits changed${then.steps === now.steps ? "" : ", and its steps"}`,
      now.backend === "native" && JSON.stringify(before.native) !== JSON.stringify(after.native) &&
      "other compiler or flags",
      high === Infinity && "one round gives no range",
      inflation(before, then) > 1 && "machine busy then",
      inflation(after, now) > 1 && "machine busy now",
    ].filter((remark) => typeof remark === "string");
    return { name, verdict, ratio, range: high < Infinity ? [low, high] : undefined, remarks };
  });
  return [...changes, ...missing.map(({ name }): Change => ({ name, verdict: "missing", remarks: [] }))];
}
