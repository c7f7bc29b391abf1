/** Users' functions: their local lines, what they compute in the kernels, and what is refused. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { applyTo } from "../../core/schemes/stencil_function.ts";
import { compile, compileScheme, createConfig, ProblemError } from "../../mod.ts";
import { inKernel } from "../../testing/in_kernel.ts";
import { assertClose, errorsIn, problemOf, SEED, SOD, solved, warningsIn } from "../../testing/problems.ts";
import { FULL, scaledTest } from "../../testing/scope.ts";
import { LIBRARY } from "./library.ts";

const densityAt = (lets, x) => compile(`${SOD.replace("rho = 1,", "rho = f(x),")}${lets}`).initial(x, 0, 0).rho;

Deno.test("local lines see the earlier ones, hide outer names, and serve in states too", () => {
  const forms = [
    "let f(s) {\n  a = 2*s\n  b = a + k\n  a * b\n}",
    "let f(s) = { a = 2*s; k2 = a + k, a * k2 }",
    "let f(s)\n{\n  e = 2*s # hides the constant\n\n  t = e +\n k\n  (e * t)\n}",
    "let f(s) {\n  a = -2*s\n  -a * (k - a)\n}",
    "let g(s) { k = 2*s; k }\nlet whole { one = 1; k * one }\nlet f(s) {\n a = g(s)\n + 0\n a * (g(s) + whole)\n}",
  ];
  for (const lets of forms) assert.equal(densityAt(`let k = 3\n${lets}`, 0.25), 0.5 * 3.5, lets);
});

Deno.test("the names that became keys and functions stay the user's", () => {
  const lets =
    "let flux = 2, let like = 3, let indicator = 4, let minmod(a, b) = a * b, let f(s) = minmod(flux, like) + indicator";
  assert.equal(densityAt(lets, 0), 10);
  const text = `${SOD.replace("rho = 1,", "rho = f(x),")}${lets}`;
  assert.equal(compile(text, { set: { flux: 5, like: 1 } }).initial(0, 0, 0).rho, 9);
});

const leaf = fc.constantFrom("a", "b", "c", "2", "0.3", "gamma");
const { number: expression } = fc.letrec((tie) => {
  const [number, condition] = [tie("number"), tie("condition")];
  const form = (template, ...parts) =>
    fc.tuple(...parts).map((texts) => template.replace(/\$(\d)/g, (_, k) => texts[k]));
  return {
    condition: fc.oneof(
      { maxDepth: 2 },
      form("$0 $1 $2", leaf, fc.constantFrom("<", "<=", ">", ">=", "==", "!="), leaf),
      form("$0 < $1 <= $2", leaf, leaf, leaf),
      form("(not $0)", condition),
      form("($0 $1 $2)", condition, fc.constantFrom("and", "or"), condition),
      form("($0 ? $1 : $2)", condition, condition, condition),
    ),
    number: fc.oneof(
      { maxDepth: 4 },
      leaf,
      form("($0 $1 $2)", number, fc.constantFrom("+", "-", "*"), number),
      form("($0 / (1 + $1^2))", number, number),
      form("(1 + abs($0))^$1", number, fc.integer({ min: -3, max: 5 })),
      form("$0($1)", fc.constantFrom("abs", "sign", "-", "+"), fc.oneof(leaf, form("$0 - $1", leaf, leaf))),
      form("$0(-sqrt(abs($1)))", fc.constantFrom("exp", "tanh", "twice"), number),
      form("$0(2 + abs($1))", fc.constantFrom("log", "ln", "sin", "cos"), leaf),
      form("(1 + abs($0))^$1", number, fc.constantFrom("0.5", "(2/3)", "-1.5", "tanh(a)")),
      form("$0($1, $2, $3)", fc.constantFrom("min", "max", "minmod"), number, number, number),
      form("($0 ? $1 : $2)", condition, number, number),
      form("($0)", condition),
    ),
  };
});

scaledTest("a function gives in the kernels what it gives in a state", () => {
  const cells = [[1, 2, 3], [2, 2, 0.3], [-1, 0.5, -2], [0, 0, 0], [1.4, -0.7, 1.4]];
  const property = fc.asyncProperty(expression, async (body) => {
    const lets = `let twice(v) { w = v; w + v }\nlet own(a, b, c) = ${body}\n`;
    const { indicator } = compileScheme(`${lets}scheme { indicator = own }`);
    const values = (await inKernel((line) => [applyTo(indicator, line)], cells)).flat();
    const state = `rho = 1, p = 1, u = 0, v = own(x, y, t)`;
    const exact = problemOf(
      `${lets}domain = [0, 1], [0, 1], cells = 1, 1, end = 0, initial { rho = 1, p = 1 }
      exact { ${state} }, boundary { all: free }`,
      [],
      "again",
    ).exact({ dx: 1, dy: 1 });
    cells.forEach((each, k) => assertClose(values[k], exact(...each).v, 1e-12 * (1 + Math.abs(values[k])), body));
  });
  return fc.assert(property, { seed: SEED, numRuns: FULL ? 500 : 60 });
});

const withFunction = (definition, role = "reconstruction") => `let ${definition}\nscheme { ${role} = f }\n${SOD}`;

const MISTAKES = [
  [
    withFunction("f(a, b, c, d, e, f, g, h, i, j, k, l) = b"),
    /^2:27: "f" takes 12 arguments, but the reconstruction is a function of 1 to 11/,
  ],
  [withFunction("f(a) = a", "indicator"), /^2:22: "f" takes 1 argument, but the indicator is a function of 3, 5 or 7/],
  [withFunction("f = 1"), /^2:27: "f" is a constant/],
  [withFunction("ff(a) = a").replace("= f }", "= fff }"), /^2:27: unknown function "fff"; did you mean "ff"/],
  [withFunction("g(a) = a").replace("= f }", "= wenoz }"), /^2:27: unknown function "wenoz"; did you mean "wenoz5"/],
  [withFunction("f(a) = a").replace("= f }", "= f(1) }"), /^2:27: expected the name of a function/],
  [withFunction("f(a, b, c) = b + sinh(c - a)"), /^1:22: the kernels lack "sinh"; "f" may use arithmetic/],
  [withFunction("g(d) = atan(d); let f(a, b, c) = b + g(c - a)"), /^1:12: the kernels lack "atan"/],
  [withFunction("f(a, b, c) = b + (c - a)^1.5"), /^2:27: .*gives NaN/],
  [withFunction("eps = t^2; let f(a, b, c) = b + eps * (c - a)"), /^1:11: the kernels have no "t"/],
  [withFunction("f(a, b, c) = min(b, 1/0)"), /^1:18: a constant here is Infinity/],
  [
    withFunction("f(a, b, c) = (a + b + c) / 2"),
    /^2:27: .*must return a constant unchanged, but gives 1.5 for \(1, 1, 1\)/,
  ],
  [withFunction("f(a, b, c) = abs(b)"), /^2:27: .*constant unchanged, but gives 1 for \(-1, -1, -1\)/],
  [withFunction("f(a, b, c) = 1"), /^2:27: .*constant unchanged/],
  [
    withFunction("f(a, b, c) = b + (c - b) * (b - a) / (c - a)"),
    /^2:27: .*gives NaN for \(1, 1, 1\); add a tiny number/,
  ],
  [
    withFunction("f(a, b, c) = a == c and a == b ? b : b + (c - b) * (b - a) / (c - a)"),
    /gives -Infinity for \(10, 11, 10\)/,
  ],
  [withFunction("f(a, b, c) = abs(a - 2*b + c) / abs(c - a)", "indicator"), /^2:22: the indicator "f" gives NaN/],
  [withFunction("f(a, b, c, d, e) = c + 0 * (4d-3c)"), /^1:33: ambiguous: 4d-3 is a number; write 4\*d/],
  [withFunction(`f(a) = a + 0 * (${Array(50).fill("exp(a)").join(" + ")})`), /^2:27: .*limit of 2000 operations/],
  [
    withFunction(`f(s0) {${Array.from({ length: 450 }, (_, k) => `s${k + 1} = -s${k};`).join("")} s450 }`),
    /^2:27: .*deeper/,
  ],
  [
    withFunction("f(a, b, c) = b + minmod(b - a, c - b) * sqrt(1 - ((c - a) / 400)^2) / 2"),
    /^2:27: .*gives NaN for \(1\d000, /,
  ],
  [withFunction("f(a, b, c) = if a < c then b+(c-a)/4 else b"), /^1:18: a choice is written CONDITION \? A : B/],
  [withFunction("g(a) = a").replace("= f }", "= minmod }"), /^2:27: "minmod" is no function of cells/],
  [withFunction("g(a) = a").replace("= f }", "= minmod2 }"), /^2:27: minmod2 is built in/],
  [withFunction("f(a) { b = a }"), /^1:18: "f" needs its value as a last line/],
  [withFunction("f(a) {\nb = a\n-a\n+2*b\n}"), /^5:1: .*put it in parentheses/],
  [withFunction("f(a) { a; b = a }"), /^1:12: only the last line is a value/],
  [withFunction("f(a) { a = 2*a; a }"), /^1:12: "a" has a value already/],
  [withFunction("f(a) { b = c; c = a; b }"), /^1:16: unknown name "c"/],
  [withFunction("f(a) { let b = a; b }"), /^1:12: a local line needs no "let"/],
  [withFunction("f(a) { return a }"), /^1:12: the last line is the value, without "return"/],
  [withFunction("f(a) { b = f(a); b }"), /^1:16: .*recursion/],
  [withFunction("f(a) { a"), /^1:10: this "{" is never closed/],
];

Deno.test("a function that cannot serve gets one error, with its place and its cause", () => {
  for (const [text, expected] of MISTAKES) {
    const errors = errorsIn(text);
    assert.match(errors[0] ?? "no error", expected);
    assert.equal(errors.length, 1, errors.join("\n"));
  }
});

scaledTest("a damaged scheme file is compiled or refused, and nothing else", () => {
  const pieces = fc.constantFrom("", "{", "}", "\n", "=", "-", "(", ")", ",", "let ", "like = ", "a", "scheme ", "^");
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), pieces), { minLength: 1, maxLength: 3 });
  const property = fc.property(fc.constantFrom(...LIBRARY.values()), edits, ({ text }, changes) => {
    const damaged = changes.reduce((each, [place, length, piece]) => {
      const start = place % each.length;
      return each.slice(0, start) + piece + each.slice(start + length);
    }, text);
    try {
      compile(SOD, { with: `${damaged}\n# {` });
    } catch (error) {
      assert.ok(error instanceof ProblemError, error);
    }
  });
  return fc.assert(property, { seed: SEED, numRuns: FULL ? 3000 : 150 });
});

Deno.test("the design order follows from the function and the method", () => {
  const orderOf = (method, body) =>
    problemOf(withFunction(`f(a, b, c, d, e) = ${body}`), [`method=${method}`]).schemes[0].designOrder;
  const orders = [
    ["c", 1, 1],
    ["c + 0.4 * (d - c)", 1, 1],
    ["c + minmod(c - b, d - c) / 2", 2, 2],
    ["c + minmod(c - b, (2*d - c - b) / 6, d - c)", 3, 2],
    ["c + (d - b) / 4 / sqrt(1 + (d - b)^2)", 2, 2],
    ["c + (c - b) * (d - c) * (d - b) / (2 * ((c - b)^2 + (d - c)^2) + 1e-6)", 2, 2],
    ["(-b + 6*c + 3*d) / 8", 2, 3],
    ["(-b + 7*c + 7*d - e) / 12", 4, 2],
    ["(3*a - 20*b + 90*c + 60*d - 5*e) / 128", 2, 5],
  ];
  for (const [body, split, aweno] of orders) {
    assert.deepEqual(["split", "aweno", "godunov"].map((method) => orderOf(method, body)), [
      split,
      aweno,
      Math.min(split, 2),
    ], body);
  }
});

Deno.test("a slip in a measure of roughness shows in the order", () => {
  for (const name of ["wenoz5", "wenojs5"]) {
    const slipped = LIBRARY.get(name).text.replace("(bend0 + 2*behind)", "(bend0 + 2*behind + 2*a)").replace(
      /^(title|source).*/gm,
      "",
    );
    assert.equal(problemOf(SOD + slipped).schemes[0].designOrder, 3, name);
  }
});

Deno.test("a function that is allowed, but hardly meant, gets a warning", () => {
  const kinds = (text) => warningsIn(text).map(({ kind, cause }) => `${kind}: ${cause}`).join("\n");
  assert.match(
    kinds(`${SOD}scheme { like = wenoz5, method = aweno }`),
    /^lost-order: .*to order 5, but aweno .* order 2$/,
  );
  assert.match(
    kinds(`${SOD}scheme { method = split, reconstruction = aweno5 }`),
    /^lost-order: the function interpolates/,
  );
  assert.match(kinds(withFunction("f(a, b, c) = b + max(0, min(b - a, c - b)) / 2")), /^lopsided: [^\n]*$/);
  assert.match(kinds(withFunction("f(a, b, c) = c")), /^unstable: [^\n]*$/);
  assert.equal(kinds(withFunction("f(a, b, c) = (b + c) / 2")), "");
  assert.match(kinds(withFunction("f(a, b, c) = abs(c - b) / b", "indicator")), /^lopsided: the indicator[^\n]*$/);
  assert.match(kinds(withFunction("f(a, b, c) = -abs(c - a) / b", "indicator")), /^no-effect: the indicator[^\n]*$/);
});

Deno.test("a function that fails in mid-run falls back to first order, and the repairs show it", async () => {
  const text = withFunction("f(a, b, c) = b + (c - a) * sqrt(1e-3 < abs(c - a) < 0.1 ? -1 : 0)");
  for (const method of ["adaptive", "godunov", "split"]) {
    const { field, statistics: { repairs } } = await solved(text, { method });
    assertClose(field.p[75], 0.30313, 0.02);
    assert.ok(repairs.faces + repairs.cells > 100, method);
  }
});

Deno.test("a program can pass only a compiled function", () => {
  const config = compile(SOD), { reconstruction } = compileScheme("muscl");
  const withOwn = (own) => createConfig({ ...config, scheme: { method: "godunov", reconstruction: own } });
  assert.deepEqual(withOwn(JSON.parse(JSON.stringify(reconstruction))).scheme.reconstruction, reconstruction);
  for (const scheme of ["wenoz5", { like: "wenoz5" }]) {
    assert.throws(() => createConfig({ ...config, scheme }), /compileScheme/);
  }
  for (
    const bad of ["muscl", (a) => a, null, { width: 3, steps: [["constant", "1) (unreachable"]] }, {
      ...reconstruction,
      width: 1,
    }]
  ) {
    assert.throws(() => withOwn(bad), /^RangeError: reconstruction must be .* compileScheme/);
  }
});
