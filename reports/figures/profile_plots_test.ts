import assert from "node:assert/strict";
import { Folder } from "../../testing/cli.ts";
import { assertClose, SOD } from "../../testing/problems.ts";

Deno.test("a page keeps the shape of a small wave on a large mean", async () => {
  using folder = new Folder({
    "wave.ivp": `domain = [0, 1], cells = 40, end = 0, boundary { all: periodic }
      state s { rho = 1 + 1e-8 * sin(2*pi*x), p = 1 }, initial { s }, exact { s }`,
  });
  await folder.run("verify wave.ivp --out a");
  await folder.run("report a --figures svg --out .");
  for (const [, x, rho] of folder.rows("figures/wave/density.csv")) {
    assertClose((rho - 1) / 1e-8, Math.sin(2 * Math.PI * x), 1e-3);
  }
});

Deno.test("a scheme that is named like the truth or a region keeps a line of its own", async () => {
  for (const [name, other] of [["exact", "exact solution"], ["contact", "contact cells"]]) {
    using folder = new Folder({ "tube.ivp": `${SOD}exact = riemann, scheme ${name} { }` });
    await folder.run("verify tube.ivp --figures svg --out .");
    const series = Map.groupBy(folder.rows("figures/tube/density.csv"), ([label]) => label);
    assert.deepEqual([series.get(name).length, series.has(other)], [100, true]);
  }
});

Deno.test("a fine run and its truth are averaged alike, and the page and its figures say so", async () => {
  using folder = new Folder({
    "fine.ivp": `domain = [0, 1], cells = 6000, end = 0, boundary { all: periodic }
      state s { rho = 2 + sin(1400*pi*x), p = 1 }, initial { s }, exact { s }`,
  });
  await folder.run("verify fine.ivp --out a");
  await folder.run("report a --figures svg --out .");
  const { default: run, exact } = Object.groupBy(folder.rows("figures/fine/density.csv"), ([label]) => label);
  assert.deepEqual([run.length, exact.length], [2000, 2000]);
  run.forEach(([, x, rho], k) => [x, rho].forEach((value, n) => assertClose(exact[k][n + 1], value, 1e-7)));
  assert.match(folder.text("figures/fine/density.svg"), /6000 cells, averaged to 2000/);
  assert.match(folder.text("index.html"), /finer than a page can hold/);
  await folder.run("verify fine.ivp --figures svg --out full");
  assert.match(folder.text("full/figures/fine/density.svg"), /6000 cells; adaptive/);
});

Deno.test("the chart of repairs has every scheme that limits, and that of shares names its own", async () => {
  using folder = new Folder({
    "tube.ivp": `domain = [0, 1], cells = 40, end = 0.02, boundary { all: free }
      initial { rho = 1, u = x < 0.5 ? -9 : 9, p = 0.01 }, scheme own { }, scheme other { like = wenoz5 }`,
  });
  await folder.run("verify tube.ivp --figures svg --out .");
  assert.deepEqual(new Set(folder.rows("figures/tube/repairs.csv").map(([label]) => label)), new Set(["own", "other"]));
  assert.match(folder.text("figures/tube/shares.svg"), /Shares of own over time/);
});
