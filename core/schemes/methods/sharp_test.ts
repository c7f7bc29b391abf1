/** What `sharp` promises beyond its figures, which dsl/schemes/library_test.ts holds. */
import assert from "node:assert/strict";
import { lawOfFile } from "../../../cli/storage/load_problem.ts";
import { catalogue, readProblemText } from "../../../cli/storage/problem_files.ts";
import { compile, verify } from "../../../mod.ts";
import { driftOf } from "../../../testing/gas.ts";
import { assertClose, catalogueText, solved } from "../../../testing/problems.ts";
import { slowTest } from "../../../testing/scope.ts";
import { FASTEST } from "../../../testing/compilers.ts";

function carried(density, end = 1) {
  const text =
    `domain = [0, 1], cells = 200, end = ${end}, initial { rho = ${density}, u = 1, p = 1 }, boundary { all: periodic }`;
  return compile(text, { with: "sharp" });
}

Deno.test("a density jump of 2% rings by under 2% of itself, and so do others, after four turns too", async () => {
  for (const [jump, turns] of [[0.02, 0.2], [0.02, 1], [0.02, 4], [0.1, 4], [1, 4], [30, 1]]) {
    const { field: { rho } } = await solved(carried(`0.25 < x < 0.75 ? 1 + ${jump} : 1`, turns));
    assert.ok(Math.max(Math.max(...rho) - 1 - jump, 1 - Math.min(...rho)) < 0.02 * jump, `${jump} after ${turns}`);
  }
});

Deno.test("no hole opens beside the blast wave's first contact", async () => {
  const thinnest = async (scheme) => {
    const { field: { rho } } = await solved(
      compile(catalogueText("blast"), { with: scheme, set: { cells: 800, end: 0.026 } }),
    );
    return Math.min(...rho.slice(240, 440));
  };
  assertClose(await thinnest("sharp") / await thinnest("muscl"), 1, 0.02);
});

Deno.test("a density wave of eight cells is never limited, however high", async () => {
  for (const height of [0.01, 0.9]) {
    assert.equal((await solved(carried(`1 + ${height} * sin(50 pi x)`))).statistics.peak.limited, 0);
  }
});

Deno.test("a slow, strong shock sheds no ripples", async () => {
  const { field: { rho } } = await solved(compile(catalogueText("noh"), { with: "sharp" }));
  assert.ok(rho.slice(115, 160).every((value) => Math.abs(value / 4 - 1) < 0.005));
});

Deno.test("cold gas that runs into shocks is the same in any units, symmetric and conserved", async () => {
  const text = `let R = 1, let V = 1, let L = 1
    domain = [0, L], cells = 64, end = 0.4 * L/V, boundary { all: periodic }
    let s = x/L - 0.5
    initial { rho = R * (1 + s^2), u = -V * s * (1 - 4 * s^2) * 5, p = R*V^2 / 1e4 }`;
  const inUnits = async (R, V, L) => {
    const config = compile(text, { with: "sharp", set: { R, V, L } }), { field } = await solved(config);
    for (const [name, drift] of Object.entries(driftOf(config, field))) assertClose(drift, 0, 1e-13, name);
    return field.rho.map((value) => value / R);
  };
  const rho = await inUnits(1, 1, 1);
  assert.ok(Math.max(...rho) > 6);
  assert.deepEqual(rho.toReversed(), rho);
  assert.deepEqual(await inUnits(2 ** -70, 2 ** 10, 2 ** 50), rho);
  assert.deepEqual(await inUnits(2 ** 50, 2 ** -30, 2 ** -20), rho);
});

slowTest("it grows no carbuncle before a blunt body, where teno5 and Roe's flux do", async () => {
  const text = `domain = [0, 1], [-1, 1], cells = 30, 60, end = 0.6, solid = x > 0.7 and abs(y) < 0.3
    initial { rho = 1.4 * (1 + 1e-3 * random(1)), u = 10, p = 1 }
    boundary { left: rho = 1.4, u = 10, p = 1; all: free }
    expect { abs(at(p, 0.69, 0) - 129.2) < 10, asymmetry(y) < 0.05 }`;
  const roe = "let flat(a) = a\nscheme { method = godunov, reconstruction = flat, flux = roe }";
  for (const [scheme, verdict] of [["sharp", "passed"], ["wenoz5", "passed"], ["teno5", "failed"], [roe, "failed"]]) {
    assert.equal((await verify(text, { with: scheme })).verdict, verdict, scheme);
  }
});

slowTest("in 2-D its rows stay together", async () => {
  assert.equal((await verify(catalogueText("odd-even"), { with: "sharp" })).verdict, "passed");
});

slowTest("it runs all the catalogue's problems of the gas without a breakdown", async () => {
  for (const file of catalogue().filter((each) => lawOfFile(each).name === "gas")) {
    await solved(compile(readProblemText(file), { with: "sharp" }), {}, { backend: FASTEST });
  }
});
