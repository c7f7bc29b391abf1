/** Where the runs of a comparison were timed. */
import type { RunResult } from "../result_schemas.ts";

/** Each once. A scheme's names the back end too, and a solver's is the same machine without it. */
export function machinesOf(runs: RunResult[]): string[] {
  const names = [...new Set(runs.flatMap(({ timing }) => timing?.machine ?? []))];
  return names.filter((name) => !names.some((other) => other.startsWith(`${name}, `)));
}
