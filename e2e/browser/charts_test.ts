import assert from "node:assert/strict";
import { decode } from "fast-png";
import { Folder, rowsOf } from "../../testing/cli.ts";
import { assertClose, SOD } from "../../testing/problems.ts";
import { EVERYWHERE, HOSTILE, visit } from "./visit.ts";

const TUBE = `title = ${JSON.stringify(HOSTILE)}\n${SOD.replace("free", "wall")}exact = riemann, snapshots = 0.1
scheme one { }, scheme two { method = ldcu }, history { mass = total(rho) }, expect one { min(p) > 1 }`;

const DENSITY = "figure[data-name^=density]";

Deno.test("a hostile title is text, failures come first, and tables copy", async () => {
  using folder = new Folder({ "tube.ivp": TUBE });
  await folder.run("verify tube.ivp --out .", 1);
  await visit(folder.path, async (reader, page) => {
    assert.equal(await page.textContent("section h2"), `${HOSTILE}failed`);
    assert.equal(await page.locator("img").count(), 0);
    assert.match(await page.textContent("figure"), /Failures[^]*min\(p\) = 0.1, but needs > 1/);
    assert.match(await reader.copy("LaTeX"), /^\\begin\{tabular\}[^]*min\(p\) \$>\$ 1/);
    assert.match(await reader.copy("CSV"), /^Problem,Expectation,Scheme,Measured,Held against\ntube,/);
    assert.match(await reader.copy("Markdown"), /^\| Problem \| Expectation \|/);
  });
  await folder.run("solve tube.ivp --out solved");
  await visit(folder.at("solved"), async (_, page) => assert.equal(await page.title(), HOSTILE));
});

function assertWindow({ window }, expected, tolerance) {
  window.flat().forEach((end, k) => assertClose(end, expected.flat()[k], tolerance, `end ${k} of ${window}`));
}

/** The part of a window between two corners, which are shares of it. */
function partOf({ window }, from, to) {
  return window.map(([low, high], axis) => [from, to].map((corner) => low + corner[axis] * (high - low)));
}

async function zoomsAndPans(reader, page) {
  const whole = await reader.chart(DENSITY), undo = () => reader.press(`${DENSITY} button.reset >> visible=true`);
  // A square box, and a tall one.
  for (const [from, to] of [[[0.4, 0.2], [0.7, 0.5]], [[0.4, 0.1], [0.65, 0.6]]]) {
    await reader.drag(DENSITY, from, to);
    assertWindow(await reader.chart(DENSITY), partOf(whole, from, to), 0.01);
    await undo();
  }
  await reader.drag(DENSITY, [0.5, 0.1], [0.55, 0.9], { restMs: 400 });
  const narrow = await reader.chart(DENSITY);
  assertWindow(narrow, partOf(whole, [0.5, 0.1], [0.55, 0.9]), 0.01);
  await reader.drag(DENSITY, [0.7, 0.5], [0.1, 0.5], { key: "Shift" });
  const [[left, right], y] = (await reader.chart(DENSITY)).window;
  assert.ok(left > 0.515 && left < 0.535, `panned to ${left}`);
  assertWindow(narrow, [[narrow.window[0][0], narrow.window[0][0] + right - left], y], 1e-9);
  await undo();
  if (reader.isPhone) {
    await reader.pinch(DENSITY, [[0.4, 0.4], [0.3, 0.3]], [[0.6, 0.6], [0.7, 0.7]]);
    assertWindow(await reader.chart(DENSITY), partOf(whole, [0.25, 0.25], [0.75, 0.75]), 0.05);
    await undo();
    await reader.drag(DENSITY, [0.5, 0.1], [0.52, 0.9]);
    const { y, height } = await page.locator(`${DENSITY} canvas >> visible=true`).boundingBox();
    assert.ok(y + height / 2 < 300, "a finger that goes straight up scrolls the page");
  }
  assert.deepEqual((await reader.chart(DENSITY)).window, whole.window);
}

async function keepsItsZoomInTime(reader, page) {
  const whole = await reader.chart(DENSITY);
  await reader.drag(DENSITY, [0.6, 0.5], [0.8, 0.5]);
  const zoomed = await reader.chart(DENSITY);
  assertWindow(zoomed, partOf(whole, [0.6, 0], [0.8, 1]), 0.01);
  assert.ok(zoomed.ticks[0].includes("0.7"));
  const xs = rowsOf((await reader.save(DENSITY, "csv")).text).filter(([label]) => label === "one").map(([, x]) => x);
  assert.deepEqual([xs.length, xs[0], xs.at(-1)], [20, 0.605, 0.795]);

  await page.fill("[name=step]", "0");
  assert.deepEqual((await reader.chart(DENSITY)).window, zoomed.window);
  assert.deepEqual(await reader.texts(`${DENSITY} b`), ["Density at t = 0.1"]);
  assert.match((await reader.save(DENSITY, "svg")).text, />0\.7<[^]*>t = 0\.1; 100 cells</);
  await reader.press(".player button");
  await reader.press(`${DENSITY} button.reset >> visible=true`);
  assert.deepEqual((await reader.chart(DENSITY)).window, whole.window);
  assert.deepEqual(await reader.texts(`${DENSITY} b`), ["Density at t = 0.2"]);
}

async function hidesByKeyboardAndSaves(reader, page) {
  await page.locator(`${DENSITY} [data-save=csv] >> visible=true`).focus();
  for (const key of ["Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  assert.deepEqual(Object.keys((await reader.chart(DENSITY)).lines), ["one", "exact"]);
  assert.deepEqual(await reader.texts(":focus[aria-pressed=false] span"), ["two"]);
  const csv = await reader.save(DENSITY, "csv"), rows = rowsOf(csv.text);
  assert.deepEqual([csv.name, [...new Set(rows.map(([label]) => label))]], ["tube-density.csv", ["one", "exact"]]);
  // Sod's density between the contact and the shock.
  assertClose(rows.find(([label, x]) => label === "exact" && x > 0.75)[2], 0.26557, 1e-5);
  const { text } = await reader.save(DENSITY, "svg");
  assert.deepEqual([">one<", ">two<", "<image"].map((part) => text.includes(part)), [true, false, false]);
  assert.equal(decode((await reader.save(DENSITY, "png")).bytes, { checkCrc: true }).width, 2400);
}

Deno.test("a chart tells its values, zooms, pans, goes through its snapshots, hides a line, and saves", async () => {
  using folder = new Folder({ "tube.ivp": TUBE });
  await folder.run("verify tube.ivp --out .", 1);
  await visit(folder.path, async (reader, page) => {
    assert.deepEqual((await reader.chart(DENSITY)).lines, { one: "#0072b2", two: "#d55e00 7,3", exact: "#1c232b" });
    assert.match(await reader.point(DENSITY, [0.1, 0.95]), /^\w+: 0\.(09|1)\d*, 1$/m);
    for (const use of [zoomsAndPans, keepsItsZoomInTime, hidesByKeyboardAndSaves]) await use(reader, page);
    const history = rowsOf((await reader.save("[data-name=history-mass]", "csv")).text);
    assert.ok(history.length > 100);
    for (const [, , mass] of history) assertClose(mass, 0.5625, 1e-13);
  }, EVERYWHERE);
});
