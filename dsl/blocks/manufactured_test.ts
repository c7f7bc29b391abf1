import assert from "node:assert/strict";
import { compile } from "../../mod.ts";
import { assertClose, errorsAgainstExact, errorsIn, solved, warningsIn } from "../../testing/problems.ts";
import { FUNCTIONS } from "../expressions/functions.ts";

function made(state, more = "") {
  return `domain = [0.1, 0.4], cells = 8, end = 0.1, forcing = manufactured, boundary { all: free }\nexact { ${state} }\n${more}`;
}

Deno.test("every function and operator has the derivative that differences give", () => {
  const [a, b, c] = ["(x + t/2)", "(1.5 + x*t)", "(3 - t^2)"];
  const calls = [...FUNCTIONS].filter(([name]) => name !== "random").flatMap(([name, { length }]) =>
    (name === "acosh" ? [[b]] : name === "mod" || name === "wrap" ? [["9.7 + t", b, c]] : [[a, b, c], [`-${a}`, c, b]])
      .filter(([first]) => !first.startsWith("-") || !/^(log|ln|sqrt|pow)/.test(name))
      .map((operands) => `${name}(${operands.slice(0, length).join(", ")})`)
  );
  const others = [
    `${a}^${b}`,
    `2^${a}`,
    `${a}^2.5`,
    `(-${b})^-3`,
    `${a} / ${b}`,
    `+${a}`,
    `hypot(${a}, ${b}, t)`,
    `0 < x < 9 ? ${b} : 0`,
  ];
  for (const formula of [...calls, ...others]) {
    const { forcing, initial } = compile(made(`rho = 200 + f(x, t), p = 1`, `let f(x, t) = ${formula}`));
    const rho = (t) => initial(0.3, 0, t).rho;
    assertClose(forcing(0.3, 0, 0.05).mass, (rho(0.05 + 1e-6) - rho(0.05 - 1e-6)) / 2e-6, 1e-6, formula);
  }
});

Deno.test("a true solution of the Euler equations needs no forcing", () => {
  const vortex = `domain = [-5, 5], [-5, 5], cells = 5, 5, end = 1, forcing = manufactured, boundary { all: exact }
    let r = hypot(x - t, y - t/2)
    let swirl = 5 / (2*pi) * exp((1 - r^2) / 2)
    exact { rho = (1 - (gamma - 1) / (2*gamma) * swirl^2)^(1 / (gamma - 1)), u = 1 - swirl * (y - t/2), v = 0.5 + swirl * (x - t), p = rho^gamma }`;
  const expansion = made("rho = (1 + t)^-3, u = x / (1 + t), p = rho^gamma", "geometry = spherical");
  const atmosphere = made("rho = exp(-x^2), p = rho", "gravity = -2*x");
  for (const text of [vortex, expansion, atmosphere]) {
    for (const point of [[0.3, 0.7, 0.2], [0.2, 0.1, 0.2]]) {
      for (const term of Object.values(compile(text).forcing(...point))) assertClose(term, 0, 1e-14);
    }
  }
});

Deno.test("a rival scheme keeps its order on a manufactured solution between imposed sides", async () => {
  const text = made(
    "rho = 2 + sin(9*x - t), u = 2 + 0.2 * exp(x + t), p = 1 + 0.1 * cos(7*x + t)",
    "scheme { like = wenoz5, dt = dx^(5/3) }",
  ).replace("free", "exact");
  const [coarse, fine] = await Promise.all(
    [40, 80].map(async (cells) => errorsAgainstExact(text, (await solved(text, { cells })).field).rho.l1),
  );
  assert.ok(Math.log2(coarse / fine) > 4.7, `${coarse}, ${fine}`);
});

Deno.test("a solution that cannot be differentiated is refused where the cause stands", () => {
  const cases = [
    ["rho = 1 + abs(x - 0.3), p = 1", "", /^2:19: .*rho has a kink at x = 0.3,/],
    ["rho = 1, p = step(x)", "let step(s) = 1 + floor(4*s)", /^3:19: .*p jumps at x = 0.25,/],
    ["where x < 0.2: rho = 1, p = 1; otherwise: rho = 2, p = 1", "", /^2:15: .*rho jumps at x = 0.2,/],
    ["rho = 1, u = min(t, 0.05), p = 1", "", /^2:22: .*u has a kink at .* t = 0.05/],
    ["rho = 1 + mod(x - t, 0.3), p = 1", "", /^2:19: .*rho jumps/],
    ["rho = 1 + sqrt((x - 0.3)^2), p = 1", "", /^2:19: .*rho has a kink at x = 0.3,/],
    ["rho = 1 + ((x - 0.3)^2)^0.5, p = 1", "", /^2:\d+: .*rho has a kink at x = 0.3,/],
    ["rho = 2 + asin(sin(6*x)), p = 1", "", /^2:19: .*rho has a kink at x = 0.261799,/],
    ["rho = 2 + atan(1 / (x - 0.3)), p = 1", "", /^2:24: .*rho jumps at x = 0.3,/],
    ["rho = 1 + random(1), p = 1", "", /^2:19: "random" has no derivative/],
    ["rho = 1 + t^0.25, p = 1", "", /^1:\d+: the exact solution has no finite derivative at x = .*, t = 0$/],
  ];
  for (const [state, more, message] of cases) assert.match(errorsIn(made(state, more)).join("\n"), message);
  assert.match(
    errorsIn(made("rho = 1, p = 1").replace(/exact {.*}/, "initial { rho = 1, p = 1 }"))[0],
    /needs a block exact/,
  );
  assert.match(errorsIn(made("rho = 1, p = 1", "forcing { mass = 1 }"))[0], /"forcing" is repeated/);
});

Deno.test("pieces that join smoothly are accepted", () => {
  const states = [
    "1 + abs(x)",
    "2 + sin(20 * (x - 0.3 - t)) / (20 * (x - 0.3 - t))",
    "2 + sqrt(1.1 + sin(200*x - 300*t))",
    "1 + abs(x - 0.3)^3",
    "1 + max(0, 1 - (10*x - 2.5)^2)^4",
    "2 + sin(2*pi * wrap(10*x - t, 0, 1))",
  ];
  for (const rho of states) assert.deepEqual(errorsIn(made(`rho = ${rho}, p = 1`)), [], rho);
});

Deno.test("calls within calls are differentiated without exhausting the stack", () => {
  const lets = Array.from({ length: 11 }, (_, k) => `let f${k + 1}(s) = f${k}(f${k}(s))`).join("\n");
  const { forcing } = compile(made("rho = 1 + f11(t), p = 1", `let f0(s) = sin(s)\n${lets}`));
  assertClose(forcing(0.2, 0, 0).mass, 1, 1e-12);
});

Deno.test("sides and solids that do not admit the solution get a warning", () => {
  const causes = (state, sides, more = "") =>
    warningsIn(made(state, more).replace("[0.1, 0.4]", "[0, 1]").replace("free", sides)).map(({ cause }) => cause)
      .join();
  const [wave, standing] = [
    "rho = 2 + sin(2*pi*x - t), u = 0.2, p = 1",
    "rho = 2 + t * cos(2*pi*x), u = sin(2*pi*x), p = 1",
  ];
  assert.deepEqual([causes(wave, "periodic"), causes(wave, "exact"), causes(standing, "wall", "solid = x > 0.5")], [
    "",
    "",
    "",
  ]);
  assert.equal(causes("rho = exp(-x), p = rho", "wall", "gravity = -1"), "");
  assert.match(causes(wave.replace("2*pi", "3"), "periodic"), /^the left side, which is periodic, does not fit/);
  assert.match(causes(wave, "free"), /which is free/);
  assert.match(causes(wave, "exact", "geometry = spherical"), /^the left side, which is a mirror/);
  assert.match(causes(standing, "wall", "solid = x > 0.75"), /^the solid at x = 0.8125/);
});
