/** The parts of a file that decide the flow, each in one spelling. They tell whether stored work belongs to a problem. */
import type { Setting } from "./blocks/setting.ts";
import type { Outline } from "./syntax/outline.ts";
import { canonical, isSymbol, type Token, wordOf } from "./syntax/tokens.ts";

/** Separators between assignments are a matter of layout. Those between arguments are not. */
function withoutLayout(tokens: Token[]): Token[] {
  let depth = 0;
  return tokens.filter((token) => {
    depth += Number(isSymbol(token, "(")) - Number(isSymbol(token, ")"));
    return token.kind !== "newline" && (depth > 0 || !isSymbol(token, ",", ";"));
  });
}

export function physicsOf(outline: Outline, setting: Setting): Record<string, string> {
  const physics: Record<string, string> = {};
  for (const key of ["gamma", "domain", "end", "snapshots", "gravity"] as const) {
    physics[key] = JSON.stringify(setting[key]);
  }
  const blocks = ["initial", "boundary", "exact", "state"].flatMap((word) => outline.all(word));
  for (const { keyword, names, tokens } of blocks) {
    physics[[wordOf(keyword), ...names.map(({ text }) => text)].join(" ")] = canonical(withoutLayout(tokens));
  }

  // Only the definitions that these use, directly or not: one that serves an expectation may change freely.
  const formulas = [
    ...outline.all("scheme").flatMap(({ assignments }) => assignments),
    ...outline.schemeOverrides.values(),
  ]
    .filter(({ key }) => ["dt", "damping"].includes(wordOf(key)));
  const used = new Set(
    [...blocks.flatMap(({ tokens }) => tokens), ...formulas.flatMap(({ values }) => values[0])].map(({ text }) => text),
  );
  for (const name of used) {
    const definition = outline.lets.get(name);
    if (!definition) continue;
    const { parameters = [], values: [body] } = definition;
    physics[`let ${name}`] = canonical([...parameters, ...body]);
    for (const { text } of body) used.add(text);
  }
  return physics;
}
