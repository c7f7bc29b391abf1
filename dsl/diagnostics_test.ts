/** What the language refuses, where it points, and what it says. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { catalogue, readProblemText } from "../cli/storage/problem_files.ts";
import { compile, ProblemError } from "../mod.ts";
import { errorsIn, problemOf, SEED, SOD } from "../testing/problems.ts";
import { FULL, scaledTest } from "../testing/scope.ts";
import { LIMITS } from "./limits.ts";

const swap = (from, to) => SOD.replace(from, () => to);
const density = (expression) => swap("rho = 1,", `rho = ${expression},`);

const MISTAKES = [
  [`LET GAMMA = 5/3\n${SOD}`, /^1:5: .*without "let"/],
  [swap("cells = 100", "cells = 40x40"), /^2:9: expected one value for a 1-D domain/],
  [`${swap("0.2", "9")}snapshots = 0,1, 0,2`, /^9:13: ambiguous "0,1"/],
  [`${swap("all: free", "left: rho = 5, p = 20; right: free")}exact = riemann`, /^9:9: .*left boundary differs/],
  [`gama = 1.6\n${SOD}`, /^1:1: unknown key "gama"; did you mean "gamma"/],
  [swap("end", "ennd"), /^3:1: unknown key "ennd"; did you mean "end"/],
  [`${SOD}cells = 3`, /^9:1: "cells" is repeated.*line 2/],
  [`${SOD}order = 5`, /^9:1: .*belongs in a "scheme/],
  [swap("end = 0.2\n", ""), /^1:1: missing "end"/],
  [swap("initial", "inital"), /^4:1: unknown block "inital"; did you mean "initial"/],
  [swap("}\n", ""), /^4:9: this "{" is never closed/],
  [`gamma = 1,4\n${SOD}`, /^1:9: ambiguous "1,4".*decimal mark/],
  [`gamma = 1\n${SOD}`, /^1:9: gamma must be greater than 1/],
  [density("1,5"), /^5:25: .*decimal mark/],
  [density("1/2x"), /^5:27: ambiguous: 1\/2x/],
  [density("1/2 pi"), /^5:28: ambiguous/],
  [density("e^2x"), /^5:27: ambiguous/],
  [density("1e -3"), /^5:25: this exponent has no digits/],
  [density("1 000"), /^5:26: expected an operator/],
  [density("x(1 - x)"), /^5:24: "x" is not a function/],
  [density("sine(x)"), /^5:24: unknown function "sine"; did you mean "sin"/],
  [density("sin(x, 2)"), /^5:24: "sin" takes 1 argument, not 2/],
  [density("gamme"), /^5:24: unknown name "gamme"; did you mean "gamma"/],
  [density("p"), /^5:24: unknown name "p" here.*earlier assignments/],
  [density("1 + y"), /^5:28: "y" needs a 2-D domain/],
  [density("2 kg"), /^5:26: unknown name "kg"/],
  [density("2i"), /^5:25: unknown name "i"/],
  [density("[1; 2]"), /^5:2\d: /],
  [density("3!"), /^5:25: unexpected "!"/],
  [density("50%"), /^5:26: unexpected "%": write mod/],
  [density("evaluate(1)"), /^5:24: unknown function/],
  [density("sin.constructor(1)"), /^5:24: unexpected "sin."/],
  [density("constructor"), /^5:24: unknown name/],
  [density("(1 + 2) *"), /^5:32: the expression is incomplete/],
  [density("sqrt(-1)"), /^5:24: density must be positive and finite, but rho = NaN at x = 0.005/],
  [density("0.2 - x"), /^5:24: density must be positive.* at x = 0.205/],
  [swap("p = 0.1", "p = 0.1, u = 1/0"), /^6:40: velocity must be finite/],
  [swap("p = 0.1", "p = 1e-30, u = 1"), /^6:31: the pressure 1e-30 is lost/],
  [swap(", p = 0.1", ""), /^6:3: this state is missing p/],
  [swap("p = 0.1", "pressure = 0.1"), /^6:27: unknown key "pressure"; did you mean "p"/],
  [swap("x < 0.5", "x"), /^5:9: expected a condition/],
  [swap("x < 0.5", "x = 0.5"), /^5:11: .*compare with "=="/],
  [swap("x < 0.5", "log(x - 1) < 0"), /^5:9: this condition is not a number/],
  [swap("otherwise", "where x > 0.6"), /^4:1: no "where" covers the cell at x = 0.505/],
  [swap("otherwise", "else"), /^6:3: .*did you mean "otherwise"/],
  [swap("all", "left"), /^8:1: missing boundary for right/],
  [swap("all", "left, rigth"), /^8:18: unknown side "rigth"; did you mean "right"/],
  [swap("all: free", "left: periodic, right: wall"), /^8:18: left is periodic, so right must be/],
  [swap("all: free", "all: free, left: wall"), /^8:23: "left" is repeated and never reached/],
  [swap("all: free", "left where t > 1: wall, right: free"), /^8:12: no line covers the left boundary/],
  [swap("free", "outflow"), /^8:17: .*did you mean "free"/],
  [swap("free", "exact"), /^8:17: .*needs an exact solution/],
  [swap("free", "rho = 1, p = x"), /^8:30: pressure must be positive/],
  [swap("cells = 100", "cells = 10.5"), /^2:9: cells must be a whole number/],
  [swap("cells = 100", "cells = 100, 50"), /^2:9: expected one value for a 1-D domain/],
  [swap("[0, 1]", "[1, 0]"), /^1:10: an interval must run from a lower/],
  [swap("0.2", "0.2 + x"), /^3:7: this value cannot depend on x/],
  [`${SOD}snapshots = 0.5`, /^9:13: .*after the end/],
  [`${SOD}scheme { order = 8 }`, /^9:18: order must be one of 3, 5, 7, 9, 11/],
  [`${SOD}scheme { method = linaer }`, /^9:19: .*did you mean "linear"/],
  [`${SOD}let unused = 2 * nothing`, /^9:18: unknown name "nothing"/],
  [`${SOD}let a = a + 1`, /^9:9: "a" is defined in terms of itself/],
  [`${SOD}let f(s) = s < 1 ? 1 : f(s - 1)`, /^9:24: .*recursion is not allowed/],
  [`${SOD}let speed = 2\nscheme { dt = dx / speed }`, /^10:20: "speed" is ambiguous/],
  [`${SOD}expect { l1(rho) < 1 }`, /^9:10: "l1" needs something to compare with/],
  [`${SOD}expect { 1 < 2 }`, /^9:10: this condition measures nothing/],
  [`${SOD}expect { max(rho) }`, /^9:10: expected a condition/],
  [`${SOD}expect { rate(max(rho)) > 1 }`, /^9:10: "rate" needs a coarser mesh/],
  [`${SOD}expect { other.max(rho) > 1 }`, /^9:10: unknown scheme "other"/],
  [`${density("1 + x")}exact = riemann`, /^9:9: exact = riemann needs two constant states/],
  [`${swap("free", "periodic")}exact = riemann`, /^9:9: .*second jump/],
  [`${swap("free", "wall").replace("0.2", "1")}exact = riemann`, /^9:9: .*a wave reaches the left wall/],
];

Deno.test("each mistake gets one error, at its place, with its cause", () => {
  for (const [text, expected] of MISTAKES) {
    const errors = errorsIn(text);
    assert.match(errors[0] ?? "accepted", expected);
    if (!text.includes("[1; 2]")) assert.equal(errors.length, 1, errors.join("\n"));
  }
});

Deno.test("the choices for an unknown name are those that its place accepts", () => {
  const lets = "let k = 2, let s = X, let far = s + 1, let g = gamma, let h = dx, let own(x) = x\n";
  const places = [
    [swap("100", "NAME"), "k, g, gamma, pi"],
    [swap("[0, 1]", "[0, own(NAME)]"), "k, g, gamma, pi"],
    [`${swap("0.2", "late")}let late = NAME`, "k, g, gamma, pi"],
    [`${SOD}gamma = NAME`, "k, pi"],
    [`${SOD}scheme { cfl = NAME }`, "k, g, gamma, pi"],
    [`${SOD}scheme { dt = NAME }`, "order, speed, k, g, h, dx, gamma, pi"],
    [`${SOD}let speed = 1, scheme { dt = NAME }`, "order, k, g, h, dx, gamma, pi"],
    [swap("rho = 1, p = 1", "rho = 1, p = NAME"), "k, s, far, g, h, rho, x, t, dx, gamma, pi"],
    [`${SOD}let a = NAME, let b = a`, "k, s, far, g, h, x, t, dx, gamma, pi"],
    [`${SOD}expect { max(NAME) > 0 }`, "k, s, far, g, h, rho, u, p, x, t, dx, gamma, pi"],
    [`${SOD}expect { at(rho, NAME) > 0 }`, "k, g, gamma, pi"],
    [`${SOD}expect { on(NAME, steps) > 0 }`, "k, g, gamma, pi"],
  ];
  for (const [text, choices] of places) {
    const [error] = errorsIn(lets + text.replace("NAME", "nonsense"));
    assert.equal(error.split("; the choices are ")[1], choices, text);
  }
});

Deno.test("no guess is a name that its place refuses", () => {
  const texts = [
    swap("100", "xx"),
    `${SOD}gamma = gamme`,
    density("yy"),
    `${SOD}scheme { damping = tt }`,
    `${SOD}expect { steps > yy }`,
    `${SOD}meshes = 50, 100\nexpect { rate(max(rho) * tt) > 0 }`,
    `${swap("100", "shap(1)")}let shape(s) = s * x`,
    `${SOD}let width = widht`,
  ];
  for (const text of texts) {
    assert.match(errorsIn(text)[0], /unknown (name|function)/);
    assert.doesNotMatch(errorsIn(text)[0], /did you mean "(x|y|dy|t|gamma|shape|width)"/);
  }
  assert.match(errorsIn(`${SOD}expect { v > 0 }`)[0], /"v" needs a 2-D domain/);
});

Deno.test("a letter typed for a digit is named", () => {
  assert.deepEqual(errorsIn(swap("100", "2OO")), [`2:10: "2OO" has the letter O for the digit 0; did you mean 200?`]);
  const slips = "1O0=100 l00=100 IOO=100 2oo=200 O.5=0.5 0.O5=0.05 1O.5=10.5 l.O=1.0 1e-O3=1e-03 1Oe3=10e3 O=0 1/2O=20";
  for (const [typed, meant] of slips.split(" ").map((slip) => slip.split("="))) {
    assert.match(errorsIn(density(typed))[0], new RegExp(`the letter . for the digit .*did you mean ${meant}\\?`));
  }
  assert.match(errorsIn(swap("[0, 1]", "[0, 1], [0, 1]").replace("100", "200 x 2OO"))[0], /did you mean 200/);
  assert.deepEqual(errorsIn(`${density("2l")}let l = 1`), []);
  assert.match(errorsIn(`${density("l3")}let l2 = 1`)[0], /did you mean "l2"/);
  assert.match(errorsIn(density("lo"))[0], /unknown name "lo"/);
});

Deno.test("all of a file's errors come at once, in order, with carets", () => {
  const text = `gama = 2\n${swap("p = 0.1", "p = -1").replace("all", "left")}scheme { ordr = 5, cfl = foo + bar }`;
  assert.deepEqual(errorsIn(text).map((error) => error.split(" ")[0]), [
    "1:1:",
    "7:31:",
    "9:1:",
    "10:10:",
    "10:26:",
    "10:32:",
  ]);
  assert.throws(() => compile(`\tρ0 = 1\n${SOD}`), /problem.ivp:1:2: .*\n {2}\tρ0 = 1\n {2}\t\^\^$/);
});

Deno.test("a bad override is located in the option", () => {
  assert.throws(() => compile(SOD, { set: { cels: 5 } }), /--set:1:1: unknown key "cels"; did you mean "cells"/);
  assert.throws(() => compile(SOD, { set: { cfl: "-1" } }), /--set:1:5: cfl must be greater than 0/);
  assert.deepEqual(errorsIn(SOD, ["cells"]).length, 1);
});

Deno.test("what is past a limit is refused by name", () => {
  const doubling = Array.from({ length: 60 }, (_, k) => `let f${k + 1}(s) = f${k}(s) + f${k}(s)`).join("\n");
  const chain = Array.from({ length: 3000 }, (_, k) => `let a${k} = a${k + 1} + x`).join("\n");
  const texts = [
    `${SOD}#${"x".repeat(LIMITS.fileBytes)}`,
    density(`${"(".repeat(500)}1${")".repeat(500)}`),
    density(`${"-".repeat(1900)}1`),
    density(`1${"+x".repeat(50_000)}`),
    `${density("f60(x)")}let f0(s) = s\n${doubling}`,
    `${density("a0")}let a3000 = 1\n${chain}`,
    swap("100", "1e9"),
    "domain = [0,1], [0,1], cells = 1, 30000000, end = 0, initial { rho = 1, p = 1 }, boundary { all: free }",
  ];
  for (const text of texts) assert.match(errorsIn(text)[0], /limit of/);
});

scaledTest("every mutation of the catalogue gives a config or located errors", async () => {
  // Small meshes, since checking every cell is not what is under test.
  const texts = catalogue().filter(({ name }) => !/riemann-\d\d/.test(name)).map((file) =>
    readProblemText(file).replace(/^(cells\s*=).*,.*$/m, "$1 8, 8").replace(/^meshes = 100.*$/m, "meshes = 8, 16")
  );
  const scraps = [
    ...`{}()[],;:=?.\n"#-^*/<ρ²\0\\`,
    "let ",
    "where ",
    " not ",
    "1e999",
    "0",
    "scheme ",
    "x",
    "__proto__",
    "toString",
    "min(",
    "\ud800",
  ];
  const edit = fc.record({ at: fc.nat(), cut: fc.nat(12), paste: fc.oneof(fc.constantFrom("", ...scraps), fc.nat()) });
  let accepted = 0;
  await fc.assert(
    fc.property(fc.constantFrom(...texts), fc.array(edit, { minLength: 1, maxLength: 3 }), (original, edits) => {
      const text = edits.reduce((before, { at, cut, paste }) => {
        const scrap = typeof paste === "string" ? paste : before.substr(paste % before.length, 20);
        return before.slice(0, at % before.length) + scrap + before.slice(at % before.length + cut);
      }, original);
      try {
        const problem = problemOf(text);
        const { law } = problem.config(problem.schemes[0].scheme, problem.cells);
        assert.ok(/^equations/m.test(text) ? law.variables.length > 0 : law.parameters.gamma > 1);
        accepted++;
      } catch (error) {
        if (!(error instanceof ProblemError)) throw error;
        assert.ok(
          error.diagnostics.every(({ line, column }) => line >= 1 && line <= text.split("\n").length && column >= 1),
        );
      }
    }),
    { seed: SEED, numRuns: Number(Deno.env.get("MUTATIONS") ?? (FULL ? 2000 : 300)) },
  );
  assert.ok(accepted > 20);
});
