/** `scheme` blocks. */
import type { Scheme, StepScales } from "../../core/config.ts";
import { Mistake, spanOf } from "../diagnostics.ts";
import { type Compiled, constant, fromSlot, SLOT, type Slots, valueOf } from "../expressions/closures.ts";
import type { Compiler } from "../expressions/compiler.ts";
import { parseExpression, printExpression } from "../expressions/tree.ts";
import type { FormulaKey, SchemeKey, ValuesOf } from "../key_types.ts";
import { DEFAULT_SCHEME, SCHEME_KEYS } from "../keys.ts";
import { LIMITS } from "../limits.ts";
import type { Assignment, Block } from "../syntax/statements.ts";
import { wordOf } from "../syntax/tokens.ts";
import { idleSchemeKeys, instability } from "../warnings/scheme_settings.ts";
import { byKey, readNumber, readWord, repeated, single } from "./values.ts";

/** A scheme's settings as plain data, with formulas as text. */
export type SchemeSettings = ValuesOf<typeof SCHEME_KEYS>;

export interface NamedScheme {
  name: string;
  scheme: Scheme;
  settings: SchemeSettings;
}

interface Formula {
  compiled: Compiled;
  evaluate(scales: StepScales, dt?: number): number;
  text: string;
}

function readFormula(
  compiler: Compiler,
  assignment: Assignment,
  { range, seesStep }: FormulaKey,
  order: number,
): Formula {
  const [speed, step] = [compiler.newSlot(), compiler.newSlot()];
  const provided = new Map([["order", constant(order)], ["speed", fromSlot(speed, ["speed"])]]);
  if (seesStep) provided.set("dt", fromSlot(step, ["dt"]));
  const tokens = single(assignment);
  const compiled = compiler.value(tokens, { provided }, ["x", "y", "t"]);
  const fixed = compiled.uses.size === 0 ? valueOf(compiled) : 1;
  if (!(Number.isFinite(fixed) && range.holds(fixed))) {
    throw new Mistake(
      spanOf(tokens),
      `${wordOf(assignment.key)} must be ${range.demand}, not ${fixed}`,
    );
  }
  let slots: Slots | undefined;
  const evaluate = (scales: StepScales, dt = NaN) => {
    slots ??= compiler.slots(scales);
    slots[SLOT.dx] = scales.dx;
    slots[SLOT.dy] = scales.dy;
    slots[speed] = scales.speed;
    slots[step] = dt;
    return compiled.run(slots);
  };
  return { compiled, evaluate, text: printExpression(parseExpression(tokens)) };
}

function readScheme(
  compiler: Compiler,
  name: string,
  own: Map<string, Assignment>,
  overrides: Map<string, Assignment>,
): NamedScheme {
  const given = new Map([...own, ...overrides]);
  const plain = { ...DEFAULT_SCHEME };
  const formulas = new Map<string, Formula>();
  for (const [word, key] of Object.entries<SchemeKey>(SCHEME_KEYS)) {
    const assignment = given.get(word);
    if (!assignment) continue;
    compiler.diagnostics.attempt(() => {
      switch (key.type) {
        case "number":
          return Reflect.set(plain, word, readNumber(compiler, word, key.range, single(assignment)));
        case "word":
          return Reflect.set(plain, word, readWord(assignment, key.choices));
        case "formula":
          return formulas.set(word, readFormula(compiler, assignment, key, plain.order));
        default:
          return key satisfies never;
      }
    });
  }
  const withFormulas = (part: keyof Formula): object => ({
    ...plain,
    ...Object.fromEntries([...formulas].map(([word, formula]) => [word, formula[part]])),
  });
  const scheme = withFormulas("evaluate") as Scheme;
  const doubts = [
    ...idleSchemeKeys(scheme, given, overrides),
    ...instability(scheme, given, compiler.dimensions, formulas.get("damping")?.compiled),
  ];
  for (const doubt of doubts) compiler.diagnostics.warn({ ...doubt, scheme: name });
  return { name, scheme, settings: withFormulas("text") as SchemeSettings };
}

/** Overrides apply to every scheme. A scheme without a name is `default`, or `schemeN` if it has company. */
export function readSchemes(compiler: Compiler, blocks: Block[], overrides: Map<string, Assignment>): NamedScheme[] {
  const { diagnostics } = compiler;
  if (blocks.length === 0) return [readScheme(compiler, "default", new Map(), overrides)];
  if (blocks.length > LIMITS.schemes) {
    diagnostics.error(blocks[LIMITS.schemes].keyword, `more than the limit of ${LIMITS.schemes} schemes`);
  }
  const names = blocks.map((block, k) => block.names[0]?.text ?? (blocks.length === 1 ? "default" : `scheme${k + 1}`));
  return blocks.slice(0, LIMITS.schemes).map((block, k) => {
    const first = names.indexOf(names[k]);
    if (first < k) {
      diagnostics.error(
        block.names[0] ?? block.keyword,
        repeated({ ...block.keyword, text: names[k] }, blocks[first].keyword),
      );
    }
    return readScheme(compiler, names[k], byKey(block.assignments, Object.keys(SCHEME_KEYS), diagnostics), overrides);
  });
}
