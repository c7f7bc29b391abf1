/** States and piecewise flows: the `initial`, `exact` and `state` blocks. */
import type { AnyFlow, Law, State } from "../../core/laws/law.ts";
import { noState } from "../../core/laws/states.ts";
import { namesOf, positiveNames, type Vocabulary } from "../../core/laws/vocabulary.ts";
import { describePlace, type Grid } from "../../core/mesh/grid.ts";
import { lineOf, Mistake, needed, type Span, spanOf } from "../diagnostics.ts";
import { type Compiled, constant, fromSlot, SLOT, type Slots, type Term } from "../expressions/closures.ts";
import type { Compiler } from "../expressions/compiler.ts";
import { numberFunction, stateFunction } from "../expressions/state_code.ts";
import { closest, unknown } from "../suggest.ts";
import type { Block, Clause } from "../syntax/statements.ts";
import { type Token, wordOf } from "../syntax/tokens.ts";
import { byKey, single } from "./values.ts";

export interface StateFormula {
  at(slots: Slots): State;
  steady: boolean;
  /** Of every variable. */
  terms: Record<string, Term>;
  /** Where each variable is assigned. */
  places: Partial<Record<string, Span>>;
}

export interface Condition extends Compiled {
  span: Span;
}

/** Named states; undefined for one that has errors. */
export type NamedStates = Map<string, StateFormula | undefined>;

export function moveTo(slots: Slots, x: number, y: number, t: number): Slots {
  slots[SLOT.x] = x;
  slots[SLOT.y] = y;
  slots[SLOT.t] = t;
  return slots;
}

export function exampleState(names: Vocabulary): string {
  return [...new Set([names.headline, ...positiveNames(names)])].map((name) => `${name} = 1`).join(", ");
}

function readAssignments(compiler: Compiler, { head, assignments }: Clause, damaged: boolean): StateFormula {
  const { diagnostics, names, dimensions } = compiler;
  const [variables, offered] = [namesOf(names.variables), namesOf(names.variables, dimensions)];
  const keys = byKey(assignments, variables, diagnostics, offered);
  const locals = new Map<string, Compiled>();
  const steps = [...keys].map(([name, assignment]) => {
    const value = diagnostics.attempt(() => compiler.value(single(assignment), { locals }));
    if (
      !offered.includes(name) && value && (value.uses.size > 0 || value.run(new Float64Array()) !== 0)
    ) {
      diagnostics.error(assignment.key, `"${name}" needs a 2-D domain, and this one has a single interval`);
    }
    locals.set(name, { ...fromSlot(compiler.newSlot(), [name, ...value?.uses ?? []]), term: value?.term });
    return value;
  });
  const misspelt = assignments.map(({ key }) => closest(wordOf(key), variables));
  const missing = positiveNames(names).filter((name) => !keys.has(name));
  if (missing.length > 0) {
    const explained = damaged || missing.every((name) => misspelt.includes(name));
    throw explained ? new Mistake() : new Mistake(head, `this state is missing ${missing.join(" and ")}`);
  }
  const program = steps.map(needed);
  const terms = Object.fromEntries(variables.map((name) => [name, (locals.get(name) ?? constant(0)).term!]));
  return {
    at: stateFunction(terms),
    steady: program.every(({ uses }) => !uses.has("t")),
    terms,
    places: Object.fromEntries([...keys].map(([name, { values }]) => [name, spanOf(values[0])])),
  };
}

/** The state that a clause assigns or names. `otherWords` are those that its place also accepts. */
export function readState(
  compiler: Compiler,
  clause: Clause,
  block: Block,
  named: NamedStates,
  otherWords: string[] = [],
): StateFormula {
  const { word } = clause;
  if (!word) return readAssignments(compiler, clause, block.damaged);
  rejectAssignments(clause, block);
  if (named.has(word.text)) return needed(named.get(word.text));
  throw new Mistake(
    word,
    unknown(otherWords.length > 0 ? "kind of boundary" : "state", word.text, [...otherWords, ...named.keys()]),
  );
}

export function rejectAssignments({ word, assignments }: Clause, block: Block): void {
  if (assignments.length === 0) return;
  throw new Mistake(block.damaged ? undefined : assignments[0].key, `an assignment cannot follow "${word!.text}"`);
}

export function readCondition(compiler: Compiler, tokens: Token[] | undefined): Condition | undefined {
  if (!tokens) return undefined;
  const condition = compiler.condition(tokens);
  return { ...condition, run: numberFunction(condition.term!), span: spanOf(tokens) };
}

/** Whether a condition holds, refusing one that is undefined there. */
export function holds(condition: Condition | undefined, slots: Slots, grid: Grid): boolean {
  const value = condition?.run(slots) ?? 1;
  if (!Number.isNaN(value)) return value === 1;
  throw new Mistake(
    condition!.span,
    `this condition is not a number at ${describePlace(grid, slots[SLOT.x], slots[SLOT.y])}`,
  );
}

/** Refuses a state that cannot be solved from, at the assignment that is to blame. */
export function checkState(state: StateFormula, slots: Slots, grid: Grid, law: Law): void {
  const flaw = law.flawOf(state.at(slots));
  if (!flaw) return;
  const time = slots[SLOT.t] > 0 ? `, t = ${slots[SLOT.t]}` : "";
  throw new Mistake(
    state.places[flaw.variable],
    `${flaw.message} at ${describePlace(grid, slots[SLOT.x], slots[SLOT.y])}${time}`,
  );
}

/** The lines of an `initial` or `exact` block. The first that matches wins. */
export class Piecewise {
  readonly steady: boolean;
  readonly conditions: Condition[];
  readonly #pieces: { condition?: Condition; state: StateFormula }[];

  constructor(readonly compiler: Compiler, readonly block: Block, named: NamedStates) {
    const { diagnostics } = compiler;
    const { clauses, damaged, keyword } = block;
    if (clauses.length === 0 && !damaged) {
      throw new Mistake(keyword, `"${wordOf(keyword)}" needs a state, such as ${exampleState(compiler.names)}`);
    }
    const catchAll = clauses.findIndex(({ condition }) => !condition);
    if (!damaged && catchAll >= 0 && catchAll < clauses.length - 1) {
      const message = `this line is never reached: the state on line ` +
        `${lineOf(clauses[catchAll].head)} covers every cell`;
      diagnostics.error(clauses[catchAll + 1].head, message);
    }
    const pieces = clauses.map((clause) => {
      const line = diagnostics.attempt(() => ({ condition: readCondition(compiler, clause.condition) }));
      const state = diagnostics.attempt(() => readState(compiler, clause, block, named));
      return line && state && { ...line, state };
    });
    if (damaged) throw new Mistake();
    this.#pieces = pieces.map(needed);
    this.conditions = this.#pieces.flatMap(({ condition }) => condition ?? []);
    this.steady = this.#pieces.every(({ condition, state }) => state.steady && !condition?.uses.has("t"));
  }

  /** One variable as one formula, over all the lines. */
  termOf(name: string): Term {
    return this.#pieces.reduceRight<Term>((otherwise, { condition, state }) => {
      const own = state.terms[name];
      if (!condition) return own;
      return { kind: "operation", operation: "?", operands: [condition.term!, own, otherwise], span: condition.span };
    }, { kind: "constant", value: NaN });
  }

  flowOn(grid: Grid): AnyFlow {
    const [slots, uncovered] = [this.compiler.slots(grid), noState(this.compiler.names)];
    return (x, y, t) => {
      moveTo(slots, x, y, t);
      for (const { condition, state } of this.#pieces) if (!condition || condition.run(slots)) return state.at(slots);
      return uncovered;
    };
  }

  /** A function that gives the state in force at a point, or refuses the point. */
  stateFinder(grid: Grid): (slots: Slots) => StateFormula {
    return (slots) => {
      for (const { condition, state } of this.#pieces) if (holds(condition, slots, grid)) return state;
      const place = describePlace(grid, slots[SLOT.x], slots[SLOT.y]);
      throw new Mistake(this.block.keyword, `no "where" covers the cell at ${place}; add an "otherwise:" line`);
    };
  }
}
