/** `solve --resume` with a later end. */
import assert from "node:assert/strict";
import { Folder } from "../../testing/cli.ts";
import { SOD } from "../../testing/problems.ts";

/** Its inflow speeds up within one long step, and it has every kind of source term. */
const DRIVEN = `domain = [0, 1], [0, 1], cells = 12, 9, end = 0.2, gravity = 0, -1e-3 * y
solid = hypot(x - 0.5, y - 0.5) < 0.2, forcing { energy = 1e-4 * sin(9*t) }
initial { rho = 1, p = 1e-3 }, boundary { left: rho = 1, u = t > 0.1234 ? 3 : 0, p = 1e-3; all: wall }
history { mass = total(rho) }`;

Deno.test("a run extended from 0.2 to 0.3 has the bits of a run to 0.3 with a snapshot at 0.2", async () => {
  for (const text of [SOD, DRIVEN]) {
    using folder = new Folder({ "a.ivp": text });
    await folder.run("solve a.ivp --format csv --out whole --set end=0.3 --set snapshots=0.2");
    for (const [out, more] of [["plain", ""], ["kept", " --set snapshots=0.2"]]) {
      await folder.run(`solve a.ivp --format csv --out ${out}`);
      assert.match(
        await folder.run(`solve a.ivp --format csv --out ${out} --set end=0.3 --resume${more}`),
        /Reached t = 0.3 /,
      );
      assert.equal(folder.text(`${out}/final.csv`), folder.text("whole/final.csv"));
    }
    assert.equal(folder.text("kept/snapshot-0001.csv"), folder.text("whole/snapshot-0001.csv"));
  }
});

Deno.test("snapshots and the history go on, and a new measure has no past", async () => {
  using folder = new Folder({ "a.ivp": `${SOD}snapshots = every 0.1\nhistory { top = max(u) }` });
  await folder.run("solve a.ivp --out o --max-steps 70");
  await folder.run("solve a.ivp --out o --resume");
  await folder.run("solve a.ivp --out whole");
  assert.equal(folder.text("o/history.csv"), folder.text("whole/history.csv"));

  folder.write("a.ivp", `${SOD}snapshots = every 0.1\nhistory { least = min(p), fastest = max(u) }`);
  await folder.run("solve a.ivp --out o --resume --set end=0.4");
  const { files, history } = folder.json("o/summary.json");
  assert.deepEqual(files, [...[1, 2, 3, 4].map((k) => `snapshot-000${k}.csv`), "final.csv"]);
  assert.deepEqual([history.time.at(-1), history.least[0], history.fastest[0]], [0.4, null, 0]);
  assert.deepEqual(folder.text("o/history.csv").split("\n").slice(0, 2), ["time,least,fastest,steps", "0,NaN,0,0"]);
});

Deno.test("an end that has passed, or another snapshot in the past, is refused", async () => {
  using folder = new Folder({ "a.ivp": SOD });
  await folder.run("solve a.ivp --out o");
  assert.match(await folder.run("solve a.ivp --out o --resume --set end=0.1", 2), /has reached t = 0.2, which is past/);
  assert.match(await folder.run("solve a.ivp --out o --resume --set end=0.3 --set snapshots=0.1", 2), /"snapshots"/);
});

Deno.test("short reruns never cost an unfinished run", async () => {
  using folder = new Folder({ "a.ivp": SOD });
  await folder.run("solve a.ivp --out o --max-steps 9 --set end=5");
  const unfinished = folder.bytes("o/checkpoint.bin");
  assert.match(await folder.run("solve a.ivp --out o"), /is another run's, which has not finished/);
  assert.deepEqual(folder.bytes("o/checkpoint.bin"), unfinished);
  for (let k = 0; k < 3; k++) await folder.run("solve a.ivp --out o --checkpoint-every 99");
  assert.deepEqual(folder.bytes("o/checkpoint-earlier.bin"), unfinished);
});

Deno.test("solve prints its measures, and leaves a history.csv that is not its own", async () => {
  using folder = new Folder({
    "a.ivp": `${SOD}measure { ratio = max(rho) / 8 }, history { r = ratio }`,
    "mine/history.csv": "time,r\n",
  });
  assert.match(await folder.run("solve a.ivp"), /^ratio = 0.125/m);
  await folder.run("solve a.ivp");
  assert.match(await folder.run("solve a.ivp --out mine", 2), /was not written by Shockbench/);
});
