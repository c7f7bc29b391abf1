/** Where a scheme's keys and functions come from: its own block, the schemes that it is `like`, and the library. */
import { RECONSTRUCTIONS } from "../../core/config.ts";
import { byKey, single } from "../blocks/values.ts";
import { type Diagnostics, Mistake, spanOf, textOf } from "../diagnostics.ts";
import { Compiler } from "../expressions/compiler.ts";
import { FUNCTIONS } from "../expressions/functions.ts";
import { SCHEME_WORDS } from "../keys.ts";
import { unknown } from "../suggest.ts";
import type { Suite } from "../suites.ts";
import { checkFileSize, normaliseLines } from "../syntax/decode.ts";
import { Outline, type Reach } from "../syntax/outline.ts";
import { type Assignment, type Block, bodyOf, type Let } from "../syntax/statements.ts";
import { isSymbol, type Token, wordOf } from "../syntax/tokens.ts";
import { LIBRARY, type SchemeText } from "./library.ts";

/** A text, whose expressions see its own definitions and no others. */
export interface Origin {
  outline: Outline;
  compiler: Compiler;
}

/** Assignments by key, each with the text whose names it uses. */
export type Given = Map<string, Assignment & { origin: Origin }>;

export function outlineOf(
  { file, text }: SchemeText,
  diagnostics: Diagnostics,
  suite: Suite = "quick",
  set: string[] = [],
  reach?: Reach,
): Outline {
  checkFileSize({ name: file, text: "" }, text.length);
  return new Outline({ name: file, text: normaliseLines(text) }, diagnostics, suite, set, reach);
}

/** Another text, as it serves the problem that `host` compiles. */
export function originBeside(host: Compiler, outline: Outline): Origin {
  const compiler = new Compiler(outline.lets, host.diagnostics, host.names);
  compiler.gamma = host.gamma;
  compiler.law = host.law;
  compiler.inherited = host.inherited;
  compiler.dimensions = host.dimensions;
  return { outline, compiler };
}

function libraryOrigin({ compiler }: Origin, name: string): Origin | undefined {
  const text = LIBRARY.get(name);
  return text && originBeside(compiler, outlineOf(text, compiler.diagnostics));
}

export function withOrigin(assignments: Map<string, Assignment>, origin: Origin): Given {
  return new Map([...assignments].map(([word, assignment]) => [word, { ...assignment, origin }]));
}

export function ownKeys(origin: Origin, block?: Block): Given {
  return withOrigin(byKey(block?.assignments ?? [], SCHEME_WORDS, origin.compiler.diagnostics), origin);
}

export function libraryKeys(host: Origin, name: string): Given | undefined {
  const origin = libraryOrigin(host, name);
  return origin && ownKeys(origin, origin.outline.all("scheme")[0]);
}

/** A claim of order that was made before one of these changed is about another scheme. */
const DECIDE_ORDER = ["method", "order", "reconstruction", "rough", "values"];
/** The keys of the limited faces, which a hybrid takes from the scheme that `rough` names. */
export const OF_LIMITED_FACES = ["reconstruction", "flux", "basis", "splitting"];

export function namesRoughScheme(keys: Given): boolean {
  const tokens = keys.get("rough")?.values[0];
  return tokens !== undefined && !RECONSTRUCTIONS.some((word) => word === wordOf(tokens[0]));
}

/** The keys of `base`, with those of `changes` in their place. */
export function restated(base: Given, changes: Given): Given {
  const isOutdated = (word: string) =>
    word === "design_order"
      ? DECIDE_ORDER.some((each) => changes.has(each))
      : OF_LIMITED_FACES.includes(word) && namesRoughScheme(changes);
  return new Map([...[...base].filter(([word]) => !isOutdated(word)), ...changes]);
}

export function nameIn(assignment: Assignment, what: string): Token {
  const tokens = single(assignment);
  if (tokens.length === 1 && tokens[0].kind === "name") return tokens[0];
  throw new Mistake(spanOf(tokens), `expected the name of ${what}, but found ${textOf(tokens)}`);
}

/** The keys of what a scheme is `like`. A scheme of the file comes before the library's. `trail` ends with the scheme's block. */
export function inheritedKeys(keys: Given, trail: (Block | undefined)[]): Given {
  const like = keys.get("like");
  if (!like) return new Map();
  const name = nameIn(like, "a scheme"), { origin } = like;
  const others = origin.outline.all("scheme").filter((block) => block !== trail.at(-1) && block.names.length > 0);
  const model = others.find(({ names }) => names[0].text === name.text);
  if (model && !trail.includes(model)) {
    const own = ownKeys(origin, model);
    return restated(inheritedKeys(own, [...trail, model]), own);
  }
  const ofLibrary = model ? undefined : libraryKeys(origin, wordOf(name));
  if (ofLibrary) return ofLibrary;
  if (model || trail.at(-1)?.names[0]?.text === name.text) {
    throw new Mistake(name, `"${name.text}" would be like itself`);
  }
  throw new Mistake(
    name,
    unknown("scheme", name.text, [...others.map(({ names }) => names[0].text), ...LIBRARY.keys()]),
  );
}

export interface Found {
  name: Token;
  definition: Let;
  origin: Origin;
}

/** The definition of a name: the first in one of `origins`, or else the library's. */
export function findLet(name: Token, origins: Origin[]): Found | undefined {
  const own = origins.find(({ outline }) => outline.lets.has(name.text));
  const origin = own ?? libraryOrigin(origins[0], wordOf(name));
  const definition = origin?.outline.lets.get(own ? name.text : wordOf(name));
  return definition && { name, definition, origin: origin! };
}

/** Whether a function takes a member of something, as only a flux and its helpers can. */
export function readsSides({ definition, origin }: Found): boolean {
  return [...origin.outline.letsUsedBy([definition.key]).values()].flatMap(bodyOf).some((token) =>
    isSymbol(token, ".")
  );
}

/** The names of the fluxes, or of the other functions, that could have been meant. */
export function functionNames(origins: Origin[], ofSides: boolean): string[] {
  const names = [...origins.flatMap(({ outline }) => [...outline.lets.keys()]), ...LIBRARY.keys()];
  return [...new Set(names)].filter((text) => {
    const found = findLet({ kind: "name", text, source: origins[0].outline.source, start: 0, end: 0 }, origins);
    return found?.definition.parameters && readsSides(found) === ofSides;
  });
}

/** The function of cells that a key names. */
export function findFunction(assignment: Assignment, origins: Origin[]): Found {
  const name = nameIn(assignment, "a function");
  const found = findLet(name, origins), definition = found?.definition;
  if (found && definition!.parameters && readsSides(found)) {
    throw new Mistake(
      name,
      `"${name.text}" is a function of a face's sides, and not of cells; write flux = ${name.text}`,
    );
  }
  if (definition?.parameters) return found!;
  if (definition) {
    throw new Mistake(name, `"${name.text}" is a constant; a function is written let ${name.text}(a, b, c) = …`);
  }
  if (FUNCTIONS.has(wordOf(name))) {
    throw new Mistake(
      name,
      `"${name.text}" is no function of cells; use it in one, as in let f(a, b, c) = b + minmod(b - a, c - b) / 2`,
    );
  }
  if (assignment.key.text.toLowerCase() === "reconstruction" && wordOf(name) === "minmod2") {
    throw new Mistake(name, `minmod2 is built in, and is the default of a scheme that has no "reconstruction"`);
  }
  throw new Mistake(name, unknown("function", name.text, functionNames(origins, false)));
}
