/** `--dry-run`: scripts that can be submitted by hand. */
import { EXIT } from "../terminal/exit.ts";
import type { SlurmOptions } from "../terminal/options.ts";
import { say } from "../terminal/output.ts";
import { checkSbatchOptions, sbatchOptions } from "./sbatch_options.ts";
import { indicesOf, type JobArray, quote, scriptOf } from "./script.ts";

export function printDryRun(arrays: JobArray[], options: SlurmOptions): number {
  checkSbatchOptions(options);
  for (const array of arrays) {
    const command = ["sbatch", ...sbatchOptions(array, indicesOf(array), options)].map(quote).join(" ");
    say(scriptOf(array, `Submitted with: ${command}`.replace(/^/gm, "# ")));
  }
  return EXIT.done;
}
