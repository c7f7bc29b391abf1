import assert from "node:assert/strict";
import { Folder } from "../../testing/cli.ts";
import { slowTest } from "../../testing/scope.ts";

const BENCH = ["bench", "--quick", "--filter", "precision, order 5, 50x50"];

slowTest("bench saves comparable results, judges them against earlier ones, and names damaged ones", async () => {
  using folder = new Folder();
  await folder.run([...BENCH, "--label", "first", "--out", "first"]);
  const first = folder.json("first/results.json");
  assert.deepEqual([first.formatVersion, first.label, first.machine.deno, first.cases.length], [
    1,
    "first",
    Deno.version.deno,
    1,
  ]);

  // Earlier results a millionfold off, so that the outcome does not depend on this machine's speed.
  const scaled = (factor, change = {}) => {
    const median = first.cases[0].nsPerCellStep.median * factor;
    return JSON.stringify({
      ...first,
      cases: [{ ...first.cases[0], nsPerCellStep: { lower: median, median, upper: median }, ...change }],
    });
  };
  folder.write("slow.json", scaled(1e6));
  folder.write("fast.json", scaled(1e-6));
  await folder.run([...BENCH, "--against", "slow.json", "--out", "second"]);
  assert.equal(folder.json("second/results.json").cases[0].checksum, first.cases[0].checksum);
  assert.match(await folder.run([...BENCH, "--against", "fast.json"], 1), /SLOWER/);

  folder.write("odd.json", scaled(1, { checksum: "0" }));
  await folder.run("report first second odd.json");
  assert.match(folder.text("out/report/index.html"), /1 case of first #3 computed a different solution/);
  folder.write("cut.json", scaled(1).slice(0, 200));
  folder.write("text.json", scaled(1, { steps: "many" }));
  folder.write("newer.json", JSON.stringify({ ...first, formatVersion: 2 }));
  assert.match(await folder.run("report first cut.json", 2), /cut.json: damaged: it is not valid JSON/);
  assert.match(await folder.run("report text.json", 2), /text.json: damaged at cases.0.steps/);
  assert.match(await folder.run("report newer.json", 2), /needs a newer Shockbench/);
});
