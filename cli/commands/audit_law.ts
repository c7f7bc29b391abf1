/** Which law an audit is about, and the options that do not go with it. */
import { Diagnostics, ProblemError, textOf } from "../../dsl/diagnostics.ts";
import { LAWS } from "../../dsl/laws/library.ts";
import { compileSchemeFile, overridesLet, type SchemeFile, schemeKeysIn } from "../../dsl/scheme_file.ts";
import { LIBRARY, type SchemeText } from "../../dsl/schemes/library.ts";
import { outlineOf } from "../../dsl/schemes/origins.ts";
import type { Subject } from "../../verify/audit/audit_schemas.ts";
import { standardOf } from "../../verify/audit/standard.ts";
import { CommandError } from "../terminal/exit.ts";

/** The library's law that a scheme's file names. A name that is unknown is left for the compiler, which says where it stands. */
export function lawNamedIn(source: SchemeText): string | undefined {
  const outline = outlineOf(source, new Diagnostics()), tokens = outline.keys.get("equations")?.values.flat() ?? [];
  if (outline.all("equations").length > 0 || tokens.some(({ kind }) => kind === "string")) {
    throw new CommandError(
      `${source.file} has a law of its own, and audit has problems only for the library's: ${
        [...LAWS.keys()].join(", ")
      }. ` +
        `Test the scheme on problems of your law, with "verify PROBLEM --with ${source.file}" or ` +
        `"compare ${source.file} --on PROBLEM", or audit it on one of those laws with --equations NAME.`,
    );
  }
  const name = tokens.length > 0 ? textOf(tokens).replaceAll(" ", "").toLowerCase() : "";
  return LAWS.has(name) ? name : undefined;
}

/** The probes' exact solutions and fluxes hold for the library's constants. */
function refuseConstantsOfLaw(set: string[], source: SchemeText, equations = ""): void {
  const law = LAWS.get(equations), lets = law ? outlineOf(law, new Diagnostics()).all("equations")[0].lets : [];
  for (const override of set) {
    const name = override.split("=")[0].trim();
    if (!lets.some(({ key }) => key.text === name)) continue;
    // The compiler calls these ambiguous, or gives them to the scheme.
    if (overridesLet(override, source) || schemeKeysIn([override], source).length > 0) continue;
    throw new CommandError(`--set ${name}: an audit's problems are fixed, and so are the constants of ${equations}`);
  }
}

/** Without `equations`, for the law that the file names. */
export function compileForLaw(source: SchemeText, set: string[], equations?: string): SchemeFile {
  if (equations === undefined) return compileSchemeFile(source, set);
  refuseConstantsOfLaw(set, source, equations);
  try {
    return compileSchemeFile(source, [`equations=${equations}`, ...set]);
  } catch (error) {
    // A list of mistakes in the library's text would not help its user.
    const [name] = [...LIBRARY].find(([, each]) => each === source) ?? [];
    if (!(error instanceof ProblemError) || !name || set.length > 0) throw error;
    throw new CommandError(`${name} has a flux that is written for the gas, and does not fit ${equations}`);
  }
}

/** Otherwise the audit would say that such a part ran. */
export function refuseIdleParts(subject: Subject, only: string[] = []): void {
  const idle = standardOf(subject).leftOut?.find(({ name }) => only.includes(name));
  if (idle) {
    throw new CommandError(`--only ${idle.name}: it has no meaning for ${subject.equations}, since ${idle.reason}`);
  }
}
