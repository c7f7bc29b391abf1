import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { decode } from "fast-png";
import { Folder, rowsOf } from "../../testing/cli.ts";
import { assertClose } from "../../testing/problems.ts";
import { EVERYWHERE, visit } from "./visit.ts";

/** Linear fields, and a solid in the lower right corner. */
const RAMP = `domain = [0, 2], [0, 1], cells = 20, 10, end = 0, boundary { all: free }
initial { rho = 1 + x + 10*y, u = -2*y, v = 5*x, p = 1 + x }, exact { rho = 1 + x, p = 1 }
solid = x > 1.8 and y < 0.2, scheme one { }, scheme two { order = 5 }`;

const BLAST = `domain = [0, 1], [0, 1], cells = 30, 30, end = 0.02, snapshots = 0, 0.01, boundary { all: wall }
initial { rho = 1, p = 1 + 99 * (hypot(x - 0.5, y - 0.5) < 0.11) }
show = pressure, range = [10, 50], contours = 5`;

const FIELD = "figure.field";

/** The pixels of a figure's pictures, from the top left. */
async function picturesIn(page, figure) {
  const urls = await page.$$eval(`${figure} [clip-path] image`, (all) => all.map(({ href }) => href.baseVal));
  return urls.map((url) => {
    const { width, height, data, channels } = decode(Buffer.from(url.split(",")[1], "base64"));
    return { width, height, at: (i, j) => [...data.subarray(channels * (j * width + i)).subarray(0, 3)] };
  });
}

function numbersIn(text) {
  return [...text.matchAll(/[=:] (\S+?)[,\n ]/g)].map(([, number]) => Number(number));
}

async function showsEachQuantity(reader, page) {
  const [x, y] = [0.55, 0.75], rho = 1 + x + 10 * y, speed = Math.hypot(2 * y, 5 * x);
  const truths = {
    pressure: 1 + x,
    speed,
    mach: speed / Math.sqrt(1.4 * (1 + x) / rho),
    vorticity: 7,
    schlieren: Math.hypot(1, 10),
    error: 10 * y,
    u: -2 * y,
    v: 5 * x,
    density: rho,
  };
  for (const [quantity, truth] of Object.entries(truths)) {
    await page.selectOption("[name=quantity]", quantity);
    const found = numbersIn(await reader.point(FIELD, [x / 2, y], 1));
    [x, y, truth, truth].forEach((value, k) => assertClose(found[k], value, 0.01, quantity));
    assert.deepEqual((await picturesIn(page, FIELD))[0].at(19, 9), [154, 163, 173], "a solid is grey");
    await reader.settle();
  }
}

async function coloursFollowTheRange(reader, page) {
  const [low, high] = [[68, 1, 84], [253, 231, 37]],
    colours = async (...cells) => {
      const [, picture] = await picturesIn(page, FIELD);
      return cells.map((cell) => picture.at(...cell));
    };
  assert.deepEqual(await colours([0, 9], [19, 0]), [low, high]);
  const { width, height } = await page.locator(`${FIELD} image`).first().boundingBox();
  assertClose(width / height, 2, 0.01);
  await reader.enter("range", "6, 7");
  assert.deepEqual(await colours([5, 7], [5, 2]), [low, high]);
  await reader.enter("range", "7, 6");
  assert.match(await page.textContent("[name=complaints]"), /range must be two numbers/);
  assert.deepEqual(await colours([5, 7], [5, 2]), [low, high]);
  await reader.enter("range", "");
}

async function drawsContours(reader, page) {
  await reader.enter("contours", "6.5");
  assert.equal(await page.inputValue("[name=look]"), "both");
  await page.selectOption("[name=look]", "contours");
  const { points, frame } = await page.$eval(`${FIELD} svg`, (svg) => ({
    points: svg.querySelector("[clip-path] path").getAttribute("d").split(/[ML]/).slice(1),
    frame: ["x", "y", "width", "height"].map((name) => Number(svg.querySelector("clipPath rect").getAttribute(name))),
  }));
  assert.ok(points.length >= 20);
  for (const point of points) {
    const [across, down] = point.split(" ").map((at, axis) => (at - frame[axis]) / frame[axis + 2]);
    assertClose(1 + 2 * across + 10 * (1 - down), 6.5, 0.005);
  }
  await reader.enter("contours", "12");
  assert.match(await page.textContent(`${FIELD} svg`), /12 contours of density/);
  await reader.press("button.restart");
}

async function zoomsAllSchemes(reader, page) {
  const sizes = async () => (await picturesIn(page, FIELD)).map(({ width, height }) => `${width} × ${height}`);
  await reader.drag(FIELD, [0.275, 0.25], [0.725, 0.55]);
  assert.deepEqual(await sizes(), ["10 × 4", "10 × 4"]);
  assert.equal(rowsOf((await reader.save(FIELD, "csv")).text).length, 80);
  await reader.enter("zoom", "1, 2, 0.5, 1");
  assert.deepEqual(await sizes(), ["10 × 5", "10 × 5"]);
  assert.deepEqual(numbersIn(await reader.point(FIELD, [0.05, 0.1])).slice(0, 2), [1.05, 0.55]);
  await reader.enter("zoom", "1, 1.000000001, 0.5, 1");
  assert.match(await page.textContent("[name=complaints]"), /at least a millionth/);
  await reader.enter("zoom", "1, 1.00001, 0.5, 1");
  assert.deepEqual(await sizes(), ["1 × 5", "1 × 5"]);
  // Playwright's double click reaches Firefox as two single ones.
  if (page.context().browser().browserType().name() === "firefox") await reader.enter("zoom", "");
  else await page.dblclick(`${FIELD} svg`, { position: { x: 100, y: 60 } });
  assert.deepEqual(await sizes(), ["20 × 10", "20 × 10"]);
  await reader.drag(FIELD, [0.425, 0.15], [0.625, 0.85]);
  assert.deepEqual(await sizes(), ["5 × 8", "5 × 8"]);
  if (!reader.isPhone) {
    await reader.drag(FIELD, [0.9, 0.5], [0.1, 0.5], { key: "Shift" });
    const zoom = (await page.inputValue("[name=zoom]")).split(",").map(Number);
    [1.17, 1.57, 0.15, 0.85].forEach((end, k) => assertClose(zoom[k], end, 0.02));
  }
  await reader.press(`${FIELD} button.reset`);
  assert.deepEqual([await sizes(), await reader.texts("button.reset")], [["20 × 10", "20 × 10"], []]);
}

async function cutsLines(reader, page) {
  await page.selectOption("[name=drag]", "cut");
  await reader.drag(FIELD, [0.125, 0.35], [0.875, 0.36]);
  await reader.settle();
  const { y, height } = await page.locator("figure.cut").boundingBox();
  assert.ok(y >= 0 && y + height <= page.viewportSize().height, "the cut is on the screen");
  const level = rowsOf((await reader.save("figure.cut", "csv")).text);
  assert.equal(level.length, 32);
  for (const [, x, rho] of level) assertClose(rho, 4.5 + x, 1e-3);
  await reader.enter("cut", "0.05, 0.05, 0.95, 0.95");
  const slanting = rowsOf((await reader.save("figure.cut", "csv")).text);
  assert.equal(slanting.length, 20);
  for (const [, distance, rho] of slanting) assertClose(rho, 1.55 + 11 * distance / Math.SQRT2, 1e-3);
}

async function hidesSchemes(reader, page) {
  const { lines } = await reader.chart("figure.cut");
  await reader.press(".film > .legend [data-label=one]");
  assert.deepEqual((await reader.chart("figure.cut")).lines, { two: lines.two });
  assert.deepEqual(new Set(rowsOf((await reader.save(FIELD, "csv")).text).map(([label]) => label)), new Set(["two"]));
  await reader.press(".film > .legend [data-label=two]");
  assert.deepEqual(await reader.texts(`.film .none, ${FIELD}`), ["Every scheme that reached this time is hidden."]);
  await reader.press(".film > .legend [data-label=one]");
  await reader.settle();
  assert.equal((await picturesIn(page, FIELD)).length, 1);
}

async function keepsEachQuantitysSettings(reader, page) {
  const settings = () => Promise.all(["look", "range", "contours"].map((name) => page.inputValue(`[name=${name}]`)));
  await page.selectOption("[name=quantity]", "schlieren");
  assert.deepEqual(await settings(), ["colour", "", ""]);
  await reader.enter("range", "0, 3");
  await page.selectOption("[name=quantity]", "pressure");
  assert.deepEqual(await settings(), ["contours", "10, 50", "5"]);
  await page.selectOption("[name=quantity]", "schlieren");
  assert.deepEqual(await settings(), ["colour", "0, 3", ""]);
  await reader.press("button.restart");
}

async function keepsItsCutsAxesInTime(reader, page) {
  const windowAt = async (step) => {
    await page.fill("[name=step]", step);
    return (await reader.chart("figure.cut")).window;
  };
  await reader.enter("cut", "0, 0.5, 1, 0.5");
  const whole = await windowAt("0");
  assert.deepEqual(await windowAt("2"), whole);
  await reader.drag("figure.cut", [0.2, 0.2], [0.6, 0.5]);
  const zoomed = await windowAt("2");
  assert.notDeepEqual(zoomed, whole);
  assert.deepEqual(await windowAt("1"), zoomed);
  await reader.enter("cut", "0.5, 0, 0.5, 1");
  assert.deepEqual((await windowAt("1"))[0], whole[0]);
  await reader.press("button.restart");
}

Deno.test("each control of a field shows what the formulas give", async () => {
  using folder = new Folder({ "ramp.ivp": RAMP });
  await folder.run("verify ramp.ivp --out .");
  await visit(folder.path, async (reader, page) => {
    for (
      const use of [showsEachQuantity, coloursFollowTheRange, drawsContours, zoomsAllSchemes, cutsLines, hidesSchemes]
    ) {
      await use(reader, page);
    }
  }, EVERYWHERE);
});

Deno.test("a field opens as its problem says, plays on one scale, and saves as it is set", async () => {
  using folder = new Folder({ "blast.ivp": BLAST });
  await folder.run("solve blast.ivp --out .");
  await visit(folder.path, async (reader, page) => {
    for (const use of [keepsEachQuantitysSettings, keepsItsCutsAxesInTime]) await use(reader, page);
    await reader.settle();
    assert.match(await page.textContent(`${FIELD} svg`), /t = 0.02; 5 contours of pressure p from 10 to\s*50/);
    const [regions] = await picturesIn(page, "figure.regions");
    assert.ok(Array.from({ length: 30 }, (_, i) => String(regions.at(i, 15))).includes("255,210,77"), "guard cells");

    await page.selectOption("[name=look]", "colour");
    await reader.enter("range", "");
    const labels = async () => (await reader.texts(`${FIELD} text`)).slice(0, -1), last = await labels();
    await page.fill("[name=step]", "0");
    assert.deepEqual(await labels(), last);
    assert.equal(numbersIn(await reader.point(FIELD, [0.51, 0.51]))[2], 100);

    const svg = await reader.save(FIELD, "svg"), png = await reader.save(FIELD, "png");
    assert.deepEqual([svg.name, png.name], ["pressure-t0.svg", "pressure-t0.png"]);
    assert.match(svg.text, /<text [^>]*>t = 0</);
    const { width, height, data, channels, resolution } = decode(png.bytes, { checkCrc: true });
    assertClose(resolution.x * 0.0254, 600, 0.01);
    assertClose(width / 600, Number(/width="(\d+)"/.exec(svg.text)[1]) / 96, 0.001);
    const middle = channels * (Math.round(0.42 * height) * width + Math.round(0.53 * width));
    assert.deepEqual([...data.subarray(middle, middle + 3)], [253, 231, 37]);
    assert.equal((await reader.save("figure.regions", "csv")).name, "regions-t0.csv");

    await reader.press(".player button");
    await page.waitForSelector(`.player:has(output:text-is("t = 0.02")) button:text-is("Play")`);
    assert.match(await page.textContent(`${FIELD} svg`), /t = 0.02/);
  });
});
