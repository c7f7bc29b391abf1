import assert from "node:assert/strict";
import { compile, createConfig, solve } from "../../mod.ts";
import { assertClose, largestDifference, solved } from "../../testing/problems.ts";

const PLANE = "domain = [0, 1], [0, 2], cells = 5, 3, end = 0.6, boundary { all: periodic }";

Deno.test("each stage has its own time, so terms that are cubic in it are added exactly", async () => {
  const { field, steps } = await solved(`${PLANE}, initial { rho = 2, p = 5 }
    forcing { mass = 3*t^2, momentum_x = 4*t^3, momentum_y = -1, energy = 2*t }`);
  const [rho, m, n] = [2 + 0.6 ** 3, 0.6 ** 4, -0.6];
  const expected = { rho, u: m / rho, v: n / rho, p: 5 + 0.4 * (0.36 - (m * m + n * n) / (2 * rho)) };
  assert.ok(steps > 5);
  for (const [name, value] of Object.entries(expected)) assertClose(field[name][7], value, 1e-13, name);
});

Deno.test("a forcing in code gives the bits of the same one in a file", async () => {
  const text = `${PLANE}, initial { rho = 1, p = 1 }, forcing { momentum_y = x * t, energy = y }`;
  const inCode = { ...compile(text), forcing: (x, y, t) => ({ momentumY: x * t, energy: y }) };
  assert.deepEqual((await solved(inCode)).field, (await solved(text)).field);
  assert.deepEqual(compile(text).forcing(2, 3, 4), { mass: 0, momentumX: 0, momentumY: 8, energy: 3 });
});

/** A term of each kind, and whether the kernels compute it. */
const TERMS = [
  ["sin(3*x - t) * cos(y + 2*t) + exp(-x*t) + log(2 + y*t) + tanh(x - t) + (1 + x)^t", true],
  ["(x < 10*t ? y : -y) + abs(y - 40*t) + min(x, t) + dx*t + dy*y", true],
  ["x * atan(t) + y * floor(1000*t) + mod(t, 0.001)", true],
  // The kernels overflow here, and the plain function does not.
  ["hypot(1e200 * x, t) / 1e200", true],
  ["atan(x - t) + floor(4*y)", false],
];

Deno.test("the kernels' forcing is that of the plain functions, in every tile and among solids", async () => {
  for (const [term, inKernels] of TERMS) {
    const config = compile(`domain = [0, 1], [0, 2], cells = 521, 9, end = 0.002, boundary { all: wall }
      solid = x > 0.9, initial { rho = 1, p = 1 }, forcing { momentum_y = ${term}, energy = t * sqrt(0.9 - x) }`);
    assert.equal(config.forcing.inKernels !== undefined, inKernels, term);
    const { field, status } = await solved(config);
    const plain = await solved({ ...config, forcing: (x, y, t) => config.forcing(x, y, t) });
    assert.equal(status, "finished");
    for (const name of ["v", "p"]) {
      const [own, expected] = [field, plain.field].map((each) => each[name].filter((value) => !Number.isNaN(value)));
      assertClose(largestDifference(own, expected), 0, 1e-14, term);
    }
    if (term === TERMS[0][0]) assert.deepEqual((await solved(config, {}, { threads: 2 })).field, field);
  }
});

Deno.test("NaN passes through a forcing's conditions and extremes, unless it is in a branch that is not taken", async () => {
  const run = (term) =>
    solve(compile(`domain = [0, 1], cells = 9, end = 0.1, initial { rho = 1, p = 1 }, boundary { all: periodic }
      let n = sqrt(abs(t - 0.05) + abs(x - 0.5) - 0.04), forcing { energy = ${term} }`));
  const hiding = ["min(1, n)", "max(0, x, n)", "clamp(x, 0, n)", "minmod(1, n)", "(1 + 0*x)^n", "n != 0.2 ? 1 : 2"];
  for (const term of [...hiding, "not (n > 1) ? 1 : 2", "x > 0 and n > 1 ? 1 : 2", "n > 1 or x > 0 ? 1 : 2"]) {
    assert.equal((await run(term)).breakdown?.cause, "the forcing is NaN", term);
  }
  for (const term of ["x > 0.7 ? min(1, n) : t", "x > 0.7 and n > 0 ? 1 : t", "x < 0.7 or n > 0 ? 1 : t"]) {
    assert.equal((await run(term)).status, "finished", term);
  }
});

Deno.test("heating that starts from nothing is not stepped over in a cold gas", async () => {
  const text = `domain = [0, 1], cells = 100, end = 1, boundary { all: wall }
    initial { rho = 1, p = 1e-9 }, forcing { energy = t * exp(-50 * x^2) }`;
  const [free, fine] = [await solved(text), await solved(text, { dt: 2e-4 })];
  assertClose(largestDifference(free.field.p, fine.field.p), 0, 0.02 * Math.max(...fine.field.p));
});

Deno.test("a forcing that stops being finite is a breakdown that names its place", async () => {
  const forcing = (x, _, t) => ({ energy: x > 0.8 && t > 0.1 ? NaN : 1 });
  const parts = { domain: [[0, 1]], cells: [4], end: 1, initial: () => ({ rho: 1, p: 1 }), boundary: { all: "wall" } };
  const { breakdown } = await solve(createConfig({ ...parts, forcing }));
  assert.deepEqual([breakdown.cause, breakdown.place], ["the forcing is NaN", [0.875]]);
});

Deno.test("gravity that is written as a formula acts as the same constant does", async () => {
  const text =
    "domain = [0, 1], [0, 1], cells = 9, 8, end = 0.3, boundary { all: wall }, initial { rho = 1 + x, p = 2 - y }";
  const [constant, formula] = await Promise.all(
    ["0.5, -1", "0.5 + 0*y, -1"].map((gravity) => solved(text, { gravity })),
  );
  assert.deepEqual(formula.field, constant.field);
});

Deno.test("a gas rests around a point mass, and gravity need have no value behind a wall", async () => {
  const { field } = await solved(`geometry = spherical, domain = [0.1, 1], cells = 200, end = 1, boundary { all: wall }
    gravity = -0.1 / x^2, initial { rho = exp(0.1 / x), p = rho }`);
  assert.ok(field.u.every((u) => Math.abs(u) < 1e-8));
  await solved(
    `domain = [0, 1], cells = 50, end = 0.1, boundary { all: wall }, gravity = -1 - sqrt(x), initial { rho = 1, p = 9 }`,
  );
});
