import assert from "node:assert/strict";
import { TABLE_LIMITS } from "../../tables/limits.ts";
import { Folder } from "../../testing/cli.ts";
import { assertClose } from "../../testing/problems.ts";
import { slowTest } from "../../testing/scope.ts";

Deno.test("score finds the errors and the rate that a table was given", async () => {
  const table = (n) =>
    `x rho\n${
      Array.from({ length: n }, (_, i) => (i + 0.5) / n).map((x) =>
        `${x} ${1 + 0.5 * Math.sin(2 * Math.PI * (x - 0.1)) + 1 / n ** 2}`
      ).join("\n")
    }`;
  using folder = new Folder({ "fine.dat": table(20), "coarse.dat": table(10) });
  assert.match(
    await folder.run("score density-wave fine.dat coarse.dat --scheme fifth --out ."),
    /your tables +20 +0.05 +2.50e-03 +2.00/,
  );
  const { tables, cases } = folder.json("results.json");
  assertClose(tables[0].errors.rho.linf, 0.01, 1e-15);
  assert.deepEqual(cases[0].runs.map(({ cells }) => cells), [[10], [20]]);
});

Deno.test("our own output scores as our own run does, against a reference too", async () => {
  using folder = new Folder({ "bad.csv": "x,rho\n-2.5,1\n2.5,nan\n" });
  await folder.run("solve shu-osher --set cells=100");
  await folder.run("score shu-osher out/shu-osher/final.csv --set reference=900 --out .");
  const { tables: [{ errors }], cases: [{ runs: [run] }] } = folder.json("results.json");
  assertClose(errors.rho.l1, run.errors.rho.l1, 1e-12);
  assert.match(await folder.run("score shu-osher bad.csv", 2), /^bad.csv:3:5: rho is "nan"/);
  assert.match(await folder.run("score implosion bad.csv", 2), /nothing to score against/);
});

slowTest("tables past a limit are refused by name, before any is parsed", async () => {
  const blank = (lines) => new Uint8Array(lines).fill(0x0a);
  const { lines, bytes } = TABLE_LIMITS;
  using folder = new Folder({ "long.dat": blank(lines + 1), "half.dat": blank(lines / 2), "bad.dat": "no", huge: "" });
  Deno.truncateSync(folder.at("huge"), bytes + 1);
  assert.match(await folder.run("score sod long.dat", 2), /long.dat: it has more than the limit of 34000000 lines/);
  assert.match(await folder.run("score sod bad.dat half.dat half.dat", 2), /half.dat: it and the tables before it/);
  assert.match(await folder.run("score sod huge", 2), /huge: it is larger than the limit of 500000000 bytes/);
});

slowTest("a million rows need no room on the heap", async () => {
  const rows = Array.from({ length: 1e6 }, (_, k) => `${k % 1000} ${Math.floor(k / 1000)} 1.5\r\n`);
  using folder = new Folder({
    "table.dat": `x y rho\r\n${rows.join("")}`,
    "still.ivp": `domain = [-0.5, 999.5], [-0.5, 999.5], cells = 4, 4, end = 0
      initial { rho = 1, p = 1 }, exact { rho = 1, p = 1 }, boundary { all: free }`,
  });
  folder.command = folder.command.map((word) => word.replace(/^--v8-flags=/, "$&--max-old-space-size=64,"));
  await folder.run("score still.ivp table.dat --out .");
  const [{ cells, errors }] = folder.json("results.json").tables;
  assert.deepEqual([cells, errors.rho.linf], [[1000, 1000], 0.5]);
});
