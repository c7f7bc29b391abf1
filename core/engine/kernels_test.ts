import assert from "node:assert/strict";
import * as fc from "fast-check";
import { createConfig, solve } from "../../mod.ts";
import { oracleStep } from "../../testing/oracle.ts";
import { assertClose, largestDifference, SEED, solved } from "../../testing/problems.ts";
import { ORDERS } from "../config.ts";
import { coefficientsOf } from "../schemes/coefficients.ts";

const DAMPING = 0.7;

/** Smooth waves, with a contact, a shear layer and a strong shock across them. */
function flowWith(phase, jumps, warmth) {
  return (x, y, t) => ({
    rho: 1 + 0.1 * Math.sin(3 * x + 2 * y + phase + 5 * t) + (jumps && x + 0.3 * y > 0.3 + phase / 30 ? 0.8 : 0),
    u: 0.3 * Math.cos(2 * x - y + phase),
    v: y === 0 ? 0 : 0.2 * Math.sin(x + 3 * y) + (jumps && x < 0.12 ? 0.3 : 0),
    p: warmth * (1 + 0.1 * Math.cos(x + 4 * y - phase)) * (jumps && x + y > 1.1 ? 7 : 1),
  });
}

async function assertMatchesOracle({ cells, sides, phase = 1, gamma = 1.4, gravity = [0, 0], warmth = 1, ...scheme }) {
  const dt = 0.03 / Math.max(...cells);
  const initial = flowWith(phase, scheme.method !== "linear", warmth);
  const [left, right, bottom, top] = sides.flat().map((kind) => kind === "state" ? initial : kind);
  const config = createConfig({
    gamma,
    domain: cells.map((_, axis) => [0, axis === 0 ? 1.3 : 0.9]),
    cells,
    gravity,
    end: dt,
    initial,
    boundary: { left, right, bottom, top },
    scheme: { ...scheme, dt: () => dt, damping: () => DAMPING },
  });
  const expected = oracleStep(config, dt, DAMPING);
  assert.deepEqual([...(await solve(config, { maxSteps: 0 })).field.region], expected.map(({ region }) => region));
  const { field, steps } = await solved(config);
  assert.equal(steps, 1);
  for (const name of ["rho", "u", "v", "p"]) {
    assertClose(largestDifference(field[name], expected.map((cell) => cell[name])), 0, 1e-12, name);
  }
}

Deno.test("orders 7 and 9 have the paper's printed coefficients", () => {
  const printed = [[7, 840, [533, -139, 29, -3], [35, -21, 7, -1]], [9, 2520, [1627, -473, 127, -23, 2], [
    126,
    -84,
    36,
    -9,
    1,
  ]]];
  for (const [order, denominator, central, viscous] of printed) {
    assertClose(largestDifference(coefficientsOf(order).central.map((b) => b * denominator), central), 0, 1e-12);
    assert.deepEqual(coefficientsOf(order).viscous, viscous);
  }
});

for (const order of ORDERS) {
  Deno.test(`order ${order} matches the scalar oracle in 1-D and 2-D`, async () => {
    await assertMatchesOracle({ order, cells: [61], sides: [["state", "free"]] });
    await assertMatchesOracle({ order, cells: [37, 23], sides: [["wall", "free"], ["periodic", "periodic"]] });
  });
}

Deno.test("the kernels match the oracle across the edges of tiles", async () => {
  const walls = [["wall", "wall"], ["wall", "wall"]];
  await assertMatchesOracle({ order: 5, cells: [521, 3], sides: walls, method: "ldcu" });
  await assertMatchesOracle({ order: 9, cells: [4, 230], sides: walls });
  await assertMatchesOracle({ order: 11, cells: [523, 2], sides: walls, c1: 1e-4 });
});

Deno.test("cold faces match the oracle, beside faces that are not cold", async () => {
  for (const scheme of [{ method: "ldcu" }, { rough: "mp5", c2: 0.02 }]) {
    await assertMatchesOracle({ ...scheme, warmth: 2e-3, cells: [61], sides: [["wall", "free"]] });
    await assertMatchesOracle({
      ...scheme,
      warmth: 2e-3,
      cells: [29, 31],
      sides: [["wall", "wall"], ["free", "wall"]],
    });
  }
});

Deno.test("any method, boundary, gravity and narrow grid matches the oracle", () => {
  const open = fc.constantFrom("free", "wall");
  const pair = fc.oneof(fc.constant(["periodic", "periodic"]), fc.tuple(open, open));
  const setting = fc.record({
    order: fc.constantFrom(...ORDERS),
    method: fc.constantFrom("adaptive", "adaptive", "linear", "ldcu"),
    rough: fc.constantFrom("minmod2", "mp5"),
    c2: fc.constantFrom(0.3, 0.02),
    gamma: fc.constantFrom(1.1, 1.4, 5 / 3),
    gravity: fc.constantFrom([0, 0], [0.7, -1.3]),
    phase: fc.integer({ min: 1, max: 6 }),
    cells: fc.array(fc.integer({ min: 1, max: 19 }), { minLength: 1, maxLength: 2 }),
    sides: fc.tuple(pair, fc.oneof(pair, fc.constant(["state", "state"]))),
  });
  return fc.assert(fc.asyncProperty(setting, assertMatchesOracle), { seed: SEED, numRuns: 40 });
});

Deno.test("an isolated contact or shear wave gets the exact upwind flux", async () => {
  for (const u of [-0.4, 0, 0.4]) {
    const initial = (x) => x < 5 ? { rho: 1, u, v: 0.3, p: 1 } : { rho: 4, u, v: -0.6, p: 1 };
    const dt = 1e-7;
    const parts = { domain: [[0, 10], [0, 1]], cells: [10, 1], end: dt, initial, boundary: { all: "free" } };
    const { field: { rho, v } } = await solved(createConfig({ ...parts, scheme: { method: "ldcu" } }));
    // Only the downwind cell changes, by what the upwind cell sends less what it would have sent itself.
    const [upwind, downwind] = u > 0 ? [4, 5] : [5, 4];
    const [from, own] = [initial(upwind + 0.5), initial(downwind + 0.5)];
    assertClose(rho[upwind], from.rho, 1e-13);
    assertClose(rho[downwind] - own.rho, dt * Math.abs(u) * (from.rho - own.rho), 1e-13);
    assertClose(
      rho[downwind] * v[downwind] - own.rho * own.v,
      dt * Math.abs(u) * (from.rho * from.v - own.rho * own.v),
      1e-13,
    );
  }
});
