/** Tables in files, and `reference = "FILE"`. */
import assert from "node:assert/strict";
import { verify } from "../mod.ts";
import { Folder } from "../testing/cli.ts";
import { assertClose, problemOf, SOD } from "../testing/problems.ts";
import { flowOn, joined, LINE, npy, npz, PLANE, samplesOf } from "../testing/table_samples.ts";
import { checkSizes, readTableFile, referencesBeside } from "./files.ts";
import { setupOf } from "./reference.ts";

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
  assert.match(
    await folder.run("validate a.ivp --set cells=25"),
    /that it judges has 25. .* less than 4 times as fine/,
  );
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

const STILL = "end = 0.25, gamma = 1.5, initial { rho = 1, p = 1 }, boundary { all: free }";
const [ON_LINE, ON_PLANE] = ["[0, 1], cells = 4", "[0, 1], [0, 2], cells = 4, 2"].map((mesh) =>
  `domain = ${mesh}, ${STILL}, reference = "table"`
);

function withReference(folder, text, content) {
  folder.write("table", joined(content));
  return problemOf(text, [], "verify", { readReference: referencesBeside(folder.at("a.ivp")) });
}

Deno.test("our own field files are read back bit for bit, with their time and their solid cells", async () => {
  const plane = `domain = [-1, 2], [3, 4], cells = 7, 3, end = 0.02, boundary { all: free }
initial { rho = (2 + x + 10*y) / 3, u = 1e-120, v = x, p = 1 }`;
  for (const text of [SOD, `${SOD}solid = 0.9 < x < 0.93`, plane, `${plane}\nsolid = x > 1.5`]) {
    using folder = new Folder({ "a.ivp": text });
    await folder.run("solve a.ivp --format csv,vti,npy --out .");
    const { cells, config, schemes: [{ scheme }] } = problemOf(text);
    const setup = setupOf({ cells, configOn: (mesh) => config(scheme, mesh) });
    const [csv, vti, npy] = ["csv", "vti", "npy"].map((kind) => readTableFile(folder.at(`final.${kind}`), {}, setup));
    assert.deepEqual([vti.field, npy.field, vti.stated.time], [csv.field, csv.field, setup.end]);
    assert.deepEqual([csv.cells, csv.field.values.rho.includes(NaN)], [setup.cells, text.includes("solid")]);
  }
});

Deno.test("a file's time is found beside it, and what is no table is refused by its name", () => {
  using folder = new Folder({ "o/fort.q0001": samplesOf(LINE).Clawpack, "o/fort.t0001": "0.50 time\n", empty: "" });
  assert.equal(readTableFile(folder.at("o/fort.q0001"), {}, LINE).stated.time, 0.5);
  assert.throws(() => checkSizes([folder.at("o")], LINE.law), /cannot read .*o: it is a folder/);
  assert.throws(() => checkSizes([folder.at("empty")], LINE.law), /cannot read .*empty: it is empty/);
  folder.write("big.vti", joined(samplesOf(LINE)["vti, ascii"].toString().replace('"0 4 ', '"0 20000000 ')));
  assert.throws(
    () => checkSizes(Array(2).fill(folder.at("big.vti")), LINE.law),
    /tables before it have .* 34000000 points/,
  );
});

Deno.test("a reference may be in any format, and a 1-D one judges a 2-D problem", () => {
  using folder = new Folder();
  for (const [text, setup] of [[ON_LINE, LINE], [ON_PLANE, PLANE], [ON_PLANE, LINE]]) {
    const { rho } = flowOn(setup), bare = setup === LINE ? { column: rho.join("\n") } : { field: npy([2, 4], rho) };
    for (const [name, sample] of Object.entries({ ...samplesOf(setup), ...bare })) {
      const { table } = withReference(folder, text, sample);
      assert.deepEqual([table.grid.dimensions, [...table.values.rho]], [setup.domain.length, rho], name);
    }
  }
  assert.throws(() => withReference(folder, ON_PLANE, flowOn(PLANE).rho.join("\n")), /along x, or fill 4 × 2 cells/);
  assert.throws(() => withReference(folder, ON_LINE, "SIMPLE  = T"), /:1:\d+: cannot read .*table: it is a FITS file/);
});

Deno.test("a reference warns of another time, and of an order of axes that it had to assume", () => {
  using folder = new Folder();
  const doubtsOf = (text, content) => {
    const problem = withReference(folder, text, content);
    return problem.warnings({ command: "solve", schemes: problem.schemes, meshes: [problem.cells] })
      .filter(({ kind }) => kind === "inexact").map(({ cause }) => cause);
  };
  const at = (time) => `# time = ${time}\n${ramp(0)}`;
  assert.deepEqual(doubtsOf(ON_LINE, at("0.250")), []);
  assert.deepEqual(doubtsOf(ON_LINE, at("0.251")), ["this table states the time 0.251, but the problem ends at 0.25"]);
  const square = npz({ x: npy([2], [0.25, 0.75]), y: npy([2], [0.5, 1.5]), rho: npy([2, 2], [1, 2, 3, 4]) });
  assert.match(doubtsOf(ON_PLANE, square)[0], /taken as \(ny, nx\)/);
});

Deno.test("uneven points serve as a reference, along x or along the radius", async () => {
  const stretched = (header, length, valueAt) =>
    `${header}\n${
      Array.from({ length: 301 }, (_, k) => length * (k / 300) ** 1.5).map((x) => `${x} ${valueAt(x)}\n`).join("")
    }`;
  using folder = new Folder({
    "a.ivp": RAMP,
    "data/ramp.txt": stretched("x rho", 1, (x) => 1.25 + x),
    "b.ivp": DISC,
    "profile.txt": stretched("r rho", 1.1, (r) => 1 + Math.max(0, 1 - r * r) ** 3),
  });
  await folder.run("solve a.ivp --out a");
  assertClose(folder.json("a/summary.json").errors.rho.l1, 0.25, 1e-9);
  await folder.run("solve b.ivp --out b");
  assertClose(folder.json("b/summary.json").errors.rho.linf, 6 * (0.05 ** 2 + 30 ** -2) / 24, 5e-5);
});
