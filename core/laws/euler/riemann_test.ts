import assert from "node:assert/strict";
import * as fc from "fast-check";
import { assertClose, SEED } from "../../../testing/problems.ts";
import { riemannSolution, starOf } from "./riemann.ts";

const gas = ([rho, u, p]) => ({ rho, u, v: 0, p });

Deno.test("star states are the published ones", () => {
  const cases = [
    [1.4, [1, 0, 1], [0.125, 0, 0.1], [0.303130178, 0.92745262, 0.426319428, 0.265573712]],
    [1.4, [0.445, 0.698, 3.528], [0.5, 0, 0.571], [2.46609792, 1.52872303, 0.344568474, 1.30408453]],
    [1.4, [1, -2, 0.4], [1, 2, 0.4], [0.00189387342, 0, 0.0218521182, 0.0218521182]],
    [1.4, [1, 0, 1000], [1, 0, 0.01], [460.893787, 19.5974514, 0.575062298, 5.9992407]],
    [5 / 3, [1, 0, 0.2 / 3], [1e-3, 0, 2e-10 / 3], [5.15577928e-4, 0.621838671, 0.0540793353, 0.00399999806]],
  ];
  for (const [gamma, left, right, expected] of cases) {
    const { p, uLeft, rhoLeft, rhoRight } = starOf(gas(left), gas(right), gamma);
    [p, uLeft, rhoLeft, rhoRight].forEach((value, k) => assertClose(value, expected[k], 1e-8 * expected[k] + 1e-15));
  }
});

Deno.test("a vacuum opens between the two escape speeds", () => {
  const at = riemannSolution(gas([1, -5, 0.4]), gas([1, 5, 0.4]), 1.4);
  const edge = 5 - 2 * Math.sqrt(0.56) / 0.4;
  for (const side of [-1, 1]) {
    assert.deepEqual([at(0.99 * side * edge).rho, at(0.99 * side * edge).p], [0, 0]);
    assert.ok(at(1.01 * side * edge).rho > 0);
  }
});

Deno.test("every solution conserves mass, momentum and energy", async () => {
  const decades = fc.integer({ min: -20, max: 20 }).map((tenths) => 10 ** (tenths / 10));
  const state = fc.tuple(decades, fc.integer({ min: -12, max: 12 }), decades).map(([rho, mach, p]) =>
    gas([rho, mach / 2 * Math.sqrt(p / rho), p])
  );
  const gamma = 1.4;
  const conserved = ({ rho, u, p }) => [rho, rho * u, p / (gamma - 1) + rho * u * u / 2];
  const flux = (each) => conserved(each).map((value, k) => value * each.u + [0, each.p, each.p * each.u][k]);
  await fc.assert(
    fc.property(state, state, (left, right) => {
      const at = riemannSolution(left, right, gamma);
      const reach = 4 * Math.max(...[left, right].map(({ rho, u, p }) => Math.abs(u) + Math.sqrt(gamma * p / rho)));
      const points = 40_000, totals = [0, 0, 0], sizes = [0, 0, 0];
      for (let i = 0; i < points; i++) {
        conserved(at(reach * (2 * (i + 0.5) / points - 1))).forEach((value, k) => {
          totals[k] += value * 2 * reach / points;
          sizes[k] = Math.max(sizes[k], Math.abs(value));
        });
      }
      // The midpoint rule is off by at most one interval at each of the three jumps.
      totals.forEach((total, k) =>
        assertClose(
          total,
          reach * (conserved(left)[k] + conserved(right)[k]) + flux(left)[k] - flux(right)[k],
          6 * sizes[k] * reach / points,
        )
      );
    }),
    { seed: SEED, numRuns: 40 },
  );
});
