/** What reports call the variables of a problem's law. */
import { namesOf } from "../../core/laws/vocabulary.ts";
import type { Description, Norms } from "../../verify/result_schemas.ts";
import { vocabularyOf } from "../../verify/stored_law.ts";

export interface Variable {
  name: string;
  /** Such as "density", "ρ" and "density ρ". */
  noun: string;
  symbol: string;
  label: string;
}

export function capitalised({ name, noun }: Pick<Variable, "name" | "noun">): string {
  // A bare name is a symbol, whose case has a meaning.
  return noun === name ? noun : noun[0].toUpperCase() + noun.slice(1);
}

/** By default, all that 2-D has. */
export function variablesOf(problem: Pick<Description, "law">, dimensions?: number): Variable[] {
  return vocabularyOf(problem).variables.flatMap((quantity) =>
    namesOf([quantity], dimensions).map((name) => {
      const { noun = quantity.carried ? name : quantity.name, symbol = name } = quantity;
      return { name, noun, symbol, label: noun === symbol ? noun : `${noun} ${symbol}` };
    })
  );
}

/** The variable whose errors are shown. For problems that differ in it, only words that fit any. */
export function headlineOf(...problems: Pick<Description, "law">[]): Variable {
  const [first, ...others] = (problems.length > 0 ? problems : [{}]).map((problem) =>
    variablesOf(problem).find(({ name }) => name === vocabularyOf(problem).headline)!
  );
  const isShared = others.every(({ label }) => label === first.label);
  return isShared ? first : { name: "", noun: "headline", symbol: "error", label: "headline" };
}

/** Such as "L1 density error". */
export function errorLabel(...problems: Pick<Description, "law">[]): string {
  return `L1 ${headlineOf(...problems).noun} error`;
}

/** Of a run's `errors` or its `floor`, the headline variable's. */
export function headlineNorms(
  problem: Pick<Description, "law">,
  byVariable?: Record<string, Norms>,
): Norms | undefined {
  return byVariable?.[vocabularyOf(problem).headline];
}
