/** sbatch's command line. The user's part is read as sbatch would read it: `--wai` is `--wait`, and `-vW` holds `-W`. */
import { CommandError } from "../terminal/exit.ts";
import type { SlurmOptions } from "../terminal/options.ts";
import type { JobArray } from "./script.ts";

/** With any of these, sbatch would submit something else, or nothing, or would not return. */
const IN_THE_WAY = ["array", "wrap", "wait", "test-only", "help", "usage", "version"];
const LONG_NAMES: Record<string, string> = { a: "array", W: "wait", h: "help", V: "version", M: "clusters" };
/** After the letters that take no value, one that does has the rest of the word. */
const SHORT = /^-([hHOQsvVW]*.?)(.*)$/s;
const LONG = /^--([^=]*)=?(.*)$/s;

/** The value is the last name's. A long name may be cut short. */
function read(word: string): { names: string[]; value: string } {
  const long = LONG.exec(word);
  if (long) return { names: [long[1]], value: long[2] };
  const [, letters, value] = SHORT.exec(word)!;
  return { names: [...letters].flatMap((letter) => LONG_NAMES[letter] ?? []), value };
}

export function checkSbatchOptions({ sbatch = [] }: SlurmOptions): void {
  for (const word of sbatch) {
    if (!/^--?[^-=]/.test(word)) {
      throw new CommandError(`--sbatch=${word} is no option; give each as one word, as in --sbatch=--mem=4G`);
    }
    const taken = IN_THE_WAY.find((option) => read(word).names.some((name) => option.startsWith(name)));
    if (!taken) continue;
    throw new CommandError(
      `--sbatch=${word} would get in the way${word.startsWith(`--${taken}`) ? "" : `, as --${taken}`}: ` +
        "Shockbench sets the array and the script itself, and follows the jobs",
    );
  }
}

/** Where sbatch may send a job, if not to the local cluster. */
export function clustersOf({ sbatch = [] }: SlurmOptions): string | undefined {
  const given = sbatch.map(read).findLast(({ names }) => /^clusters?$/.test(names.at(-1) ?? ""));
  return given?.value || Deno.env.get("SBATCH_CLUSTERS") || Deno.env.get("SLURM_CLUSTERS") || undefined;
}

/** Options go on sbatch's command line, never into `#SBATCH` lines, whose quoting is not the shell's. */
export function sbatchOptions(
  array: JobArray,
  tasks: number[],
  { time, account, sbatch = [] }: SlurmOptions,
): string[] {
  const indices = tasks.length === array.tasks ? `1-${array.tasks}` : tasks.join();
  // The script keeps its own log, since sbatch would read % and \ in a path as patterns.
  const ours = ["--job-name=shockbench", "--requeue", "--output=/dev/null", `--array=${indices}`, ...array.options];
  return [...ours, ...time ? [`--time=${time}`] : [], ...account ? [`--account=${account}`] : [], ...sbatch];
}
