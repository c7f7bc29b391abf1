/** Opens pages in headless Chromium and Firefox: those on the PATH, or those that CHROMIUM and FIREFOX name. */
import assert from "node:assert/strict";
import fs from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { statOf } from "../../tables/disk.ts";
import { Reader } from "./reader.ts";

// Playwright looks under /proc to detect WSL, which Deno allows only with every permission, the whole network included.
const { existsSync } = fs;
fs.existsSync = (path) => !String(path).startsWith("/proc/") && existsSync(path);
const { chromium, firefox } = await import("playwright-core");

export const HOSTILE = `</script><img src=x onerror='document.title=1'><!-- & "`;

function programOf(variable, ...names) {
  const paths = Deno.env.get("PATH").split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  return Deno.env.get(variable) ?? paths.find(statOf) ?? assert.fail(`${names[0]} is not on the PATH`);
}

/** Firefox's folder. */
let downloads;

const LAUNCHERS = {
  chromium: () =>
    chromium.launch({
      executablePath: programOf("CHROMIUM", "chromium"),
      args: ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"],
    }),
  // This channel drives an ordinary Firefox, through WebDriver BiDi on a local port. Playwright stays at 1.64,
  // since later ones send a command that Firefox 153, Debian's, does not know.
  firefox: () =>
    firefox.launch({
      channel: "moz-firefox",
      downloadsPath: downloads = Deno.makeTempDirSync(),
      // That panel would take the keyboard.
      firefoxUserPrefs: { "browser.download.alwaysOpenPanel": false },
      executablePath: programOf("FIREFOX", "firefox-esr", "firefox"),
    }),
};

const permissions = ["clipboard-read", "clipboard-write"];
const SCREENS = {
  desktop: { viewport: { width: 1400, height: 1000 }, permissions },
  phone: { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true, permissions },
  firefox: { viewport: { width: 1400, height: 1000 } },
};

/** For the tests that run in Firefox too. */
export const EVERYWHERE = { screens: Object.keys(SCREENS) };

/** One browser of each kind serves a file's visits. Each page still has a profile of its own. */
const browsers = {};
Deno.test.afterAll(async () => {
  for (const browser of Object.values(browsers)) await (await browser).close();
  if (downloads) fs.rmSync(downloads, { recursive: true, force: true });
});

/** On each screen, the page in `folder` must log nothing and ask for nothing but the files `beside` it. */
export async function visit(folder, inspect, { beside = [], screens = ["desktop", "phone"] } = {}) {
  const own = ["index.html", ...beside].map((name) => pathToFileURL(join(folder, name)).href);
  const isOwn = (url) => url.startsWith("data:") || own.includes(url.split(/[?#]/)[0]);
  for (const screen of screens) {
    const kind = screen === "firefox" ? "firefox" : "chromium";
    const page = await (await (browsers[kind] ??= LAUNCHERS[kind]())).newPage(SCREENS[screen]);
    const [reader, complaints] = [new Reader(page, screen === "phone", kind === "firefox" && downloads), []];
    page.on("console", (message) => complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.stack));
    page.on("request", (request) => isOwn(request.url()) || complaints.push(request.url()));
    try {
      await page.goto(own[0]);
      await reader.settle();
      await inspect?.(reader, page);
      await reader.settle();
      assert.deepEqual(complaints, []);
    } catch (cause) {
      throw new Error(`on the screen "${screen}", which logged [${complaints}]`, { cause });
    } finally {
      await page.close();
    }
  }
}
