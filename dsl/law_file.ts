/** Compiles a text that states a law, apart from any problem. */
import type { Law } from "../core/laws/law.ts";
import { readText } from "./blocks/values.ts";
import { Diagnostics, needed, ProblemError } from "./diagnostics.ts";
import { equationsOf } from "./euler/equations.ts";
import { DEFAULT_GAMMA } from "./keys.ts";
import { BUILT_IN, type LawText } from "./laws/library.ts";
import { gatherLaw, keepingIn, type LawReader } from "./laws/lines.ts";
import { outlineOf } from "./schemes/origins.ts";
import { type FileWarning, located } from "./warnings/gather.ts";

export interface LawFile {
  title: string;
  law: Law;
  warnings: FileWarning[];
}

export interface LawOptions {
  set?: string[];
  /** Without it, the law is checked in as many as it can have. */
  dimensions?: number;
  /** For a text that has passed before, or is the library's. */
  isTrusted?: boolean;
  readLaw?: LawReader;
}

/** The law that a text is about, or is like, and the file that this is in. A text with errors there has neither. */
export function lawIn(input: LawText, readLaw?: LawReader, set?: string[]): { name?: string; file?: string } {
  const kept: { law?: LawText } = {};
  try {
    const { law } = outlineOf(input, new Diagnostics(), "quick", set, {
      gatherLaw: (own) => gatherLaw(own, keepingIn(kept, readLaw)),
    });
    return { name: law?.name.split(",")[0] ?? BUILT_IN, file: kept.law?.file };
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    return { file: kept.law?.file };
  }
}

/** Checks it on made-up states. Throws a `ProblemError` with all that is wrong. A problem in the text is passed over. */
export function compileLawFile(input: LawText, { set, dimensions, isTrusted, readLaw }: LawOptions = {}): LawFile {
  const diagnostics = new Diagnostics();
  const outline = outlineOf(input, diagnostics, "quick", set, { gatherLaw: (own) => gatherLaw(own, readLaw) });
  const equations = diagnostics.attempt(() => {
    if (!outline.law) throw outline.missing("equations", "equations burgers { variables = u; flux = u^2/2 }");
    return equationsOf(outline, dimensions);
  });
  if (!isTrusted) diagnostics.attempt(() => needed(equations).check!());
  const title = outline.keys.has("title") ? diagnostics.attempt(() => readText(outline.keys.get("title")!)) : undefined;
  diagnostics.throwErrors();
  const law = equations!.lawWith(DEFAULT_GAMMA);
  return { title: title ?? outline.fileTitle, law, warnings: diagnostics.doubts.map(located) };
}
