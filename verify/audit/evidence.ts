/** What a probe's runs show: errors against round-off, and rates against what theory allows. No bound here comes from a scheme. */
import { totalRepairs } from "../../core/stepping/statistics.ts";
import { ROUND_OFF } from "../measures/norms.ts";
import type { RunResult } from "../result_schemas.ts";

export interface Evidence {
  holds: boolean;
  seen: string;
  /** How far it is from failing. It orders the checks of one requirement. */
  margin: number;
  /** What it holds with, if that is less than its requirement says. */
  caveat?: string;
  /** The run went wrong as a whole, which says nothing of what the requirement is about. */
  isUnstable?: boolean;
  /** The relative size of what should be round-off. */
  size?: number;
  /** The end of what a solver printed, if its run failed. */
  output?: string;
}

const NOUNS: Record<string, string> = {
  rho: "density",
  u: "velocity u",
  v: "velocity v",
  p: "pressure",
};

export function brief(value: number): string {
  return value === 0 || !Number.isFinite(value) ? String(value) : value.toExponential(1);
}

export function cellsText({ cells }: RunResult): string {
  return cells.join(" × ");
}

export function unstable(seen: string): Evidence {
  return { holds: false, seen, margin: -Infinity, isUnstable: true };
}

export function nearestToFailing(all: Evidence[]): Evidence {
  return all.reduce((worst, each) =>
    (each.holds === worst.holds ? each.margin < worst.margin : worst.holds) ? each : worst
  );
}

/** `sizes` are relative, by what a sentence says of each. */
export function withinRoundOff(sizes: Record<string, number>): Evidence {
  return nearestToFailing(
    Object.entries(sizes).map(([what, size]) => ({
      holds: size <= ROUND_OFF,
      seen: `${what} ${brief(size)}`,
      margin: -size,
      size,
    })),
  );
}

export function largestErrors({ errors }: RunResult): Record<string, number> {
  return Object.fromEntries(Object.entries(errors!).map(([name, { linf }]) => [`the ${NOUNS[name]} changes by`, linf]));
}

/** An error of each run, and the size that round-off could give it. */
export interface Gauge {
  noun: string;
  error(run: RunResult): number;
  floor(run: RunResult): number;
}

export function variable(name: string, noun = `the ${NOUNS[name]}`): Gauge {
  return {
    noun: `the error of ${noun}`,
    error: ({ errors }) => errors![name].l1,
    floor: ({ floor }) => floor[name].l1,
  };
}

/** The rate between the finest two meshes whose errors stand clear of round-off. It is infinite if there are no such two. */
export function rateOf(runs: RunResult[], { noun, error, floor }: Gauge): { rate: number; seen: string } {
  const k = runs.findLastIndex((run) => !(error(run) <= floor(run)));
  if (k < 1) return { rate: Infinity, seen: `${noun} is round-off on ${cellsText(runs[k + 1])} cells` };
  const [coarse, fine] = [runs[k - 1], runs[k]];
  const refinement = Math.max(...fine.cells.map((n, axis) => n / coarse.cells[axis]));
  const rate = Math.log(error(coarse) / error(fine)) / Math.log(refinement);
  return {
    rate,
    seen: `${noun} goes from ${brief(error(coarse))} on ${cellsText(coarse)} cells to ${brief(error(fine))} on ` +
      `${cellsText(fine)}, a rate of ${(Math.floor(100 * rate + 1e-6) / 100).toFixed(2)}`,
  };
}

export function fallsAt(least: number, runs: RunResult[], gauge: Gauge): Evidence {
  const { rate, seen } = rateOf(runs, gauge), holds = rate >= least;
  return { holds, seen: holds ? seen : `${seen}, where ${least} is needed`, margin: rate - least };
}

export function everyVariableFallsAt(least: number, runs: RunResult[]): Evidence {
  return nearestToFailing(Object.keys(runs[0].errors!).map((name) => fallsAt(least, runs, variable(name))));
}

/**
 * Repairs put first order in the place of the scheme, and so would hide its faults. A jump may need a few while it opens,
 * and then needs as many on any mesh. None of the requirements' flows calls for more.
 */
export function lastingRepairs(runs: RunResult[], positive: string): Evidence | undefined {
  const [before, last] = runs.slice(-2).map(({ statistics }) => statistics ? totalRepairs(statistics.repairs) : 0);
  if (!(last > 2 * before)) return undefined;
  const seen = `${positive} keeps turning negative: ${last} repairs on ${cellsText(runs.at(-1)!)} cells`;
  return unstable(seen);
}
