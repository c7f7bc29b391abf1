import assert from "node:assert/strict";
import * as fc from "fast-check";
import { catalogue, readProblemText } from "../../cli/storage/problem_files.ts";
import { assertClose, SEED, SOD, solved, warningsIn } from "../../testing/problems.ts";
import { slowTest } from "../../testing/scope.ts";
import { compileProblem } from "../problem.ts";

const PLANE = SOD.replace("[0, 1]", "[0, 1], [0, 1]").replace("100", "10, 10");

function causes(text, set, use) {
  return warningsIn(text, set, use).map(({ cause }) => cause).join("\n");
}

Deno.test("a cfl past the stability limit is a warning, not a refusal", () => {
  assert.match(causes(SOD, ["cfl=0.8"]), /stability limit 0.768/);
  assert.equal(causes(SOD, ["cfl=0.75"]), "");
  assert.match(warningsIn(SOD, ["cfl=0.01", "damping=3"])[0].remedy, / Lower the damping/);
  assert.match(causes(SOD, ["reference=400", "reference_cfl=1.5"]), /^reference_cfl 1.5 is past/);
});

Deno.test("what would silently do nothing gets a warning", () => {
  for (
    const [text, set, expected] of [
      [SOD.replace("all:", "left where x == 0: wall; all:"), [], /applies nowhere/],
      [SOD.replace("otherwise", "where x < 0.2: rho = 2, p = 1; otherwise"), [], /no effect on 100 cells/],
      [SOD.replace("x < 0.5", "abs(x - 0.5) < 0.001"), [], /no effect on 100 cells/],
      [SOD, ["dt=0.001", "cfl=0.2"], /^cfl has no effect/],
      [SOD, ["guard=0.01"], /^guard has no effect below c1/],
      [`${SOD}scheme { method = ldcu }`, ["c1=0.1"], /^c1 has no effect with method = ldcu$/],
      [`${SOD}scheme { method = ldcu, order = 5, damping = 0 }`, [], /^order has no effect.*\ndamping has no effect/],
      [`${SOD}scheme { method = linear, rough = mp5 }`, [], /^rough has no effect with method = linear$/],
      [`${SOD}reference_cfl = 0.3`, [], /^reference_cfl has no effect/],
      [`${SOD}meshes = 50`, ["cells=400"], /^cells has no effect/],
      [`${SOD}zoom = [2, 3]`, [], /^zoom has no effect outside/],
      [`${SOD}contours = 30`, [], /^contours has no effect in 1-D/],
      [`${PLANE}show = speed, error`, [], /^show = error has no effect without a truth/],
      [`${PLANE}zoom = [0, 0.5]`, [], /^zoom has no effect in 2-D/],
      [`${SOD}let cfl = 0.2`, [], /^cfl has no effect: nothing uses/],
      [`${SOD}let mach = 2, let twice = 2 * mach`, ["mach=3"], /^mach has no effect: nothing uses/],
    ]
  ) assert.match(causes(text, set), expected);
  assert.match(causes(SOD, ["meshes=50,100"], { command: "solve" }), /^meshes has no effect on solve/);
});

Deno.test("what does have an effect, or is overruled on purpose, gets none", () => {
  const two = `${SOD}scheme a { order = 7 }, scheme b { method = ldcu }`;
  for (
    const [text, set] of [
      [SOD.replace("all:", "left where t > 0.1: wall; all:"), []],
      [two, ["method=ldcu"]],
      [two, ["c1=0.1"]],
      [`${SOD}scheme { method = ldcu, order = 6 / 2, dt = dx / order }`, []],
      [`${SOD}let mach = 2, let bound = 2 * mach, expect { max(u) < bound }`, ["mach=3"]],
      [`${SOD}let spare = 2`, []],
    ]
  ) assert.equal(causes(text, set), "");
  assert.match(
    causes(two, ["c1=0.1"], { schemes: [{ name: "b", scheme: { method: "linear" } }] }),
    /^c1 has no effect/,
  );
});

Deno.test("an edge on a cell's centre is found, however it is written", () => {
  const slab = SOD.replace("x < 0.5", "abs(x - 0.5) < 0.15");
  const [tie] = warningsIn(slab, ["cells=50"]);
  assert.deepEqual([tie.kind, tie.place], ["tie", "test.ivp:5:9"]);
  assert.match(tie.cause, /on 50 cells .* x = 0.35 and of 1 more/);
  assert.equal(causes(slab), "");

  const flow = (state) => SOD.replace(/initial {[^}]*}/, `initial { ${state} }`);
  for (
    const text of [
      flow("rho = step(x), p = 1") + "let step(s) = s < 0.305 ? 1 : 2",
      flow("rho = 1, u = sign(x - 0.305), p = 1"),
      `${flow("rho = 1, p = 1")}exact { rho = 2 + floor(x - t + 0.005), p = 1 }`,
      PLANE.replace("x < 0.5", "x + y < 0.7"),
      PLANE.replace("x < 0.5", "x < y"),
      `${flow("rho = x < 0.5 ? 1 : 2, u = 1.025, p = 1")}exact = riemann`,
      PLANE.replace("all:", "top where x < 0.25: wall; all:"),
      `${SOD.replace("0.5", "0.500625")}reference = 800`,
    ]
  ) assert.match(causes(text), /round-off decides/, text);
  // Either side of a kink gives the same gas.
  assert.equal(causes(flow("where x < 0.305: rho = 1, p = 1; otherwise: rho = 0.695 + x, p = 1")), "");
});

Deno.test("a jump is tied on just those meshes that have a centre at it", async () => {
  const property = fc.property(fc.integer({ min: 20, max: 300 }), fc.integer({ min: 5, max: 95 }), (cells, place) => {
    const tied = causes(SOD.replace("0.5", `${place} / 100`), [`cells=${cells}`]) !== "";
    assert.equal(tied, cells * place % 100 === 50);
  });
  await fc.assert(property, { seed: SEED, examples: [[50, 35], [101, 50], [30, 15]] });
});

Deno.test("a reference must be four times as fine as what it judges", () => {
  assert.match(causes(`${SOD}reference = 399`), /399 cells along x, .* has 100. .* less than 4 times as fine/);
  assert.equal(causes(`${SOD}reference = 400`), "");
  assert.match(causes(`${SOD}reference = 400, meshes = 100, 200`), /finest mesh that it judges has 200/);
  assert.equal(causes(`${SOD}reference = 399`, [], { command: "solve" }), "");
});

/** A shock into gas with a sound speed of 1, which leaves at t = 0.2 / mach. */
function leaving(mach, { along = "x", backwards = false, boundary = "all: free" } = {}) {
  return `domain = ${along === "x" ? "[-1, 1], cells = 200" : "[0, 1], [-1, 1], cells = 2, 200"}
  end = 0.5, exact = riemann, boundary { ${boundary} }
  let M = ${mach}, let way = ${backwards ? -1 : 1}
  let squeeze = 6 * M^2 / (M^2 + 5)
  initial {
    where way * ${along} < 0.8: rho = 1.4 * squeeze, ${
    along === "x" ? "u" : "v"
  } = way * M * (1 - 1/squeeze), p = (7 * M^2 - 1) / 6
    otherwise: rho = 1.4, p = 1
  }`;
}

Deno.test("a shock that leaves subsonic gas at a free side is found, on any side", () => {
  assert.match(causes(leaving(1.6)), /^a shock leaves the free right side at t = 0.125 .*Mach 0.69/);
  assert.match(causes(leaving(1.6, { backwards: true })), /^a shock leaves the free left side[^\n]*$/);
  assert.match(causes(leaving(1.6, { along: "y" })), /^a shock leaves the free top side[^\n]*$/);
  assert.equal(causes(leaving(1.6), ["end=0.12"]), "");
  assert.equal(causes(leaving(2.1)), "");
  assert.match(causes(leaving(1.6).replace("exact = riemann", "reference = 800")), /^a shock leaves/);
  // Only Sod's rarefaction has left by then.
  assert.equal(causes(`${SOD.replace("x < 0.5", "x < 0.1")}exact = riemann`), "");
});

Deno.test("that warning is true, and its remedy works", async () => {
  const pressureError = async (text, cells) => (await solved(text, { cells })).field.p[0.98 * cells] / 2.82 - 1;
  assert.ok(Math.abs(await pressureError(leaving(1.6), 800)) > 0.005);
  const remedied = leaving(1.6, { boundary: "right: exact; all: free" });
  assert.equal(causes(remedied), "");
  assertClose(await pressureError(remedied, 800), 0, 1e-3);
});

slowTest("the catalogue has no warning in the paper suite either", () => {
  for (const file of catalogue()) {
    const problem = compileProblem({ file: file.shown, text: readProblemText(file), suite: "paper", set: [] });
    assert.deepEqual(problem.warnings({ command: "verify", schemes: problem.schemes, meshes: problem.meshes }), []);
  }
});
