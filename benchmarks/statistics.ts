/** From samples to figures, each with its uncertainty. */
import { tableauOf } from "../core/schemes/integrators.ts";
import { TICK } from "../core/stepping/processor_time.ts";
import {
  BENCH_VERSION,
  type BenchCase,
  type BenchResults,
  type CaseDefinition,
  type Comparison,
  type Sample,
  type Spread,
} from "./bench_schemas.ts";
import { nameOf, schemeCalled } from "./cases.ts";

/** Student's t for 95%, by degrees of freedom from 1. */
const STUDENT = [12.71, 4.3, 3.18, 2.78, 2.57, 2.45, 2.36, 2.31, 2.26, 2.23];

function total(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

export function quartiles(values: number[]): Spread {
  const sorted = values.toSorted((a, b) => a - b);
  const [lower, median, upper] = [0.25, 0.5, 0.75].map((share) => {
    const place = share * (sorted.length - 1), below = sorted[Math.floor(place)];
    return below + (sorted[Math.ceil(place)] - below) * (place % 1);
  });
  return { lower, median, upper };
}

/** Samples of one process drift together, so only the rounds count as independent. */
function byRound(seconds: number[], rounds: number): number[] {
  const size = Math.max(1, Math.floor(seconds.length / rounds));
  return Array.from(
    { length: Math.min(rounds, seconds.length) },
    (_, k) => quartiles(seconds.slice(k * size, (k + 1) * size)).median,
  );
}

/** The factor within which the true value lies, with a confidence of 95%: Student's interval for the logarithms. */
export function marginOf(values: number[]): number | undefined {
  const n = values.length, logs = values.map(Math.log), mean = total(logs) / n;
  if (n < 2) return undefined;
  const variance = total(logs.map((value) => (value - mean) ** 2)) / (n - 1);
  return Math.exp((STUDENT[n - 2] ?? 1.96 + 2.7 / (n - 1)) * Math.sqrt(variance / n));
}

/** The figure that reports show, and that of each round. */
interface Timed {
  median: number;
  rounds: number[];
}

/**
 * It is the ratio of the medians, so that a table's columns agree. Its margin comes from the ratios within each round, in
 * which a drift of the machine's speed cancels. Their interval is about their own mean, so the margin reaches past that.
 */
function ratioOf(times?: Timed, others?: Timed): { value: number; margin?: number } | undefined {
  if (!times || times.rounds.length !== others?.rounds.length) return undefined;
  const value = times.median / others.median, ratios = times.rounds.map((time, round) => time / others.rounds[round]);
  const offset = Math.abs(total(ratios.map(Math.log)) / ratios.length - Math.log(value)), margin = marginOf(ratios);
  return { value, margin: margin && margin * Math.exp(offset) };
}

/** Never less than the samples' own scatter, since a few rounds may agree by chance. */
export function caseMargin(
  { seconds, nsPerCellStep: { lower, upper } }: BenchCase,
  rounds: number,
): number | undefined {
  const margin = marginOf(byRound(seconds, rounds));
  return margin && Math.max(margin, Math.sqrt(upper / lower));
}

/** Each sample's processor time may be a tick out. Allowing for that keeps short samples from looking crowded. */
function crowdingOf(samples: Sample[]): number {
  const cpuSeconds = total(samples.map((sample) => sample.cpuSeconds)) + TICK * Math.sqrt(samples.length);
  return Math.max(1, total(samples.map(({ seconds }) => seconds)) / cpuSeconds);
}

export function summarise(definition: CaseDefinition, samples: Sample[]): BenchCase {
  const { steps, checksum, limited, error } = samples[0];
  if (samples.some((sample) => sample.checksum !== checksum)) {
    throw new Error(`the samples of "${definition.name}" computed different results`);
  }
  const seconds = samples.map((sample) => sample.seconds);
  const updates = definition.cells.reduce((product, n) => product * n, steps);
  const stages = tableauOf(schemeCalled(definition.scheme)).length;
  const nanoseconds = seconds.map((time) => 1e9 * time / updates), { lower, median, upper } = quartiles(nanoseconds);
  return {
    ...definition,
    steps,
    checksum,
    limited,
    error,
    seconds,
    crowding: crowdingOf(samples),
    nsPerCellStep: { lower, median, upper },
    // The median of an even number of rates is not the rate of the median time.
    cellUpdatesPerSecond: { lower: 1e9 / upper, median: 1e9 / median, upper: 1e9 / lower },
    grindTime: quartiles(nanoseconds.map((time) => time / (stages * (definition.dimensions + 2)))),
  };
}

export function whyIncomparable(a: BenchCase, b: BenchCase): string | undefined {
  if (a.steps !== b.steps) return `${b.steps} steps, not ${a.steps}`;
  return a.checksum === b.checksum ? undefined : "a different solution";
}

function withRatios(
  { cases, rounds, yardstick }: BenchResults,
  each: BenchCase,
): Comparison["runs"][number]["cases"][number] {
  const timed = (seconds: number[]) => ({ median: quartiles(seconds).median, rounds: byRound(seconds, rounds) });
  const costsWith = (change: Partial<BenchCase>) => {
    const name = nameOf({ ...each, ...change }, each.backend ?? "wasm");
    const found = cases.find((other) => other.name === name);
    return found && timed(found.seconds.map((seconds) => seconds / found.steps));
  };
  const own = costsWith({});
  return {
    ...each,
    margin: caseMargin(each, rounds),
    toFifth: ratioOf(own, costsWith({ scheme: "order 5" })),
    speedUp: ratioOf(costsWith({ threads: 1 }), own),
    toYardstick: ratioOf(timed(each.seconds), yardstick && timed(yardstick.seconds)),
  };
}

/** For each case, the solution that most runs computed is the standard; in a tie, the first run's. */
export function compareRuns(runs: BenchResults[]): Comparison {
  const byName = Map.groupBy(runs.flatMap(({ cases }) => cases), ({ name }) => name);
  const standardOf = (name: string) =>
    [...Map.groupBy(byName.get(name)!, ({ checksum }) => checksum).values()].sort((a, b) => b.length - a.length)[0][0];
  const marked = runs.map((run) => {
    const { cases, yardstick } = run;
    return {
      ...run,
      cases: cases.map((each) => ({
        ...withRatios(run, each),
        incomparable: whyIncomparable(standardOf(each.name), each),
      })),
      yardstick: yardstick &&
        { ...yardstick, median: quartiles(yardstick.seconds).median, margin: marginOf(yardstick.seconds) },
    };
  });
  return { kind: "comparison", formatVersion: BENCH_VERSION, runs: marked };
}
