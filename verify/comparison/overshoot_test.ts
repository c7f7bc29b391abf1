import assert from "node:assert/strict";
import { emptyField } from "../../core/mesh/field.ts";
import { forEachCell, gridOf } from "../../core/mesh/grid.ts";
import { overshootOf } from "./overshoot.ts";

function fieldOf(cells, density) {
  const field = emptyField(gridOf({ domain: cells.map(() => [0, 1]), cells }), 0, ["rho"]);
  forEachCell(field.grid, (cell, x, y) => field.values.rho[cell] = density(x, y));
  return field;
}

function assertOvershoot(expected, cells, density, truth, periodic = [false, false]) {
  const flow = typeof truth === "function" ? (x, y) => ({ rho: truth(x, y) }) : truth;
  const found = overshootOf(fieldOf(cells, density), "rho", flow, periodic);
  assert.ok(Math.abs(found - expected) < 1e-12, `${found}, not ${expected}`);
}

const stairs = (x) => x < 0.3 ? 5 : x < 0.7 ? 3 : 1;
const near = (x, centre) => Math.abs(x - centre) < 0.004;

Deno.test("smearing is no overshoot, however wide", () => {
  assertOvershoot(0, [100], (x) => 3 - Math.tanh(15 * (x - 0.3)) - Math.tanh(15 * (x - 0.7)), stairs);
  const radius = (x, y) => Math.hypot(x - 0.5, y - 0.5);
  assertOvershoot(0, [40, 40], (x, y) => 2 - Math.tanh(9 * (radius(x, y) - 0.3)), (x, y) => radius(x, y) < 0.3 ? 3 : 1);
});

Deno.test("ringing counts within the truth's whole range, up or down, in both dimensions", () => {
  assertOvershoot(0.05, [100], (x) => stairs(x) + 0.2 * near(x, 0.685), stairs);
  assertOvershoot(0.1, [100], (x) => stairs(x) - 0.4 * near(x, 0.315), stairs);
  assertOvershoot(0.05, [10, 100], (x, y) => stairs(y) + 0.2 * near(y, 0.685) * near(x, 0.45), (_, y) => stairs(y));
});

Deno.test("a peak may be a few cells out of place, across a periodic side too, but no further", () => {
  const peakAt = (centre) => (x) => 1 + near(x, centre);
  assertOvershoot(0, [100], peakAt(0.015), peakAt(0.985), [true]);
  assertOvershoot(1, [100], peakAt(0.045), peakAt(0.985), [true]);
});

Deno.test("a reference's own peaks count, and not their means over the cells", () => {
  const reference = fieldOf([800], (x) => 1 + (Math.abs(x - 0.505) < 0.002));
  assertOvershoot(0, [100], (x) => 1 + near(x, 0.505), reference);
  assertOvershoot(0.25, [100], (x) => 1 + 1.25 * near(x, 0.505), reference);
});

Deno.test("where the truth is even, the overshoot is a share of the density", () =>
  assertOvershoot(0.05, [100], (x) => 2 + 0.1 * near(x, 0.505), () => 2));
