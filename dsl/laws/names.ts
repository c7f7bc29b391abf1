/** What a law calls things: its lines `variables`, `positive` and `watch`, and the names in `conserved`. */
import { MAX_VARIABLES, type Quantity, type Vocabulary } from "../../core/laws/vocabulary.ts";
import { repeated } from "../blocks/values.ts";
import { Mistake, needed, spanOf } from "../diagnostics.ts";
import { RESERVED } from "../expressions/scope.ts";
import { type Expression, parseExpression } from "../expressions/tree.ts";
import { unknown } from "../suggest.ts";
import type { LawLines } from "../syntax/outline.ts";
import type { Assignment } from "../syntax/statements.ts";
import { type Token, wordOf } from "../syntax/tokens.ts";

export interface LawNames {
  vocabulary: Vocabulary;
  /** One for each scalar and each component. */
  variables: Token[];
  conserved: Token[];
  watched: string[];
}

/** Why each of these cannot name a variable or a conserved quantity. */
const TAKEN = new Map<string, string>([
  ...[...RESERVED, "dt", "dimensions"].map((name): [string, string] => [name, "it is built in"]),
  ...["state", "flux", "slowest", "fastest"].map((name): [string, string] => [name, "a face's side has that member"]),
  ...["region", "error"].map((name): [string, string] => [name, "files and pictures hold that beside the variables"]),
  ...["let", "none", "constructor", "prototype", "__proto__"].map((name): [string, string] => [name, "it is reserved"]),
]);

function nameOf(expression: Expression): Token {
  if (expression.kind === "reference" && !expression.operands && !expression.owner) return expression.name;
  throw new Mistake(expression.span, "expected a name, or a vector of names such as [u, v]");
}

/** Each name, or in brackets several. */
function groupsIn({ values }: Assignment): { tokens: Token[]; isVector: boolean }[] {
  return values.map(parseExpression).map((expression) =>
    expression.kind === "list"
      ? { tokens: expression.operands.map(nameOf), isVector: true }
      : { tokens: [nameOf(expression)], isVector: false }
  );
}

function checkFree(tokens: Token[], { lets }: LawLines): void {
  for (const token of tokens) {
    const word = wordOf(token), first = tokens.find((other) => wordOf(other) === word)!;
    if (TAKEN.has(word)) throw new Mistake(token, `"${token.text}" cannot be a name here, since ${TAKEN.get(word)}`);
    if (first !== token) {
      throw new Mistake(
        token,
        repeated(token, first) + (first.text === token.text ? "" : ", and case does not matter"),
      );
    }
    const definition = lets.get(token.text) ?? lets.get(word);
    if (definition) {
      throw new Mistake(definition.key, `"${token.text}" is a quantity of the law, and cannot be a "let" too`);
    }
  }
}

function chosenIn(assignment: Assignment | undefined, variables: string[]): string[] | undefined {
  const tokens = assignment && groupsIn(assignment).flatMap((group) => group.tokens);
  const stranger = tokens?.find((token) => !variables.includes(wordOf(token)));
  if (stranger) throw new Mistake(stranger, unknown("variable", stranger.text, variables));
  return tokens && variables.filter((name) => tokens.some((token) => wordOf(token) === name));
}

/** `momentum` for `momentum_x` and `momentum_y`. A vector without such a stem goes by its components. */
function vectorName(components: string[], taken: string[]): string {
  const stem = /^(.+?)_?x$/.exec(components[0])?.[1];
  const fits = stem && !taken.includes(stem) && components.every((name) => name.startsWith(stem));
  return fits ? stem : `[${components.join(", ")}]`;
}

function readConserved(lines: LawLines, variables: Token[]): Token[] {
  const [conserved, recover] = ["conserved", "recover"].map((word) => lines.parts.get(word));
  if (!conserved !== !recover) {
    const wanted = conserved
      ? `"recover", with each variable from them`
      : `"conserved", with the quantities that it reads`;
    throw new Mistake((conserved ?? recover)!.keyword, `this block needs the block ${wanted}`);
  }
  if (!conserved) return variables;
  const tokens = conserved.assignments.map(({ key }) => key);
  if (tokens.length !== variables.length) {
    const wanted = `one quantity for each of the ${variables.length} variables`;
    throw new Mistake(conserved.keyword, `"conserved" needs ${wanted}, in their order, but has ${tokens.length}`);
  }
  checkFree(tokens, lines);
  return tokens;
}

export function readNames(lines: LawLines): LawNames {
  const { name, span, keys } = lines, line = keys.get("variables");
  if (!line) throw new Mistake(span, `this law is missing "variables"; add, for example, variables = u`);
  const groups = groupsIn(line), variables = groups.flatMap(({ tokens }) => tokens), words = variables.map(wordOf);
  if (variables.length > MAX_VARIABLES) {
    throw new Mistake(variables[MAX_VARIABLES], `more than the limit of ${MAX_VARIABLES} variables`);
  }
  const long = groups.find(({ tokens }) => tokens.length > 3);
  if (long) {
    throw new Mistake(spanOf(long.tokens), "a vector has at most three components; brackets mark one vector each");
  }
  checkFree(variables, lines);
  const conserved = readConserved(lines, variables), positive = chosenIn(keys.get("positive"), words) ?? [];
  const signed = groups.find(({ tokens, isVector }) =>
    isVector && tokens.some((each) => positive.includes(wordOf(each)))
  );
  if (signed) {
    throw new Mistake(spanOf(signed.tokens), "a vector cannot be positive; brackets mark one, which a wall reverses");
  }

  const quantitiesOf = (names: string[], areVariables: boolean) => {
    const waiting = [...names];
    return groups.flatMap(({ tokens, isVector }): Quantity[] => {
      const own = waiting.splice(0, tokens.length), components = own.slice(0, 2), [name] = own;
      // No face or wall lies across a third axis, so a third component is a scalar here.
      if (isVector) {
        return [
          { name: vectorName(components, names), components, carried: true },
          ...own.slice(2).map((name) => ({ name })),
        ];
      }
      const known = areVariables && name === "rho" && !names.includes("density") && { noun: "density", symbol: "ρ" };
      return [{ name, ...known, ...areVariables && positive.includes(name) && { positive: true } }];
    });
  };
  return {
    vocabulary: {
      name,
      variables: quantitiesOf(words, true),
      conserved: quantitiesOf(conserved.map(wordOf), false),
      headline: needed(words[0]),
    },
    variables,
    conserved,
    watched: chosenIn(keys.get("watch"), words) ?? words,
  };
}
