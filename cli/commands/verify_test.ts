import assert from "node:assert/strict";
import { join } from "node:path";
import { Folder, waitFor, withoutTimes } from "../../testing/cli.ts";
import { SOD, sodCellsLasting } from "../../testing/problems.ts";
import { slowTest } from "../../testing/scope.ts";

const COMPARED = `${SOD}exact = riemann, meshes = 50, 100
scheme sharp { }, scheme blunt { method = ldcu }, scheme low { order = 3 }
expect sharp { l1(rho) < blunt.l1(rho), rate(l1(rho)) > 0.5 }
expect { low.l1(rho) + blunt.l1(rho) < sharp.l1(rho) }`;

slowTest("both starters pass verify, and new overwrites nothing", async () => {
  using folder = new Folder();
  await folder.run("new tube");
  await folder.run("new deep/box.ivp --2d");
  assert.match(await folder.run("new tube", 2), /exists already/);
  assert.match(await folder.run("verify . --out report"), /Passed. 2 problems/);
  assert.deepEqual(folder.list("report"), ["cache", "index.html", "junit.xml", "results.json", "summary.md"]);
});

Deno.test("one problem that breaks down or has nothing to check does not stop or sway the others", async () => {
  using folder = new Folder({ "broken.ivp": `${SOD}scheme { method = linear, cfl = 5 }`, "bare.ivp": SOD });
  assert.match(
    await folder.run("verify broken.ivp bare.ivp toro-2", 1),
    /FAILED broken.ivp.*\n.*broke down[^]*NOT CHECKED bare.ivp/,
  );
  assert.deepEqual(folder.json("out/verify/results.json").problems.map(({ verdict }) => verdict), [
    "failed",
    "unchecked",
    "passed",
  ]);
  assert.match(await folder.run("verify bare.ivp"), /Not checked./);
  assert.match(await folder.run("verify sod --max-steps 2"), /Incomplete./);
});

Deno.test("a cached reference is used again only for the same physics", async () => {
  using folder = new Folder({ "a.ivp": `${SOD}reference = 800\nexpect { l1(rho) < 0.005 }` });
  const references = () => {
    const cache = join("out/verify/cache", folder.list("out/verify/cache")[0]);
    return folder.list(cache).filter((name) => name.startsWith("reference")).map((name) =>
      Deno.statSync(folder.at(join(cache, name))).ino
    );
  };
  await folder.run("verify a.ivp");
  const first = references();
  await folder.run("verify a.ivp --set order=5");
  assert.deepEqual(references(), first);
  await folder.run("verify a.ivp --max-steps 100000");
  // Against the stale reference, this would fail.
  await folder.run("verify a.ivp --set end=0.1");
  await folder.run("verify a.ivp --set reference_cfl=0.8");
  assert.equal(references().length, 3);
});

slowTest("an interrupted paper suite continues, to the same results", async () => {
  const cells = await sodCellsLasting(1);
  using folder = new Folder({
    "long.ivp": `${SOD}suite paper { cells = ${cells} }\nscheme a { }, scheme b { order = 5 }\nexpect { min(p) > 0 }`,
  });
  const command = "verify long.ivp --suite paper --threads 1 --checkpoint-every 0";
  await folder.run(`${command} --out whole`);
  const running = folder.start(command);
  await waitFor("a finished case", () => running.output.includes("[1/2]"));
  running.kill("SIGINT");
  assert.equal((await running.done).code, 130);
  assert.deepEqual(folder.list("out/paper"), ["cache"]);
  assert.equal((await folder.run(command)).match(/kept from an earlier/g).length, 1);
  assert.deepEqual(
    withoutTimes(folder.json("out/paper/results.json")),
    withoutTimes(folder.json("whole/results.json")),
  );
});

Deno.test("shards merge into the unsplit results, and a bad set of them never reads as a pass", async () => {
  using folder = new Folder({ "a.ivp": COMPARED });
  await folder.run("verify a.ivp toro-3 --out whole", 1);
  for (const k of [1, 2, 3]) {
    assert.match(await folder.run(`verify a.ivp toro-3 --shard ${k}/3 --out parts/${k}`), /Incomplete/);
  }
  assert.match(await folder.run("report parts --out merged", 1), /FAILED a.ivp:12: low.l1/);
  assert.deepEqual(withoutTimes(folder.json("merged/results.json")), withoutTimes(folder.json("whole/results.json")));

  await folder.run("report parts --out parts", 1);
  assert.match(await folder.run("report parts", 2), /of its own and others in its subfolders/);
  await folder.run("report parts --out parts", 1);
  Deno.removeSync(folder.at("parts/results.json"));

  await folder.run("verify a.ivp toro-3 --shard 3/3 --set cfl=0.3 --out other");
  assert.match(await folder.run("report parts/1 parts/3", 2), /shard 2\/3 is missing/);
  assert.match(await folder.run("report parts parts/2", 2), /shard 2\/3 is duplicated/);
  const refusal = await folder.run("report parts/1 parts/2 other", 2);
  assert.match(refusal, /other.results.json does not match/);
  assert.doesNotMatch(refusal, /is missing/);
  folder.write("parts/2/results.json", folder.text("parts/2/results.json").replace('"steps":', '"stops":'));
  assert.match(await folder.run("report parts", 2), /parts.2.results.json: damaged at problems.*steps/);
  assert.deepEqual(folder.list("out/report"), []);
});
