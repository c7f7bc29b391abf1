/** Resolves the names in expression trees and compiles them to closures. `let` definitions are written out in place. */
import type { Law } from "../../core/laws/law.ts";
import type { Vocabulary } from "../../core/laws/vocabulary.ts";
import { type Diagnostics, Mistake, needed, type Span, spanOf } from "../diagnostics.ts";
import { LIMITS } from "../limits.ts";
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
import {
  entryByEntry,
  isList,
  isNumber,
  isSide,
  listOf,
  mapNumbers,
  memberByMember,
  memberOf,
  numbersIn,
  rejectSide,
  requireNumber,
  sideOf,
  sideValues,
  sumOf,
  type Value,
} from "./lists.ts";
import { lookalikeHint } from "./lookalikes.ts";
import { bannedIn, needsPlane, PLANE_VARIABLES, type Scope, unknownName } from "./scope.ts";
import { type Expression, parseExpression, type Reference } from "./tree.ts";

/** Stands for any argument, a side too, while a definition is checked by itself. */
const ANY_ARGUMENT = fromSlot(0, ["parameter"], true);

export class Compiler {
  /** Set once known. Until then `y` is allowed and `gamma` is not. */
  dimensions = 2;
  gamma?: { value: number | undefined };
  law?: Law;
  /** The constants of a law that is written as text. The file's own names come first. */
  inherited: ReadonlyMap<string, Value> = new Map();
  /** The slots of what the kernels supply by name: a law's parameters, or in its own formulas its variables. */
  readonly parameterSlots = new Map<string, number>();
  /** The domain's low corner, from which `random` counts cells. */
  corner = [0, 0];
  /** For names that mean something elsewhere in this file, what to say where they are unknown. */
  readonly hints = new Map<string, string>();
  #slotCount = Object.keys(SLOT).length;
  readonly #constants = new Map<Let, Value>();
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

  /** A value that may be a list. No message offers the `banned` variables. */
  anyValue(tokens: Token[], banned = Object.keys(SLOT)): Value {
    this.#begin(tokens);
    return this.#evaluate(parseExpression(tokens), { banned });
  }

  constantValue(tokens: Token[]): Value {
    const value = this.anyValue(tokens);
    const [offender] = numbersIn(value).flatMap(({ uses }) => [...uses]);
    if (offender) throw new Mistake(spanOf(tokens), `this value cannot depend on ${offender}`);
    return value;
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
    const parameters = definition.parameters?.map(() => ANY_ARGUMENT);
    this.#body(definition.key, definition, parameters ?? [], { banned: [] });
  }

  /** A function of the file's, as a value of these arguments. */
  functionOf(name: Token, definition: Let, operands: Value[]): Value {
    this.#begin([name]);
    return this.#body(name, definition, operands, {});
  }

  #begin(tokens: Token[]): void {
    this.#root = spanOf(tokens);
    this.#operations = 0;
  }

  compile(expression: Expression, scope: Scope): Compiled {
    return requireNumber(this.#evaluate(expression, scope), expression.span);
  }

  #count(): void {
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
  }

  #evaluate(expression: Expression, scope: Scope): Value {
    this.#count();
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

  #compile(expression: Expression, scope: Scope): Value {
    if (expression.kind === "number") return constant(expression.value);
    if (expression.kind === "reference") {
      return scope.special?.compile(expression) ?? this.#reference(expression, scope);
    }
    const operands = this.#operands(expression.operands, scope);
    const { span } = expression, spans = expression.operands.map(({ span }) => span);
    if (expression.kind === "list") return listOf(operands.map((entry, k) => rejectSide(entry, spans[k])), span);
    if (expression.kind === "comparison") {
      return this.#onEach(operands, spans, (numbers) => compare(expression.operators, numbers, span));
    }
    const { operator } = expression, conditions = { "and": 2, "or": 2, "not": 1, "?": 1 }[operator] ?? 0;
    const operate = (...values: Value[]) =>
      this.#onEach(values, spans, (numbers) => {
        numbers.slice(0, conditions).forEach((operand, k) => requireCondition(operand, spans[k]));
        return withTerm(applyOperator(operator, numbers), operator, numbers, span);
      });
    const [condition, yes, no] = operands;
    if (operator !== "?") return operate(...operands);
    if (yes === ANY_ARGUMENT && no === ANY_ARGUMENT) return operate(...operands) && ANY_ARGUMENT;
    if (!isSide(yes) || !isSide(no)) return operate(...operands);
    return memberByMember(yes, no, (...members) => operate(requireNumber(condition, spans[0]), ...members));
  }

  #onEach(operands: Value[], spans: Span[], apply: (numbers: Compiled[]) => Compiled): Value {
    return operands.every(isNumber)
      ? apply(operands)
      : entryByEntry(operands, spans, (each) => (this.#count(), apply(each)));
  }

  /** Goes on past a bad operand, so that each unknown name in an expression is reported. */
  #operands(expressions: Expression[], scope: Scope): Value[] {
    return expressions.map((operand) => this.diagnostics.attempt(() => this.#evaluate(operand, scope))).map(needed);
  }

  /** The file's own names are case-sensitive and come first; the built-in ones match in any case. */
  #reference({ name, owner, operands }: Reference, scope: Scope): Value {
    if (owner) {
      const member = this.#member(owner, name, scope);
      if (operands) throw notAFunction(name);
      return member;
    }
    const word = wordOf(name);
    const definition = this.lets.get(name.text);
    if (definition && scope.provided?.has(name.text)) throw ambiguous(name);
    if (operands) {
      if (definition?.parameters) return this.#body(name, definition, this.#operands(operands, scope), scope);
      if (word === "sum") return this.#sum(name, this.#operands(operands, scope));
      const call = (numbers: Compiled[]) =>
        word === "random" ? this.#random(name, numbers) : callBuiltIn(name, numbers);
      if (FUNCTIONS.has(word)) {
        return this.#onEach(
          this.#operands(operands, scope),
          operands.map(({ span }) => span),
          call,
        );
      }
    }
    const value = scope.locals?.get(name.text) ?? (definition && this.#expand(name, definition, scope)) ??
      scope.provided?.get(name.text) ?? this.inherited.get(name.text) ?? scope.locals?.get(word) ??
      scope.provided?.get(word) ?? this.#builtIn(name);
    if (value && !operands) return value;
    if (value) throw notAFunction(name);
    if (!this.#unknowns.has(name)) this.#unknowns.set(name, this.#unknown(name, operands !== undefined, scope));
    throw this.#unknowns.get(name);
  }

  #member(owner: Token, name: Token, { locals }: Scope): Value {
    const value = locals?.get(owner.text), { names } = this;
    if (value === ANY_ARGUMENT) return memberOf(sideOf(names, sideValues(names, () => fromSlot(0, ["member"]))), name);
    if (value && isSide(value)) return memberOf(value, name);
    const message =
      `unexpected "${owner.text}.": a dot only names a member of a flux's side, or a scheme's measure in "expect"`;
    throw new Mistake(owner, lookalikeHint(owner) ?? message);
  }

  #sum(name: Token, operands: Value[]): Value {
    const [list] = operands, add = (pair: Compiled[]) => withTerm(applyOperator("+", pair), "+", pair, name);
    if (operands.length === 1 && isList(list)) return sumOf(list, (a, b) => this.#onEach([a, b], [name, name], add));
    // Where a function is checked before any call, its argument stands for anything, a list too.
    if (operands.length === 1 && isNumber(list) && list.uses.has("parameter")) return list;
    throw new Mistake(name, `"${name.text}" adds the entries of one list. For a sum over the cells, use total(…)`);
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
    if (this.parameterSlots.has(word)) return argumentAt(this.parameterSlots.get(word)!);
    if (word === "gamma") {
      if (!this.gamma) throw new Mistake(name, "gamma cannot depend on itself");
      return constant(needed(this.gamma.value));
    }
    // E is more likely a forgotten energy than Euler's number.
    return CONSTANTS.has(word) && name.text !== "E" ? constant(CONSTANTS.get(word)!) : undefined;
  }

  #unknown(name: Token, isCall: boolean, scope: Scope): Mistake {
    const barred = (this.#dependents ??= new Dependents(this.lets)).of([
      ...bannedIn(scope),
      ...this.dimensions === 1 ? PLANE_VARIABLES : [],
      ...this.gamma ? [] : ["gamma"],
      ...this.#expanding.map(({ key }) => key.text),
    ]);
    return unknownName(name, isCall, scope, this, barred);
  }

  #expand(name: Token, definition: Let, scope: Scope): Value {
    if (definition.parameters) throw new Mistake(name, `"${name.text}" is a function; write ${name.text}(…)`);
    const compiled = this.#constants.get(definition) ?? this.#body(name, definition, [], scope);
    if (numbersIn(compiled).every(({ uses }) => uses.size === 0)) this.#constants.set(definition, compiled);
    return compiled;
  }

  /** Arguments and local lines that vary are computed once into slots, so nested calls cost no more than they read. */
  #body(name: Token, definition: Let, operands: Value[], caller: Scope): Value {
    const { parameters = [], locals: lines = [], values: [value] } = definition;
    checkArity(name, parameters.length, operands.length);
    if (this.#expanding.includes(definition)) {
      throw new Mistake(name, `"${name.text}" is defined in terms of itself; recursion is not allowed`);
    }
    const scope = { locals: new Map<string, Value>(), banned: bannedIn(caller) };
    const bound: { slot: number; run: Compiled["run"] }[] = [];
    const bind = ({ text }: Token, operand: Value) => {
      if (!isNumber(operand) || operand === ANY_ARGUMENT || operand.uses.size === 0) {
        return scope.locals.set(text, operand);
      }
      const slot = this.newSlot();
      bound.push({ slot, run: operand.run });
      return scope.locals.set(text, { ...operand, run: (slots) => slots[slot] });
    };
    this.#expanding.push(definition);
    try {
      operands.forEach((operand, k) => bind(parameters[k], operand));
      for (const { key, values } of lines) bind(key, this.#evaluate(parseExpression(values[0]), scope));
      return mapNumbers(this.#evaluate(parseExpression(value), scope), (body) => {
        if (body === ANY_ARGUMENT || body.uses.size === 0 || bound.length === 0) return body;
        const run = (slots: Slots) => {
          for (const each of bound) slots[each.slot] = each.run(slots);
          return body.run(slots);
        };
        return { ...body, run };
      });
    } finally {
      this.#expanding.pop();
    }
  }
}

function input(word: keyof typeof SLOT, span: Span): Compiled {
  return { ...fromSlot(SLOT[word], [word]), term: { kind: "input", slot: SLOT[word], span } };
}

/** A number that the kernels supply. */
export function argumentAt(slot: number): Compiled {
  return { ...fromSlot(slot, ["argument"]), term: { kind: "input", slot } };
}

function notAFunction(name: Token): Mistake {
  return new Mistake(name, `"${name.text}" is not a function; write ${name.text} * (…) for a product`);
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
  if (!VARIADIC.includes(wordOf(name))) checkArity(name, compute.length, operands.length);
  else if (operands.length < 2) {
    throw new Mistake(name, `"${name.text}" takes 2 arguments or more, not ${operands.length}`);
  }
  return withTerm(applyFunction(compute, operands), wordOf(name), operands, name);
}

function requireCondition(compiled: Compiled, span: Span): Compiled {
  if (!compiled.isCondition) throw new Mistake(span, "expected a condition, such as x < 0.5, but this is a number");
  return compiled;
}
