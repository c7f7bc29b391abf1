/** The earlier results for `bench --against`, which are refused before any time is spent if they cannot serve. */
import { resolve } from "node:path";
import type { BenchResults } from "../../benchmarks/bench_schemas.ts";
import { describeMachine } from "../../benchmarks/machine.ts";
import { RESULTS_FILE } from "../storage/output_folder.ts";
import { findResults, readResults } from "../storage/read_results.ts";
import { CommandError } from "../terminal/exit.ts";

export function readEarlier(path: string, out: string, wanted: string[]): BenchResults {
  const [file, another] = findResults(path);
  const results = readResults(file);
  if (another || results.kind !== "bench") {
    throw new CommandError(`${path}: --against needs the results of one bench run`);
  }
  if (resolve(file) === resolve(out, RESULTS_FILE)) {
    throw new CommandError(`this run would replace ${file}; choose another folder with --out`);
  }
  const [then, now] = [results.machine.cpu, describeMachine().cpu];
  if (then !== now) {
    throw new CommandError(
      `${file} is not comparable: it was measured on "${then}", and this is "${now}". The report command compares machines.`,
    );
  }
  if (!results.cases.some(({ name }) => wanted.includes(name))) {
    throw new CommandError(`no case could be compared with the earlier results: ${file} has none of those chosen`);
  }
  return results;
}
