import assert from "node:assert/strict";
import { symbolsOf } from "../../core/schemes/amplification.ts";
import { coefficientsOf, optimalViscosity } from "../../core/schemes/coefficients.ts";
import { compileSchemeFile } from "../../dsl/scheme_file.ts";
import { dispersionOf } from "./dispersion.ts";

function measure(text) {
  return dispersionOf(compileSchemeFile({ file: "test.ivp", text }).schemes[0].scheme);
}

function assertFollows({ phi, real, imaginary }, expected) {
  assert.ok(phi[0] > 0 && Math.abs(phi.at(-1) - Math.PI) < 1e-15);
  phi.forEach((each, k) => {
    const [a, b] = expected(each);
    assert.ok(
      Math.hypot(real[k] - a, imaginary[k] - b) < 3e-4,
      `φ = ${each}: ${real[k]}, ${imaginary[k]}; not ${a}, ${b}`,
    );
  });
}

Deno.test("first-order upwinding has its closed form, and resolves no wave", async () => {
  for (const relation of await measure("let f(a) = a\nscheme { method = godunov, reconstruction = f, flux = roe }")) {
    assertFollows(relation, (phi) => [Math.sin(phi), Math.cos(phi) - 1]);
    assert.ok(Number.isNaN(relation.resolved));
  }
});

Deno.test("fifth-order upwinding has its closed form, and the limit of its resolution", async () => {
  const exact = (phi) => [
    (45 * Math.sin(phi) - 9 * Math.sin(2 * phi) + Math.sin(3 * phi)) / 30,
    -2 / 15 * (1 - Math.cos(phi)) ** 3,
  ];
  const text = "let f(a, b, c, d, e) = (2*a - 13*b + 47*c + 27*d - 3*e) / 60\n" +
    "scheme { method = godunov, reconstruction = f, flux = hllc }";
  for (const relation of await measure(text)) {
    assertFollows(relation, exact);
    const { resolved } = relation, [real, imaginary] = exact(resolved);
    assert.ok(Math.abs(Math.hypot(real - resolved, imaginary) / resolved - 0.01) < 1e-4);
  }
});

Deno.test("the quasi-linear flux has its symbols, with the damping at the rate of the scheme's own step", async () => {
  const speed = 1 + Math.sqrt(1.4);
  for (const [keys, perCourant] of [["", 1 / 0.4], [", damping = 0.5, cfl = 0.1", 0.5 / 0.1]]) {
    const [faint] = await measure(`scheme { method = linear, order = 7${keys} }`);
    // The fastest sound, which sets the step, is in the wave's trough.
    const rate = perCourant * speed * (1 + (1 - 1 / speed) * faint.amplitude / 2);
    assertFollows({ ...faint, imaginary: faint.imaginary.map((value) => value / rate) }, (phi) => {
      const { d, theta } = symbolsOf(coefficientsOf(7), phi);
      return [d, -optimalViscosity(7) * theta];
    });
  }
});

Deno.test("the paper's indicator limits a strong wave, and leaves a faint one alone", async () => {
  const [[faint, strong], [linear]] = [await measure("scheme { }"), await measure("scheme { method = linear }")];
  assert.deepEqual(faint, linear);
  assert.ok(strong.resolved < 0.7 * faint.resolved);
});
