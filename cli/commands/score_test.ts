import assert from "node:assert/strict";
import { Folder } from "../../testing/cli.ts";
import { assertClose } from "../../testing/problems.ts";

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
