/** The solutions that a problem of a written law may name, against formulas and the jump conditions. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Barotropic } from "../../core/laws/written/barotropic.ts";
import { gridOf } from "../../core/mesh/grid.ts";
import { assertClose, catalogueText, errorsIn, problemOf, SEED } from "../../testing/problems.ts";

function solutionOf(text) {
  const problem = problemOf(text), exact = problem.exact(gridOf(problem));
  return (x, t) => exact(x, 0, t)[problem.law.headline];
}

const line = (flux, initial, exact, sides = "free", end = 1) =>
  `equations { variables = u; flux = ${flux} }, domain = [-2, 2], cells = 40, end = ${end}
  initial { u = ${initial} }, exact = ${exact}, boundary { all: ${sides} }`;

Deno.test("Osher's formula gives fans, shocks, and the two joined", () => {
  const fan = solutionOf(line("u^2/2", "x < 0 ? -0.5 : 1", "riemann"));
  for (const x of [-0.7, -0.2, 0, 0.9, 1.1]) assertClose(fan(x, 1), Math.min(Math.max(x, -0.5), 1), 1e-14);
  // For u³ from 1 to −1, a shock to −1/2 runs at 3/4, and a fan follows it.
  const cubic = solutionOf(line("u^3", "x < 0 ? 1 : -1", "riemann"));
  assert.equal(cubic(0.75 - 1e-9, 1), 1);
  for (const x of [0.75 + 1e-9, 1.3, 2.9]) assertClose(cubic(x, 1), -Math.sqrt(x / 3), 1e-13);
  const front = (1 + Math.sqrt(5)) / 2, oil = solutionOf(catalogueText("buckley-leverett"));
  assertClose(oil(front - 0.5 - 1e-9, 1), 1 / Math.sqrt(5), 1e-8);
  assert.equal(oil(front - 0.5 + 1e-9, 1), 0);
  const carried = solutionOf(line("-u/2", "x < 0 ? 3 : 4", "riemann"));
  assert.deepEqual([carried(-0.501, 1), carried(-0.499, 1)], [3, 4]);
});

Deno.test("characteristics solve a smooth wave, and Lax and Oleinik a broken one", () => {
  const wave = solutionOf(line("u^2/2", "0.5 + sin(pi x)", "characteristics", "periodic"));
  for (const t of [0.2, 0.6, 7]) {
    for (const x of [-1.9, -0.3, 0.77]) assertClose(wave(x, t), 0.5 + Math.sin(Math.PI * (x - wave(x, t) * t)), 1e-12);
    assertClose(wave(1 + t / 2 - 1e-7, t) + wave(1 + t / 2 + 1e-7, t), 1, 1e-6);
    assert.equal(wave(1 + t / 2 - 1e-7, t) > 0.6, t > 1 / Math.PI);
  }
  // A box's fan catches its shock at t = 1, which then runs along x = √t.
  for (const sign of [1, -1]) {
    const box = solutionOf(line(`${sign} * u^2/2`, `0 < ${sign} * x < 0.5`, "characteristics", "free", 2.25));
    for (const [x, u] of [[-0.1, 0], [0.9, 0.4], [1.5 - 1e-8, 2 / 3], [1.5 + 1e-8, 0]]) {
      assertClose(box(sign * x, 2.25), u, 1e-7);
    }
  }
  assertClose(solutionOf(line("3*u", "exp(x/9)", "characteristics", "exact", 5))(0.3, 5), Math.exp(-14.7 / 9), 1e-14);
});

Deno.test("a named solution is refused where it would not hold", () => {
  const refusals = [
    [
      line("u^3", "sin(pi x)", "characteristics", "periodic"),
      /a shock forms at t = 0.106, and the flux is neither convex/,
    ],
    [line("u^3", "sign(x)", "characteristics"), /the initial state has a jump/],
    [line("u", "sin(x)", "characteristics"), /comes in through the left side/],
    [line("u", "1", "characteristics", "u = 2"), /the state on the left boundary differs/],
    [line("u; source = -u", "x < 0", "riemann"), /does not hold with a source/],
    [catalogueText("brio-wu") + "exact = riemann", /the law "mhd" has no solution "riemann"/],
    [
      catalogueText("dam-break").replace(
        "let g = 1",
        "let g = 1; waves = none; flux = [h*u, h*u^2 + h^2/2, h*u*v + v/99]",
      ),
      /has no solution "riemann"/,
    ],
  ];
  for (const [text, expected] of refusals) assert.match(errorsIn(text).join(), expected);
  assert.deepEqual(errorsIn(line("u^3", "sin(pi x)", "characteristics", "periodic", 0.1)), []);
});

Deno.test("a barotropic Riemann solution conserves mass and both momenta", async () => {
  const size = fc.double({ min: -1.5, max: 1.5, noNaN: true });
  const fluid = fc.record({ density: size.map(Math.exp), u: size, v: size });
  const property = fc.property(fluid, fluid, fc.constantFrom(0.5, 1, 1.4, 2), (left, right, power) => {
    const solution = new Barotropic(0.5, power).riemann(left, right), [reach, parts] = [6, 6000];
    const held = ({ density, u, v }) => [density, density * u, density * v];
    const flux = (side) => held(side).map((value, k) => value * side.u + (k === 1 ? 0.5 * side.density ** power : 0));
    const samples = Array.from({ length: parts }, (_, n) => held(solution(reach * ((2 * n + 1) / parts - 1))));
    for (const k of [0, 1, 2]) {
      const total = samples.reduce((sum, each) => sum + each[k], 0) * 2 * reach / parts;
      const variation = samples.slice(1).reduce((sum, each, n) => sum + Math.abs(each[k] - samples[n][k]), 0);
      const wanted = reach * (held(left)[k] + held(right)[k]) + flux(left)[k] - flux(right)[k];
      assertClose(total, wanted, variation * reach / parts + 1e-9);
    }
  });
  await fc.assert(property, { seed: SEED, numRuns: 40 });
});

Deno.test("a dam break has Stoker's depth, whatever the law's text calls things", () => {
  const text = `equations { variables = d, q; positive = d; conserved { m = d, n = q*d }; recover { d = m, q = n/m }
    flux = [n, n^2/m + 4.905 * m^2]; speeds = q - sqrt(9.81 d), q + sqrt(9.81 d) }
    domain = [-9, 9], cells = 40, end = 1, initial { d = x < 0 ? 1 : 0.1 }, exact = riemann, boundary { all: free }`;
  assertClose(solutionOf(text)(2, 1), 0.39617, 1e-5);
  assertClose(solutionOf(text)(0, 1), 4 / 9, 1e-14);
});

const tube = (law, initial, cells = 40) =>
  `${law}, domain = [-9, 9], cells = ${cells}, end = 1, initial { ${initial} }, exact = riemann, boundary { all: free }`;

Deno.test("a fluid is recognised in any variables and in any order, with a gamma of its own", () => {
  const inMomentum = `equations { variables = [q], h; positive = h; let c = sqrt(9.81 h)
    flux = [q^2/h + 4.905 h^2, q]; speeds = q/h - c, q/h + c }`;
  assertClose(solutionOf(tube(inMomentum, "h = x < 0 ? 1 : 0.1"))(0, 1), 8 / 27 * Math.sqrt(9.81), 1e-14);
  assert.equal(solutionOf(tube(inMomentum, "h = 1, q = 9 * sign(x)"))(0.1, 1), 0);

  const gas = `equations { variables = p, [u], rho; positive = rho, p; let k = 1.4; let c = sqrt(k*p/rho)
    conserved { E = p/(k - 1) + rho*u^2/2, m = rho*u, d = rho }, recover { rho = d, u = m/d, p = (k - 1) * (E - m*u/2) }
    flux = [u * (E + p), m*u + p, m]; speeds = u - c, u + c }, gamma = 3`;
  assertClose(solutionOf(tube(gas, "rho = x < 0 ? 1 : 0.125, p = x < 0 ? 1 : 0.1"))(1, 1), 0.30313, 1e-5);
  const other = tube(gas.replace("u * (E + p)", "u * (E + 1.000001 p)"), "rho = 1, p = 1 + (x < 0)");
  assert.match(errorsIn(other).join(), /has no solution "riemann"/);
});

Deno.test("a fluid with one velocity has no Riemann solution in 2-D", () => {
  const text = `equations { variables = h, q; positive = h; flux = [q, q^2/h + h]; speeds = q/h - 1, q/h + 1 }
    domain = [0, 1], [0, 1], cells = 8, 8, end = 0.1, initial { h = 1 + (y < 0.5) }, exact = riemann, boundary { all: free }`;
  assert.match(errorsIn(text).join(), /has no solution "riemann"/);
});

Deno.test("a jump at 0 fits a mesh with a centre there", () => {
  for (const law of ["equations = gas", "equations = euler"]) {
    for (const condition of ["x < 0", "x <= 0"]) {
      const text = tube(law, `rho = 1, p = ${condition} ? 2 : 1`, 301).replace("[-9, 9]", "[-1, 1]");
      assert.deepEqual(errorsIn(text), []);
    }
  }
});
