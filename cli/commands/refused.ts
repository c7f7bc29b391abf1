/** After bad input, a command that gives verdicts must leave no earlier one where CI would look for its own. */
import { dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { isOwnFile, RESULTS_FILE, VERIFY_FILES } from "../storage/output_folder.ts";
import { setVerdictAside } from "../storage/stale_verdict.ts";
import { shardOf } from "../terminal/options.ts";
import { REPORT_FOLDER } from "./report.ts";
import { verifyFolder } from "./verify.ts";

/** Reads the command line again, leniently, since it may be the very thing that was refused. */
export function withdrawVerdict([command, ...args]: string[]): void {
  const options = { out: { type: "string" }, suite: { type: "string" }, shard: { type: "string" } } as const;
  const { values, positionals } = parseArgs({ args, options, strict: false });
  const [out, suite, shard] = [values.out, values.suite, values.shard].map((value) =>
    typeof value === "string" ? value : undefined
  );
  if (command === "verify" && !values["dry-run"]) setVerdictAside(verifyFolder({ out, suite, shard: shardOf(shard) }));

  const folder = resolve(out ?? REPORT_FOLDER);
  if (command !== "report" || !isOwnFile(join(folder, "summary.md"), "summary.md")) return;
  const isInput = positionals.some((path) =>
    [join(folder, RESULTS_FILE), folder, dirname(folder)].includes(resolve(path))
  );
  setVerdictAside(folder, VERIFY_FILES.filter((name) => name !== RESULTS_FILE || !isInput));
}
