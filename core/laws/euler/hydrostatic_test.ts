import assert from "node:assert/strict";
import * as fc from "fast-check";
import { createConfig } from "../../../mod.ts";
import { asymmetryOf, driftOf } from "../../../testing/gas.ts";
import { assertClose, SEED, solved } from "../../../testing/problems.ts";
import { forEachCell } from "../../mesh/grid.ts";
import { FULL, scaledTest, slowTest } from "../../../testing/scope.ts";

/** Each is at rest under a gravity of 1 towards h = 0. */
const ATMOSPHERES = {
  isothermal: (h) => ({ rho: Math.exp(-4 * h), p: Math.exp(-4 * h) / 4 }),
  adiabatic: (h) => ({ rho: (0.5 - h / 3.5) ** 2.5, p: (0.5 - h / 3.5) ** 3.5 }),
  "of one density": (h) => ({ rho: 1, p: 1.1 - h }),
  "warmer above": (h) => ({ rho: (1 + h) ** -4, p: (1 + h) ** -3 / 3 }),
  wavy: (h) => ({ rho: 2 - h + 0.1 * Math.sin(6 * h), p: 3 - 2 * h + h * h / 2 + Math.cos(6 * h) / 60 }),
};

/** The largest relative change of the temperature. */
async function warming(parts) {
  const config = createConfig({ boundary: { all: "wall" }, ...parts });
  const { field } = await solved(config);
  assert.ok(driftOf(config, field).mass < 1e-13);
  let most = 0;
  forEachCell(field.grid, (cell, x, y) => {
    const { rho, p } = config.initial(x, y, 0);
    most = Math.max(most, Math.abs(field.p[cell] / field.rho[cell] * rho / p - 1));
  });
  return most;
}

for (const [name, initial] of Object.entries(ATMOSPHERES)) {
  Deno.test(`an atmosphere stays at rest between walls: ${name}`, async () => {
    const parts = { domain: [[0, 1]], cells: [100], gravity: [-1], initial };
    assertClose(await warming({ ...parts, end: 100 }), 0, 1e-3);
    assertClose(await warming({ ...parts, end: 10, scheme: { method: "ldcu" } }), 0, 0.02);
  });
}

slowTest("it does so along either axis, either way up, and at a slant", async () => {
  for (const [gx, gy] of [[1, 0], [0, -1], [0, 1], [0.6, -0.8]]) {
    const initial = (x, y) => ATMOSPHERES["warmer above"](1 - gx * (x - 0.2) - gy * (y - 0.15));
    const parts = { domain: [[0, 0.4], [0, 0.3]], cells: [17, 15], gravity: [gx, gy], initial, end: 3 };
    assertClose(await warming(parts), 0, 1e-6);
    assertClose(await warming({ ...parts, scheme: { method: "ldcu" } }), 0, 2e-3);
  }
});

scaledTest("a wall across gravity lets no mass through, whatever hits it, and keeps a flow's symmetry", () => {
  const setting = fc.record({
    pressure: fc.constantFrom(1e-4, 0.1, 10),
    fall: fc.constantFrom(-3, 0, 2),
    gravity: fc.constantFrom(-30, -1, 0.01, 5),
    ny: fc.integer({ min: 1, max: 20 }),
    method: fc.constantFrom("adaptive", "ldcu"),
  });
  const property = fc.asyncProperty(setting, async ({ pressure, fall, gravity, ny, method }) => {
    const config = createConfig({
      domain: [[-1, 1], [0, 1]],
      cells: [16, ny],
      end: 0.3,
      gravity: [0, gravity],
      initial: (x, y) => Math.hypot(x, y - 0.2) < 0.4 ? { rho: 5, v: fall, p: 3 * pressure } : { rho: 1, p: pressure },
      boundary: { all: "wall" },
      scheme: { method },
    });
    const { field } = await solved(config);
    assert.ok(driftOf(config, field).mass < 1e-13);
    assert.equal(asymmetryOf(field, "x"), 0);
  });
  return fc.assert(property, { seed: SEED, numRuns: FULL ? 20 : 5 });
});
