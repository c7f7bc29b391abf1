import assert from "node:assert/strict";
import { join } from "node:path";
import { Folder } from "../../testing/cli.ts";
import { ROOT } from "../installation.ts";
import { findProblems } from "../storage/problem_files.ts";

Deno.test("catalogue names are unique across the groups, and their order ignores the groups", async () => {
  using folder = new Folder();
  const names = (await folder.run("list")).trim().split("\n").slice(1).map((line) => line.split(" ")[0]);
  assert.equal(new Set(names).size, names.length);
  assert.deepEqual(names.slice(0, 3), ["sod", "lax", "simple-wave"]);
  assert.ok(names.indexOf("quiet-gas") < names.indexOf("riemann-2"));
  assert.ok(names.indexOf("riemann-2") < names.indexOf("riemann-10"));
  const [first, second] = findProblems([join(ROOT, "problems")]);
  assert.deepEqual([first.name, second.name], ["advection-shapes", "advection-sine"]);
});

Deno.test("a catalogue file is found with or without its group's folder", async () => {
  using folder = new Folder({ "problems/mine.ivp": "" });
  const path = join(ROOT, "problems", "tubes", "sod.ivp");
  assert.match(await folder.run("validate sod"), /^problems\/tubes\/sod.ivp: valid/);
  for (const given of [path, join(ROOT, "problems", "sod.ivp"), join(ROOT, "problems", "sod")]) {
    assert.ok((await folder.run(["validate", given])).startsWith(`${path}: valid`), given);
  }
  const pattern = join(ROOT, "problems", "toro-*.ivp");
  assert.match(await folder.run(["validate", pattern]), /^.*toro-2.ivp: valid.*\n.*toro-3.ivp: valid.*\n$/);
  assert.match(await folder.run(["solve", pattern], 2), /names 2 files/);
  assert.match(await folder.run("validate problems/sod.ivp", 2), /no such file/);
});

Deno.test("a printed problem finds the catalogue's table from any folder, and a user's own is printed as it is", async () => {
  const own = 'reference = "explosion.csv"\n';
  using folder = new Folder({ "explosion.ivp": "", "own.ivp": own });
  const text = await folder.run("list explosion");
  assert.equal(await folder.run(["list", join(ROOT, "problems", "explosion.ivp")]), text);
  assert.ok(!text.includes(ROOT));
  folder.write("elsewhere/mine.ivp", text);
  Deno.removeSync(folder.at("explosion.ivp"));
  const errorsOf = async (problem) => {
    await folder.run(`solve ${problem} --set cells=20x20 --out o`);
    return folder.json("o/summary.json").errors;
  };
  const errors = await errorsOf("elsewhere/mine.ivp");
  assert.ok(errors.rho.l1 > 0);
  assert.deepEqual(errors, await errorsOf("explosion"));
  assert.equal(await folder.run("list own.ivp"), own);
  assert.match(
    await folder.run("validate elsewhere/mine.ivp --set reference=catalogue:blast.csv", 2),
    /cannot read catalogue:blast.csv: the catalogue has no such table; it has .*explosion.csv/,
  );
});
