import assert from "node:assert/strict";
import * as fc from "fast-check";
import { inKernel } from "../../testing/in_kernel.ts";
import { SEED } from "../../testing/problems.ts";
import { exp } from "./exp.ts";

async function expOf(values) {
  return (await inKernel(([x]) => [exp(x)], values.map((value) => [value]))).flat();
}

Deno.test("exp is within two ulps over its whole range", async () => {
  const steps = await fc.sample(fc.integer({ min: -7.08e8, max: 7.09e8 }), { seed: SEED, numRuns: 5000 });
  const values = steps.flatMap((step) => [step / 1e6, step / 3e8]);
  (await expOf(values)).forEach((value, k) =>
    assert.ok(Math.abs(value / Math.exp(values[k]) - 1) <= 2 * Number.EPSILON, values[k])
  );
});

Deno.test("exp overflows, underflows and passes NaN on, as the usual one does", async () => {
  const values = [0, -0, 1e-300, 709.79, 1e300, Infinity, -740, -745, -745.2, -1e300, -Infinity, NaN];
  assert.deepEqual(await expOf(values), values.map(Math.exp));
});

Deno.test("exp has the bits of the same sum in plain doubles, so no machine can differ", async () => {
  const values = Array.from({ length: 200 }, (_, k) => (k - 100.3) / 7);
  const plain = values.map((x) => {
    const k = Math.round(x * Math.LOG2E), r = x - k * 6.93147180369123816490e-1 - k * 1.90821492927058770002e-10;
    const factorials = Array.from({ length: 13 }).reduce((list, _, n) => [list[0] * (n + 1), ...list], [1]);
    return factorials.reduce((series, factorial) => series * r + 1 / factorial, 0) * 2 ** k;
  });
  assert.deepEqual(await expOf(values), plain);
});
