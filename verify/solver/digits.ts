/** What is said of a solver that writes fewer digits than a double has. */
import type { CaseResult, Warning } from "../result_schemas.ts";
import { digitsFor } from "../scoring/rounding.ts";

/** The coarsest of its files' roundings. One file may not show its digits, as that of a uniform flow does not. */
export function roundingIn(cases: CaseResult[]): number {
  return Math.max(0, ...cases.flatMap(({ runs }) => runs.map(({ solver }) => solver?.rounding ?? 0)));
}

export function shortfallOf(rounding: number): string {
  return `the solver's files have only about ${digitsFor(rounding)} digits`;
}

export function fewDigitsWarning(problem: string, rounding: number, purpose: string): Warning {
  return {
    kind: "few-digits",
    problem,
    cause: `${shortfallOf(rounding)}, which is too few for ${purpose}`,
    remedy: "Compute in double precision, and write 17 digits or a binary file.",
  };
}
