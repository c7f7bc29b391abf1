/** How expressions group. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { errorsIn, problemOf, SEED, SOD } from "../../testing/problems.ts";
import { tokenize } from "../syntax/tokens.ts";
import { parseExpression, printExpression } from "./tree.ts";

const grouped = (text) => printExpression(parseExpression(tokenize({ name: "", text }).slice(0, -1)));
const withDensity = (expression) => SOD.replace("rho = 1,", `rho = ${expression},`);

function densityAt(text, x) {
  const problem = problemOf(text);
  return problem.config(problem.schemes[0].scheme, problem.cells).initial(x, 0, 0).rho;
}

Deno.test("operators group by their strength and their side", () => {
  const groupings = {
    "a - b - c / d / f": "(a - b) - ((c / d) / f)",
    "-a^-b^c * d": "(-(a ^ (-(b ^ c)))) * d",
    "a < b + c <= d": "a < (b + c) <= d",
    "a or not b < c and d": "a or ((not (b < c)) and d)",
    "a * not b < c or d": "(a * (not (b < c))) or d",
    "2 pi (a) f(b, c) g()": "(((2 * pi) * a) * f(b, c)) * g()",
    "a ? b ? 1 : 2 : 3": "a ? (b ? 1 : 2) : 3",
    "a ? 1 : b ? 2 : 3": "a ? 1 : (b ? 2 : 3)",
    "not a ? not b ? 1 : 2 : not c ? 3 : 4": "(not a) ? ((not b) ? 1 : 2) : ((not c) ? 3 : 4)",
    "f(a ? b ? 1 : 2 : 3, 4)": "f(a ? (b ? 1 : 2) : 3, 4)",
  };
  for (const [text, expected] of Object.entries(groupings)) assert.equal(grouped(text), expected);
});

Deno.test("conditionals need no parentheses, however they nest", async () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof({ maxDepth: 4 }, fc.nat(9), fc.tuple(fc.constantFrom("a", "not a < b"), tie("tree"), tie("tree"))),
  }));
  const spell = (node, wrap) =>
    Array.isArray(node) ? wrap(`${node[0]} ? ${spell(node[1], wrap)} : ${spell(node[2], wrap)}`) : String(node);
  await fc.assert(
    fc.property(
      tree,
      (node) => assert.equal(grouped(spell(node, String)), grouped(spell(node, (text) => `(${text})`))),
    ),
    { seed: SEED },
  );
});

Deno.test("nested conditionals work in a where line and across lines", () => {
  const texts = [
    withDensity("x < 0.4 ? x < 0.2 ? 1 : 0.125 : 1"),
    withDensity("x < 0.4\n ? x < 0.2\n ? 1\n : 0.125\n : 1"),
    withDensity("max(0.1, x < 0.4 ?\n x < 0.2 ?\n 1 :\n 0.125 :\n 1)"),
    SOD.replace("x < 0.5", "x < 0.5 ? not x < 0.4 ? x > 0 : x < 0.2 : x < 0"),
  ];
  for (const text of texts) {
    assert.deepEqual([0.1, 0.3, 0.45, 0.7].map((x) => densityAt(text, x)), [1, 0.125, 1, 0.125], text);
  }
});

Deno.test("a misplaced operator is named at its place", () => {
  const mistakes = {
    "(x < 1 ? x < 2 ? 1 : 2)": `5:46: unexpected ")"`,
    "x < 1 ? (1 : 2)": `5:35: unexpected ":"`,
    "1 + and x": `5:28: unexpected "and"`,
    "x not 1": `5:26: unexpected "not"`,
    "max(1, )": `5:31: unexpected ")"`,
    [`${"not ".repeat(1990)}x`]: "5:24: operations nest deeper than the limit of 400",
  };
  for (const [text, expected] of Object.entries(mistakes)) assert.deepEqual(errorsIn(withDensity(text)), [expected]);
});

Deno.test("a superscript ends where it ends", () => {
  const values = {
    "x²^3": 2 ** 6,
    "x²**3": 2 ** 6,
    "x² ³": 2 ** 6,
    "x²\n^ 3": 2 ** 6,
    "x⁻¹^2": 2 ** -2,
    "x² ⁻¹": 2 ** -2,
    "x³⁻¹": 2 ** 2,
    "x²^3^2": 2 ** 18,
    "x²^3²": 2 ** 18,
    "2^x³^2": 2 ** 64,
    "x^2³": 2 ** 8,
    "x^2^3": 2 ** 8,
    "x¹⁰": 2 ** 10,
    "65 - x²^3": 1,
    "abs(x)²^3": 2 ** 6,
    "x²e": 4 * Math.E,
  };
  for (const [text, expected] of Object.entries(values)) {
    assert.equal(densityAt(`let f(x) = ${text}\n${withDensity("f(2)")}`, 0), expected, text);
  }
});

Deno.test("an identity tells a superscript from a caret only where they differ", () => {
  const places = [
    withDensity,
    (power) => `let a = ${power}\n${withDensity("a")}`,
    (power) => `${SOD}scheme { dt = ${power.replace("x", "dx")} }`,
  ];
  for (const place of places) {
    const identity = (power) => {
      const problem = problemOf(place(power));
      return problem.identity(problem.schemes[0], problem.cells);
    };
    for (const power of ["x²^3", "x² ³", "x²\n**3"]) {
      assert.notDeepEqual(identity(power), identity("x^2^3"));
      assert.deepEqual(identity(power), identity("x²^3"));
    }
    assert.deepEqual(identity("x² * 3"), identity("x^2 * 3"));
    assert.deepEqual(identity("x^2³"), identity("x^2^3"));
  }
});
