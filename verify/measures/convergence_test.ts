import assert from "node:assert/strict";
import { rungeEstimate } from "./convergence.ts";

Deno.test("the Runge formulae sum the differences still to come, and give no error unless those shrink", () => {
  assert.deepEqual(rungeEstimate(12, 3), { error: 1, rate: 2 });
  assert.deepEqual(rungeEstimate(3, 12), { error: NaN, rate: -2 });
  assert.deepEqual(rungeEstimate(3, 3), { error: NaN, rate: 0 });
});
