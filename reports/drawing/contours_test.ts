import assert from "node:assert/strict";
import * as fc from "fast-check";
import { assertClose, SEED } from "../../testing/problems.ts";
import { contourLines, levelsOf } from "./contours.ts";

/** More than one tile each way. */
const [NX, NY] = [80, 50];

function linesOf(valueAt, level) {
  const values = Float64Array.from({ length: NX * NY }, (_, k) => valueAt(k % NX + 0.5, Math.floor(k / NX) + 0.5));
  return contourLines(values, NX, [[0, 0], [NX - 1, NY - 1]], [level]);
}

function lengthOf(lines) {
  const steps = lines.flatMap((line) => line.slice(1).map(([x, y], k) => Math.hypot(x - line[k][0], y - line[k][1])));
  return steps.reduce((total, step) => total + step, 0);
}

Deno.test("the contour of a plane is its straight line, once, with no gap and nothing along the sides", async () => {
  const numbers = [[-0.2, 0.2], [20, 30]].map(([min, max]) => fc.double({ min, max, noNaN: true }));
  await fc.assert(
    fc.property(...numbers, (slope, level) => {
      const lines = linesOf((x, y) => y - slope * x, level);
      for (const [x, y] of lines.flat()) assertClose(y - slope * x, level, 1e-11);
      assertClose(lengthOf(lines), (NX - 1) * Math.hypot(1, slope), 1e-9);
    }),
    { seed: SEED, numRuns: 30 },
  );
});

Deno.test("that of a cone is a circle, and it ends at a solid without going round it", () => {
  const radius = (x, y) => Math.hypot(x - 40, y - 25);
  assertClose(lengthOf(linesOf(radius, 20)), 40 * Math.PI, 0.05);
  const half = linesOf((x, y) => x > 40 ? NaN : radius(x, y), 20);
  for (const point of half.flat()) assertClose(radius(...point), 20, 0.01);
  // Each end is half a cell short.
  assertClose(lengthOf(half), 20 * Math.PI - 1, 0.05);
});

Deno.test("levels reach the ends of a chosen range, and lie within a field's own", () => {
  assert.deepEqual(levelsOf(5, [1, 3], true), [1, 1.5, 2, 2.5, 3]);
  assert.deepEqual(levelsOf(3, [1, 3], false), [1.5, 2, 2.5]);
  assert.deepEqual(levelsOf(1, [1, 3], true), [2]);
});

Deno.test("gas that lies flat at a level has no line there, but a slope through it has", () => {
  const nx = 40, whole = [[0, 0], [nx - 1, 9]];
  const values = Float64Array.from({ length: 10 * nx }, (_, cell) => {
    const i = cell % nx;
    return i < 20 ? 1 + 1e-12 * Math.sin(cell ** 2) : 1 + (30 - i) / 10;
  });
  assert.ok(contourLines(values, nx, whole, [1]).flat().some(([i]) => i < 18));
  const points = contourLines(values, nx, whole, [1], 1e-5).flat();
  assert.deepEqual([points.length >= 10, new Set(points.map(([i]) => i))], [true, new Set([30.5])]);
});
