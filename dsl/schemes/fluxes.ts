/** Reads the key `flux`: a built-in one, or a function of the face's two sides. */
import { FLUXES, type FluxFunction } from "../../core/config.ts";
import { namesOf } from "../../core/laws/vocabulary.ts";
import { inputsOfSide } from "../../core/schemes/fluxes/written.ts";
import { type Doubt, Mistake, needed, spanOf } from "../diagnostics.ts";
import { argumentAt } from "../expressions/compiler.ts";
import { kernelProgram, planeOnlyOf } from "../expressions/kernel_steps.ts";
import { entriesText, isList, isNumber, sideOf, sideValues } from "../expressions/lists.ts";
import { type Identity, letsPart } from "../identity.ts";
import { unknown } from "../suggest.ts";
import type { Assignment } from "../syntax/statements.ts";
import { wordOf } from "../syntax/tokens.ts";
import { FluxTrial } from "./flux_trials.ts";
import { LIBRARY } from "./library.ts";
import { findLet, type Found, functionNames, nameIn, type Origin, originBeside, readsSides } from "./origins.ts";

export interface ReadFlux {
  name: string;
  /** Absent for a built-in flux. `lets` are the definitions that it is made of. */
  written?: { code: FluxFunction; lets: Identity; doubts: Doubt[] };
}

function compileFlux({ name, definition, origin }: Found): FluxFunction {
  // With a compiler of its own, no constant that depends on gamma is written in, so the flux fits any gas.
  const { compiler } = originBeside(origin.compiler, origin.outline), law = needed(compiler.law);
  for (const parameter in law.parameters) compiler.parameterSlots.set(parameter, compiler.newSlot());
  const slots = [0, 1].map(() => sideValues(law, () => compiler.newSlot()));
  const sides = slots.map((side) => {
    const waiting = inputsOfSide(side);
    return sideOf(law, sideValues(law, () => argumentAt(waiting.shift()!)));
  });
  const value = compiler.functionOf(name, definition, sides), conserved = namesOf(law.conserved);
  if (!isList(value) || value.entries.length !== conserved.length || !value.entries.every(isNumber)) {
    const found = !isList(value)
      ? "is no list"
      : value.size > value.entries.length
      ? "holds lists, since * acts on each entry; for a matrix times a list, write sum(columns * list)"
      : `has ${entriesText(value.size)}`;
    const wanted = `a list of ${conserved.length} numbers, in 1-D too: the fluxes of ${conserved.join(", ")}`;
    throw new Mistake(spanOf(definition.values[0]), `a flux must give ${wanted}. This ${found}`);
  }
  const terms = value.entries.map(({ term }) => term!), parameters = [...compiler.parameterSlots.values()];
  return { ...kernelProgram(terms, slots.flatMap(inputsOfSide), parameters, name), planeOnly: planeOnlyOf(law) };
}

export function readFlux(assignment: Assignment, origins: Origin[]): ReadFlux {
  const name = nameIn(assignment, "a flux"), found = findLet(name, origins);
  const builtIn = FLUXES.find((word) => word === wordOf(name));
  // A file may have had another use for the name.
  if (builtIn && !(found && readsSides(found))) return { name: builtIn };
  if (!found) {
    throw new Mistake(name, unknown("value of flux", name.text, [...FLUXES, ...functionNames(origins, true)]));
  }
  const { definition, origin } = found;
  // Its own error has been reported, and may have cut its parameters short.
  if (definition.values[0].length === 0) throw new Mistake();
  if (definition.parameters?.length !== 2) {
    throw new Mistake(name, `"${name.text}" is no flux; a flux is a function of two sides, as in let f(L, R) = …`);
  }
  const { law } = origin.compiler, isOfLibrary = LIBRARY.get(wordOf(name))?.text === origin.outline.source.text;
  if (isOfLibrary && law?.digest && namesOf(law.variables).join() !== "rho,u,v,p") {
    throw new Mistake(
      name,
      `the library's flux "${name.text}" is written for the gas, and not for the law "${law.name}"`,
    );
  }
  const code = compileFlux(found), trial = new FluxTrial(code, origin.compiler.law!);
  // A gamma with an error of its own would fail every trial.
  needed(origin.compiler.gamma?.value);
  const flaw = trial.flaw();
  if (flaw) throw new Mistake(name, `the flux "${name.text}" ${flaw}`);
  const doubts = trial.doubts().map((finding) => ({ ...finding, span: name }));
  return { name: name.text, written: { code, lets: letsPart(origin.outline, [definition.key]), doubts } };
}
