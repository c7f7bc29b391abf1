import assert from "node:assert/strict";
import { join } from "node:path";
import { statOf } from "../../tables/disk.ts";
import { Folder } from "../../testing/cli.ts";
import { catalogueRun } from "../catalogue_run.ts";
import { visit } from "./visit.ts";

async function findsProblems(reader, page) {
  const anchors = await page.$$eval("a.card", (cards) => cards.map(({ hash }) => hash.slice(1)));
  assert.deepEqual(await reader.texts("a.card b"), anchors);
  assert.equal(await page.locator("a.card svg").count(), anchors.length - 1, "all but the claims have a picture");
  assert.ok((await reader.texts(".gallery h3")).includes("tubes"));

  await page.fill(".gallery input", "2d MACH double");
  assert.deepEqual(await reader.texts("a.card b"), ["double-mach"]);
  await reader.press("a.card >> visible=true");
  await reader.settle();
  assert.match(page.url(), /#double-mach$/);
  assert.match((await reader.texts("figure figcaption b"))[0], /^Density/);
  assert.deepEqual(await reader.texts("td.passed"), []);
  await reader.press("#double-mach summary:has-text('passed')");
  assert.ok((await reader.texts("td.passed")).length > 0);

  await reader.press("#double-mach [rel=next]");
  assert.ok(page.url().endsWith(`#${anchors[anchors.indexOf("double-mach") + 1]}`));
  await reader.press(".ways a >> visible=true");
  await page.fill(".gallery input", "");
  assert.equal((await reader.texts("a.card")).length, anchors.length);
  return anchors;
}

async function exploresStability(reader, page) {
  await page.evaluate(() => location.hash = "stability");
  await page.locator(".explorer fieldset").evaluate((controls) => controls.scrollIntoView({ block: "center" }));
  await reader.settle();
  const curve = () => page.$eval(".explorer canvas", (canvas) => canvas.toDataURL()), before = await curve();
  const moves = [["lambda", "0.76", "Stable"], ["lambda", "0.78", "Unstable"], ["damping", "0.5", "Stable"]];
  for (const [name, value, verdict] of moves) {
    await page.fill(`.explorer [name=${name}]`, value);
    assert.match(await page.textContent(".explorer [name=verdict]"), new RegExp(`^${verdict}`));
  }
  const moved = await curve();
  await page.selectOption(".explorer [name=order]", "5");
  assert.equal(new Set([before, moved, await curve()]).size, 3);
  assert.match((await reader.save(".explorer figure", "svg")).text, />order 5, ssp3, λ = 0.78, B = 0.5 B\*</);
}

Deno.test("the catalogue's report is small, leads to each problem, and has nothing cut off", async () => {
  using folder = new Folder();
  const out = await catalogueRun(folder);
  assert.ok(statOf(join(out, "index.html")).size < 10e6);
  await visit(out, async (reader, page) => {
    assert.match(await page.textContent(".verdict"), /^Passed/);
    assert.ok(await page.$$eval("a", (links) => links.every(({ hash }) => document.getElementById(hash.slice(1)))));
    const anchors = await findsProblems(reader, page);
    assert.ok(anchors.length > 70);
    await exploresStability(reader, page);
    await page.evaluate(() => location.hash = "gresho");
    await reader.settle();
    assert.deepEqual(await reader.texts("figure.field b, .regions .note"), [
      "Speed",
      "Every cell of the flow is smooth.",
    ]);
    await page.$$eval("details", (all) => all.forEach((each) => each.open = true));
    for (const anchor of [...anchors, "top"]) {
      await page.evaluate((name) => location.hash = name, anchor);
      await reader.settle();
    }
  });
});
