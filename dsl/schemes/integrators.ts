/** Reads the key `integrator`: a name, or a Butcher tableau. */
import { INTEGRATORS, type Scheme } from "../../core/config.ts";
import { type Tableau, tableauFlaw } from "../../core/schemes/tableau.ts";
import { orderInTime } from "../../core/schemes/tableau_analysis.ts";
import { single } from "../blocks/values.ts";
import { type Doubt, Mistake, type Span, spanOf } from "../diagnostics.ts";
import { valueOf } from "../expressions/closures.ts";
import { isList, isNumber, type List, numbersIn } from "../expressions/lists.ts";
import { parseExpression, printExpression } from "../expressions/tree.ts";
import { type Assignment, bodyOf } from "../syntax/statements.ts";
import { isSymbol, type Token, wordOf } from "../syntax/tokens.ts";
import type { Origin } from "./origins.ts";

/** By how much entries of four digits miss an order condition, and those that papers print in full. */
const FOUR_DIGITS = 5e-4, NEGLIGIBLE = 1e-9;

export interface ReadIntegrator {
  integrator: NonNullable<Scheme["integrator"]>;
  /** As reports show it. */
  text: string;
  doubts: Doubt[];
}

function holdsList({ outline }: Origin, tokens: Token[]): boolean {
  return [...outline.letsUsedBy(tokens).values()].flatMap(bodyOf).some((token) => isSymbol(token, "["));
}

function lostOrder(tableau: Tableau, span: Span): Doubt[] {
  const { order, defect } = orderInTime(tableau), meant = orderInTime(tableau, FOUR_DIGITS).order;
  if (meant === 1 && tableau.length > 1) {
    return [{
      kind: "lost-order",
      span,
      cause: `the tableau has ${tableau.length} stages, yet is only of first order`,
      remedy:
        "Look for a wrong entry. The rows must be those of a Butcher tableau, and not the coefficients of the Shu–Osher form.",
    }];
  }
  if (order >= meant && defect < NEGLIGIBLE) return [];
  return [{
    kind: "lost-order",
    span,
    cause: order < meant
      ? `the tableau meets the conditions of order ${meant} only to a few digits, so it is of order ${order}`
      : `the tableau meets the conditions of order ${order} only to within ${defect.toExponential(0)}, so very small ` +
        "errors will fall at a lower order",
    remedy: "Give its entries as fractions, or to 15 digits.",
  }];
}

/** A list of the file's comes before the integrator of its name. */
export function readIntegrator(assignment: Assignment, origins: Origin[]): ReadIntegrator {
  const tokens = single(assignment), span = spanOf(tokens), [first] = tokens;
  const own = origins.find((origin) => holdsList(origin, tokens));
  if (!own && tokens.length === 1 && first.kind === "name" && !origins[0].outline.lets.get(first.text)?.parameters) {
    const named = INTEGRATORS.find((word) => word === wordOf(first));
    if (named) return { integrator: named, text: named, doubts: [] };
    const lists = origins.flatMap((origin) =>
      [...origin.outline.lets].filter(([, { key }]) => holdsList(origin, [key])).map(([name]) => name)
    );
    const isDefined = origins[0].outline.lets.has(first.text);
    const choices = [...INTEGRATORS, ...lists];
    // Names that are one slip apart have other orders, so none is suggested.
    if (!isDefined) throw new Mistake(first, `unknown integrator "${first.text}"; there are ${choices.join(", ")}`);
  }
  const value = (own ?? origins[0]).compiler.constantValue(tokens);
  if (!isList(value) || !value.entries.every((row) => isList(row) && row.entries.every(isNumber))) {
    throw new Mistake(span, `expected one of ${INTEGRATORS.join(", ")}, or a list of rows such as [[1], [1/2, 1/2]]`);
  }
  const tableau = value.entries.map((row) => numbersIn(row).map(valueOf)), flaw = tableauFlaw(tableau);
  if (flaw) throw new Mistake((value.entries[flaw.row!] as List | undefined)?.span ?? span, flaw.message);
  return { integrator: tableau, text: printExpression(parseExpression(tokens)), doubts: lostOrder(tableau, span) };
}
