import assert from "node:assert/strict";
import { analyseStability } from "../../mod.ts";
import { assertClose } from "../../testing/problems.ts";
import { slowTest } from "../../testing/scope.ts";
import { analyse } from "./analysis.ts";

Deno.test("g is the paper's formula, with its printed δ and Θ", () => {
  const printed = [
    [7, 1 / 256, [8 / 5, -2 / 5, 8 / 105, -1 / 140], [-70, 112, -56, 16, -2]],
    [9, 1 / 1024, [5 / 3, -10 / 21, 5 / 42, -5 / 252, 1 / 630], [-252, 420, -240, 90, -20, 2]],
  ];
  for (const [order, B, sines, cosines] of printed) {
    for (const alpha of [0.3, 1.7, 2.9]) {
      const y = -0.6 * sines.reduce((sum, weight, k) => sum + weight * Math.sin((k + 1) * alpha), 0);
      const theta = cosines.reduce((sum, weight, k) => sum + weight * Math.cos(k * alpha), 0);
      // 1/3 + 2/3 (1 + iy)(1 + iy/2 − y²/4) + BΘ
      const [real, imaginary] = analyseStability(order).amplification(0.6, alpha);
      assertClose(real, 1 / 3 + 2 / 3 * (1 - y * y / 4 - y * y / 2) + B * theta, 1e-14);
      assertClose(imaginary, 2 / 3 * (y / 2 + y * (1 - y * y / 4)), 1e-14);
    }
  }
});

slowTest("the kernels agree with the analysis, and the limits are the known ones", async () => {
  const { checks } = await analyse();
  assert.equal(checks.length, 13);
  assert.deepEqual(checks.filter(({ outcome }) => outcome !== "passed"), []);
});
