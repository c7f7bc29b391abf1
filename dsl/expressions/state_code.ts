/**
 * Compiles a state's terms to JavaScript, which runs several times faster than their closures and gives the same bits.
 * A side that changes with time is evaluated in every ghost cell at every stage. No text of the file's reaches the code:
 * only numbers, the table below, and the law's names.
 */
import { numberCode, recordCode } from "../../core/graph/scalar.ts";
import type { State } from "../../core/laws/law.ts";
import { type Slots, type Term, visitTerms } from "./closures.ts";
import { FUNCTIONS } from "./functions.ts";

/** With more values than this, they are kept in an array and not on the stack. */
const MOST_LOCALS = 1000;

function choice(condition: string, yes: string, no: string): string {
  return `${condition} === 1 ? ${yes} : ${condition} === 0 ? ${no} : NaN`;
}

function comparison(operator: string): (a: string, b: string) => string {
  return (a, b) => `${a} !== ${a} || ${b} !== ${b} ? NaN : ${a} ${operator} ${b} ? 1 : 0`;
}

/** As in `applyOperator`, NaN passes through conditions. Both branches of a choice are computed. */
const OPERATORS: Record<string, (...operands: string[]) => string> = {
  "+": (a, b) => b ? `${a} + ${b}` : a,
  "-": (a, b) => b ? `${a} - ${b}` : `-${a}`,
  "*": (a, b) => `${a} * ${b}`,
  "/": (a, b) => `${a} / ${b}`,
  "^": (a, b) => `${a} ** ${b}`,
  "not": (a) => `1 - ${a}`,
  "and": (...all) => all.join(" && "),
  "or": (a, b) => choice(a, "1", b),
  "?": choice,
  ...Object.fromEntries(["<", "<=", ">", ">=", "==", "!="].map((operator) => [operator, comparison(operator)])),
};

/** The code of each distinct value, in order, and how to name a term. Value k is written `#k`. */
function valuesOf(roots: Term[]): { values: string[]; nameOf(term: Term): string } {
  const [numbers, names] = [new Map<string, number>(), new Map<Term, string>()];
  const nameOf = (term: Term) => names.get(term)!;
  const codeOf = (term: Term): string => {
    if (term.kind === "constant") return numberCode(term.value);
    if (term.kind === "input") return `slots[${term.slot}]`;
    const operands = term.operands.map(nameOf);
    return OPERATORS[term.operation]?.(...operands) ?? `f${[...FUNCTIONS.keys()].indexOf(term.operation)}(${operands})`;
  };
  for (const root of roots) {
    visitTerms(root, (term) => names.has(term), (term) => {
      const code = codeOf(term);
      if (!numbers.has(code)) numbers.set(code, numbers.size);
      names.set(term, `#${numbers.get(code)}`);
    });
  }
  return { values: [...numbers.keys()], nameOf };
}

/** `resultOf` writes the code of the result, from the names of terms. */
function functionOf<Result>(
  roots: Term[],
  resultOf: (nameOf: (term: Term) => string) => string,
): (slots: Slots) => Result {
  const { values, nameOf } = valuesOf(roots), isLong = values.length > MOST_LOCALS;
  const named = (code: string) => code.replace(/#(\d+)/g, isLong ? "kept[$1]" : "v$1");
  const statements = values.map((code, k) => named(`${isLong ? "" : "const "}#${k} = ${code};`));
  const code = `return (slots) => {\n${statements.join("\n")}\nreturn ${resultOf((term) => named(nameOf(term)))};\n};`;
  const functions = [...FUNCTIONS.values()], make = new Function("kept", ...functions.map((_, k) => `f${k}`), code);
  return make(new Float64Array(isLong ? values.length : 0), ...functions);
}

export function stateFunction(terms: Record<string, Term>): (slots: Slots) => State {
  const entries = Object.entries(terms);
  return functionOf(Object.values(terms), (nameOf) => recordCode(entries.map(([name, term]) => [name, nameOf(term)])));
}

/** For the condition under which a state applies. */
export function numberFunction(term: Term): (slots: Slots) => number {
  return functionOf([term], (nameOf) => nameOf(term));
}
