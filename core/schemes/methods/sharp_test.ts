/** What `sharp` promises beyond its figures, which dsl/schemes/library_test.ts holds. */
import assert from "node:assert/strict";
import { catalogue, readProblemText } from "../../../cli/storage/problem_files.ts";
import { compile, verify } from "../../../mod.ts";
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

slowTest("in 2-D its rows stay together", async () => {
  assert.equal((await verify(catalogueText("odd-even"), { with: "sharp" })).verdict, "passed");
});

slowTest("it runs the whole catalogue without a breakdown", async () => {
  for (const file of catalogue()) {
    await solved(compile(readProblemText(file), { with: "sharp" }), {}, { backend: FASTEST });
  }
});
