/** Compiles a text that states schemes, apart from any problem. */
import { type NamedScheme, readSchemes, schemeNames } from "./blocks/schemes.ts";
import { readText } from "./blocks/values.ts";
import { Diagnostics, type Doubt, ProblemError, textOf } from "./diagnostics.ts";
import { equationsOf } from "./euler/equations.ts";
import { Compiler } from "./expressions/compiler.ts";
import { DEFAULT_GAMMA } from "./keys.ts";
import { gatherLaw, type LawReader } from "./laws/lines.ts";
import type { SchemeText } from "./schemes/library.ts";
import { outlineOf } from "./schemes/origins.ts";
import { isFromCommandLine, type Outline } from "./syntax/outline.ts";
import { type FileWarning, located } from "./warnings/gather.ts";
import { idleLets } from "./warnings/idle_settings.ts";

export interface SchemeFile {
  title: string;
  source?: string;
  schemes: NamedScheme[];
  warnings: FileWarning[];
}

/** For a look before compiling, which reports what is wrong. A text that is too large or too faulty has none. */
function quietOutline(input: SchemeText): Outline | undefined {
  try {
    return outlineOf(input, new Diagnostics());
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
  }
}

/** Whether the text states schemes or their functions, and nothing of a problem. */
export function isSchemeFile(input: SchemeText): boolean {
  return quietOutline(input)?.isSchemeFile ?? false;
}

/** Whether the text states a law, and nothing else. */
export function isLawFile(input: SchemeText): boolean {
  return quietOutline(input)?.isLawFile ?? false;
}

export function schemeNamesIn(input: SchemeText): string[] {
  const outline = quietOutline(input);
  return outline ? schemeNames(outline, outline.fileTitle) : [];
}

/** Whether an override, `KEY=VALUE`, names a definition of the text. */
export function overridesLet(override: string, input: SchemeText): boolean {
  return quietOutline(input)?.lets.has(override.split("=")[0].trim()) ?? false;
}

/** The keys of a problem, as opposed to a scheme's, that these overrides reach. */
export function problemKeysIn(set: string[], input: SchemeText): string[] {
  const outline = outlineOf(input, new Diagnostics(), "quick", set);
  return [...outline.keys].filter(([, { key }]) => isFromCommandLine(key)).map(([word]) => word);
}

export function schemeKeysIn(set: string[], input: SchemeText): string[] {
  const { schemeOverrides } = outlineOf(input, new Diagnostics(), "quick", set);
  return [...schemeOverrides].filter(([, { key }]) => isFromCommandLine(key)).map(([word]) => word);
}

/**
 * Throws a `ProblemError` with all that is wrong. A problem in the text is passed over, but its law is the one that a flux is
 * tried on.
 */
export function compileSchemeFile(input: SchemeText, set: string[] = [], readLaw?: LawReader): SchemeFile {
  const diagnostics = new Diagnostics();
  const outline = outlineOf(input, diagnostics, "quick", set, { gatherLaw: (own) => gatherLaw(own, readLaw) });
  const equations = equationsOf(outline), compiler = new Compiler(outline.lets, diagnostics, equations.names);
  compiler.inherited = equations.constants ?? compiler.inherited;
  compiler.gamma = { value: DEFAULT_GAMMA };
  compiler.law = equations.lawWith(DEFAULT_GAMMA);
  for (const definition of outline.lets.values()) diagnostics.attempt(() => compiler.checkLet(definition));
  const [title, source] = ["title", "source"].map((name) =>
    outline.keys.has(name) ? diagnostics.attempt(() => readText(outline.keys.get(name)!)) : undefined
  );
  const schemes = readSchemes({ outline, compiler }, outline.fileTitle);
  diagnostics.attempt(() => outline.requireScheme());
  diagnostics.throwErrors();
  // How long a step is stable depends on the problem's dimensions.
  const isOfStep = ({ kind, span }: Doubt) => kind === "unstable" && /^(cfl|damping|integrator)$/i.test(textOf([span]));
  const doubts = [...diagnostics.doubts.filter((doubt) => !isOfStep(doubt)), ...idleLets(outline)];
  return { title: title ?? outline.fileTitle, source, schemes, warnings: doubts.map(located) };
}
