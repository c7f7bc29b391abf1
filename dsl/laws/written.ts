/** A law that is stated as text, as the language knows it. */
import { createHash } from "node:crypto";
import type { Law } from "../../core/laws/law.ts";
import { namesOf, quantityWith } from "../../core/laws/vocabulary.ts";
import { writtenLaw } from "../../core/laws/written/law.ts";
import { readNumber, single, splitAtCrosses } from "../blocks/values.ts";
import { Mistake, needed } from "../diagnostics.ts";
import type { Equations } from "../equations.ts";
import { constant, SLOT, valueOf } from "../expressions/closures.ts";
import { Compiler } from "../expressions/compiler.ts";
import { isNumber, numbersIn, type Value } from "../expressions/lists.ts";
import type { Tape } from "../expressions/tape.ts";
import { copied } from "../expressions/tape_tools.ts";
import { type Identity, withoutLayout } from "../identity.ts";
import { PROBLEM_KEYS } from "../keys.ts";
import type { GasSolver } from "../solutions/fluids.ts";
import { solutionsOf } from "../solutions/written.ts";
import type { LawLines, Outline } from "../syntax/outline.ts";
import { bodyOf, type Let } from "../syntax/statements.ts";
import { canonical, type Token, wordOf } from "../syntax/tokens.ts";
import { checkAlone, checkOnProblem } from "./checks.ts";
import { lawDoubts } from "./doubts.ts";
import { LawTrial } from "./faults.ts";
import { LawFormulas, stepsOf } from "./formulas.ts";
import { type LawNames, readNames } from "./names.ts";
import { programOf } from "./program.ts";
import { checkSpellings } from "./spellings.ts";

export interface Circumstances {
  /** For a text without a domain. */
  dimensions?: number;
  /** For a law that turns out to be the gas's. */
  gasSolver?: GasSolver;
}

function tokensOf({ keys, parts, lets }: LawLines): Token[] {
  const lines = [...keys.values()].flatMap(({ values }) => values.flat());
  return [...lines, ...[...parts.values()].flatMap(({ tokens }) => tokens), ...[...lets.values()].flatMap(bodyOf)];
}

/** The law's own definitions, and those of the problem that its lines in the problem's text use. */
function letsOf(outline: Outline, lines: LawLines, names: LawNames): Map<string, Let> {
  const quantities = [...names.variables, ...names.conserved].map(({ text }) => text);
  const isLaws = ({ text }: Token) => lines.lets.has(text) || quantities.includes(text);
  const borrowed = outline.letsUsedBy(
    tokensOf(lines).filter((each) => !lines.sources.includes(each.source) && !isLaws(each)),
  );
  const twin = [...borrowed.values()].find(({ key }) => isLaws(key));
  if (twin) {
    throw new Mistake(twin.key, `"${twin.key.text}" reaches the law, which has that name already; rename this one`);
  }
  return new Map([...borrowed, ...lines.lets]);
}

function identityOf({ name, keys, parts }: LawLines, lets: Map<string, Let>): Identity {
  return Object.fromEntries([
    ["equations", name],
    ...[...keys].map(([key, { values }]) => [`the law's ${key}`, values.map(canonical).join(", ")]),
    ...[...parts].map(([key, { tokens }]) => [`the law's ${key}`, canonical(withoutLayout(tokens))]),
    ...[...lets].map(([key, each]) => [`the law's let ${key}`, canonical([...each.parameters ?? [], ...bodyOf(each)])]),
  ]);
}

function constantsOf(compiler: Compiler, lets: Map<string, Let>): Map<string, Value> {
  const values = [...lets].filter(([, { parameters }]) => !parameters)
    .map(([name, { key }]): [string, Value] => [name, compiler.anyValue([key])]);
  return new Map(values.filter(([, value]) => numbersIn(value).every(({ uses }) => uses.size === 0)));
}

/** The formulas on another tape, where the variables are the given steps. */
function writeOn(formulas: LawFormulas, to: Tape, variables: number[]): ReturnType<NonNullable<Equations["writeOn"]>> {
  const { tape, axes, source = [] } = formulas;
  const pairs = (kind: "variables" | "conserved", steps: number[]) =>
    formulas.inputs(kind).map((input, k): [number, number] => [input, steps[k]]);
  const state = copied(tape, stepsOf(formulas.conserved), to, pairs("variables", variables));
  const both = [...pairs("variables", variables), ...pairs("conserved", state)];
  const [added, ...fluxes] = [source, ...axes.map(({ flux }) => flux)].map((list) =>
    copied(tape, stepsOf(list), to, both)
  );
  return { state, fluxes, source: added };
}

function shownOf({ variables }: Law): Record<string, string> {
  const ofVector = variables.some(({ components }) => components?.length === 2) ? ["speed", "vorticity"] : [];
  const own = namesOf(variables).flatMap((name) => {
    const { noun = name } = quantityWith(variables, name);
    return [[name, noun], [noun, noun]];
  });
  return Object.fromEntries([...own, ...[...ofVector, "schlieren", "error"].map((word) => [word, word])]);
}

function compile(outline: Outline, lines: LawLines, circumstances: Circumstances): Equations {
  const { diagnostics, keys } = outline, names = readNames(lines), { vocabulary, watched } = names;
  checkSpellings(outline, names);
  const given = keys.get("gamma"), { range, default: usual } = PROBLEM_KEYS.gamma;
  const gamma = given
    ? readNumber(new Compiler(outline.lets, diagnostics, vocabulary), "gamma", range, single(given))
    : usual;
  const dimensions = keys.has("domain") ? splitAtCrosses(keys.get("domain")!.values).length : circumstances.dimensions;
  const short = vocabulary.variables.find(({ components }) => components?.length === 1);
  if (short && dimensions === 2) {
    throw new Mistake(
      names.variables.find((name) => wordOf(name) === short.components![0]),
      "in 2-D a vector needs two components",
    );
  }
  const used = dimensions ?? (short ? 1 : 2), lets = letsOf(outline, lines, names);
  const compiler = new Compiler(lets, diagnostics, vocabulary);
  compiler.gamma = { value: gamma };
  compiler.inherited = new Map([["dimensions", constant(used)]]);
  const formulas = new LawFormulas(compiler, lines, names);
  diagnostics.throwErrors();

  const [program, values] = [programOf(formulas), constantsOf(compiler, lines.lets)];
  const readsGamma = [...tokensOf(lines), ...[...lets.values()].flatMap(bodyOf)].some((token) =>
    wordOf(token) === "gamma"
  );
  const numbers = [...constantsOf(compiler, lets)].flatMap(([name, value]) =>
    isNumber(value) ? [[name, valueOf(value)]] : []
  );
  const law = writtenLaw(vocabulary, program, {
    watched,
    digest: createHash("sha256").update(JSON.stringify([vocabulary, watched, program])).digest("hex"),
    constants: Object.fromEntries([...readsGamma ? [["gamma", gamma]] : [], ...numbers]),
  });
  for (const doubt of lawDoubts(outline, law, values, dimensions)) diagnostics.warn(doubt);
  return {
    names: vocabulary,
    lawWith: () => law,
    identity: identityOf(lines, lets),
    constants: values,
    hints: new Map(
      names.conserved.filter((name) => !namesOf(law.variables).includes(wordOf(name)))
        .map((
          { text },
        ) => [text, `only "drift" and "forcing" know a conserved quantity; write it out in the variables`]),
    ),
    changingSource: formulas.source?.find(({ step }) => formulas.tape.steps[step].uses & 1 << SLOT.t)?.span,
    shown: shownOf(law),
    solutions: solutionsOf(law, program, circumstances.gasSolver),
    writeOn: (tape, variables) => writeOn(formulas, tape, variables),
    check: (problem, exact) =>
      problem
        ? checkOnProblem(new LawTrial(formulas, law), problem, diagnostics, exact)
        : checkAlone(new LawTrial(formulas, law), used),
  };
}

/** Nothing for the built-in gas. Without its law a problem means nothing, so an error here ends the reading. */
export function writtenEquations(outline: Outline, circumstances: Circumstances = {}): Equations | undefined {
  const { law: lines, diagnostics } = outline;
  if (!lines) return undefined;
  const equations = diagnostics.attempt(() => compile(outline, lines, circumstances));
  if (!equations) diagnostics.throwErrors();
  return needed(equations);
}
