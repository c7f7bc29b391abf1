/** The solvers that a command line names. */
import { resolve } from "node:path";
import type { ProblemText } from "../../dsl/problem.ts";
import { schemeKeysIn } from "../../dsl/scheme_file.ts";
import { unknown } from "../../dsl/suggest.ts";
import { chunksOf, statOf } from "../../tables/disk.ts";
import { digest } from "../../verify/batch/digest.ts";
import type { SolverCommand } from "../../verify/solver/protocol.ts";
import { digestOf } from "../storage/content_digest.ts";
import { tryTo } from "../storage/files.ts";
import { CommandError } from "../terminal/exit.ts";
import type { SolverOptions } from "../terminal/options.ts";
import { DEFAULT_TIMEOUT } from "./solver_options.ts";

/**
 * Of the files that a command names, apart from those that its output goes to. It can show that a solver has changed,
 * but never that it has not: what those files load is not known.
 */
function fingerprintOf(command: string): string {
  const words = [...command.matchAll(/(>\s*)?((?:"[^"]*"|'[^']*'|\\.|[^\s"'\\;&|<>()=])+)/gs)]
    .flatMap(([, isWritten, word]) => isWritten ? [] : word.replace(/"([^"]*)"|'([^']*)'|\\(.)/gs, "$1$2$3"));
  // The command may change to a folder that it names.
  const folders = [".", ...words.filter((word) => statOf(word)?.isDirectory)];
  const files = folders.flatMap((folder) => words.map((word) => resolve(folder, word))).filter((path) =>
    statOf(path)?.isFile
  );
  const digests: string[] = [];
  for (const path of new Set(files)) tryTo(() => digests.push(digestOf(chunksOf(path))));
  return digest(digests);
}

export function solversOf(options: SolverOptions): SolverCommand[] {
  const { solver: named = [], averages = false, averagesFor = [], timeout = DEFAULT_TIMEOUT } = options;
  if (named.length > 0 && Deno.build.os === "windows") throw new CommandError("--solver needs a POSIX shell; use WSL");
  const names = named.map(({ name }) => name), stray = averagesFor.find((name) => !names.includes(name));
  if (stray !== undefined) throw new CommandError(`--averages-for: ${unknown("solver", stray, names)}`);
  return named.map(({ name, command }) => ({
    name,
    command,
    averages: averages || averagesFor.includes(name),
    timeout,
    fingerprint: fingerprintOf(command),
  }));
}

/** Where no scheme runs, such an override would seem to reach the solver, and would not. */
export function refuseSchemeKeys(input: ProblemText): void {
  const [key] = schemeKeysIn(input.set, input);
  if (key) throw new CommandError(`--set ${key} changes a scheme; give a solver its settings in its command`);
}

/** As a task on a cluster repeats them. */
export function solverArguments({ solver = [], averages, averagesFor = [], timeout }: SolverOptions): string[] {
  return solver.length === 0 ? [] : [
    ...solver.map(({ name, command }) => `--solver=${name}=${command}`),
    ...averages ? ["--averages"] : [],
    ...averagesFor.map((name) => `--averages-for=${name}`),
    ...timeout ? [`--timeout=${timeout}`] : [],
    "--same-solver",
  ];
}
