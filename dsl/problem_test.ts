/** What the language accepts, and what it means. */
import assert from "node:assert/strict";
import { compile } from "../mod.ts";
import { assertClose, catalogueText, errorsIn, problemOf, SOD, solved } from "../testing/problems.ts";
import { decodeText } from "./syntax/decode.ts";

/** The value of an expression at x = 0.25, y = 0.75, t = 2. */
function valueOf(expression, lets = "") {
  const text =
    `domain = [0, 1], [0, 2], cells = 2, 8, end = 0\n${lets}\ninitial { rho = 1, p = 1, u = ${expression} }\nboundary { all: free }`;
  return compile(text).initial(0.25, 0.75, 2).u;
}

Deno.test("expressions mean what they mean on paper", () => {
  const cases = {
    "-x^2": -0.0625,
    "2^3^2": 512,
    "2**-1": 0.5,
    "1 - 2 - 3": -4,
    "8/4/2": 1,
    "2 pi x": Math.PI / 2,
    "2πx": Math.PI / 2,
    "2(x + 1)(y - 1)": -0.625,
    "3x²y": 3 * 0.0625 * 0.75,
    "x^2 y": 0.0625 * 0.75,
    "10⁻³": 0.001,
    "1d-3 + 1.5D+2 + 2e−1 + .5 + 5.": 155.701,
    "1 − 2 × 3 ÷ 4": -0.5,
    "γ + dx + Δy + t": 1.4 + 0.5 + 0.25 + 2,
    "SIN(PI/2) + √(4)": 3,
    "0 < x ≤ 0.25 < y ? 1 : 2": 1,
    "0 < y < x ? 1 : 2": 2,
    "not x > 1 and y > 1 ? 1 : 2": 2,
    "x > 1 or y > 0 && t == 2 ? 1 : 2": 1,
    "x > 1 ? 1 : y > 1 ? 2 : 3": 3,
    "1 + (x < y)": 2,
    "0.1 + 0.2 == 0.3": 0,
    "mod(-1, 3) + wrap(11, -10, 10) + max(1, 2, 3) + atan2(0, 1)": -4,
    "(1 +\n 2) *\n 3\n - 1": 8,
  };
  for (const [expression, value] of Object.entries(cases)) assertClose(valueOf(expression), value, 1e-13, expression);
});

Deno.test("a let may come in any order, and its parameters hide other names", () => {
  assert.equal(valueOf("f(3, f(1, y)) + T", "let f(x, b) = x * a + b\nlet a = 2 * T\nlet T = 10"), 60 + 20.75 + 10);
  assert.equal(valueOf("inside(x) ? 1 : 2", "let inside(s) = 0 < s < 1"), 1);
});

Deno.test("the first matching line wins, and an assignment sees the earlier ones", () => {
  const { initial } = compile(`domain = [0, 1], cells = 4, end = 0, boundary { all: free }
    state calm { rho = 5, p = rho + 1 }
    initial {
      where x < 0.3: rho = 2
                     p = rho^2, u = p + 1
      where x < 0.6: calm
      otherwise: p = 3, rho = 2*p
    }`);
  assert.deepEqual([0.1, 0.4, 0.9].map((x) => initial(x, 0, 0)), [{ rho: 2, u: 5, v: 0, p: 4 }, {
    rho: 5,
    u: 0,
    v: 0,
    p: 6,
  }, { rho: 6, u: 0, v: 0, p: 3 }]);
});

Deno.test("overrides reach keys, schemes and constants, and come after the suite's", () => {
  const text = `${
    SOD.replace("0.5", "jump")
  }let jump = 0.5\nsnapshots = 0.15\nscheme a { c1 = 1 }\nscheme b { order = 3 }\nsuite paper { cells = 800, c2 = 0.1 }`;
  const config = compile(text, {
    scheme: "b",
    suite: "paper",
    set: { jump: "1/4", c2: 0.2, end: 0.1, title: "two words" },
  });
  assert.deepEqual([config.cells, config.snapshots, config.scheme.order, config.scheme.c2], [[800], [], 3, 0.2]);
  assert.equal(config.initial(0.3, 0, 0).rho, 0.125);
});

Deno.test("dt and damping are evaluated from the step's own scales", () => {
  const { scheme } = compile(`${SOD}scheme { order = 7, dt = dx^(order/7) / speed, damping = dt * speed + order }`);
  assert.equal(scheme.dt({ dx: 3, dy: 3, speed: 2 }), 1.5);
  assert.equal(scheme.damping({ dx: 3, dy: 3, speed: 2 }, 5), 17);
});

Deno.test("two-dimensional sizes may be written with a cross", () => {
  for (const cells of ["40 x 30", "40x30", "40 × 30", "40X30", "4*10, 30,"]) {
    assert.deepEqual(
      compile(`domain = [0,1] x [0,1]\ncells = ${cells}\nend = 0, initial { rho = 1, p = 1 }, boundary { all: free }`)
        .cells,
      [40, 30],
    );
  }
});

Deno.test("files as people save and type them give the same result as clean ones", async () => {
  const clean = `title = "Café – “x” # 1"  # déjà vu\n${SOD}`;
  const utf8 = (text) => new TextEncoder().encode(text);
  const utf16 = (text, swap) =>
    Uint8Array.from(
      [...text].flatMap((c) =>
        swap ? [c.charCodeAt(0) >> 8, c.charCodeAt(0)] : [c.charCodeAt(0), c.charCodeAt(0) >> 8]
      ),
    );
  const variants = [
    utf8(`\ufeff${clean}`),
    Uint8Array.of(...utf8(`${clean}# `), 0xe9),
    ...[false, true].flatMap((swap) => [utf16(clean, swap), utf16(`\ufeff${clean}`, swap)]),
    Uint8Array.from([...clean], (c) => ({ "–": 0x96, "“": 0x93, "”": 0x94 })[c] ?? c.charCodeAt(0)),
    ...["\r\n", "\r", "\u2028", ";\n", ",\n", " \t\n\n"].map((ending) => utf8(clean.replaceAll("\n", ending))),
    ...["\t", "\u00a0", "\u202f\u200b"].map((space) => utf8(clean.replace(SOD, SOD.replaceAll(" ", space)))),
    utf8(clean.replace(SOD, SOD.toUpperCase())),
    utf8(
      clean.replace(
        SOD,
        SOD.replaceAll("rho", "ρ").replace("<", "≤").replace("0.125", "1.25d−1").replaceAll(" {", "\n{"),
      ),
    ),
    utf8(clean.replace('"Café', "“Café").replace('1"', "1”")),
  ];
  const expected = (await solved(clean)).field;
  for (const [k, bytes] of variants.entries()) {
    assert.deepEqual(errorsIn(decodeText(bytes)), [], `variant ${k}`);
    assert.equal(problemOf(decodeText(bytes)).title, "Café – “x” # 1", `variant ${k}`);
    assert.deepEqual((await solved(decodeText(bytes))).field, expected, `variant ${k}`);
  }
});

Deno.test("round-off in a count or a time is no error, nor is a mesh that the others do not fit", () => {
  const { cells, snapshots } = compile(SOD, { set: { cells: "0.3/0.1", end: 0.3, snapshots: "0.1, 3*0.1" } });
  assert.deepEqual([cells, snapshots], [[3], [0.1, 0.3]]);
  assert.deepEqual(compile(SOD, { set: { end: 4, snapshots: "1,2,3" } }).snapshots, [1, 2, 3]);
  assert.deepEqual(compile(catalogueText("vortex"), { set: { cells: "12x10" } }).cells, [12, 10]);
});

Deno.test("a name that a file gave before `regression` was a block is still the file's", () => {
  const text = `let regression = 0.1, snapshots = 0.05, regression, scheme regression { }\n${SOD}`;
  assert.deepEqual(compile(text, { scheme: "regression" }).snapshots, [0.05, 0.1]);
  assert.deepEqual(errorsIn(`${SOD}measure { regression = max(p) }, expect {\nregression > 0\n}`), []);
});
