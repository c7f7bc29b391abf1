import assert from "node:assert/strict";
import { concludeComparison, unrankedEntry } from "./conclude.ts";

const normsOf = (l1) => ({ rho: { l1, l2: l1, linf: l1 } });

/** Each scheme is a list of runs on 10, 20, … cells, and each run an L1 error or the fields that it changes. */
function concluded(schemes, shard) {
  const runOf = (given, k) => {
    const { error = 1, ...rest } = typeof given === "number" ? { error: given } : given;
    const statistics = { repairs: { faces: 0, cells: 0, steps: 0 } };
    return {
      cells: [10 << k],
      status: "finished",
      steps: 1,
      statistics,
      errors: normsOf(error),
      floor: normsOf(1e-14),
      ...rest,
    };
  };
  const entries = schemes.map((runs, k) =>
    unrankedEntry(`s${k}`, runs ? { runs: runs.map(runOf) } : { runs: [], failure: "no" })
  );
  const problem = { name: "p", domain: [[0, 1]], headline: [10], reference: [100], entries };
  const { problems, warnings } = concludeComparison(
    { schemes: schemes.map((_, k) => ({ name: `s${k}` })), problems: [problem], warnings: [] },
    { shard },
  );
  return { ...problems[0], warnings: warnings.map(({ kind }) => kind) };
}

const ranks = (...given) => concluded(...given).entries.map(({ rank = "-" }) => rank).join(" ");

Deno.test("the least error is best, unless another cannot be told from it", () => {
  assert.equal(ranks([[1.02], [1], [3]]), "- best -");
  assert.equal(ranks([[1.005], [1], [3]]), "tied tied -");
  assert.equal(ranks([[9e-15], [1e-16], [2e-14]]), "tied tied -");
  const judged = (error, errorByCoarserReference) => [{ error, errorByCoarserReference }];
  assert.equal(ranks([judged(1, 1.1), judged(1.05, 1.05), judged(1.05, 1.2)]), "tied tied -");
});

Deno.test("a breakdown is never best, and nobody is while a result is missing", () => {
  const broken = { error: 0.1, status: "breakdown" };
  assert.equal(ranks([[broken, 0.1], [0.1, broken], [1, 1]]), "- - best");
  assert.equal(ranks([[1], [2], [{ status: "max-steps" }]]), "- - -");
  assert.equal(ranks([[1], [2], undefined]), "- - -");
  assert.equal(ranks([[1], [2]], { index: 1, count: 2 }), "- -");
  assert.equal(ranks([[1]]), "-");
});

Deno.test("an order comes from the finest meshes that are clear of round-off", () => {
  const [clear, none] = concluded([[1, 1 / 8, 1 / 256, 1e-15], [1e-15, 2e-14]]).entries;
  assert.deepEqual(clear.observedOrder, { order: 5, from: 20, to: 40 });
  assert.ok(Number.isNaN(clear.convergence[3].rates.l1));
  assert.equal(none.observedOrder, undefined);
});

Deno.test("times from different machines, and an error that is much the reference's own, get warnings", () => {
  const on = (machine) => [{ timing: { machine } }];
  assert.deepEqual(concluded([on("a"), on("a")]).warnings, []);
  assert.deepEqual(concluded([on("a"), on("b")]).warnings, ["mixed-machines"]);
  assert.deepEqual(concluded([[{ errorByCoarserReference: 0.9 }], [{ errorByCoarserReference: 0.6 }]]).warnings, [
    "coarse-reference",
  ]);
});

Deno.test("a solver's times are of its schemes' machine, and get a warning if it worked elsewhere", () => {
  const scheme = [{ timing: { machine: "a, native kernels" } }];
  const solver = (machine, seconds, steps) => [{ seconds, timing: { machine, seconds: steps, startUp: 0.1 } }];
  assert.deepEqual(concluded([scheme, solver("a", 5, 4)]).warnings, []);
  assert.deepEqual(concluded([scheme, solver("b", 5, 4)]).warnings, ["mixed-machines"]);
  for (const steps of [0.2, NaN]) {
    assert.deepEqual(concluded([scheme, solver("a", 5, steps)]).warnings, ["uncounted-time"]);
  }
});
