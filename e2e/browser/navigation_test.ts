import assert from "node:assert/strict";
import { Folder } from "../../testing/cli.ts";
import { SOD } from "../../testing/problems.ts";
import { EVERYWHERE, visit } from "./visit.ts";

const SOUND = `${SOD}expect { min(p) > 0 }\n`, DOUBTFUL = "scheme { method = ldcu, order = 5 }\n";
const FILES = {
  "first.ivp": SOUND,
  "second.ivp": SOUND,
  "doubtful.ivp": SOUND + DOUBTFUL,
  "wrong.ivp": `${SOD}${DOUBTFUL}expect { min(p) > 1 }`,
};

async function filtersByKeyboard(reader, page) {
  for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
  await page.keyboard.type("warning");
  assert.deepEqual(await reader.texts("a.card b"), ["doubtful", "wrong"]);
}

async function leadsWithTheCause(reader, page) {
  await reader.press("a.card[href='#wrong']");
  await reader.settle();
  assert.equal(await page.title(), "wrong – Shockbench verification");
  assert.deepEqual((await reader.texts("figcaption b")).slice(0, 2), ["Checks not passed", "Warnings"]);
  const { y, width, height } = await page.locator("#wrong td:has-text('but needs')").boundingBox();
  assert.ok(y >= 0 && y + height < page.viewportSize().height);
  assert.ok(width >= 150 || height < 70, "its words have room");
}

async function hasContents(reader, page) {
  assert.equal(await page.isVisible("nav"), !reader.isPhone);
  if (reader.isPhone) await reader.press("button.contents");
  assert.deepEqual(await reader.texts("nav [aria-current]"), ["wrong"]);
  await reader.press("nav a:text-is('second')");
  await reader.settle();
  assert.equal(await page.isVisible("nav"), !reader.isPhone);
  assert.deepEqual([await page.title(), await page.isVisible("#second")], ["second – Shockbench verification", true]);
  await page.keyboard.press("/");
  await page.keyboard.press("End");
  await page.keyboard.type(" failed");
  assert.deepEqual(await reader.texts("a.card b"), ["wrong"]);
}

Deno.test("the filter, the contents and the tab's title lead to a problem, which opens on what went wrong", async () => {
  using folder = new Folder(FILES);
  await folder.run("verify . --out page", 1);
  await visit(folder.at("page"), async (reader, page) => {
    for (const use of [filtersByKeyboard, leadsWithTheCause, hasContents]) await use(reader, page);
  }, EVERYWHERE);
});
