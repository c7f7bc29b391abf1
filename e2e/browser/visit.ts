/** Opens pages in headless Chromium: the one on the PATH, or the one that CHROMIUM names. */
import assert from "node:assert/strict";
import fs from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { statOf } from "../../tables/disk.ts";

// Playwright looks under /proc to detect WSL, which Deno allows only with every permission, the network included.
const { existsSync } = fs;
fs.existsSync = (path) => !String(path).startsWith("/proc/") && existsSync(path);
const { chromium } = await import("playwright-core");

export const HOSTILE = `</script><img src=x onerror='document.title=1'><!-- & "`;

const SCREENS = {
  desktop: { viewport: { width: 1400, height: 1000 } },
  phone: { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true },
};

/** Runs in the page: what reaches past the screen or past its figure, and the plots that are empty. */
function faultsOfLayout() {
  const shown = (selector) => [...document.querySelectorAll(selector)].filter((each) => each.checkVisibility());
  const sticksOut = (element, { left, right, top, bottom }) => {
    const own = element.getBoundingClientRect();
    return own.left < left - 1 || own.right > right + 1 || own.top < top - 1 || own.bottom > bottom + 1;
  };
  const screen = { left: 0, right: document.documentElement.clientWidth };
  return [
    ...shown("main :is(table, td, svg, pre, p, input, select, button, a)").filter((each) => sticksOut(each, screen)),
    ...shown(".plot text").filter((each) => sticksOut(each, each.closest("svg").getBoundingClientRect())),
    ...shown("figure:not(.blank) .plot").filter((each) => !each.querySelector("[clip-path] *, g > rect")),
  ].map((each) => each.outerHTML.slice(0, 200));
}

/** A page, and what a reader does on it: with a mouse, or on a phone with a finger. */
class Reader {
  constructor(page, isPhone) {
    Object.assign(this, { page, isPhone });
  }

  /** Waits until all is drawn, and checks that nothing is cut off. */
  async settle() {
    await this.page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
    await this.page.waitForSelector("body[data-ready]", { timeout: 90_000 });
    assert.deepEqual(await this.page.evaluate(faultsOfLayout), [], this.page.url());
  }

  press(selector) {
    return this.page.locator(selector).first()[this.isPhone ? "tap" : "click"]();
  }

  async enter(name, text) {
    await this.page.fill(`[name=${name}]`, text);
    await this.page.press(`[name=${name}]`, "Enter");
  }

  texts(selector) {
    return this.page.locator(`${selector} >> visible=true`).allTextContents();
  }

  /** The places on the screen of points in a figure's panel, given as shares of its frame from the lower left. */
  async #placesIn(figure, panel, points) {
    const frames = this.page.locator(`${figure} >> visible=true`).first().locator("svg > rect[fill=none]");
    await frames.nth(panel).evaluate((frame) => frame.scrollIntoView({ block: "center" }));
    const { x, y, width, height } = await frames.nth(panel).boundingBox();
    return points.map(([across, up]) => ({ x: x + across * width, y: y + (1 - up) * height }));
  }

  /** Returns what the page says of that point. */
  async point(figure, at, panel = 0) {
    const [{ x, y }] = await this.#placesIn(figure, panel, [at]);
    // Any sooner, and it would make a double tap with the one before.
    if (this.isPhone) await this.page.waitForTimeout(500);
    await (this.isPhone ? this.page.touchscreen.tap(x, y) : this.page.mouse.move(x, y));
    return (await this.texts(`${figure} .tip`))[0];
  }

  async drag(figure, from, to, panel = 0) {
    const [start, end] = await this.#placesIn(figure, panel, [from, to]);
    if (!this.isPhone) {
      await this.page.mouse.move(start.x, start.y);
      await this.page.mouse.down();
      await this.page.mouse.move(end.x, end.y, { steps: 3 });
      return await this.page.mouse.up();
    }
    const session = await this.page.context().newCDPSession(this.page);
    const touch = (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
    await touch("touchStart", start);
    // A finger that starts upwards scrolls the page.
    await touch("touchMove", { x: end.x, y: start.y });
    await touch("touchMove", end);
    // A finger that leaves while it moves starts a fling, and the next tap only stops that.
    await this.page.waitForTimeout(150);
    await touch("touchEnd");
  }

  async save(figure, format) {
    const [download] = await Promise.all([
      this.page.waitForEvent("download"),
      this.press(`${figure} [data-save=${format}] >> visible=true`),
    ]);
    const bytes = Deno.readFileSync(await download.path());
    return { name: download.suggestedFilename(), bytes, text: new TextDecoder().decode(bytes) };
  }

  async copy(format) {
    await this.press(`button:text-is("${format}"):not([data-save])`);
    return await this.page.evaluate(() => navigator.clipboard.readText());
  }
}

function launch() {
  return chromium.launch({
    executablePath: Deno.env.get("CHROMIUM") ??
      Deno.env.get("PATH").split(delimiter).map((each) => join(each, "chromium")).find(statOf),
    args: ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"],
  });
}

/** One browser serves a file's visits. Each page still has a profile of its own. */
let shared;
Deno.test.afterAll(async () => (await shared)?.close());

/** On each screen, the page in `folder` must log nothing and ask for nothing but the files `beside` it. */
export async function visit(folder, inspect, { beside = [], screens = Object.keys(SCREENS) } = {}) {
  const browser = await (shared ??= launch());
  const own = ["index.html", ...beside].map((name) => pathToFileURL(join(folder, name)).href);
  for (const screen of screens) {
    const page = await browser.newPage({ ...SCREENS[screen], permissions: ["clipboard-read", "clipboard-write"] });
    const [reader, complaints] = [new Reader(page, screen === "phone"), []];
    page.on("console", (message) => complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.stack));
    page.on("request", (request) => own.includes(request.url().split(/[?#]/)[0]) || complaints.push(request.url()));
    try {
      await page.goto(own[0]);
      await reader.settle();
      await inspect?.(reader, page);
      await reader.settle();
      assert.deepEqual(complaints, []);
    } catch (cause) {
      throw new Error(`on a ${screen}, which logged [${complaints}]`, { cause });
    } finally {
      await page.close();
    }
  }
}
