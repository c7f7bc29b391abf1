import assert from "node:assert/strict";
import * as fc from "fast-check";
import { GAS_NAMES } from "../../core/laws/euler/names.ts";
import { SEED } from "../../testing/problems.ts";
import { Diagnostics } from "../diagnostics.ts";
import { tokenize } from "../syntax/tokens.ts";
import { Compiler } from "./compiler.ts";
import { FUNCTIONS } from "./functions.ts";
import { numberFunction, stateFunction } from "./state_code.ts";

const SPECIAL = [0, -0, 1, -1, 0.3, -2.5, 7, Infinity, NaN];

function assertSameBits(text) {
  const compiler = new Compiler(new Map(), new Diagnostics(), GAS_NAMES);
  const { run, term } = compiler.value(tokenize({ name: "", text }).slice(0, -1));
  const [slots, at] = [compiler.slots({ dx: 0.1, dy: 0.2 }), stateFunction({ value: term })],
    alone = numberFunction(term);
  for (const x of SPECIAL) {
    for (const y of SPECIAL) {
      slots.set([x, y]);
      assert.deepEqual([at(slots).value, alone(slots)], [run(slots), run(slots)], `${text} at ${x}, ${y}`);
    }
  }
}

const { number } = fc.letrec((tie) => {
  const [number, condition] = [tie("number"), tie("condition")];
  const form = (...parts) =>
    fc.tuple(...parts.map((part) => typeof part === "string" ? fc.constant(part) : part))
      .map((words) => `(${words.join(" ")})`);
  const comparison = fc.constantFrom("<", "<=", ">", ">=", "==", "!="),
    depth = { maxDepth: 3, depthIdentifier: "text" };
  const call = fc.tuple(fc.constantFrom(...FUNCTIONS), number, number, number).map((
    [[name, { length }], ...operands],
  ) => `${name}(${operands.slice(0, name === "random" ? 1 : length)})`);
  return {
    number: fc.oneof(
      depth,
      fc.constantFrom("x", "y", "2", "(-0.5)", "(-0)", "3"),
      form(number, fc.constantFrom(..."+-*/^"), number),
      form(fc.constantFrom("-", "+"), number),
      form(condition, "?", number, ":", number),
      condition,
      call,
    ),
    condition: fc.oneof(
      depth,
      form(fc.constantFrom("x", "y"), comparison, fc.constantFrom("y", "0.3")),
      form(number, comparison, number),
      form(number, "<", number, "<=", number, "<", number),
      form(condition, fc.constantFrom("and", "or"), condition),
      form("not", condition),
    ),
  };
});

Deno.test("a state's code has the bits of its closures, at zeros, infinities and NaN too", async () => {
  await fc.assert(fc.property(number, assertSameBits), { seed: SEED, numRuns: 400 });
});

Deno.test("so has one with more values than fit on the stack", () => {
  const group = (first) => `(${Array.from({ length: 20 }, (_, k) => `sin(x + ${first + k})`).join(" + ")})`;
  assertSameBits(Array.from({ length: 14 }, (_, k) => group(20 * k)).join(" - "));
});
