/** A law's quantities match in any case, and a `let` only in its own. This refuses what could then be read two ways. */
import { Mistake } from "../diagnostics.ts";
import type { Outline } from "../syntax/outline.ts";
import { bodyOf, type Let } from "../syntax/statements.ts";
import { isSymbol, type Token, wordOf } from "../syntax/tokens.ts";
import type { LawNames } from "./names.ts";

function hasOwnE({ parameters = [], locals = [] }: Let): boolean {
  return [...parameters, ...locals.map(({ key }) => key)].some(({ text }) => text === "e");
}

/** A power of `e` may be meant as the exponential. Only the square or the like of a quantity so spelt is not. */
function checkEulersNumber(outline: Outline, quantity: Token): void {
  const ofLaw = outline.all("equations").flatMap(({ tokens }) => tokens);
  const tokens = [
    ...outline.tokensOutsideLets(),
    ...[...outline.lets.values()].filter((each) => !hasOwnE(each)).flatMap(bodyOf),
  ];
  const doubtful = tokens.find((token, k) =>
    token.text === "e" && token.kind !== "string" && isSymbol(tokens[k + 1], "^") &&
    (quantity.text !== "e" || (tokens[k + 2]?.kind !== "number" && !ofLaw.includes(token)))
  );
  if (!doubtful) return;
  throw new Mistake(
    doubtful,
    `"e" is ambiguous: write exp(…) for a power of Euler's number, or E^… for one of the law's "${quantity.text}"`,
  );
}

export function checkSpellings(outline: Outline, { variables, conserved }: LawNames): void {
  for (const quantity of [...variables, ...conserved]) {
    const { text } = quantity, word = wordOf(quantity);
    const twin = text !== word && (outline.lets.get(text) ?? outline.lets.get(word));
    if (twin) throw new Mistake(twin.key, `"${text}" is a quantity of the law, in any case; rename this "let"`);
    if (word === "e") checkEulersNumber(outline, quantity);
  }
}
