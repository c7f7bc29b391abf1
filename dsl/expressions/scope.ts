/** Which names an expression sees, and what to say of one that it does not. */
import { FLUXES } from "../../core/config.ts";
import { namesOf, type Vocabulary } from "../../core/laws/vocabulary.ts";
import { Mistake } from "../diagnostics.ts";
import { LIBRARY } from "../schemes/library.ts";
import { closest, unknown } from "../suggest.ts";
import type { Let } from "../syntax/statements.ts";
import { type Token, wordOf } from "../syntax/tokens.ts";
import { type Compiled, SLOT } from "./closures.ts";
import { FUNCTIONS } from "./functions.ts";
import type { Value } from "./lists.ts";
import { lookalikeHint } from "./lookalikes.ts";
import { CHOICE_HINT, type Expression, type Reference } from "./tree.ts";

/** The names that an expression sees beside the file's own. */
export interface Scope {
  /** Parameters, and the earlier assignments of a state. They hide a `let` of the same name. */
  locals?: ReadonlyMap<string, Value>;
  /** What this part of the file provides, such as `speed` in a scheme. A `let` of the same name is ambiguous. */
  provided?: Map<string, Compiled>;
  /** Compiles the references that only this part of the file knows. */
  special?: { names: string[]; compile(reference: Expression & Reference): Compiled | undefined };
  /** Why the law's variables are not known here. */
  withoutState?: string;
  /** The variables that no message may offer. By default that is all of them, unless there are `locals`. */
  banned?: string[];
}

export function bannedIn({ banned, locals }: Scope): string[] {
  return banned ?? (locals ? [] : Object.keys(SLOT));
}

export const RESERVED = [...Object.keys(SLOT), "gamma", "pi"];
export const PLANE_VARIABLES = ["y", "dy"];

/** What the whole file knows. */
interface Known {
  names: Vocabulary;
  dimensions: number;
  lets: Map<string, Let>;
  hints: Map<string, string>;
  inherited: ReadonlyMap<string, Value>;
  parameterSlots: Map<string, number>;
}

export function needsPlane(name: Token): Mistake {
  return new Mistake(name, `"${wordOf(name)}" needs a 2-D domain, and this one has a single interval`);
}

/** `barred` are the names that could not stand in its place. */
export function unknownName(name: Token, isCall: boolean, scope: Scope, file: Known, barred: Set<string>): Mistake {
  const word = wordOf(name);
  if (!isCall && FUNCTIONS.has(word)) return new Mistake(name, `"${word}" is a function; write ${word}(…)`);
  const isVariable = (dimensions?: number) => !isCall && namesOf(file.names.variables, dimensions).includes(word);
  if (isVariable() && !isVariable(file.dimensions)) return needsPlane(name);
  if (!isCall && file.hints.has(name.text)) {
    return new Mistake(name, `unknown name "${name.text}" here: ${file.hints.get(name.text)}`);
  }
  if (isVariable()) {
    const hint = scope.special
      ? `use it in a measure, as in min(${word})`
      : scope.withoutState ?? "a state sees only its earlier assignments, and a let only its parameters";
    return new Mistake(name, `unknown name "${name.text}" here: ${hint}`);
  }
  if (!isCall && word === "dt" && scope.locals && !scope.withoutState) {
    return new Mistake(name, `unknown name "${name.text}" here: only a scheme's "damping" sees the time step`);
  }
  if (isCall && FLUXES.some((flux) => flux === word)) {
    return new Mistake(
      name,
      `the built-in flux "${word}" cannot be called; write it out, as "new --flux" does for hll`,
    );
  }
  if (isCall && LIBRARY.get(word)?.text.includes(`let ${word}(`)) {
    return new Mistake(name, `"${word}" is in the library's file; to call it, copy it here from "list ${word}"`);
  }
  if (["if", "then", "else"].includes(word)) return new Mistake(name, CHOICE_HINT);
  const choices = choicesIn(scope, isCall, file, barred);
  const hint = isCall ? undefined : lookalikeHint(name);
  // On its own, l3 may as well be a slip for a name such as l2.
  const isNearName = hint?.startsWith(`"${name.text}"`) && closest(name.text, choices);
  return new Mistake(name, hint && !isNearName ? hint : unknown(isCall ? "function" : "name", name.text, choices));
}

/** The names that would be accepted in place of an unknown one. */
function choicesIn(scope: Scope, isCall: boolean, file: Known, barred: Set<string>): string[] {
  const own = [...file.lets].filter(([, { parameters }]) => Boolean(parameters) === isCall).map(([text]) => text);
  const ofPlace = [...scope.special?.names ?? [], ...isCall ? [] : scope.provided?.keys() ?? []];
  const isAmbiguous = (text: string) => ofPlace.includes(text) && own.includes(text);
  const isAllowed = (text: string) => !barred.has(text);
  const choices = [
    ...ofPlace,
    ...own.filter(isAllowed),
    ...isCall ? FUNCTIONS.keys() : [...scope.locals?.keys() ?? [], ...RESERVED.filter(isAllowed)],
    ...isCall ? [] : [...file.parameterSlots.keys(), ...file.inherited.keys()],
  ];
  return [...new Set(choices)].filter((text) => !isAmbiguous(text));
}
