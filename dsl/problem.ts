/** Compiles the text of a problem file. */
import { holdsAverages, isRadial, type Scheme } from "../core/config.ts";
import { stagesOf } from "../core/engine/stages.ts";
import { type AnyConfig, type AnyFlow, boundFormulas } from "../core/laws/law.ts";
import { distinctMeshes, type Grid } from "../core/mesh/grid.ts";
import { fluxFor } from "../core/schemes/face.ts";
import { tableauOf } from "../core/schemes/integrators.ts";
import { extentOf } from "../core/schemes/methods.ts";
import { type Expectations, readExpectations } from "./blocks/expectations.ts";
import { Flows } from "./blocks/flows.ts";
import { type NamedScheme, readGuestScheme, readSchemes, schemeNames } from "./blocks/schemes.ts";
import { readSetting, type ReferenceFile, referenceFileOf, type Setting } from "./blocks/setting.ts";
import { Diagnostics, ProblemError } from "./diagnostics.ts";
import { equationsOf } from "./euler/equations.ts";
import { Compiler } from "./expressions/compiler.ts";
import { identitiesOf, type Identity, type SchemeIdentity } from "./identity.ts";
import { DEFAULT_SCHEME } from "./keys.ts";
import type { LawText } from "./laws/library.ts";
import { gatherLaw, keepingIn, type LawReader } from "./laws/lines.ts";
import { outdatedTable, type ReferenceReader, type ReferenceTable, requireVariables } from "./reference_table.ts";
import type { SchemeText } from "./schemes/library.ts";
import { originBeside, outlineOf } from "./schemes/origins.ts";
import { type Suite, SUITES } from "./suites.ts";
import { wordOf } from "./syntax/tokens.ts";
import { type FileWarning, located, type Use, warningsOf } from "./warnings/gather.ts";

/** A problem as plain data: all that is needed to compile it again, in another thread or on another machine. */
export interface ProblemText {
  /** The name in error messages. */
  file: string;
  text: string;
  suite: Suite;
  /** Overrides, each `KEY=VALUE`. */
  set: string[];
  /** Its scheme runs in place of the problem's own. */
  with?: SchemeText;
  /** A measure, in place of the problem's `rank`. */
  by?: string;
  /** The file that its `equations` names. Compiling adds it. */
  law?: LawText;
}

export interface Problem extends Expectations, Omit<Setting, "exact" | "solid" | "forcing" | "rank"> {
  input: ProblemText;
  title: string;
  /** The suites that the file has a block for. */
  suites: Suite[];
  /** The mesh that `solve` runs. */
  cells: number[];
  /** The meshes that `verify` runs, coarsest first. */
  meshes: number[][];
  schemes: NamedScheme[];
  /** Minmod2 everywhere, as in the paper's references. */
  referenceScheme: Scheme;
  truth?: "exact" | "reference";
  /** What `exact = NAME` names. */
  solutionName?: Setting["exact"];
  /** In place of a `reference` run. */
  referenceFile?: ReferenceFile;
  /** What that file holds, if the problem was compiled with a reader. */
  table?: ReferenceTable;
  /** Not for a text that was compiled "again". */
  warnings(use: Use): FileWarning[];
  identity(scheme: SchemeIdentity, cells: number[]): Identity;
  config(scheme: Scheme, cells: number[]): AnyConfig;
  exact(grid: Grid): AnyFlow | undefined;
}

/**
 * Cells whose totals are conserved by their true volumes differ from the values at their centres at second order. So does
 * the mean flux along a face from the flux of the means, and the mean of a source from the source of the means.
 */
function withinProblem(named: NamedScheme, setting: Setting, hasSource: boolean): NamedScheme {
  const isCapped = isRadial(setting) || (holdsAverages(named.scheme) && (setting.domain.length > 1 || hasSource));
  return isCapped ? { ...named, designOrder: Math.min(named.designOrder, 2) } : named;
}

/** Orders schemes by the memory that they need. A stage that is kept takes far more than any layer of ghost cells. */
function roomFor(scheme: Scheme): number {
  const tableau = tableauOf(scheme);
  return (stagesOf(tableau).isChain ? 0 : 100 * tableau.length) + extentOf(scheme).ghosts;
}

/**
 * What will be run: all meshes and the reference, or `cells` alone. Only those are checked cell by cell, and none for
 * a text that has passed before.
 */
export type Purpose = "verify" | "solve" | "again";

/** What a text is compiled with. */
export interface Context {
  readReference?: ReferenceReader;
  readLaw?: LawReader;
}

/** Throws a `ProblemError` with all that is wrong. */
export function compileProblem(given: ProblemText, purpose: Purpose = "verify", context: Context = {}): Problem {
  const { readReference, readLaw } = context, input = { ...given };
  const diagnostics = new Diagnostics();
  const guest = input.with && outlineOf(input.with, diagnostics, input.suite);
  const outline = outlineOf(input, diagnostics, input.suite, input.set, {
    guest,
    gatherLaw: (own) => gatherLaw(own, keepingIn(input, readLaw)),
  });
  if (outline.isLawFile) {
    const advice = 'name it in one, with equations = "FILE"';
    diagnostics.error(outline.all("equations")[0].keyword, `this file has a law, but no problem; ${advice}`);
    diagnostics.throwErrors();
  }
  if (outline.isSchemeFile && outline.all("scheme").length > 0) {
    diagnostics.error(
      outline.all("scheme")[0].keyword,
      "this file has a scheme, but no problem; give it to --with or to compare",
    );
    diagnostics.throwErrors();
  }
  const equations = equationsOf(outline), compiler = new Compiler(outline.lets, diagnostics, equations.names);
  const setting = readSetting(compiler, outline, equations);
  for (const definition of outline.lets.values()) diagnostics.attempt(() => compiler.checkLet(definition));

  const flows = new Flows(compiler, outline, setting, equations), { hasExact } = flows;
  const reference = outline.keys.get("reference");
  if (hasExact && reference) {
    diagnostics.error(reference.key, `with an exact solution there is no use for a "reference"; keep one of them`);
  }
  const truth = hasExact ? "exact" : reference && "reference";
  const origin = { outline, compiler };
  const schemes = guest
    ? [readGuestScheme(origin, originBeside(compiler, guest), input.with!.scheme)]
    : readSchemes(origin);
  const expectations = readExpectations(compiler, outline, {
    ...setting,
    resized: outline.overridden.has("cells"),
    truth,
    schemes: schemeNames(outline),
    guest: guest && schemes[0].name,
    by: input.by,
  });

  const widest = schemes.map(({ scheme }) => scheme).reduce((a, b) => roomFor(b) > roomFor(a) ? b : a);
  const meshes =
    { verify: [setting.cells, ...setting.meshes ?? [], setting.reference], solve: [setting.cells], again: [] }[purpose];
  const finest = Math.max(setting.cells?.[0] ?? 0, setting.meshes?.at(-1)?.[0] ?? 0);
  if (purpose === "verify" && setting.reference && setting.reference[0] <= finest) {
    diagnostics.error(reference!.values[0][0], `the reference must be finer than the ${finest} cells that it judges`);
  }
  for (const cells of distinctMeshes([...meshes].filter((cells) => cells !== undefined))) {
    diagnostics.attempt(() => flows.check(cells, widest));
  }
  diagnostics.throwErrors();
  if (purpose !== "again") flows.boundaries!.warnOfIdleLines();

  const values = setting as Setting, referenceFile = referenceFileOf(outline);
  const configOn = (cells: number[]) => flows.config(schemes[0].scheme, cells);
  const read = referenceFile && readReference?.(referenceFile, { cells: values.cells, configOn });
  const { measures, ranking } = expectations;
  if (read) requireVariables(read.table, referenceFile, [...measures.values(), ...ranking ? [ranking.measure] : []]);
  const identity = identitiesOf(outline, values, flows.physics!.formulas, equations.identity ?? {});
  const formulas = boundFormulas(values.law, 1);
  const hasSource = flows.physics!.formulas.has("gravity") || formulas.source !== undefined;
  const tableDoubts = () => {
    if (!read) return [];
    const asWritten = input.set.length > 0 && !referenceFile.fromCommandLine && compileAsWritten(input, { readLaw });
    const whole: Parameters<Problem["identity"]> = [{ settings: {} }, []];
    const outdated = asWritten ? outdatedTable(referenceFile, asWritten.identity(...whole), identity(...whole)) : [];
    return [...outdated, ...read.doubts];
  };
  return {
    ...values,
    ...expectations,
    input,
    title: setting.title ?? outline.fileTitle,
    suites: SUITES.filter((suite) => outline.all("suite").some(({ names }) => wordOf(names[0]) === suite)),
    schemes: schemes.map((each) => withinProblem(each, values, hasSource)),
    referenceScheme: {
      ...DEFAULT_SCHEME,
      method: "ldcu",
      flux: fluxFor(DEFAULT_SCHEME.flux, formulas),
      cfl: values.reference_cfl,
    },
    truth,
    solutionName: values.exact,
    referenceFile,
    table: read?.table,
    warnings: (use) => [...warningsOf(flows, use, read?.grid), ...tableDoubts().map(located)],
    identity,
    exact: ({ nx, ny, dimensions }) => flows.exactOn(flows.gridFor([nx, ny].slice(0, dimensions))),
    config: (scheme, cells) => flows.config(scheme, cells),
  };
}

/** A problem that has compiled before, without its overrides. There is none if it is whole only with them. */
export function compileAsWritten(input: ProblemText, context?: Context): Problem | undefined {
  try {
    return compileProblem({ ...input, set: [] }, "again", context);
  } catch (error) {
    if (error instanceof ProblemError) return undefined;
    throw error;
  }
}
