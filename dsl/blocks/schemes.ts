/** `scheme` blocks. */
import { DEFAULT_SCHEME, METHODS, RECONSTRUCTIONS, type Scheme, type StepScales } from "../../core/config.ts";
import { largestStableLambda } from "../../core/schemes/amplification.ts";
import { optimalViscosity } from "../../core/schemes/coefficients.ts";
import { Mistake, spanOf } from "../diagnostics.ts";
import { type Compiled, constant, fromSlot, SLOT, type Slots, valueOf } from "../expressions/closures.ts";
import type { Compiler } from "../expressions/compiler.ts";
import { parseExpression, printExpression } from "../expressions/tree.ts";
import { LIMITS } from "../limits.ts";
import type { Assignment, Block } from "../syntax/statements.ts";
import { byKey, readNumber, readWord, repeated, single } from "./values.ts";

export const SCHEME_KEYS = ["method", "order", "c1", "c2", "guard", "rough", "cfl", "dt", "damping"];

/** A scheme's settings as plain data, with `dt` and `damping` as text. */
export type SchemeSettings = Omit<Scheme, "dt" | "damping"> & { dt?: string; damping?: string };

export interface NamedScheme {
  name: string;
  scheme: Scheme;
  settings: SchemeSettings;
}

/** Every order is stable up to here at the default damping, so the analysis can be skipped. */
const SAFE_CFL = 0.4;
/** The central-upwind flux's bound, from its derivation. */
const LDCU_CFL = 0.5;

function readFormula(compiler: Compiler, assignment: Assignment, order: number, isDamping: boolean) {
  const [speed, step] = [compiler.newSlot(), compiler.newSlot()];
  const provided = new Map([["order", constant(order)], ["speed", fromSlot(speed, ["speed"])]]);
  if (isDamping) provided.set("dt", fromSlot(step, ["dt"]));
  const tokens = single(assignment);
  const compiled = compiler.value(tokens, { provided }, ["x", "y", "t"]);
  const fixed = compiled.uses.size === 0 ? valueOf(compiled) : 1;
  if (!(Number.isFinite(fixed) && (isDamping ? fixed >= 0 : fixed > 0))) {
    throw new Mistake(
      spanOf(tokens),
      `${isDamping ? "damping must be zero or more" : "dt must be greater than 0"}, not ${fixed}`,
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

/** A warning, not a refusal: users study instability on purpose. */
function warnIfUnstable(compiler: Compiler, scheme: Scheme, place: Assignment | undefined, damping?: Compiled): void {
  if (!place || scheme.dt || (damping ? damping.uses.size > 0 : scheme.cfl <= SAFE_CFL)) return;
  const theta = damping ? valueOf(damping) : 1 / compiler.dimensions;
  const wave = compiler.dimensions === 1 ? "line" : "sound";
  const limit = scheme.method === "ldcu"
    ? LDCU_CFL
    : largestStableLambda(scheme.order, theta * optimalViscosity(scheme.order), wave);
  if (scheme.cfl <= limit) return;
  const what = scheme.method === "ldcu" ? "the ldcu method" : `order ${scheme.order} at damping ${theta}`;
  compiler.diagnostics.warn(place.key, `cfl ${scheme.cfl} is past the stability limit ${limit.toFixed(3)} of ${what}`);
}

function readScheme(compiler: Compiler, name: string, keys: Map<string, Assignment>): NamedScheme {
  const read = <Value>(key: string, reader: (assignment: Assignment) => Value) =>
    keys.has(key) ? compiler.diagnostics.attempt(() => reader(keys.get(key)!)) : undefined;
  const plain: Omit<Scheme, "dt" | "damping"> = { ...DEFAULT_SCHEME };
  plain.method = read("method", (assignment) => readWord(assignment, METHODS)) ?? plain.method;
  plain.rough = read("rough", (assignment) => readWord(assignment, RECONSTRUCTIONS)) ?? plain.rough;
  for (const key of ["order", "c1", "c2", "guard", "cfl"] as const) {
    plain[key] = read(key, (assignment) => readNumber(compiler, key, single(assignment))) ?? plain[key];
  }
  const dt = read("dt", (assignment) => readFormula(compiler, assignment, plain.order, false));
  const damping = read("damping", (assignment) => readFormula(compiler, assignment, plain.order, true));
  const scheme = { ...plain, dt: dt?.evaluate, damping: damping?.evaluate };
  if (dt && keys.has("cfl")) {
    compiler.diagnostics.warn(keys.get("cfl")!.key, `cfl has no effect on a scheme that has "dt"`);
  }
  warnIfUnstable(compiler, scheme, keys.get("cfl") ?? keys.get("damping"), damping?.compiled);
  return { name, scheme, settings: { ...plain, ...dt && { dt: dt.text }, ...damping && { damping: damping.text } } };
}

/** Overrides apply to every scheme. A scheme without a name is `default`, or `schemeN` if it has company. */
export function readSchemes(compiler: Compiler, blocks: Block[], overrides: Map<string, Assignment>): NamedScheme[] {
  const { diagnostics } = compiler;
  if (blocks.length === 0) return [readScheme(compiler, "default", overrides)];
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
    return readScheme(
      compiler,
      names[k],
      new Map([...byKey(block.assignments, SCHEME_KEYS, diagnostics), ...overrides]),
    );
  });
}
