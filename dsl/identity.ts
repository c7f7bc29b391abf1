/** What decides a run's solution, each part in one spelling. It tells whether stored work belongs to a problem. */
import { createHash } from "node:crypto";
import type { Setting } from "./blocks/setting.ts";
import { defaultOf, type Key } from "./key_types.ts";
import { BLOCKS, FIRST_KEYS, PROBLEM_KEYS, SCHEME_KEYS } from "./keys.ts";
import { areSpellingsOfOneFunction } from "./respellings.ts";
import type { Outline } from "./syntax/outline.ts";
import { bodyOf } from "./syntax/statements.ts";
import { canonical, isSymbol, type Token, tokenize, wordOf } from "./syntax/tokens.ts";

/** What tells one run from another, part by part, so that a refusal can name the difference. */
export type Identity = Record<string, string>;

/** Separators between assignments are a matter of layout. Those between arguments are not. */
export function withoutLayout(tokens: Token[]): Token[] {
  let depth = 0;
  return tokens.filter((token) => {
    depth += Number(isSymbol(token, "(")) - Number(isSymbol(token, ")"));
    return token.kind !== "newline" && (depth > 0 || !isSymbol(token, ",", ";"));
  });
}

/** A later key is left out while it has its default, so that work stored before it existed still fits. */
function keysPart(keys: Record<string, Key>, values: object, dimensions: number): Identity {
  const spell = (value: unknown) => typeof value === "string" ? value : JSON.stringify(value);
  return Object.fromEntries(
    Object.entries(values).filter(([name, value]) =>
      value !== undefined && keys[name].changesSolution &&
      (FIRST_KEYS.includes(name) || spell(value) !== spell(defaultOf(keys[name], dimensions)))
    ).map(([name, value]) => [name, spell(value)]),
  );
}

/** Only the definitions that these tokens use, directly or not: one that serves an expectation may change freely. */
export function letsPart(outline: Outline, tokens: Token[]): Identity {
  return Object.fromEntries(
    [...outline.letsUsedBy(tokens)].map(([name, definition]) => [
      `let ${name}`,
      canonical([...definition.parameters ?? [], ...bodyOf(definition)]),
    ]),
  );
}

/** What decides the value of a measure on a given solution, from its text and the identities of the measures in it. */
export function measureIdentity(outline: Outline, text: string, parts: string[] = []): string {
  const own = JSON.stringify([text, letsPart(outline, tokenize({ name: "", text })), ...parts]);
  // Written out, measures of measures would grow without bound.
  return parts.length === 0 ? own : createHash("sha256").update(own).digest("hex");
}

function formulaTokens(outline: Outline): Token[] {
  const keys: Record<string, Key> = SCHEME_KEYS;
  return [...outline.all("scheme").flatMap(({ assignments }) => assignments), ...outline.schemeOverrides.values()]
    .filter(({ key }) => keys[wordOf(key)]?.type === "formula")
    .flatMap(({ values }) => values[0]);
}

/** A scheme's settings, with its formulas as text, and what their names stand for. */
export interface SchemeIdentity {
  settings: object;
  definitions?: Identity;
}

/**
 * Gives the identity of each run of a problem, from the run's scheme and mesh. `formulas` are the keys that depend on the
 * place. `ofLaw` is empty for the gas, which goes without saying, and whose one parameter is a key. A scheme without
 * settings gives the identity of the problem alone.
 */
export function identitiesOf(
  outline: Outline,
  setting: Setting,
  formulas: Map<string, Token[][]>,
  ofLaw: Identity,
): (scheme: SchemeIdentity, cells: number[]) => Identity {
  const { law: _law, ...keys } = setting, dimensions = setting.domain.length;
  const blocks = Object.keys(BLOCKS).filter((word) => BLOCKS[word].changesSolution).flatMap((word) =>
    outline.all(word)
  );
  const shared = {
    ...keysPart(PROBLEM_KEYS, keys, dimensions),
    ...ofLaw,
    ...Object.fromEntries([...formulas].map(([name, values]) => [name, values.map(canonical).join(", ")])),
    ...Object.fromEntries(blocks.map(({ keyword, names, tokens }) => [
      [wordOf(keyword), ...names.map(({ text }) => text)].join(" "),
      canonical(withoutLayout(tokens)),
    ])),
  };
  const letsWith = (ofSchemes: Token[]) =>
    letsPart(outline, [...blocks.flatMap(({ tokens }) => tokens), ...ofSchemes, ...[...formulas.values()].flat(2)]);
  const [problemLets, runLets] = [letsWith([]), letsWith(formulaTokens(outline))];
  // The run's mesh takes the place of the file's `cells`.
  return ({ settings, definitions }, cells) => ({
    ...shared,
    ...Object.keys(settings).length > 0 ? runLets : problemLets,
    cells: cells.join(" × "),
    ...keysPart(SCHEME_KEYS, settings, dimensions),
    ...definitions,
  });
}

/**
 * The first part in which a saved run differs from one that would continue it from `time`. The end and the later snapshots
 * have had no effect yet, and a snapshot at `time` itself asks for no other step.
 */
export function differingPart(saved: Identity, wanted: Identity, time: number): string | undefined {
  const earlier = (identity: Identity) => String(snapshotsIn(identity).filter((snapshot) => snapshot < time));
  return [...Object.keys(wanted), ...Object.keys(saved)].find((name) => {
    if (name === "end") return Number(wanted.end) < time;
    if (name === "snapshots") return earlier(saved) !== earlier(wanted);
    return saved[name] !== wanted[name] && !areSpellingsOfOneFunction(saved[name], wanted[name]);
  });
}

export function snapshotsIn({ snapshots = "[]" }: Identity): number[] {
  return JSON.parse(snapshots);
}
