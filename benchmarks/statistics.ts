/** From samples to figures, and from two sets of figures to a judgement. */
import {
  BENCH_VERSION,
  type BenchCase,
  type BenchResults,
  type CaseDefinition,
  type Comparison,
  type Sample,
  type Spread,
} from "./bench_schemas.ts";

const STAGES = 3;

export function quartiles(values: number[]): Spread {
  const sorted = values.toSorted((a, b) => a - b);
  const [lower, median, upper] = [0.25, 0.5, 0.75].map((share) => {
    const place = share * (sorted.length - 1), below = sorted[Math.floor(place)];
    return below + (sorted[Math.ceil(place)] - below) * (place % 1);
  });
  return { lower, median, upper };
}

export function summarise(definition: CaseDefinition, samples: Sample[]): BenchCase {
  const { steps, checksum, limited, error } = samples[0];
  if (samples.some((sample) => sample.checksum !== checksum)) {
    throw new Error(`the samples of "${definition.name}" computed different results`);
  }
  const seconds = samples.map((sample) => sample.seconds);
  const updates = definition.cells.reduce((product, n) => product * n, steps);
  const nanoseconds = seconds.map((time) => 1e9 * time / updates);
  return {
    ...definition,
    steps,
    checksum,
    limited,
    error,
    seconds,
    nsPerCellStep: quartiles(nanoseconds),
    cellUpdatesPerSecond: quartiles(seconds.map((time) => updates / time)),
    grindTime: quartiles(nanoseconds.map((time) => time / (STAGES * (definition.dimensions + 2)))),
  };
}

function whyIncomparable(a: BenchCase, b: BenchCase): string | undefined {
  if (a.steps !== b.steps) return `${b.steps} steps, not ${a.steps}`;
  return a.checksum === b.checksum ? undefined : "a different solution";
}

/** For each case, the solution that most runs computed is the standard; in a tie, the first run's. */
export function compareRuns(runs: BenchResults[]): Comparison {
  const byName = Map.groupBy(runs.flatMap(({ cases }) => cases), ({ name }) => name);
  const standardOf = (name: string) =>
    [...Map.groupBy(byName.get(name)!, ({ checksum }) => checksum).values()].sort((a, b) => b.length - a.length)[0][0];
  const marked = runs.map((run) => ({
    ...run,
    cases: run.cases.map((each) => ({ ...each, incomparable: whyIncomparable(standardOf(each.name), each) })),
  }));
  return { kind: "comparison", formatVersion: BENCH_VERSION, runs: marked };
}

export interface Change {
  name: string;
  incomparable?: string;
  /** The new median over the old, less 1. */
  slowdown: number;
  /** The sum of the two interquartile ranges, each over its median. */
  noise: number;
  regressed: boolean;
}

/** A regression is a slowdown beyond both the threshold and the noise. */
export function changesFrom(before: BenchResults, after: BenchResults, threshold: number): Change[] {
  return after.cases.map((now) => {
    const { name } = now;
    const then = before.cases.find((each) => each.name === name);
    const incomparable = then ? whyIncomparable(then, now) : "not in the earlier results";
    if (!then || incomparable) return { name, incomparable, slowdown: NaN, noise: NaN, regressed: false };
    const [old, fresh] = [then.nsPerCellStep, now.nsPerCellStep];
    const slowdown = fresh.median / old.median - 1;
    const noise = (old.upper - old.lower) / old.median + (fresh.upper - fresh.lower) / fresh.median;
    return { name, slowdown, noise, regressed: slowdown > Math.max(threshold, noise) };
  });
}
