/** Where an audit of a solver falls short of a verdict: the problems that it declined, and the digits that it left out. */
import { mapNorms } from "../measures/norms.ts";
import type { CaseResult, RunResult, Warning } from "../result_schemas.ts";
import { FULL_PRECISION } from "../scoring/rounding.ts";
import { fewDigitsWarning, roundingIn, shortfallOf } from "../solver/digits.ts";
import { skipOf } from "../solver/skips.ts";
import type { RequirementResult } from "./audit_schemas.ts";
import type { Evidence } from "./evidence.ts";

/** Steps, and the differences of totals, can amplify the last digit this far. */
const AMPLIFICATION = 1000;

/** The digits that a solver writes. */
export class Digits {
  readonly #rounding: number;
  #hasHidden = false;

  constructor(cases: CaseResult[]) {
    this.#rounding = roundingIn(cases);
  }

  get #areFew(): boolean {
    return this.#rounding > FULL_PRECISION;
  }

  get shortfall(): string {
    return shortfallOf(this.#rounding);
  }

  /** With the round-off that these digits give. */
  blur(runs: RunResult[]): RunResult[] {
    const ratio = this.#rounding / FULL_PRECISION;
    return !this.#areFew ? runs : runs.map((run) => ({
      ...run,
      floor: Object.fromEntries(Object.entries(run.floor).map(([name, of]) => [name, mapNorms((n) => ratio * of[n])])),
    }));
  }

  /** Whether they could account for a failure, or leave no error to take a rate from. */
  hide({ holds, margin, size = Infinity }: Evidence): boolean {
    const hides = this.#areFew && (holds ? margin === Infinity : size <= AMPLIFICATION * this.#rounding);
    this.#hasHidden ||= hides;
    return hides;
  }

  warnings(problem: string): Warning[] {
    return this.#hasHidden ? [fewDigitsWarning(problem, this.#rounding, "some requirements")] : [];
  }
}

/**
 * Such as "in 1-D", if all that is not judged has a feature that the solver always declined. A solver that picks among
 * problems of one kind has no scope, since it may have picked those that it gets right.
 */
export function scopeOf(requirements: RequirementResult[], cases: Map<string, CaseResult>): string | undefined {
  const probes = requirements.flatMap(({ checks }) => checks).map(({ probe, outcome }) => {
    const runs = cases.get(probe)?.runs ?? [], features = runs.at(0)?.solver?.features ?? [];
    const isDeclined = runs.length > 0 && runs.every((run) => skipOf([run]));
    return { outcome, isDeclined, features: features.includes("2-D") ? features : ["1-D", ...features] };
  });
  const lacking = [...new Set(probes.flatMap(({ features }) => features))].filter((feature) =>
    probes.every(({ features, isDeclined }) => isDeclined || !features.includes(feature))
  );
  const isCovered = probes.every(({ outcome, features }) =>
    outcome === "passed" || features.some((feature) => lacking.includes(feature))
  );
  if (!isCovered || !requirements.every(({ checks }) => checks.some(({ outcome }) => outcome === "passed"))) return;
  return lacking.toSorted().map((feature) => ({ "1-D": "in 2-D", "2-D": "in 1-D" }[feature] ?? `without ${feature}`))
    .join(", ") || undefined;
}
