/** Drives every kind of page in headless Chromium: the one on the PATH, or the one that CHROMIUM names. */
import assert from "node:assert/strict";
import fs from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../cli/installation.ts";
import { statOf } from "../cli/storage/files.ts";
import { Folder } from "../testing/cli.ts";
import { SOD } from "../testing/problems.ts";

// Playwright looks under /proc to detect WSL, which Deno allows only with every permission, the network included.
const { existsSync } = fs;
fs.existsSync = (path) => !String(path).startsWith("/proc/") && existsSync(path);
const { chromium } = await import("playwright-core");

const HOSTILE = `</script><img src=x onerror='document.title=1'><!-- & "`;
const RAMP =
  `title = "Ramp", domain = [0, 2], [0, 1], cells = 5, 3, end = 0, boundary { all: free }, initial { rho = 1 + x + 10*y, p = 1 }`;

Deno.test("pages", async (test) => {
  using folder = new Folder({
    "hostile.ivp": `title = ${JSON.stringify(HOSTILE)}\n${SOD}exact = riemann\nexpect { min(p) > 1 }`,
    "ramp.ivp": RAMP,
  });
  const browser = await chromium.launch({
    executablePath: Deno.env.get("CHROMIUM") ??
      Deno.env.get("PATH").split(delimiter).map((each) => join(each, "chromium")).find(statOf),
    args: ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"],
  });
  const context = await browser.newContext({
    viewport: { width: 1400, height: 1000 },
    permissions: ["clipboard-read", "clipboard-write"],
  });

  /** Opens a page, which must draw every canvas, log nothing and ask for nothing. */
  async function visit(path, inspect) {
    const page = await context.newPage();
    const [url, complaints] = [pathToFileURL(join(path, "index.html")).href, []];
    page.on("console", (message) => ["error", "assert"].includes(message.type()) && complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("request", (request) => request.url() !== url && complaints.push(request.url()));
    await page.goto(url);
    await page.waitForSelector("body[data-ready]", { timeout: 90_000 });
    const drawn = await page.$$eval("canvas", (canvases) =>
      canvases.map((canvas) => {
        const chart = globalThis.Chart?.getChart(canvas);
        const hasData = !("chart" in canvas.dataset) ||
          chart?.data.datasets.some(({ data }) => data.some(({ y }) => Number.isFinite(y)));
        return hasData && canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean);
      }));
    assert.deepEqual(drawn.flatMap((isDrawn, k) => isDrawn ? [] : [k]), []);
    await inspect(page, drawn.length);
    assert.deepEqual(complaints, []);
    await page.close();
  }

  try {
    await test.step("the catalogue's report is small, leads with its verdict, and its sliders work", async () => {
      // CI has just made this report. Elsewhere it is made here.
      const out = Deno.env.get("CI") ? join(ROOT, "out", "verify") : folder.at("catalogue");
      if (!statOf(join(out, "index.html"))) await folder.run(["verify", "--out", out]);
      assert.ok(statOf(join(out, "index.html")).size < 10e6);
      await visit(out, async (page, canvases) => {
        assert.ok(canvases > 150);
        assert.match(await page.textContent("h1 + *"), /^Passed/);
        assert.ok(await page.$$eval("nav a", (links) => links.every(({ hash }) => document.querySelector(hash))));
        const curve = () => page.$eval("#explorer canvas", (canvas) => canvas.toDataURL());
        const before = await curve();
        for (
          const [name, value, verdict] of [["lambda", "0.76", "Stable"], ["lambda", "0.78", "Unstable"], [
            "damping",
            "0.5",
            "Stable",
          ]]
        ) {
          await page.fill(`#explorer [name=${name}]`, value);
          assert.match(await page.textContent("#explorer [name=verdict]"), new RegExp(`^${verdict}`));
        }
        assert.notEqual(await curve(), before);
      });
    });

    await test.step("a hostile title is text, failures come first, plots zoom and tables copy", async () => {
      await folder.run("verify hostile.ivp --out hostile", 1);
      await visit(folder.at("hostile"), async (page) => {
        assert.equal(await page.textContent("section h2"), `${HOSTILE}failed`);
        assert.equal(await page.locator("img").count(), 0);
        assert.match(await page.textContent("figure.table"), /Failures[^]*min\(p\) = 0.1, but needs > 1/);

        for (
          const [format, expected] of [["LaTeX", /^\\begin\{tabular\}[^]*min\(p\) \$>\$ 1/], [
            "CSV",
            /^Problem,Expectation,Scheme,Measured,Held against\nhostile,/,
          ]]
        ) {
          await page.click(`button:text-is("${format}")`);
          assert.match(await page.evaluate(() => navigator.clipboard.readText()), expected);
        }

        const plot = page.locator("canvas").first();
        const extent = () =>
          plot.evaluate((canvas) => Chart.getChart(canvas).scales.x.max - Chart.getChart(canvas).scales.x.min);
        await plot.scrollIntoViewIfNeeded();
        const { x, y } = await plot.boundingBox();
        await page.mouse.move(x + 200, y + 80);
        await page.mouse.down();
        await page.mouse.move(x + 350, y + 200, { steps: 3 });
        await page.mouse.up();
        assert.ok(await extent() < 0.5);
        await plot.dblclick();
        assert.equal(await extent(), 1);
      });
      await folder.run("solve hostile.ivp --out solved");
      await visit(folder.at("solved"), async (page) => assert.equal(await page.title(), HOSTILE));
    });

    await test.step("a field is upright, in true aspect, and has a schlieren view", async () => {
      await folder.run("solve ramp.ivp --out ramp");
      await visit(folder.at("ramp"), async (page) => {
        const canvas = page.locator("canvas[data-density]");
        const pixel = (x, y) =>
          canvas.evaluate((element, at) => [...element.getContext("2d").getImageData(...at, 1, 1).data], [x, y]);
        // The two ends of viridis.
        assert.deepEqual([await pixel(0, 2), await pixel(4, 0)], [[68, 1, 84, 255], [253, 231, 37, 255]]);
        const { width, height } = await canvas.boundingBox();
        assert.ok(Math.abs(width / height - 2) < 0.01);
        await page.check("input[value=schlieren]");
        await page.waitForSelector("[data-view=schlieren]");
        assert.deepEqual(await pixel(2, 1), [0, 0, 0, 255]);
      });
    });

    await test.step("solid cells are grey in every view, and a history is plotted", async () => {
      folder.write("solid.ivp", `${RAMP}\nsolid = x < 0.4 and y < 0.3\nhistory { mass = total(rho) }`);
      await folder.run("solve solid.ivp --set end=0.1 --out solid");
      await visit(folder.at("solid"), async (page) => {
        const corners = () =>
          page.$$eval(
            ".pictures canvas",
            (all) => all.map((each) => [...each.getContext("2d").getImageData(0, 2, 1, 1).data]),
          );
        const grey = [[154, 163, 173, 255], [154, 163, 173, 255]];
        assert.deepEqual(await corners(), grey);
        await page.check("input[value=schlieren]");
        await page.waitForSelector("[data-view=schlieren]");
        assert.deepEqual(await corners(), grey);
        assert.match(await page.textContent(".pictures"), /contactsolid/);
        assert.equal(await page.locator('canvas[aria-label="mass over time"]').count(), 1);
      });
    });

    await test.step("a sweep's table sorts, and its best setting is marked", async () => {
      await folder.run("sweep hostile.ivp --vary cells=100,25,50 --out line");
      await visit(folder.at("line"), async (page, canvases) => {
        assert.equal(canvases, 3);
        for (const order of [["100", "50", "25"], ["25", "50", "100"]]) {
          await page.click('button.sort:text-is("L1 density error")');
          assert.deepEqual(await page.locator("#cases td:first-child").allTextContents(), order);
        }
      });
      await folder.run("sweep sod --vary cells=25,50 --vary method=adaptive,ldcu --out map");
      await visit(
        folder.at("map"),
        async (page) => assert.match(await page.textContent(".heat tbody tr:last-child td"), /★/),
      );
    });

    await test.step("a comparison marks the best, and a scheme looks the same in every plot", async () => {
      folder.write("wild.ivp", "scheme { method = linear, dt = 5 * dx }");
      await folder.run("compare wild.ivp muscl paper5 --on hostile.ivp,ramp.ivp,sod,spreading-wave --out compare");
      await visit(folder.at("compare"), async (page) => {
        assert.equal(await page.locator("img").count(), 0);
        assert.equal(await page.locator("canvas[data-density]").count(), 3);
        assert.match(await page.textContent("figure.table tbody tr"), /^hostile100broke down\d\S+\* \d/);
        assert.ok(await page.$$eval("a", (links) => links.every(({ hash }) => document.querySelector(hash))));
        for (const id of ["orders", "cost", "dispersion"]) {
          assert.ok(await page.locator(`#${id} canvas`).count() > 0, id);
        }
        const colours = await page.$$eval(
          "canvas[data-chart]",
          (canvases) =>
            canvases.map((canvas) =>
              Chart.getChart(canvas).data.datasets.find(({ label }) => label === "muscl").borderColor
            ),
        );
        assert.equal(new Set(colours).size, 1);
        const plot = page.locator("#orders canvas");
        const { left, top } = await plot.evaluate((canvas) => Chart.getChart(canvas).legend.legendHitBoxes.at(-1));
        await plot.click({ position: { x: left + 5, y: top + 5 } });
        await page.waitForFunction(() =>
          Object.values(Chart.instances).every((chart) =>
            chart.data.datasets.every(({ label }, k) => chart.isDatasetVisible(k) === (label !== "paper5"))
          )
        );
        await page.click('button:text-is("Markdown")');
        assert.match(await page.evaluate(() => navigator.clipboard.readText()), /^\| Problem \| Cells \| wild \|/);
      });
    });

    await test.step("the pages of score and bench draw their charts", async () => {
      await folder.run("solve sod --set cells=50 --out coarse");
      await folder.run("score sod coarse/final.csv solved/final.csv --out score");
      await visit(folder.at("score"), (_, canvases) => assert.equal(canvases, 5));
      await folder.run(["bench", "--quick", "--filter", "precision, order 5", "--label", HOSTILE, "--out", "bench"]);
      await visit(
        folder.at("bench"),
        async (page, canvases) => assert.deepEqual([canvases, await page.textContent("td")], [1, HOSTILE]),
      );
    });
  } finally {
    await browser.close();
  }
});
