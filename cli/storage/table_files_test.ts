/** `reference = "FILE"`. */
import assert from "node:assert/strict";
import { verify } from "../../mod.ts";
import { Folder } from "../../testing/cli.ts";
import { assertClose, SOD } from "../../testing/problems.ts";

function table(header, count, length, valuesAt) {
  const rows = Array.from({ length: count }, (_, i) => (i + 0.5) * length / count).map((x) =>
    [x, ...valuesAt(x)].join(" ")
  );
  return `${header}\n${rows.join("\n")}\n`;
}

const RAMP = `domain = [0, 1], cells = 10, end = 0, initial { rho = 1 + x, p = 1 }, boundary { all: free }
reference = "data/ramp.txt", expect { abs(l1(rho) - 0.25) < 1e-12 }`;
const DISC = `domain = [-1, 1], [0, 1], cells = 40, 30, end = 0, boundary { all: free }, reference = "profile.txt"
let bump = max(0, 1 - x^2 - y^2)^3
initial { rho = 1 + bump, u = x * bump, v = y * bump, p = 1 }`;

function ramp(offset) {
  return table("x density", 50, 1, (x) => [1 + offset + x]);
}

function profile(length) {
  return table("r rho u", 500, length, (r) => [1, 0].map((base) => base + Math.max(0, 1 - r * r) ** 3 * (base || r)));
}

Deno.test("every command is judged by a table beside the problem, and a changed table is noticed", async () => {
  using folder = new Folder({ "p/a.ivp": RAMP, "p/data/ramp.txt": ramp(0.25), "other.txt": ramp(0.5) });
  assert.match(await folder.run("solve p/a.ivp --out s"), /L1 density error: 0.25/);
  assert.match(await folder.run("solve p/a.ivp --out t --set reference=other.txt"), /L1 density error: 0.5/);
  assert.match(await folder.run("score p/a.ivp s/final.csv"), /2.50e-01/);
  assert.match(await folder.run("compare muscl --on p/a.ivp"), /2.50e-01/);
  assert.match(await folder.run("sweep p/a.ivp --vary order=5,7"), /2.50e-01/);
  await folder.run("verify p/a.ivp --strict --out v");
  assert.equal(folder.json("v/results.json").problems[0].checks[0].basis, "table");
  assert.match(folder.text("v/index.html"), /Errors against the table in data\/ramp.txt/);
  assert.equal((await verify(RAMP, { file: folder.at("p/a.ivp") })).verdict, "passed");

  folder.write("p/data/ramp.txt", ramp(0.3));
  await folder.run("verify p/a.ivp --resume --out v", 1);
  Deno.removeSync(folder.at("p/data/ramp.txt"));
  await folder.run("report v --out again", 1);
});

Deno.test("a table that cannot serve is refused at its place, and one that may mislead gets a warning", async () => {
  using folder = new Folder({ "a.ivp": RAMP, "b.ivp": `${RAMP}\nexpect { l1(p) < 1 }` });
  assert.match(await folder.run("validate a.ivp", 2), /a.ivp:2:13: cannot read data.ramp.txt: no such file/);
  folder.write("data/ramp.txt", ramp(0).replace("x density", ""));
  assert.match(await folder.run("validate a.ivp", 2), /ramp.txt:2:1: .*needs a header/);
  folder.write("data/ramp.txt", ramp(0));
  assert.match(await folder.run("validate b.ivp", 2), /b.ivp:2:13: this table has no p, which l1\(p\) needs/);
  assert.match(await folder.run("validate a.ivp --set cells=25"), /less than 4 times the 25/);
  assert.match(await folder.run("validate a.ivp --set geometry=spherical"), /"geometry" is overridden, which changes/);
  assert.doesNotMatch(await folder.run("validate a.ivp --set end=0 --set order=5 --set cells=5"), /warning/);
});

Deno.test("a profile along the radius judges a 2-D run, where it can", async () => {
  using folder = new Folder({ "a.ivp": DISC, "profile.txt": profile(1.1), "short.txt": profile(0.8) });
  await folder.run("solve a.ivp --out o");
  const { errors } = folder.json("o/summary.json");
  assert.deepEqual(Object.keys(errors), ["rho", "u", "v"]);
  // A cell's mean differs from the value at its centre by (Δx² ρ_xx + Δy² ρ_yy) / 24.
  assertClose(errors.rho.linf, 6 * (0.05 ** 2 + 30 ** -2) / 24, 5e-5);
  assert.ok(errors.u.linf < 1e-3 && errors.v.linf < 1e-3);
  assert.match(await folder.run("validate a.ivp --set reference=short.txt", 2), /says nothing of the gas at/);
  assert.match(
    await folder.run(["validate", "a.ivp", "--set", "bump=hypot(x - 0.5, y - 0.5) < 0.1"], 2),
    /is not that at the same distance/,
  );
});

Deno.test("a 1-D table judges a problem that depends on x alone along x, however thin the strip", async () => {
  using folder = new Folder({
    "a.ivp": RAMP.replace("cells = 10", "[0, 0.1], cells = 10, 3"),
    "data/ramp.txt": ramp(0.25),
  });
  await folder.run("solve a.ivp --out o");
  assertClose(folder.json("o/summary.json").errors.rho.l1, 0.025, 1e-15);
});

Deno.test("field files mask solid cells, and such a table is read back with them or without", async () => {
  using folder = new Folder({ "a.ivp": `${SOD}solid = 0.9 < x < 0.93\nreference = 800` });
  await folder.run("solve a.ivp --out o");
  const text = folder.text("o/final.csv");
  assert.equal(text.match(/,NaN,NaN,NaN,3$/gm).length, 3);
  folder.write("gaps.csv", text.replace(/.*NaN.*\n/g, ""));
  folder.write("wrong.csv", text.replace(/^0.005,[^,]*/m, "0.005,NaN"));
  await folder.run("score a.ivp o/final.csv gaps.csv --out s");
  const { tables, cases: [{ runs: [own] }] } = folder.json("s/results.json");
  for (const { errors } of tables) assertClose(errors.rho.l1, own.errors.rho.l1, 1e-15);
  assert.match(await folder.run("score a.ivp wrong.csv", 2), /wrong.csv:2:1: .*the cell is not solid/);
});
