/** Lists, and the keys that choose an integrator, a basis or another scheme's flux. */
import assert from "node:assert/strict";
import { compile, compileScheme, createConfig } from "../../mod.ts";
import { errorsIn, problemOf, SOD, solved, warningsIn } from "../../testing/problems.ts";

const tableauIn = (text) => problemOf(`${text}\n${SOD}`).schemes[0].scheme.integrator;

Deno.test("arithmetic, choices and functions act on each entry of a list, at any depth", () => {
  const forms = [
    "[[2], [1, 1]] / 2",
    "[[1], [1, 1]] * [1, 1/2]",
    "sqrt([[1], [1/4, 1/4]])",
    "min([[1], [3, 4]], [[2], 1/2])",
    "[[1], [2, 3]] > 1 ? 0.5 : [[1], [7, 7]]",
    "sum([[[1], [0, 1]], [[-2], 0], [[2], [1/2, -1/2]]])",
    "[row(1), halves([1, 1])]",
    "[\n  [1], # the stage\n  [1/2,\n   1/2],\n]",
  ];
  for (const form of forms) {
    const text = `let row(a) = [a], let halves(w) { h = w / 2; h }\nlet own = ${form}\nscheme { integrator = own }`;
    assert.deepEqual(tableauIn(text), [[1], [0.5, 0.5]], form);
  }
  assert.deepEqual(problemOf(`let unit = [0, 1]\n${SOD.replace("[0, 1]", "2 * unit - 1")}`).domain, [[-1, 1]]);
});

Deno.test("a list of the file's comes before the integrator of its name, but no number does", () => {
  assert.deepEqual(tableauIn("let rk4 = [[1]]\nscheme { integrator = rk4 }"), [[1]]);
  assert.equal(tableauIn("let euler = 2.718\nscheme { integrator = euler }"), "euler");
});

const MISTAKES = [
  ["scheme { integrator = [[1/2], [1]] }", /^1:24: this tableau is implicit/],
  ["let own = [[0, 0], [1/2, 1/2], [1/2, 1/2]]\nscheme { integrator = own }", /^1:20: this tableau is implicit/],
  ["scheme { integrator = [[1, 1/2], [1/2, 1/2]] }", /^1:24: this tableau is implicit/],
  ["scheme { integrator = [[1/3], [3/4, 1/4], [3/4, 1/4]] }", /^1:43: row 3 .* needs 3 entries, not 2.* implicit/],
  ["scheme { integrator = [[0, 0], [1, 0], [1/2, 1/2]] }", /^1:24: row 1 of a tableau needs 1 entry, not 2/],
  ["scheme { integrator = [[1], [1/2, 1/3]] }", /^1:29: .*add up to 1, not to 0.83/],
  ["scheme { integrator = [[1/0], [1/2, 1/2]] }", /^1:24: .*finite/],
  ["scheme { integrator = [1/2, 1/2] }", /^1:23: expected one of ssp3, .* or a list of rows/],
  ["scheme { integrator = [[x], [1/2, 1/2]] }", /^1:23: this value cannot depend on x/],
  ["scheme { integrator = ssp45 }", /^1:23: unknown integrator "ssp45"; there are ssp3, euler/],
  ["scheme { integrator = [[], [1], [1/2, 1/2]] }", /^1:24: a list cannot be empty/],
  ["let a = sum(2)", /^1:9: "sum" adds the entries of one list/],
  ["let own(a) = a\nscheme { rough = own }", /^2:18: .*write reconstruction = own/],
  ["scheme { integrator = [[1), [1/2, 1/2]] }", /^1:26: this "\)" cannot close a "\["/],
  ["scheme { cfl = [0.4] }", /^1:16: expected a number, but this is a list; group with \( \)/],
  ["let a = [1, 2] + [1, 2, 3]", /^1:18: this list has 3 entries, but the one that it meets has 2/],
  [`let a = [${Array(40).fill(1)}]\nlet b = [${Array(40).fill("a")}]`, /^2:9: .*limit of 1000 entries/],
  ["scheme { like = wenoz5, basis = primitive }", /^1:33: split reconstructs fluxes/],
  ["scheme { rough = wenoz6 }", /^1:18: unknown value of rough "wenoz6"; did you mean/],
  ["scheme { rough = paper5 }", /^1:18: rough needs a scheme that limits every face/],
  ["scheme own { rough = own }", /^1:22: rough needs a scheme that limits every face/],
];

Deno.test("a list, a tableau or a hybrid that cannot serve gets one error, with its place and its cause", () => {
  for (const [text, expected] of MISTAKES) {
    const errors = errorsIn(`${text}\n${SOD}`);
    assert.match(errors[0] ?? "no error", expected);
    assert.equal(errors.length, 1, errors.join("\n"));
  }
  const withScheme = (scheme) => () => createConfig({ ...compile(SOD), scheme });
  assert.throws(withScheme({ integrator: [[1], [1]] }), /implicit/);
  assert.throws(withScheme({ integrator: [1] }), /integrator must be one of/);
  assert.throws(withScheme({ roughMethod: "sharp" }), /roughMethod must be one of/);
});

const WARNINGS = [
  ["like = paper9, cfl = 0.8", /past the stability limit 0.768/],
  ["like = paper9, cfl = 0.8, integrator = rk4", /^$/],
  ["like = paper9, cfl = 0.9, integrator = rk4", /past the stability limit 0.835 .* with the integrator rk4/],
  // Without viscosity the limit is 2√2 over the largest modified wavenumber, 1.837.
  ["like = paper9, cfl = 1.6, damping = 0, integrator = rk4", /past the stability limit 1.539/],
  ["like = muscl, cfl = 1, integrator = ssp2", /^$/],
  ["like = muscl, cfl = 1.3, integrator = ssp43", /^$/],
  ["like = muscl, cfl = 1.5, integrator = ssp43", /past the cautious bound 1.362/],
  ["like = muscl, cfl = 1.1, integrator = ssp2", /past the cautious bound 1.000/],
  ["like = muscl, integrator = euler", /order 2, this integrator makes smooth waves grow/],
  ["like = wenoz5, integrator = ssp2", /order 5, .* gains up to 1.\de-4/],
  ["like = paper9, integrator = ssp2", /order 9, this integrator makes smooth waves grow/],
  ["integrator = [[1], [0.25, 0.25], [0.166667, 0.166667, 0.666666]]", /order 3 only to within 1e-6/],
  ["like = muscl, integrator = [[1], [0.25, 0.25], [0.1667, 0.1667, 0.6666]]", /order 3 only to a few digits/],
  ["like = muscl, splitting = global", /splitting has no effect with method = godunov/],
  ["like = wenoz5, values = averages", /values has no effect with method = split/],
  ["rough = wenoz5, flux = hll", /flux has no effect where the limited faces take split/],
  ["method = godunov, rough = wenoz5", /"wenoz5" replaces it everywhere, and the run uses method = split/],
  ["like = paper5, integrator = [[1], [3/4, 1/4], [1/3, 0, 2/3]]", /3 stages, yet is only of first order/],
  ["like = fvweno5, reconstruction = aweno5", /interpolates point values to order 5, but godunov/],
];

Deno.test("the warnings follow the integrator and the other parts", () => {
  for (const [keys, expected] of WARNINGS) {
    assert.match(warningsIn(`${SOD}scheme { ${keys} }`).map(({ cause }) => cause).join("\n"), expected, keys);
  }
});

Deno.test("a jump on a cell's centre is no tie for averages, unless a run of point values meets it too", () => {
  const kinds = (lines) => warningsIn(`${SOD}${lines}`, ["cells=101"]).map(({ kind }) => kind);
  const averages = "scheme a { like = fvweno5 }\n";
  assert.deepEqual(kinds(`${averages}exact = riemann`), []);
  for (const more of ["scheme b { like = muscl }", "reference = 505"]) {
    assert.deepEqual(kinds(averages + more), ["tie"]);
  }
});

Deno.test("a function that reads dx gets a warning where the unit of length changes it", () => {
  const kinds = (like, domain) =>
    warningsIn(`${SOD}scheme { like = ${like} }`, [`domain=${domain}`]).map(({ kind }) => kind);
  assert.deepEqual([kinds("wenozplus5", "[-5, 5]"), kinds("wenoz5", "[-1e4, 1e4]")], [[], []]);
  assert.deepEqual(kinds("wenozplus5", "[-1e4, 1e4]"), ["units"]);
});

Deno.test("a hybrid that limits every face gives the bits of its rough scheme, whose keys its own can change", async () => {
  const all = "let always(a, b, c) = 1 + 0*b\nlet own(a, b, c) = b + minmod(b - a, c - b) / 3";
  const second = "scheme second { method = godunov, reconstruction = own, flux = kepes, basis = primitive }";
  for (
    const [rough, set] of [["wenoz5", {}], ["teno6", { splitting: "global" }], ["aweno5", { flux: "hll" }], [
      "second",
      {},
    ]]
  ) {
    const hybrid = await solved(
      `${SOD}${all}\nscheme first { like = paper5, rough = ${rough}, indicator = always }\n${second}`,
      set,
    );
    const alone = await solved(`${SOD}${all}\nscheme first { like = ${rough} }\n${second}`, set);
    assert.deepEqual(hybrid.field.rho, alone.field.rho, rough);
  }
});

Deno.test("a hybrid takes none of the limited faces' keys from what it is like, and mp5 stays the limiter", () => {
  const { roughMethod, reconstruction, flux } = compileScheme(
    "scheme a { like = sharp, rough = b }\nscheme b { method = godunov, flux = hll }",
  );
  assert.deepEqual([roughMethod, reconstruction, flux], ["godunov", undefined, "hll"]);
  assert.deepEqual(compileScheme("hybrid", { set: { rough: "minmod2" } }), compileScheme("paper9"));
  assert.equal(compileScheme("scheme a { rough = mp5 }\nscheme mp5 { like = muscl }").roughMethod, undefined);
});
