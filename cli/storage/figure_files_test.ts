import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { decode } from "fast-png";
import { Folder } from "../../testing/cli.ts";
import { assertClose, SOD } from "../../testing/problems.ts";
import { slowTest } from "../../testing/scope.ts";

/** Linear fields, whose differences are exact, at the sides and beside the solid too. */
const PLANE = `domain = [-1, 2], [3, 4], cells = 12, 8, end = 0, boundary { all: free }
state s { rho = 50 + 3*x + 4*y, u = -2*y, v = 5*x, p = 2 + x }, initial { s }
exact { rho = 50 + 3*x, p = 1 }
solid = abs(x) < 0.25 and abs(y - 3.5) < 0.125`;

const TRUTHS = {
  density: (x, y) => 50 + 3 * x + 4 * y,
  pressure: (x) => 2 + x,
  u: (_, y) => -2 * y,
  v: (x) => 5 * x,
  speed: (x, y) => Math.hypot(2 * y, 5 * x),
  mach: (x, y) => TRUTHS.speed(x, y) / Math.sqrt(1.4 * (2 + x) / TRUTHS.density(x, y)),
  vorticity: () => 7,
  schlieren: () => 5,
  error: (_, y) => 4 * y,
};

const BLAST = `domain = [0, 1], [0, 1], cells = 70, 40, end = 0.02, boundary { all: wall }
initial { rho = 1, p = 1 + 1000 * (hypot(x - 0.4, y - 0.5) < 0.11) }`;

slowTest("each quantity is that of its formula: exactly from the full field, and nearly from a page's", async () => {
  using folder = new Folder({ "a.ivp": `${PLANE}\nshow = ${Object.keys(TRUTHS)}` });
  await folder.run("verify a.ivp --figures svg --out full");
  await folder.run("verify a.ivp --out page");
  assert.match(await folder.run("report page --figures svg --out page"), /only the page's detail/);
  for (const [out, tolerance] of [["full", 1e-12], ["page", 2e-3]]) {
    for (const [quantity, truth] of Object.entries(TRUTHS)) {
      const rows = folder.rows(`${out}/figures/a/${quantity}.csv`), gas = rows.filter((row) => !isNaN(row[3]));
      assert.deepEqual([rows.length, gas.length], [96, 92]);
      for (const [, x, y, value] of gas) assertClose(value, truth(x, y), tolerance, `${quantity} of ${out}`);
    }
  }
});

Deno.test("figures have every cell and bit where the page has not, also from merged shards", async () => {
  using folder = new Folder({
    "line.ivp": SOD.replace("100", "2500").replace("0.2", "0.001"),
    "strip.ivp": PLANE.replace("12, 8", "1200, 2").replace(/solid.*/, ""),
  });
  for (const k of [1, 2]) await folder.run(`verify line.ivp strip.ivp --figures svg --shard ${k}/2 --out parts/${k}`);
  assert.doesNotMatch(await folder.run("report parts --figures svg --out merged"), /page's detail/);
  for (const [name, column] of [["line", 1], ["strip", 2]]) {
    await folder.run(`solve ${name}.ivp --format csv --figures svg`);
    const field = folder.rows(`out/${name}/final.csv`), figure = folder.rows(`merged/figures/${name}/density.csv`);
    assert.deepEqual(
      figure.filter(([series]) => series === "default").map((row) => row.at(-1)),
      field.map((row) => row[column]),
    );
    field.forEach(([x], k) => assertClose(figure[k][1], x, 1e-12));
    assert.equal(folder.text(`out/${name}/figures/density.csv`), folder.text(`merged/figures/${name}/density.csv`));
  }
  const svg = folder.text("merged/figures/strip/density.svg");
  const { width, height, data } = decode(Buffer.from(/base64,([^"]*)/.exec(svg)[1], "base64"));
  // The ends of viridis, at the lower left and the upper right.
  const pixel = (k) => [...data.subarray(4 * k, 4 * k + 3)];
  assert.deepEqual([width, pixel((height - 1) * 1200), pixel(1199)], [1200, [68, 1, 84], [253, 231, 37]]);
  assert.match(svg, /<text [^>]*>density ρ</);
});

Deno.test("a region map has the shares of the statistics, and the field file keeps its codes", async () => {
  using folder = new Folder({ "a.ivp": BLAST });
  await folder.run("solve a.ivp --format csv --figures svg --out .");
  const names = folder.rows("figures/regions.csv").map((row) => row[3]),
    { final } = folder.json("summary.json").statistics;
  for (const share of ["rough", "contact", "guard"]) {
    assert.ok(final[share] > 0);
    assertClose(names.filter((name) => name === share).length / names.length, final[share], 1e-12, share);
  }
  const codes = { smooth: 0, guard: 0, rough: 1, contact: 2 };
  assert.deepEqual(folder.rows("final.csv").map((row) => row.at(-1)), names.map((name) => codes[name]));
});

slowTest("names say what a figure shows, and the same run writes the same bytes", async () => {
  using folder = new Folder({ "a.ivp": `${BLAST}\nsnapshots = 0.005, show = mach, range = [0, 2], contours = 5` });
  for (const out of ["one", "two"]) await folder.run(`solve a.ivp --figures svg --out ${out}`);
  const names = folder.list("one/figures").filter((name) => /^(mach|regions).*svg$/.test(name));
  assert.deepEqual(
    names,
    ["mach-contours", "mach", "regions"].flatMap((stem) => [`${stem}-t0_005.svg`, `${stem}.svg`]).sort(),
  );
  for (const name of names) assert.equal(folder.text(`one/figures/${name}`), folder.text(`two/figures/${name}`));
  assert.match(folder.text("one/figures/mach-contours.svg"), /5 contours of Mach number from 0 to 2/);
});

Deno.test("a file that was edited, or is another's, is not replaced", async () => {
  using folder = new Folder({ "a.ivp": SOD, "figures/pressure.svg": "mine" });
  const solve = "solve a.ivp --figures svg --out .";
  assert.match(await folder.run(solve, 1), /not replaced.*pressure.svg/);
  const before = folder.text("figures/velocity.svg");
  folder.write("figures/density.svg", "edited");
  assert.match(await folder.run(`${solve} --set cells=50`, 1), /not replaced.*density.svg.*pressure.svg/);
  assert.deepEqual(["density", "pressure"].map((name) => folder.text(`figures/${name}.svg`)), ["edited", "mine"]);
  assert.notEqual(folder.text("figures/velocity.svg"), before);
  assert.match(await folder.run("solve a.ivp --out ."), /figures is from an earlier run/);
  assert.match(await folder.run("solve a.ivp --figures png", 2), /svg/);
});
