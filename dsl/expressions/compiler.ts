/** Resolves the names in expression trees and compiles them to closures. `let` definitions are written out in place. */
import { type Diagnostics, Mistake, needed, type Span, spanOf } from "../diagnostics.ts";
import { LIMITS } from "../limits.ts";
import { unknown } from "../suggest.ts";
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
} from "./closures.ts";
import { CONSTANTS, FUNCTIONS, VARIADIC } from "./functions.ts";
import { type Expression, parseExpression, type Reference } from "./tree.ts";

/** The names that an expression sees beside the file's own. */
export interface Scope {
  /** Parameters, and the earlier assignments of a state. They hide a `let` of the same name. */
  locals?: Map<string, Compiled>;
  /** What this part of the file provides, such as `speed` in a scheme. A `let` of the same name is ambiguous. */
  provided?: Map<string, Compiled>;
  /** Compiles the references that only this part of the file knows. */
  special?: { names: string[]; compile(reference: Expression & Reference): Compiled | undefined };
}

export const RESERVED = [...Object.keys(SLOT), "gamma", "pi"];
const STATE_VARIABLES = ["rho", "u", "v", "p"];

export class Compiler {
  /** Set once known. Until then `y` is allowed and `gamma` is not. */
  dimensions = 2;
  gamma?: { value: number | undefined };
  #slotCount = Object.keys(SLOT).length;
  readonly #constants = new Map<Let, Compiled>();
  readonly #expanding: Let[] = [];
  #root?: Span;
  #depth = 0;
  #operations = 0;
  #totalOperations = 0;

  constructor(readonly lets: Map<string, Let>, readonly diagnostics: Diagnostics) {}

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
    this.#root = spanOf(tokens);
    this.#operations = 0;
    const compiled = this.compile(expression, scope);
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

  /** Finds the mistakes in a definition, which nothing may use. */
  checkLet(definition: Let): void {
    const locals = new Map(definition.parameters?.map(({ text }) => [text, fromSlot(0, ["parameter"], true)]));
    this.#expanding.push(definition);
    try {
      this.value(definition.values[0], { locals });
    } finally {
      this.#expanding.pop();
    }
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
    if (expression.kind === "comparison") return applyComparisons(expression.operators, operands);
    const conditions = { "and": 2, "or": 2, "not": 1, "?": 1 }[expression.operator] ?? 0;
    operands.slice(0, conditions).forEach((operand, k) => requireCondition(operand, expression.operands[k].span));
    return applyOperator(expression.operator, operands);
  }

  /** Goes on past a bad operand, so that each unknown name in an expression is reported. */
  #operands(expressions: Expression[], scope: Scope): Compiled[] {
    return expressions.map((operand) => this.diagnostics.attempt(() => this.compile(operand, scope))).map(needed);
  }

  /** The file's own names are case-sensitive and come first; the built-in ones match in any case. */
  #reference({ name, owner, operands }: Reference, scope: Scope): Compiled {
    if (owner) throw new Mistake(owner, `unexpected "${owner.text}.": a dot only names a scheme's measure in "expect"`);
    const word = wordOf(name);
    const definition = this.lets.get(name.text);
    if (definition && scope.provided?.has(name.text)) throw ambiguous(name);
    if (operands) {
      if (definition?.parameters) return this.#call(name, definition, this.#operands(operands, scope));
      if (FUNCTIONS.has(word)) return callBuiltIn(name, this.#operands(operands, scope));
    }
    const value = scope.locals?.get(name.text) ?? (definition && this.#expand(name, definition)) ??
      scope.locals?.get(word) ?? scope.provided?.get(word) ?? this.#builtIn(name);
    if (value && !operands) return value;
    if (value) throw new Mistake(name, `"${name.text}" is not a function; write ${name.text} * (…) for a product`);
    throw this.#unknown(name, operands !== undefined, scope);
  }

  #builtIn(name: Token): Compiled | undefined {
    const word = wordOf(name);
    if (this.dimensions === 1 && (word === "y" || word === "dy")) {
      throw new Mistake(name, `"${word}" needs a 2-D domain, and this one has a single interval`);
    }
    if (Object.hasOwn(SLOT, word)) return fromSlot(SLOT[word as keyof typeof SLOT], [word]);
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
    if (!isCall && STATE_VARIABLES.includes(word)) {
      const hint = scope.special
        ? `use it in a measure, as in min(${word})`
        : "a state sees only its earlier assignments, and a let only its parameters";
      return new Mistake(name, `unknown name "${name.text}" here: ${hint}`);
    }
    const own = [...this.lets].filter(([, { parameters }]) => Boolean(parameters) === isCall).map(([text]) => text);
    const builtIn = isCall
      ? [...FUNCTIONS.keys()]
      : [...scope.locals?.keys() ?? [], ...scope.provided?.keys() ?? [], ...RESERVED];
    return new Mistake(
      name,
      unknown(isCall ? "function" : "name", name.text, [...scope.special?.names ?? [], ...own, ...builtIn]),
    );
  }

  #expand(name: Token, definition: Let): Compiled {
    if (definition.parameters) throw new Mistake(name, `"${name.text}" is a function; write ${name.text}(…)`);
    const compiled = this.#constants.get(definition) ?? this.#body(name, definition, new Map());
    if (compiled.uses.size === 0) this.#constants.set(definition, compiled);
    return compiled;
  }

  /** Arguments that vary are computed once into slots, so nested calls cost no more than they read. */
  #call(name: Token, definition: Let, operands: Compiled[]): Compiled {
    const parameters = definition.parameters!;
    checkArity(name, parameters.length, operands.length);
    const bound: { slot: number; run: Compiled["run"] }[] = [];
    const locals = new Map(operands.map((operand, k) => {
      if (operand.uses.size === 0) return [parameters[k].text, operand];
      const slot = this.newSlot();
      bound.push({ slot, run: operand.run });
      return [parameters[k].text, fromSlot(slot, operand.uses, operand.isCondition)];
    }));
    const body = this.#body(name, definition, locals);
    if (body.uses.size === 0) return body;
    const run = (slots: Slots) => {
      for (const argument of bound) slots[argument.slot] = argument.run(slots);
      return body.run(slots);
    };
    return { ...body, run };
  }

  #body(name: Token, definition: Let, locals: Map<string, Compiled>): Compiled {
    if (this.#expanding.includes(definition)) {
      throw new Mistake(name, `"${name.text}" is defined in terms of itself; recursion is not allowed`);
    }
    this.#expanding.push(definition);
    try {
      return this.compile(parseExpression(definition.values[0]), { locals });
    } finally {
      this.#expanding.pop();
    }
  }
}

export function ambiguous(name: Token): Mistake {
  return new Mistake(name, `"${name.text}" is ambiguous: it is built in here, and also a "let". Rename the "let"`);
}

export function checkArity(name: Token, wanted: number, given: number): void {
  if (given === wanted) return;
  throw new Mistake(name, `"${name.text}" takes ${wanted} argument${wanted === 1 ? "" : "s"}, not ${given}`);
}

function callBuiltIn(name: Token, operands: Compiled[]): Compiled {
  const compute = FUNCTIONS.get(wordOf(name))!;
  if (!VARIADIC.includes(wordOf(name)) || operands.length < 2) checkArity(name, compute.length, operands.length);
  return applyFunction(compute, operands);
}

function requireCondition(compiled: Compiled, span: Span): Compiled {
  if (!compiled.isCondition) throw new Mistake(span, "expected a condition, such as x < 0.5, but this is a number");
  return compiled;
}
