/** Resolves the names in expression trees and compiles them to closures. `let` definitions are written out in place. */
import { namesOf, type Vocabulary } from "../../core/laws/vocabulary.ts";
import { type Diagnostics, Mistake, needed, type Span, spanOf } from "../diagnostics.ts";
import { LIMITS } from "../limits.ts";
import { closest, unknown } from "../suggest.ts";
import type { Let } from "../syntax/statements.ts";
import { type Token, wordOf } from "../syntax/tokens.ts";
import {
  applyComparisons,
  applyFunction,
  applyOperator,
  type Compiled,
  constant,
  fromSlot,
  SLOT,
  type Slots,
  withTerm,
} from "./closures.ts";
import { Dependents } from "./dependents.ts";
import { CONSTANTS, FUNCTIONS, VARIADIC } from "./functions.ts";
import { lookalikeHint } from "./lookalikes.ts";
import { CHOICE_HINT, type Expression, parseExpression, type Reference } from "./tree.ts";

/** The names that an expression sees beside the file's own. */
export interface Scope {
  /** Parameters, and the earlier assignments of a state. They hide a `let` of the same name. */
  locals?: Map<string, Compiled>;
  /** What this part of the file provides, such as `speed` in a scheme. A `let` of the same name is ambiguous. */
  provided?: Map<string, Compiled>;
  /** Compiles the references that only this part of the file knows. */
  special?: { names: string[]; compile(reference: Expression & Reference): Compiled | undefined };
  /** Why the law's variables are not known here. */
  withoutState?: string;
  /** The variables that no message may offer. By default that is all of them, unless there are `locals`. */
  banned?: string[];
}

function bannedIn({ banned, locals }: Scope): string[] {
  return banned ?? (locals ? [] : Object.keys(SLOT));
}

export const RESERVED = [...Object.keys(SLOT), "gamma", "pi"];
const PLANE_VARIABLES = ["y", "dy"];

export class Compiler {
  /** Set once known. Until then `y` is allowed and `gamma` is not. */
  dimensions = 2;
  gamma?: { value: number | undefined };
  /** The domain's low corner, from which `random` counts cells. */
  corner = [0, 0];
  /** For names that mean something elsewhere in this file, what to say where they are unknown. */
  readonly hints = new Map<string, string>();
  #slotCount = Object.keys(SLOT).length;
  readonly #constants = new Map<Let, Compiled>();
  readonly #expanding: Let[] = [];
  /** A `let` with an unknown name is met at each use, and the search for what was meant is slow. */
  readonly #unknowns = new Map<Token, Mistake>();
  #dependents?: Dependents;
  #root?: Span;
  #depth = 0;
  #operations = 0;
  #totalOperations = 0;

  constructor(readonly lets: Map<string, Let>, readonly diagnostics: Diagnostics, readonly names: Vocabulary) {}

  newSlot(): number {
    return this.#slotCount++;
  }

  /** Slots for every expression compiled so far, on a mesh. */
  slots({ dx, dy }: { dx: number; dy: number }): Slots {
    const slots = new Float64Array(this.#slotCount);
    slots[SLOT.dx] = dx;
    slots[SLOT.dy] = dy;
    return slots;
  }

  /** Compiles a whole value. `banned` lists the variables that it may not depend on. */
  value(tokens: Token[], scope: Scope = {}, banned: string[] = []): Compiled {
    const expression = parseExpression(tokens);
    this.#begin(tokens);
    const compiled = this.compile(expression, { ...scope, banned });
    const offender = banned.find((name) => compiled.uses.has(name));
    if (offender) throw new Mistake(spanOf(tokens), `this value cannot depend on ${offender}`);
    return compiled;
  }

  constant(tokens: Token[]): Compiled {
    return this.value(tokens, {}, Object.keys(SLOT));
  }

  condition(tokens: Token[], scope: Scope = {}, banned: string[] = []): Compiled {
    return requireCondition(this.value(tokens, scope, banned), spanOf(tokens));
  }

  /** For a name that is built in where it stands. A `let` clashes with it only if both are called, or neither. */
  checkUnambiguous({ name, operands }: Reference): void {
    const definition = this.lets.get(name.text);
    if (definition && Boolean(definition.parameters) === Boolean(operands)) throw ambiguous(name);
  }

  /** Finds the mistakes in a definition, which nothing may use. */
  checkLet(definition: Let): void {
    const [value] = definition.values;
    needed(value[0]);
    this.#begin(value);
    const parameters = definition.parameters?.map(() => fromSlot(0, ["parameter"], true));
    this.#body(definition.key, definition, parameters ?? [], { banned: [] });
  }

  /** A function of the file's, as a value of the given slots. */
  functionOf(name: Token, definition: Let, slots: number[]): Compiled {
    this.#begin([name]);
    const inputs = slots.map((slot): Compiled => ({ ...fromSlot(slot, ["cell"]), term: { kind: "input", slot } }));
    return this.#body(name, definition, inputs, {});
  }

  #begin(tokens: Token[]): void {
    this.#root = spanOf(tokens);
    this.#operations = 0;
  }

  compile(expression: Expression, scope: Scope): Compiled {
    if (++this.#totalOperations > LIMITS.totalExpansion) {
      this.diagnostics.error(
        this.#root!,
        `with every "let" written out, the file exceeds the limit of ${LIMITS.totalExpansion} operations`,
      );
      this.diagnostics.throwErrors();
    }
    if (++this.#operations > LIMITS.expansion) {
      throw new Mistake(
        this.#root,
        `with every "let" written out, this exceeds the limit of ${LIMITS.expansion} operations`,
      );
    }
    if (this.#depth >= LIMITS.depth) {
      throw new Mistake(this.#root, `operations nest deeper than the limit of ${LIMITS.depth}`);
    }
    this.#depth++;
    try {
      return this.#compile(expression, scope);
    } finally {
      this.#depth--;
    }
  }

  #compile(expression: Expression, scope: Scope): Compiled {
    if (expression.kind === "number") return constant(expression.value);
    if (expression.kind === "reference") {
      return scope.special?.compile(expression) ?? this.#reference(expression, scope);
    }
    const operands = this.#operands(expression.operands, scope);
    if (expression.kind === "comparison") return compare(expression.operators, operands, expression.span);
    const conditions = { "and": 2, "or": 2, "not": 1, "?": 1 }[expression.operator] ?? 0;
    operands.slice(0, conditions).forEach((operand, k) => requireCondition(operand, expression.operands[k].span));
    return withTerm(applyOperator(expression.operator, operands), expression.operator, operands, expression.span);
  }

  /** Goes on past a bad operand, so that each unknown name in an expression is reported. */
  #operands(expressions: Expression[], scope: Scope): Compiled[] {
    return expressions.map((operand) => this.diagnostics.attempt(() => this.compile(operand, scope))).map(needed);
  }

  /** The file's own names are case-sensitive and come first; the built-in ones match in any case. */
  #reference({ name, owner, operands }: Reference, scope: Scope): Compiled {
    if (owner) {
      const message = `unexpected "${owner.text}.": a dot only names a scheme's measure in "expect"`;
      throw new Mistake(owner, lookalikeHint(owner) ?? message);
    }
    const word = wordOf(name);
    const definition = this.lets.get(name.text);
    if (definition && scope.provided?.has(name.text)) throw ambiguous(name);
    if (operands) {
      if (definition?.parameters) return this.#body(name, definition, this.#operands(operands, scope), scope);
      if (word === "random") return this.#random(name, this.#operands(operands, scope));
      if (FUNCTIONS.has(word)) return callBuiltIn(name, this.#operands(operands, scope));
    }
    const value = scope.locals?.get(name.text) ?? (definition && this.#expand(name, definition, scope)) ??
      scope.locals?.get(word) ?? scope.provided?.get(word) ?? this.#builtIn(name);
    if (value && !operands) return value;
    if (value) throw new Mistake(name, `"${name.text}" is not a function; write ${name.text} * (…) for a product`);
    if (!this.#unknowns.has(name)) this.#unknowns.set(name, this.#unknown(name, operands !== undefined, scope));
    throw this.#unknowns.get(name);
  }

  #random(name: Token, operands: Compiled[]): Compiled {
    checkArity(name, 1, operands.length);
    const operate = (operator: string, ...pair: Compiled[]) =>
      withTerm(applyOperator(operator, pair), operator, pair, name);
    const cell = (["x", "y"] as const).map((axis, k) => {
      if (k >= this.dimensions) return constant(0);
      const place = operate("/", operate("-", input(axis, name), constant(this.corner[k])), input(`d${axis}`, name));
      return callBuiltIn({ ...name, text: "floor" }, [place]);
    });
    return callBuiltIn(name, [...operands, ...cell]);
  }

  #builtIn(name: Token): Compiled | undefined {
    const word = wordOf(name);
    if (this.dimensions === 1 && PLANE_VARIABLES.includes(word)) throw needsPlane(name);
    if (Object.hasOwn(SLOT, word)) return input(word as keyof typeof SLOT, name);
    if (word === "gamma") {
      if (!this.gamma) throw new Mistake(name, "gamma cannot depend on itself");
      return constant(needed(this.gamma.value));
    }
    // E is more likely a forgotten energy than Euler's number.
    return CONSTANTS.has(word) && name.text !== "E" ? constant(CONSTANTS.get(word)!) : undefined;
  }

  #unknown(name: Token, isCall: boolean, scope: Scope): Mistake {
    const word = wordOf(name);
    if (!isCall && FUNCTIONS.has(word)) return new Mistake(name, `"${word}" is a function; write ${word}(…)`);
    const isVariable = (dimensions?: number) => !isCall && namesOf(this.names.variables, dimensions).includes(word);
    if (isVariable() && !isVariable(this.dimensions)) return needsPlane(name);
    if (!isCall && this.hints.has(name.text)) {
      return new Mistake(name, `unknown name "${name.text}" here: ${this.hints.get(name.text)}`);
    }
    if (isVariable()) {
      const hint = scope.special
        ? `use it in a measure, as in min(${word})`
        : scope.withoutState ?? "a state sees only its earlier assignments, and a let only its parameters";
      return new Mistake(name, `unknown name "${name.text}" here: ${hint}`);
    }
    if (["if", "then", "else"].includes(word)) return new Mistake(name, CHOICE_HINT);
    const choices = this.#choices(isCall, scope);
    const hint = isCall ? undefined : lookalikeHint(name);
    // On its own, l3 may as well be a slip for a name such as l2.
    const isNearName = hint?.startsWith(`"${name.text}"`) && closest(name.text, choices);
    return new Mistake(name, hint && !isNearName ? hint : unknown(isCall ? "function" : "name", name.text, choices));
  }

  /** The names that would be accepted in place of an unknown one. */
  #choices(isCall: boolean, scope: Scope): string[] {
    const barred = (this.#dependents ??= new Dependents(this.lets)).of([
      ...bannedIn(scope),
      ...this.dimensions === 1 ? PLANE_VARIABLES : [],
      ...this.gamma ? [] : ["gamma"],
      ...this.#expanding.map(({ key }) => key.text),
    ]);
    const own = [...this.lets].filter(([, { parameters }]) => Boolean(parameters) === isCall).map(([text]) => text);
    const ofPlace = [...scope.special?.names ?? [], ...isCall ? [] : scope.provided?.keys() ?? []];
    const isAmbiguous = (text: string) => ofPlace.includes(text) && own.includes(text);
    const isAllowed = (text: string) => !barred.has(text);
    const choices = [
      ...ofPlace,
      ...own.filter(isAllowed),
      ...isCall ? FUNCTIONS.keys() : [...scope.locals?.keys() ?? [], ...RESERVED.filter(isAllowed)],
    ];
    return [...new Set(choices)].filter((text) => !isAmbiguous(text));
  }

  #expand(name: Token, definition: Let, scope: Scope): Compiled {
    if (definition.parameters) throw new Mistake(name, `"${name.text}" is a function; write ${name.text}(…)`);
    const compiled = this.#constants.get(definition) ?? this.#body(name, definition, [], scope);
    if (compiled.uses.size === 0) this.#constants.set(definition, compiled);
    return compiled;
  }

  /** Arguments and local lines that vary are computed once into slots, so nested calls cost no more than they read. */
  #body(name: Token, definition: Let, operands: Compiled[], caller: Scope): Compiled {
    const { parameters = [], locals: lines = [], values: [value] } = definition;
    checkArity(name, parameters.length, operands.length);
    if (this.#expanding.includes(definition)) {
      throw new Mistake(name, `"${name.text}" is defined in terms of itself; recursion is not allowed`);
    }
    const scope = { locals: new Map<string, Compiled>(), banned: bannedIn(caller) };
    const bound: { slot: number; run: Compiled["run"] }[] = [];
    const bind = ({ text }: Token, operand: Compiled) => {
      if (operand.uses.size === 0) return scope.locals.set(text, operand);
      const slot = this.newSlot();
      bound.push({ slot, run: operand.run });
      return scope.locals.set(text, { ...operand, run: (slots) => slots[slot] });
    };
    this.#expanding.push(definition);
    try {
      operands.forEach((operand, k) => bind(parameters[k], operand));
      for (const { key, values } of lines) bind(key, this.compile(parseExpression(values[0]), scope));
      const body = this.compile(parseExpression(value), scope);
      if (body.uses.size === 0 || bound.length === 0) return body;
      const run = (slots: Slots) => {
        for (const each of bound) slots[each.slot] = each.run(slots);
        return body.run(slots);
      };
      return { ...body, run };
    } finally {
      this.#expanding.pop();
    }
  }
}

function input(word: keyof typeof SLOT, span: Span): Compiled {
  return { ...fromSlot(SLOT[word], [word]), term: { kind: "input", slot: SLOT[word], span } };
}

function needsPlane(name: Token): Mistake {
  return new Mistake(name, `"${wordOf(name)}" needs a 2-D domain, and this one has a single interval`);
}

function ambiguous(name: Token): Mistake {
  return new Mistake(name, `"${name.text}" is ambiguous: it is built in here, and also a "let". Rename the "let"`);
}

export function checkArity(name: Token, wanted: number, given: number): void {
  if (given === wanted) return;
  throw new Mistake(name, `"${name.text}" takes ${wanted} argument${wanted === 1 ? "" : "s"}, not ${given}`);
}

/** A chain holds where each of its links does. */
function compare(operators: string[], operands: Compiled[], span: Span): Compiled {
  const links = operators.map((operator, k) => {
    const pair = operands.slice(k, k + 2);
    return withTerm(applyComparisons([operator], pair), operator, pair, span);
  });
  return links.length === 1 ? links[0] : withTerm(applyComparisons(operators, operands), "and", links, span);
}

function callBuiltIn(name: Token, operands: Compiled[]): Compiled {
  const compute = FUNCTIONS.get(wordOf(name))!;
  if (!VARIADIC.includes(wordOf(name)) || operands.length < 2) checkArity(name, compute.length, operands.length);
  return withTerm(applyFunction(compute, operands), wordOf(name), operands, name);
}

function requireCondition(compiled: Compiled, span: Span): Compiled {
  if (!compiled.isCondition) throw new Mistake(span, "expected a condition, such as x < 0.5, but this is a number");
  return compiled;
}
