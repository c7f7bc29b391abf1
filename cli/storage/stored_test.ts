/** What users stored with a release opens in every later one. The files in testing/stored/ never change. */
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { LIBRARY } from "../../dsl/schemes/library.ts";
import { Folder } from "../../testing/cli.ts";
import { assertClose, largestDifference } from "../../testing/problems.ts";
import { ROOT } from "../installation.ts";

Deno.test("the files of format version 1 still open", async () => {
  using folder = new Folder();
  cpSync(join(ROOT, "testing", "stored", "1"), folder.path, { recursive: true });
  await folder.run("solve tube.ivp --resume --out .");
  assert.equal(folder.json("summary.json").status, "finished");
  assert.match(await folder.run("report verify.json --out a"), /Passed/);
  await folder.run("report plane.json --figures svg --out e");
  assert.match(folder.text("e/figures/plane/regions-t0_05.svg"), />smooth or guard</);
  assert.equal(folder.rows("e/figures/plane/density.csv").length, 128);
  assert.match(await folder.run("report sweep.json --out b"), /Best: order/);
  assert.match(await folder.run("report compare.json --out d"), /paper5 is best/);
  assert.match(await folder.run("report audit.json --out f", 1), /Not sound\. rising fails 1 requirement: mirror/);
  await folder.run("report bench.json --out c");
  assert.deepEqual(folder.json("c/results.json"), folder.json("bench.json"));
});

Deno.test("the list of figures of version 1 still tells which files may be replaced", async () => {
  using folder = new Folder();
  cpSync(join(ROOT, "testing", "stored", "1"), folder.path, { recursive: true });
  const before = folder.text("figures/table-errors.tex");
  await folder.run("solve tube.ivp --set cells=24 --figures svg --out .");
  assert.notEqual(folder.text("figures/table-errors.tex"), before);
});

Deno.test("a setting that this version does not know stays in the results, and is shown", async () => {
  const stored = Deno.readTextFileSync(join(ROOT, "testing", "stored", "1", "verify.json"));
  using folder = new Folder({ "newer.json": stored.replace('"settings":{', '"settings":{"novelty":"<b>",') });
  await folder.run("report newer.json --out .");
  assert.equal(folder.json("results.json").problems[0].cases[0].settings.novelty, "<b>");
  assert.ok(folder.text("index.html").includes(", novelty = &lt;b&gt;"));
});

Deno.test("so does the checkpoint of a user's scheme, and it ends with the bits of an unbroken run", async () => {
  using folder = new Folder();
  cpSync(join(ROOT, "testing", "stored", "1", "scheme"), folder.path, { recursive: true });
  const command = ["solve", join(ROOT, "testing", "stored", "1", "tube.ivp"), "--with", "koren.ivp", "--out"];
  await folder.run([...command, ".", "--resume"]);
  await folder.run([...command, "whole"]);
  assert.equal(folder.text("final.csv"), folder.text("whole/final.csv"));
});

Deno.test("so does that of a library scheme whose text has been rewritten, but not under another scheme", async () => {
  const stored = join(ROOT, "testing", "stored", "1");
  for (const name of ["wenoz5", "wenoz7", "wenoz9", "wenojs5", "teno5", "aweno5"]) {
    using folder = new Folder();
    cpSync(join(stored, "library", `${name}.bin`), folder.at("checkpoint.bin"));
    const command = (scheme, ...rest) => ["solve", join(stored, "tube.ivp"), "--with", scheme, "--out", ...rest];
    folder.write("edited.ivp", LIBRARY.get(name).text.replace(/epsilon = \S+/, "epsilon = 1e-30"));
    assert.match(await folder.run(command("edited.ivp", ".", "--resume"), 2), /"reconstruction's formula" differs/);
    await folder.run(command(name, ".", "--resume"));
    await folder.run(command(name, "whole"));
    const [resumed, whole] = ["final.csv", "whole/final.csv"].map((file) =>
      folder.text(file).match(/-?\d[\d.e+-]*/g).map(Number)
    );
    assertClose(largestDifference(resumed, whole), 0, 1e-13, name);
  }
});

Deno.test("so do the checkpoint and the results of a law that stands in a file", async () => {
  using folder = new Folder();
  cpSync(join(ROOT, "testing", "stored", "1", "law"), folder.path, { recursive: true });
  await folder.run("solve bore.ivp --resume --out .");
  await folder.run("solve bore.ivp --out whole");
  assert.equal(folder.text("final.csv"), folder.text("whole/final.csv"));
  Deno.removeSync(folder.at("channel.ivp"));
  assert.match(await folder.run("report verify.json --out a"), /Passed/);
});
