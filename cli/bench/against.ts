/** `bench --against`: holds results against earlier ones from the same machine. */
import { resolve } from "node:path";
import type { BenchResults } from "../../benchmarks/bench_schemas.ts";
import { changesFrom } from "../../benchmarks/judgement.ts";
import { describeMachine } from "../../benchmarks/machine.ts";
import { count, DASH, surcharge } from "../../reports/formats/labels.ts";
import { numeric, toPlainText } from "../../reports/formats/render_table.ts";
import { RESULTS_FILE } from "../storage/output_folder.ts";
import { findResults, readResults } from "../storage/read_results.ts";
import { CommandError, EXIT } from "../terminal/exit.ts";
import { say } from "../terminal/output.ts";

const VERDICTS = { ok: "ok", slower: "SLOWER", inconclusive: "inconclusive", new: "not in the earlier results" };

export function readEarlier(path: string, out: string): BenchResults {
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
  return results;
}

/** `threshold` is in percent. Returns the exit code. */
export function judgeAgainst(
  earlier: BenchResults,
  results: BenchResults,
  threshold: number,
  strict?: boolean,
): number {
  const changes = changesFrom(earlier, results, threshold / 100);
  const rows = changes.map(({ name, verdict, ratio, low, high, remarks }) => [
    name,
    numeric(ratio, () => surcharge(ratio)),
    Number.isFinite(high) ? `${surcharge(low)} to ${surcharge(high)}` : DASH,
    [VERDICTS[verdict], ...remarks].join("; "),
  ]);
  say(toPlainText({ caption: "", columns: ["Case", "Time", "95% range", `Within ${threshold}%?`], rows }));
  const [ok, slower, inconclusive] = ["ok", "slower", "inconclusive"].map((wanted) =>
    changes.filter(({ verdict }) => verdict === wanted).length
  );
  const compared = ok + slower + inconclusive;
  if (compared === 0) throw new CommandError("no case could be compared with the earlier results");
  const of = (n: number) => `${n} of ${count(compared, "case")}`;
  if (slower > 0) say(`FAILED. Slower: ${of(slower)}.`);
  if (inconclusive > 0) {
    say(
      `INCONCLUSIVE. Too noisy to tell: ${of(inconclusive)}. Measure both on an idle machine, or with more --rounds.`,
    );
  }
  if (ok === compared) say(`Passed. Within ${threshold}%: ${of(ok)}.`);
  return slower > 0 || (strict && inconclusive > 0) ? EXIT.failed : EXIT.done;
}
