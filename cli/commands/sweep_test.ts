import assert from "node:assert/strict";
import { Folder, withoutTimes } from "../../testing/cli.ts";

const SWEEP = "sweep sod --vary method=adaptive,linear --vary cells=50,max(100,2) --set cfl=0.7";

Deno.test("a sweep runs every combination, marks the best, keeps breakdowns as rows and skips what is done", async () => {
  using folder = new Folder();
  assert.match(await folder.run(`${SWEEP} --out all`), /Best: method = adaptive, cells = max\(100,2\)/);
  const rows = folder.text("all/sweep.csv").trim().split("\n");
  assert.deepEqual(rows.slice(1).map((row) => /^\w+,(50|".*?"),[a-z ]+/.exec(row)[0]), [
    "adaptive,50,finished",
    'adaptive,"max(100,2)",best',
    "linear,50,broke down",
    'linear,"max(100,2)",broke down',
  ]);
  await folder.run("solve sod --set cells=50 --set cfl=0.7");
  assert.equal(Number(rows[1].split(",")[3]), folder.json("out/sod/summary.json").errors.rho.l1);

  for (const k of [1, 2]) await folder.run(`${SWEEP} --shard ${k}/2`);
  await folder.run("report out/sweep-sod-shards");
  assert.deepEqual(withoutTimes(folder.json("out/report/results.json")), withoutTimes(folder.json("all/results.json")));
  const again = await folder.run(`${SWEEP.replace("50,", "25,50,")} --out all`);
  assert.equal(again.match(/kept from an earlier/g).length, 4);
});

Deno.test("a bad value stops a sweep before it starts", async () => {
  using folder = new Folder();
  assert.match(await folder.run("sweep sod --vary order=5,6", 2), /order must be one of/);
  assert.match(await folder.run("sweep sod --vary odrer=5,7", 2), /did you mean "order"/);
  assert.deepEqual(folder.list("."), []);
});
