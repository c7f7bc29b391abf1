import assert from "node:assert/strict";
import { verify } from "../../mod.ts";
import { assertClose, errorsIn, problemOf, SOD } from "../../testing/problems.ts";

async function problemResult(text) {
  return JSON.parse((await verify(text)).json).problems[0];
}

async function finestRun(text) {
  return (await problemResult(text)).cases[0].runs.at(-1);
}

Deno.test("measures take arithmetic, each other and the Runge formulae, in any order", async () => {
  const { checks, cases: [{ runs }] } = await problemResult(`${SOD}meshes = 25, 50, 100
    measure { twice = 2 * ratio + t + dx, ratio = max(rho) / min(rho), order = runge_rate(rho) - 1, lost = drift(mass) * 2 }
    expect { abs(twice - 16.21) < 0.1, abs(order + 1 - runge_rate(rho)) < 1e-15, lost < 1e-6 }`);
  assert.deepEqual(checks.map(({ outcome, basis }) => [outcome, basis]), [
    ["passed", "stated"],
    ["passed", "other-run"],
    ["passed", "conservation"],
  ]);
  assert.equal(runs[2].measures.twice, 2 * runs[2].measures.ratio + 0.2 + 0.01);
});

Deno.test("a measure's identity follows the measures in it", () => {
  const identity = (inner) => problemOf(`${SOD}measure { a = ${inner}, b = a + 1 }`).measures.get("b").identity;
  assert.notEqual(identity("max(rho)"), identity("max(p)"));
});

Deno.test("what one run cannot give is refused", () => {
  const cases = [
    ["measure { a = b + steps, b = a }", /"a" is defined in terms of itself/],
    ["measure { a = 3 }", /expected a measure/],
    ["measure { a = x * steps }", /cannot depend on x/],
    ["measure { a = rate(max(p)) }", /belongs in "expect"/],
    ["measure { a = 1 + default.steps }", /belongs in "expect"/],
    ["history { time = steps }", /the name "time" is taken/],
    ["history { a = runge(rho) }", /the Runge formulae need three/],
    ["reference = 800, history { a = 2 * l1(rho) }", /needs an exact solution/],
    [
      `measure { m0 = steps\n${Array.from({ length: 99 }, (_, k) => `m${k + 1} = m${k} + m${k}`).join("\n")} }`,
      /nest deeper/,
    ],
  ];
  for (const [line, message] of cases) assert.match(errorsIn(SOD + line).join(), message);
});

Deno.test("a history follows the run from start to end, and changes no step", async () => {
  const text = `${SOD.replace("100", "600")}exact = riemann, snapshots = 0.1234, measure { push = total(rho * u) }\n`;
  const { history, measures, steps } = await finestRun(`${text}history { push = push, error = l1(rho) }`);
  assert.deepEqual(Object.keys(history), ["time", "push", "error", "steps"]);
  assert.deepEqual([history.time[0], history.time.at(-1), history.error[0], history.steps.at(-1)], [0, 0.2, 0, steps]);
  assert.ok(history.time.includes(0.1234) && history.time.length >= 201 && history.time.length <= 202);
  // The two ends push with the pressures 1 and 0.1.
  history.time.forEach((time, k) => assertClose(history.push[k], 0.9 * time, 1e-12));
  assert.deepEqual(measures, (await finestRun(text)).measures);
});

Deno.test("totals, means and norms take the true volume, and leave solid cells out", async () => {
  const text = `domain = [1, 3], cells = 10, end = 0, solid = x > 2, boundary { all: wall }
    initial { rho = x < 1.6 ? 2 : 3, p = 1 }, exact { rho = x < 1.6 ? 2 : 3, p = 1.5 }
    measure { volume = total(1), error = l1(p), level = mean(p), most = max(x), jump = variation(rho), edge = at(rho, 2), deep = at(rho, 2.5) }\n`;
  for (
    const [geometry, volume, area] of [["planar", 1, 1], ["cylindrical", 3 * Math.PI, 3.2 * Math.PI], [
      "spherical",
      28 / 3 * Math.PI,
      10.24 * Math.PI,
    ]]
  ) {
    const { measures } = await finestRun(`${text}geometry = ${geometry}`);
    const expected = { volume, error: volume / 2, level: 1, most: 1.9, jump: area, edge: 3 };
    for (const [name, value] of Object.entries(expected)) assertClose(measures[name], value, 1e-12, name);
    assert.equal(measures.deep, null);
  }
});

Deno.test("a reference run and the Runge formulae judge a flow around a solid", async () => {
  const { errors, differences } = await finestRun(
    `domain = [0, 1], [0, 1], cells = 16, 16, meshes = 8, 16, reference = 64, end = 0.1
    solid = hypot(x - 0.5, y - 0.5) < 0.23, initial { rho = 1 + x*y, p = 1 }, boundary { all: wall }`,
  );
  for (const { rho } of [errors, differences]) assert.ok(rho.l1 > 0 && rho.linf < 0.1, JSON.stringify(rho));
});
