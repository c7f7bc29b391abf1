import assert from "node:assert/strict";
import { assertClose } from "../../../testing/problems.ts";
import { Sedov } from "./sedov.ts";

const COLD = { rho: 1, p: 0 };
/** The closed form is singular at 2 and at 7, and past 7 a sphere is hollow. */
const GAMMAS = [1.01, 1.4, 5 / 3, 2 - 1e-9, 2, 3, 6.999, 7, 7.001, 10];

Deno.test("the blasts of Kamm and Timmes reach their printed radii and states", () => {
  const cylindrical = new Sedov(1.4, 2, 0.311357, COLD), { rho, u, p } = cylindrical.behindShock(1);
  assertClose(cylindrical.shockRadius(1), 0.75, 1e-5);
  assertClose(rho, 6, 1e-14);
  assertClose(u, 0.3125, 5e-6);
  assertClose(p, 0.117188, 5e-6);
  assertClose(new Sedov(1.4, 3, 0.851072, COLD).shockRadius(1), 1, 1e-7);
  // Their plane blast has one side.
  assertClose(new Sedov(1.4, 1, 2 * 0.0673185, COLD).shockRadius(1), 0.5, 1e-4);
});

Deno.test("it holds the blast's energy and the mass that it has swept up, for any γ", () => {
  for (const nu of [1, 2, 3]) {
    for (const gamma of GAMMAS) {
      const blast = new Sedov(gamma, nu, 3, { rho: 2, p: 0 }), radius = blast.shockRadius(0.7), count = 4000;
      let mass = 0, energy = 0;
      for (let k = 0; k < count; k++) {
        // The points crowd at the shock, where the gas does.
        const z = (k + 0.5) / count, r = radius * (1 - z * z), { rho, u, p } = blast.at(r, 0.7);
        const volume = [2, 2 * Math.PI * r, 4 * Math.PI * r * r][nu - 1] * 2 * radius * z / count;
        mass += rho * volume;
        energy += (p / (gamma - 1) + rho * u * u / 2) * volume;
      }
      assertClose(mass / (2 * [2, Math.PI, 4 / 3 * Math.PI][nu - 1] * radius ** nu), 1, 2e-5, `${nu}, ${gamma}: mass`);
      assertClose(energy / 3, 1, 2e-5, `${nu}, ${gamma}: energy`);
    }
  }
});

Deno.test("it solves the Euler equations behind the shock", () => {
  for (const nu of [1, 2, 3]) {
    for (const gamma of GAMMAS.slice(1)) {
      const blast = new Sedov(gamma, nu, 1, COLD), r = 0.93 * blast.shockRadius(1), h = 1e-6;
      const slope = (name, dr, dt) => (blast.at(r + dr, 1 + dt)[name] - blast.at(r - dr, 1 - dt)[name]) / (2 * h);
      const { rho, u, p } = blast.at(r, 1), following = (name) => slope(name, 0, h) + u * slope(name, h, 0);
      const expansion = slope("u", h, 0) + (nu - 1) * u / r;
      assertClose(following("rho") / rho + expansion, 0, 1e-6, `${nu}, ${gamma}: mass`);
      assertClose((following("u") + slope("p", h, 0) / rho) / u, 0, 1e-6, `${nu}, ${gamma}: momentum`);
      assertClose(following("p") / p + gamma * expansion, 0, 1e-6, `${nu}, ${gamma}: energy`);
    }
  }
});

Deno.test("the centre is empty and at rest, and has a pressure unless the sphere is hollow", () => {
  const { rho, u, p } = new Sedov(1.4, 3, 0.851072, COLD).at(0, 1);
  assert.deepEqual([rho, u], [0, 0]);
  assertClose(p, 0.0487, 1e-4);
  assert.deepEqual(new Sedov(10, 3, 1, COLD).at(0.01, 1), { rho: 0, u: 0, p: 0 });
});
