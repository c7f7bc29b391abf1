import assert from "node:assert/strict";
import { Folder } from "../../testing/cli.ts";
import { assertClose } from "../../testing/problems.ts";
import { slowTest } from "../../testing/scope.ts";

/** A limiter that takes only a share of the falling slopes. */
function lopsided(share, method = "godunov") {
  return `let slope(a, b, c) = minmod(b - a, c - b)
let face(a, b, c) = b + (slope(a, b, c) > 0 ? 1 : ${share}) * slope(a, b, c) / 2
scheme { method = ${method}, reconstruction = face }`;
}

/** The largest size of the plotted difference. */
function plottedIn(folder) {
  return Math.max(
    ...folder.rows("out/audit/figures/mirror/asymmetry.csv").map((row) => Math.abs(Object.values(row).at(-1))),
  );
}

/** The last run of the problem that failed. */
function exampleIn(folder) {
  const { requirements: [{ example }], probes } = folder.json("out/audit/results.json");
  return probes.find(({ name }) => name === example).case.runs.at(-1);
}

const MIRROR = "--only mirror --order 1 --figures svg";

Deno.test("a failure of the mirror plots the asymmetry that was measured", async () => {
  using folder = new Folder({ "line.ivp": lopsided(0, "split") });
  await folder.run(`audit line.ivp ${MIRROR}`, 1);
  const { measures, frames } = exampleIn(folder);
  assertClose(plottedIn(folder) / Math.max(...frames.at(-1).values.rho), measures.about_x, 1e-7);
});

slowTest("in 2-D it is plotted where it is largest, and one that the stored field cannot show is not", async () => {
  using folder = new Folder({ "plane.ivp": lopsided(0), "faint.ivp": lopsided("(1 - 1e-5)") });
  await folder.run(`audit plane.ivp ${MIRROR}`, 1);
  const { measures, frames } = exampleIn(folder);
  assertClose(plottedIn(folder) / frames.at(-1).high, Math.max(...Object.values(measures)), 1 / 65535);
  await folder.run(`audit faint.ivp ${MIRROR}`, 1);
  assert.match(folder.text("out/audit/index.html"), /The asymmetry is too small to plot/);
});

slowTest("under a scalar law the asymmetry is that between two runs, one of which has its sign turned", async () => {
  using folder = new Folder({ "slight.ivp": lopsided(0.99) });
  await folder.run(`audit slight.ivp --equations kpp ${MIRROR}`, 1);
  assert.ok(plottedIn(folder) > 1e-5 && plottedIn(folder) < 0.1, String(plottedIn(folder)));
});

Deno.test("a failed probe lists each override once, and keeps its numbers on one line", async () => {
  using folder = new Folder();
  await folder.run("audit muscl --set cfl=1.6 --only uniform", 1);
  const page = folder.text("out/audit/index.html");
  assert.deepEqual(new Set(page.match(/(?<=With )--set[^<]*/g)), new Set(["--set cfl=1.6"]));
  assert.match(page, /<td>the noise goes from <span style="white-space:nowrap">1\.0e-4<\/span>/);
});
