import { resolve } from "node:path";
import { holdsAverages } from "../../core/config.ts";
import type { Problem } from "../../dsl/problem.ts";
import { overridesLet } from "../../dsl/scheme_file.ts";
import { FIRST_SCHEMES, LIBRARY, type SchemeText } from "../../dsl/schemes/library.ts";
import type { FileWarning } from "../../dsl/warnings/gather.ts";
import { worstFileNames } from "../../reports/sections/random_league.ts";
import { fitted } from "../../verify/batch/results_size.ts";
import type { ComparedProblem, Contestant } from "../../verify/comparison/compare_schemas.ts";
import { concludeComparison, unrankedEntry } from "../../verify/comparison/conclude.ts";
import { caseOf, planProblem } from "../../verify/comparison/plan.ts";
import type { Warning } from "../../verify/result_schemas.ts";
import { descriptionOf, type SolverCommand } from "../../verify/solver/protocol.ts";
import { dispersionOf } from "../../verify/stability/dispersion.ts";
import { analyseStep } from "../../verify/stability/one_step.ts";
import { runBatch } from "../batch/run_batch.ts";
import { outputFolder } from "../batch/sharding.ts";
import { newHeader } from "../provenance.ts";
import { refuseSchemeKeys, solversOf } from "../solver/solvers.ts";
import { COMPARE_FILES } from "../storage/output_folder.ts";
import { publishComparison } from "../storage/publish.ts";
import { findScheme } from "../storage/scheme_files.ts";
import { CommandError } from "../terminal/exit.ts";
import { showFileWarnings } from "../terminal/warnings.ts";
import { type Loaded, loadProblems } from "./compare_problems.ts";
import { type CompareOptions, DEFAULT_SEED } from "./compare_usage.ts";

function findSchemes(args: string[]): SchemeText[] {
  const sources = args.map(findScheme);
  for (const [k, { file, text, scheme }] of sources.entries()) {
    const first = sources.findIndex((other) =>
      resolve(other.file) === resolve(file) && other.text === text && other.scheme === scheme
    );
    if (first === k) continue;
    throw new CommandError(
      args[first] === args[k] ? `${args[k]} is given twice` : `${args[first]} and ${args[k]} are the same scheme`,
    );
  }
  return sources;
}

/** A constant that only some of the schemes have is set in those. */
function overridesFor(source: SchemeText, sources: SchemeText[], set: string[]): string[] {
  return set.filter((override) =>
    overridesLet(override, source) || !sources.some((other) => overridesLet(override, other))
  );
}

/** Schemes that share a name, with each other or with one of the library's, go by their files. */
function contestantsOf(compiled: Problem[], loaded: Loaded[]): Contestant[] {
  const names = compiled.map(({ schemes }) => schemes[0].name);
  return compiled.map(({ input, schemes: [{ name, settings }] }, s) => {
    // A problem may cap it, as one in 2-D does for averages.
    const designOrder = Math.max(...loaded.map((each) => each.compiled[s].schemes[0].designOrder));
    const { file, text } = input.with!;
    const poses = FIRST_SCHEMES.includes(name) && LIBRARY.get(name)!.text !== text;
    const isClear = names.indexOf(name) === names.lastIndexOf(name) && !poses;
    return { name: isClear ? name : `${name} (${file})`, file, text, settings, designOrder, dispersion: [] };
  });
}

function withSolvers(schemes: Contestant[], solvers: SolverCommand[]): Contestant[] {
  const twin = solvers.find(({ name }) =>
    FIRST_SCHEMES.includes(name) || schemes.some((scheme) => scheme.name === name)
  );
  if (twin) throw new CommandError(`a scheme is called ${twin.name} already; give the solver another name`);
  return [
    ...schemes,
    ...solvers.map((each) => ({ name: each.name, solver: descriptionOf(each), designOrder: NaN, dispersion: [] })),
  ];
}

/** The warnings of a problem's text with each scheme. One that does not come with all of them is a scheme's own. */
function warnOfTexts({ name, compiled }: Loaded, meshes: number[][], schemes: Contestant[]): Warning[] {
  const found = compiled.map(({ warnings, input, schemes: own }) =>
    warnings({ command: "compare", schemes: input.with ? own : [], meshes })
  );
  const isShared = ({ scheme, place, cause }: FileWarning) =>
    !scheme && found.every((list) => list.some((other) => other.place === place && other.cause === cause));
  return showFileWarnings(
    name,
    found.flatMap((list, s) => list.map((each) => isShared(each) ? each : { ...each, scheme: schemes[s].name })),
  );
}

/** Without a truth, the league table says itself why there is no rank. */
function warnOfMisfit({ name, misfit, compiled }: Loaded): Warning[] {
  if (!misfit || !compiled[0].truth) return [];
  const [{ file, line, column, message }] = misfit.diagnostics;
  return [{
    kind: "no-effect",
    problem: name,
    place: `${file}:${line}:${column}`,
    cause: `${name} is not ranked, since this measure cannot be taken on it: ${message.replace(/\?$/, "")}`,
    remedy: "Choose the problems with --on.",
  }];
}

function plannedOf({ name, input, compiled, standard, misfit }: Loaded, by?: string): ComparedProblem {
  const planned = planProblem(name, input, compiled[0], standard);
  return misfit ? { ...planned, rankedBy: { text: by!.trim().replace(/\s+/g, " "), isLacking: true } } : planned;
}

export function compare(args: string[], options: CompareOptions): Promise<number> {
  const { on = [], by, random: count, seed, set = [], maxSteps } = options;
  if (seed !== undefined && !count) throw new CommandError("--seed needs --random");
  const solvers = solversOf(options), entrants = args.length + solvers.length;
  if (entrants === 0) throw new CommandError('give the schemes to compare, or --solver "NAME=COMMAND"');
  if (count && entrants < 2) throw new CommandError("--random holds schemes against each other; give two or more");
  const sources = findSchemes(args);
  const guests = sources.map((source) => ({ with: source, set: overridesFor(source, sources, set) }));
  // A solver takes the problem as the first scheme has it, or else as it is written.
  const loaded = loadProblems(guests.length > 0 ? guests : [{ set }], options);
  if (guests.length === 0) refuseSchemeKeys(loaded[0].input);
  // Another law may change a scheme's flux, so the gas's settings are shown where it takes part.
  const ofSchemes = (loaded.find(({ compiled }) => !compiled[0].law.digest) ?? loaded[0]).compiled.slice(
    0,
    guests.length,
  );
  const schemes = withSolvers(contestantsOf(ofSchemes, loaded), solvers);
  const problems = loaded.map((each) => plannedOf(each, by));
  const random = count ? { seed: seed ?? DEFAULT_SEED, tallies: [] } : undefined;
  const header = newHeader();
  const { CPU, Cores, Deno: version } = header.environments[0];
  // Timing a short run takes far longer than the run, and the tubes are many.
  const machine = random ? undefined : `${CPU}, ${Cores} cores, Deno ${version}`;
  const hasAverages = solvers.some(({ averages }) => averages) ||
    ofSchemes.some(({ schemes }) => holdsAverages(schemes[0].scheme));
  const all = fitted(loaded.flatMap(({ name, compiled }, p) =>
    schemes.map(({ name: contestant }, s) => ({
      ...caseOf(problems[p], compiled[s] ?? compiled[0], { machine, solver: solvers[s - guests.length], hasAverages }),
      label: `${name}, ${contestant}`,
      maxSteps,
      planned: problems[p],
      contestant,
    }))
  ));
  const warnings = loaded.flatMap((
    each,
    p,
  ) => [...warnOfTexts(each, problems[p].meshes, schemes), ...warnOfMisfit(each)]);
  const passed = Object.entries({ equations: options.equations, by, random: count, seed }).filter(([, value]) =>
    value !== undefined
  );

  return runBatch({
    command: ["compare", ...on.map((list) => `--on=${list}`), ...passed.map(([name, value]) => `--${name}=${value}`)],
    args,
    out: outputFolder(options, "out/compare"),
    files: [...COMPARE_FILES, ...random ? worstFileNames(schemes) : []],
    cases: all,
    header,
    async once() {
      if (random) return;
      for (const [s, problem] of ofSchemes.entries()) {
        // Both are measured in the gas, which a flux that is written for another law does not fit.
        if (problem.law.digest && problem.schemes[0].scheme.fluxFunction) continue;
        schemes[s].dispersion = await dispersionOf(problem.schemes[0].scheme);
        schemes[s].step = await analyseStep(problem.schemes[0].scheme);
      }
    },
    publish(destination, ran, ofShard) {
      for (const [{ planned, contestant }, result] of ran) planned.entries.push(unrankedEntry(contestant, result));
      return publishComparison(destination, concludeComparison({ schemes, problems, warnings, random }, ofShard));
    },
  }, options);
}
