/** The quantities that the pictures of a problem can show, from its law's names. */
import { quantityWith } from "../../core/laws/vocabulary.ts";
import type { Description } from "../../verify/result_schemas.ts";
import { vocabularyOf } from "../../verify/stored_law.ts";
import type { Quantity, Recipe } from "../drawing/quantities.ts";
import { capitalised, headlineOf, variablesOf } from "../formats/variables.ts";

/** In the order of the menu. The first vector is taken for a velocity. */
export function recipesFor(problem: Description): Record<Quantity, Recipe> {
  const { variables, derived = [] } = vocabularyOf(problem), headline = headlineOf(problem), { symbol } = headline;
  const velocity = variables.find(({ components }) => components?.length === 2)?.components;
  const [scalars, components] = [false, true].map((isVector) =>
    variablesOf(problem).filter(({ name }) => Boolean(quantityWith(variables, name).components) === isVector)
  );
  const plain = (name: string, label: string, from: string, palette: Recipe["palette"] = "rising"): Recipe => ({
    name,
    label,
    palette,
    from: [from],
  });
  return {
    ...Object.fromEntries(scalars.map((each) => [each.noun, plain(capitalised(each), each.label, each.name)])),
    ...velocity && { speed: { name: "Speed", label: "speed", palette: "rising", from: velocity, by: "length" } },
    ...Object.fromEntries(derived.map(({ name, noun = name }) => [name, plain(noun, noun, name)])),
    ...velocity &&
      { vorticity: { name: "Vorticity", label: "vorticity ω", palette: "signed", from: velocity, by: "curl" } },
    schlieren: { ...plain("Schlieren", `|∇${symbol}|`, headline.name, "schlieren"), by: "slope" },
    error: plain(`${capitalised(headline)} error`, `${symbol} − true ${symbol}`, "error", "signed"),
    ...Object.fromEntries(
      components.map(({ name, label }) => [name, plain(capitalised({ name, noun: label }), label, name, "signed")]),
    ),
  };
}
