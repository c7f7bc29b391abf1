import assert from "node:assert/strict";
import { explosion, table, volume } from "./explosion.ts";
import { musclHancock } from "./muscl_hancock.ts";

const stored = Deno.readTextFileSync(new URL("../../problems/flows/explosion.csv", import.meta.url))
  .trim().split("\n").slice(2).map((line) => {
    const [r, rho, u, p] = line.split(",").map(Number);
    return { r, rho, u, p };
  });

const total = (values) => values.reduce((sum, value, i) => sum + value * volume(i, values.length), 0);

/** The total at the start, of what has these densities inside and outside the charge. */
const initialTotal = (inside, outside) => (inside * 0.4 ** 2 + outside * (1.5 ** 2 - 0.4 ** 2)) / 2;

Deno.test("the radial solver conserves mass and energy", () => {
  const { mass, energy } = explosion(150);
  assert.ok(Math.abs(total(mass) / initialTotal(1, 0.125) - 1) < 1e-13);
  assert.ok(Math.abs(total(energy) / initialTotal(1 / 0.4, 0.1 / 0.4) - 1) < 1e-13);
});

Deno.test("the stored explosion holds the mass and energy that it began with", () => {
  const energy = stored.map(({ rho, u, p }) => p / 0.4 + rho * u * u / 2);
  assert.ok(Math.abs(total(stored.map(({ rho }) => rho)) / initialTotal(1, 0.125) - 1) < 1e-6);
  assert.ok(Math.abs(total(energy) / initialTotal(1 / 0.4, 0.1 / 0.4) - 1) < 1e-6);
});

Deno.test("coarse radial runs converge to the stored explosion", () => {
  const [coarse, fine] = [75, 300].map((count) => table(explosion(count), count));
  for (const name of ["rho", "u", "p"]) {
    const error = (rows) =>
      total(stored.map((row, i) => Math.abs(row[name] - rows[Math.floor(i * rows.length / stored.length)][name])));
    // Jumps allow first order, and a contact a little less.
    assert.ok(error(coarse) / error(fine) > 3, `${name}: ${error(coarse)} against ${error(fine)}`);
  }
});

// Conservation says nothing of the radial momentum's source term. A Cartesian mesh has none to get wrong.
Deno.test("the explosion on a Cartesian mesh converges to the stored one", () => {
  const initial = (x, y) => Math.hypot(x, y) < 0.4 ? { rho: 1, p: 1 } : { rho: 0.125, p: 0.1 };
  const [coarse, fine] = [40, 80].map((n) => {
    const gas = musclHancock({ gamma: 1.4, domain: [[-1, 1], [-1, 1]], cells: [n, n], end: 0.25, initial });
    const centre = (i) => (2 * i + 1) / n - 1;
    let error = 0;
    for (let k = 0; k < n * n; k++) {
      const r = Math.hypot(centre(k % n), centre(Math.floor(k / n)));
      error += Math.abs(gas[4 * k] - stored[Math.floor(r / 1.5 * stored.length)].rho) / n ** 2;
    }
    return error;
  });
  // A second-order scheme spreads a contact as Δx^(2/3).
  assert.ok(coarse / fine > 2 ** (2 / 3), `${coarse} against ${fine}`);
});
