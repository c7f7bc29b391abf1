import assert from "node:assert/strict";
import * as fc from "fast-check";
import { euler } from "../../core/laws/euler/law.ts";
import { emptyField } from "../../core/mesh/field.ts";
import { forEachCell, gridOf } from "../../core/mesh/grid.ts";
import { Quadrature } from "../../core/mesh/quadrature.ts";
import { assertClose } from "../../testing/problems.ts";
import { averagesOf } from "./averages.ts";

const SEEDED = { seed: 16, numRuns: 200 };
const between = (low, high) => fc.integer({ min: 0, max: 1e9 }).map((k) => low + (high - low) * k / 1e9);
const meanOver = (f, low, high) => new Quadrature(1).mean(f, low, high);
const averaged = (flow, mesh) => averagesOf(flow, 0, emptyField(gridOf(mesh), 0, []), euler(1.4)).values;

Deno.test("a smooth function's mean is right to round-off, from a hundredth of a wave to five", async () => {
  await fc.assert(
    fc.property(between(0.06, 30), between(0, 7), (k, phase) => {
      const [mean] = meanOver((x) => [2 + Math.sin(k * x + phase)], 0, 1);
      assertClose(mean, 2 + Math.sin(k / 2 + phase) * Math.sin(k / 2) / (k / 2), 4e-15);
    }),
    SEEDED,
  );
});

Deno.test("two jumps are found wherever they lie, an edge included, and a kink costs under 1e-9", async () => {
  const place = fc.oneof(between(0, 1), fc.constantFrom(0, 0.5, 1, 1e-9, 1 - 1e-9));
  await fc.assert(
    fc.property(place, place, (a, b) => {
      const [mean] = meanOver((x) => [1 + x + (x < a ? 3 : 0) + (x < b ? 1e-3 : 0)], 0, 1);
      assertClose(mean, 1.5 + 3 * a + 1e-3 * b, 1e-11);
      assertClose(meanOver((x) => [1 + Math.abs(x - a)], 0, 1)[0], 1 + (a * a + (1 - a) ** 2) / 2, 1e-9);
    }),
    SEEDED,
  );
});

Deno.test("noise ends the work, with a mean within its range", () => {
  let calls = 0;
  const [mean] = meanOver((x) => (calls++, [2 + Math.sin(1e15 * x)]), 0, 1);
  assert.ok(mean > 1 && mean < 3 && calls < 30_000, `${mean} from ${calls}`);
});

Deno.test("it is mass, momentum and energy that are averaged, from a formula or from a fine field", () => {
  const flow = (x) => x < 0.25 ? { rho: 4, u: 1, p: 1 } : { rho: 1, u: -1, p: 2 };
  const fine = emptyField(gridOf({ domain: [[0, 1]], cells: [8] }), 0, ["rho", "u", "p"]), { values } = fine;
  forEachCell(fine.grid, (cell, x) => ({ rho: values.rho[cell], u: values.u[cell], p: values.p[cell] } = flow(x)));
  for (const truth of [flow, fine]) {
    const { rho: [rho], u: [u], p: [p] } = averaged(truth, { domain: [[0, 1]], cells: [1] });
    assertClose(rho, 1.75, 1e-14);
    assertClose(u, 0.25 / 1.75, 1e-14);
    assertClose(p, 1.75 + 0.4 * (1.75 - 0.25 ** 2 / 1.75) / 2, 1e-14);
  }
});

Deno.test("a straight jump at any angle cuts a cell in the right shares", async () => {
  const ramp = (s) => Math.max(s, 0) ** 2;
  await fc.assert(
    fc.property(between(0.05, 1), between(0.05, 1), between(0, 2), (a, b, c) => {
      const flow = (x, y) => ({ rho: a * x + b * y < c ? 2 : 1, p: 1 });
      const share = (ramp(c) - ramp(c - a) - ramp(c - b) + ramp(c - a - b)) / (2 * a * b);
      assertClose(averaged(flow, { domain: [[0, 1], [0, 1]], cells: [1, 1] }).rho[0], 1 + share, 1e-5);
    }),
    { ...SEEDED, numRuns: 30 },
  );
});

Deno.test("a disc's cells hold its area, and a sphere's cells are weighted by their volume", () => {
  const disc = (x, y) => ({ rho: Math.hypot(x - 0.47, y - 0.52) < 0.3 ? 2 : 1, p: 1 });
  const { rho } = averaged(disc, { domain: [[0, 1], [0, 1]], cells: [9, 7] });
  // At its top and its bottom, a chord shorter than a fifth of a cell can lie between two samples.
  assertClose(rho.reduce((a, b) => a + b) / 63, 1 + Math.PI * 0.09, 2 * (1 / 45) ** 3 / (12 * 0.3));
  const ball = averaged((r) => ({ rho: 1 + r, p: 1 }), { domain: [[0, 2]], cells: [2], geometry: "spherical" });
  assertClose(ball.rho[0], 1.75, 1e-14);
  assertClose(ball.rho[1], 1 + 0.75 * 15 / 7, 1e-14);
});

Deno.test("a vacuum, and a formula with no value on an edge, give numbers", () => {
  const { rho, u } = averaged((x) => ({ rho: x > 1 ? 0 : Math.sin(x) / x, u: 1, p: 0 }), {
    domain: [[0, 4]],
    cells: [4],
  });
  assertClose(rho[0], 0.946083070367183, 1e-9);
  assert.deepEqual([rho[3], u[3]], [0, 0]);
});
