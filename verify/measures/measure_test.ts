/** Measures and verdicts, on fields whose values are known in closed form. */
import assert from "node:assert/strict";
import { gridOf } from "../../core/mesh/grid.ts";
import { verify } from "../../mod.ts";
import { assertClose, largestDifference, SOD } from "../../testing/problems.ts";
import { averageOnto, interpolateOnto } from "./resample.ts";

async function outcomes(text, options) {
  const { verdict, checks } = await verify(text, options);
  return [verdict, ...checks.map(({ outcome }) => outcome)];
}

Deno.test("each measure gives its closed form", async () => {
  const known = {
    "l1(rho)": 0.5 * 2,
    "l2(rho)": Math.sqrt(0.25 * 2),
    "linf(u)": 1.8,
    "min(rho)": 1 + 0.2 + 10 / 6,
    "max(rho - 10*y)": 2.8,
    "mean(rho)": 7,
    "total(rho)": 14,
    "variation(rho)": 1.6 * 1 + 20 / 3 * 2,
    "at(rho, 0.7, 0.4)": 5.7,
    "asymmetry(x)": 1.6 / (1 + 1.8 + 50 / 6),
    "drift(energy) + steps + time + repairs": 0,
  };
  const { checks } = await verify(`domain = [0, 2], [0, 1], cells = 5, 3, end = 0, boundary { all: free }
    initial { rho = 1 + x + 10*y, p = 1 }
    exact { rho = 1.5 + x + 10*y, u = x, p = 1 }
    expect {\n${Object.entries(known).map(([measure, value]) => `abs(${measure} - ${value}) < 1e-14`).join("\n")} }`);
  assert.equal(checks.length, Object.keys(known).length);
  assert.deepEqual(checks.filter(({ outcome }) => outcome !== "passed"), []);
});

Deno.test("a failed expectation shows the measured value beside its bound", async () => {
  const { checks: [{ detail }] } = await verify(`${SOD}exact = riemann\nexpect { l1(rho) <= 1e-3 }`);
  assert.match(detail, /^l1\(rho\) = 0.004\d+, but needs <= 0.001$/);
});

Deno.test("nothing to check, nothing measurable, or a breakdown is never a pass", async () => {
  assert.deepEqual(await outcomes(SOD), ["unchecked"]);
  assert.deepEqual(await outcomes(`${SOD}expect { max(1 / (u - u)) > 1 }`), ["failed", "failed"]);
  assert.deepEqual(await outcomes(`${SOD}expect { }`), ["unchecked"]);
  assert.deepEqual(await outcomes(`${SOD}expect { not min(log(u - 1)) > 0 or steps > 0 }`), ["failed", "failed"]);
  assert.deepEqual(await outcomes(`${SOD}scheme { method = linear, cfl = 5 }`), ["failed", "failed"]);
});

Deno.test("expectations can span schemes and meshes", async () => {
  const text = `${SOD}exact = riemann, meshes = 50, 100, 200, scheme sharp { }, scheme blunt { method = ldcu }
    expect sharp { l1(rho) < blunt.l1(rho), 0.8 < rate(l1(rho)) < 1.2, on(50, steps) < on(100, steps) }
    expect { blunt.l1(rho) < sharp.l1(rho) }`;
  assert.deepEqual(await outcomes(text), ["failed", "passed", "passed", "passed", "failed"]);
  assert.deepEqual(await outcomes(text, { scheme: "sharp" }), ["incomplete", "skipped", "passed", "passed", "skipped"]);
});

Deno.test("dx belongs to the mesh that a measure is taken on", async () => {
  const text =
    `${SOD}meshes = 25, 50\nexpect { on(25, max(dx) / dx) == 1, abs(rate(max(dx) / dx)) < 1e-15, max(dx) == dx }`;
  assert.deepEqual(await outcomes(text), ["passed", "passed", "passed", "passed"]);
});

Deno.test("the Runge formulae agree with the exact error, and rows at the round-off floor are flagged", async () => {
  const text = `domain = [0, 1], cells = 16, meshes = 16, 32, 64, end = 0.1, boundary { all: periodic }
    state wave { rho = 2 + sin(2*pi*(x - t)), u = 1, p = 1 }, initial { wave }, exact { wave }
    scheme { method = linear, order = 5, dt = dx^2, damping = dt/dx }`;
  const [exact, runge] = JSON.parse((await verify(text)).json).problems[0].convergence;
  assertClose(runge.rows[0].errors.l1 / exact.rows[2].errors.l1, 1, 0.05);
  assertClose(runge.rows[0].rates.l1, 5, 0.1);
  assert.ok(exact.rows.every(({ atFloor }) => !atFloor));
  const [constant] = JSON.parse((await verify(text.replace("sin", "0 * sin"))).json).problems[0].convergence;
  assert.ok(constant.rows.every(({ atFloor }) => atFloor));
});

Deno.test("averaging keeps the total at any ratio, and interpolation is exact for polynomials", () => {
  const grid = (...cells) => gridOf({ domain: [[0, 1], [2, 4]], cells });
  const sample = (on, f) =>
    Float64Array.from(
      { length: on.nx * on.ny },
      (_, k) => f((k % on.nx + 0.5) * on.dx, (Math.floor(k / on.nx) + 0.5) * on.dy),
    );
  const mean = (values) => values.reduce((a, b) => a + b) / values.length;
  const cubic = (x, y) => x ** 3 - 2 * x * y ** 2 + y;
  const fine = sample(grid(26, 14), cubic);
  assertClose(mean(averageOnto(fine, grid(26, 14), grid(7, 3))), mean(fine), 1e-14);
  assertClose(
    largestDifference(interpolateOnto(fine, grid(26, 14), grid(13, 7), [false, false]), sample(grid(13, 7), cubic)),
    0,
    1e-12,
  );
});
