/** What can be measured on a finished run: the vocabulary of `expect` and `measure`. */
import { namesOf } from "../../core/laws/vocabulary.ts";
import type { AnyField } from "../../core/mesh/field.ts";
import { SHARE_NAMES, type Shares } from "../../core/stepping/statistics.ts";
import { Mistake } from "../diagnostics.ts";
import { fromSlot, SLOT, valueOf } from "../expressions/closures.ts";
import { checkArity, type Compiler } from "../expressions/compiler.ts";
import { type Expression, printExpression, type Reference } from "../expressions/tree.ts";
import { unknown } from "../suggest.ts";
import { wordOf } from "../syntax/tokens.ts";
import { moveTo } from "./states.ts";

/** A formula of a cell's state and position, bound to a field. */
export type CellFormula = (field: AnyField) => (cell: number, x: number, y: number) => number;

interface OverCells {
  formula: CellFormula;
  /** Those that the formula reads. */
  variables: string[];
}

const NORMS = ["l1", "l2", "linf"] as const;
export type Norm = (typeof NORMS)[number];
const REDUCTIONS = ["min", "max", "mean", "total", "variation"] as const;
const COUNTS = ["repairs", "steps", "time"] as const;

export type PlainMeasure =
  | { kind: Norm | "runge" | "runge_rate"; variable: string }
  | ({ kind: (typeof REDUCTIONS)[number] } & OverCells)
  | ({ kind: "at"; point: number[] } & OverCells)
  | { kind: "drift"; quantity: string }
  | { kind: "asymmetry"; mirror: "x" | "y" | "diagonal" }
  | { kind: "final" | "peak" | "average"; share: keyof Shares }
  | { kind: (typeof COUNTS)[number] };

/** Arithmetic on other measures. */
export interface DerivedMeasure {
  kind: "derived";
  parts: Measure[];
  /** The plain measures that it comes down to, and how many derived ones lie on the longest way there. */
  leaves: PlainMeasure[];
  depth: number;
  /** Takes one value for each part. */
  evaluate(values: number[], field: Pick<AnyField, "grid" | "time">): number;
}

export type Measure = PlainMeasure | DerivedMeasure;

export function leavesOf(measure: Measure): PlainMeasure[] {
  return measure.kind === "derived" ? measure.leaves : [measure];
}

export function isRunge({ kind }: PlainMeasure): boolean {
  return kind === "runge" || kind === "runge_rate";
}

export function isNorm({ kind }: PlainMeasure): boolean {
  return NORMS.some((norm) => norm === kind);
}

export const MEASURE_VALUES: string[] = [...SHARE_NAMES, ...COUNTS];
export const MEASURE_FUNCTIONS: string[] = [
  ...NORMS,
  ...REDUCTIONS,
  "runge",
  "runge_rate",
  "at",
  "drift",
  "asymmetry",
  "peak",
  "average",
];

/** What the rest of the file offers to measure against. Unknown parts, whose errors are reported, are undefined. */
export interface Measurable {
  truth?: "exact" | "reference";
  /** Whether `cells` was overridden. The file is then not to blame if a measure no longer fits. */
  resized: boolean;
  domain?: [number, number][];
  meshes?: number[][];
}

function pick<Word extends string>(what: string, expression: Expression, words: readonly Word[]): Word {
  const plain = expression.kind === "reference" && !expression.operands && !expression.owner;
  const word = words.find((known) => plain && known === wordOf(expression.name));
  if (word) return word;
  throw new Mistake(expression.span, unknown(what, printExpression(expression), words));
}

function overCells(compiler: Compiler, expression: Expression): OverCells {
  const slotOf = new Map(
    namesOf(compiler.names.variables, compiler.dimensions).map((name) => [name, compiler.newSlot()]),
  );
  const locals = new Map([...slotOf].map(([name, slot]) => [name, fromSlot(slot, [name])]));
  const { run, uses } = compiler.compile(expression, { locals });
  const variables = [...slotOf.keys()].filter((name) => uses.has(name)),
    places = variables.map((name) => slotOf.get(name)!);
  const formula: CellFormula = (field) => {
    const [slots, columns] = [compiler.slots(field.grid), variables.map((name) => field.values[name])];
    return (cell, x, y) => {
      for (let k = 0; k < places.length; k++) slots[places[k]] = columns[k][cell];
      return run(moveTo(slots, x, y, field.time));
    };
  };
  return { formula, variables };
}

function readPoint(compiler: Compiler, coordinates: Expression[], { domain }: Measurable): number[] {
  return coordinates.map((expression, axis) => {
    const compiled = compiler.compile(expression, {});
    if (Object.keys(SLOT).some((name) => compiled.uses.has(name))) {
      throw new Mistake(expression.span, "a point's coordinates must be constants");
    }
    const value = valueOf(compiled);
    if (!domain || (value >= domain[axis][0] && value <= domain[axis][1])) return value;
    throw new Mistake(expression.span, `${"xy"[axis]} = ${value} lies outside the domain`);
  });
}

export function isMeasure({ name, operands }: Reference): boolean {
  const word = wordOf(name);
  if (!operands) return MEASURE_VALUES.includes(word);
  return word === "min" || word === "max" ? operands.length === 1 : MEASURE_FUNCTIONS.includes(word);
}

export function readMeasure(compiler: Compiler, { name, operands }: Reference, problem: Measurable): PlainMeasure {
  const word = wordOf(name);
  const among = <Word extends string>(words: readonly Word[]) => words.find((known) => known === word);
  if (!operands) return among(SHARE_NAMES) ? { kind: "final", share: among(SHARE_NAMES)! } : { kind: among(COUNTS)! };
  checkArity(name, word === "at" ? 1 + compiler.dimensions : 1, operands.length);
  const [subject, ...point] = operands;

  const reduction = among(REDUCTIONS);
  if (reduction) return { kind: reduction, ...overCells(compiler, subject) };
  if (word === "at") {
    return { kind: word, ...overCells(compiler, subject), point: readPoint(compiler, point, problem) };
  }
  if (word === "drift") {
    const names = compiler.names.conserved.flatMap((
      { name, components, carried },
    ) => [name, ...carried ? components! : []]);
    return { kind: word, quantity: pick("conserved quantity", subject, names.filter((name) => !name.startsWith("["))) };
  }
  if (word === "peak" || word === "average") return { kind: word, share: pick("share", subject, SHARE_NAMES) };
  if (word === "asymmetry") {
    const mirror = pick(
      "mirror",
      subject,
      compiler.dimensions === 1 ? ["x"] as const : ["x", "y", "diagonal"] as const,
    );
    if (mirror === "diagonal" && !problem.resized && problem.meshes?.some(([nx, ny]) => nx !== ny)) {
      throw new Mistake(subject.span, "a diagonal mirror needs as many cells along y as along x");
    }
    return { kind: word, mirror };
  }
  if (among(NORMS) && !problem.truth) {
    throw new Mistake(name, `"${word}" needs something to compare with: add "exact" or "reference"`);
  }
  return {
    kind: among([...NORMS, "runge", "runge_rate"])!,
    variable: pick("variable", subject, namesOf(compiler.names.variables, compiler.dimensions)),
  };
}
