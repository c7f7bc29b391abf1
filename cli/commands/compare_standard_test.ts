/** The standard set of `compare`. Its references take seconds, so one folder keeps them for both checks. */
import assert from "node:assert/strict";
import { Folder } from "../../testing/cli.ts";
import { slowTest } from "../../testing/scope.ts";
import { STANDARD_SET } from "../../verify/comparison/standard_set.ts";

/**
 * L1 density errors from a NumPy model that shares nothing with this project, against Athena++ on finer meshes. Those of
 * `sharp` are the bounds that it promises.
 */
const WITH_REFERENCES = {
  "titarev-toro": {
    muscl: 0.287,
    wenojs5: 0.066,
    wenoz5: 0.0279,
    teno5: 0.0221,
    mp5: 0.0195,
    mp9: 0.0123,
    aweno5: 0.0192,
    sharp: 0.01,
  },
  "blast": { muscl: 0.092, wenojs5: 0.0795, wenoz5: 0.0694, sharp: 0.03 },
  "shu-osher": {
    muscl: 0.477,
    wenojs5: 0.228,
    wenoz5: 0.186,
    teno5: 0.141,
    mp5: 0.113,
    mp9: 0.104,
    aweno5: 0.173,
    sharp: 0.095,
  },
};

async function runsCleanly(folder) {
  assert.match(await folder.run("compare paper9"), /No ranking/);
  const { problems, warnings } = folder.json("out/compare/results.json");
  assert.deepEqual([problems.map(({ name }) => name), warnings], [STANDARD_SET.map(({ name }) => name), []]);
  for (const { name, headline, reference, shrinksStep, entries: [entry] } of problems) {
    if (shrinksStep) assert.ok(Math.abs(entry.observedOrder.order - 9) < 0.3, name);
    const run = entry.case.runs.find(({ cells }) => cells[0] === headline[0]);
    if (reference) assert.ok(Math.abs(run.errorByCoarserReference / run.errors.rho.l1 - 1) < 0.1, name);
  }
}

async function matchesModel(folder) {
  for (const [problem, model] of Object.entries(WITH_REFERENCES)) {
    const cells = problem === "titarev-toro" ? 600 : 400;
    await folder.run(["compare", ...Object.keys(model), "--on", problem, "--set", `meshes=${cells}`]);
    for (const { scheme, case: { runs: [run] } } of folder.json("out/compare/results.json").problems[0].entries) {
      const ratio = run.errors.rho.l1 / model[scheme];
      assert.ok(scheme === "sharp" ? ratio <= 1 : Math.abs(ratio - 1) < 0.03, `${scheme} on ${problem}: ${ratio}`);
    }
  }
}

slowTest("the standard set", async (test) => {
  using folder = new Folder({ "sod.ivp": "" });
  await test.step("runs without a warning, whatever files lie about, and its references are settled", () =>
    runsCleanly(folder));
  await test.step("gives an independent model's errors against those references, within 3%", () =>
    matchesModel(folder));
});
