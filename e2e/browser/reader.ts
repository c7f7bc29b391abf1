/** What a reader does on a page, and sees there. */
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { statOf } from "../../tables/disk.ts";
import { waitFor } from "../../testing/cli.ts";

/** Runs in the page: what reaches past the screen or past its figure, and the plots that are empty. */
function faultsOfLayout() {
  const shown = (selector) => [...document.querySelectorAll(selector)].filter((each) => each.checkVisibility());
  const sticksOut = (element, { left, right, top, bottom }) => {
    const own = element.getBoundingClientRect();
    return own.left < left - 1 || own.right > right + 1 || own.top < top - 1 || own.bottom > bottom + 1;
  };
  const isDrawn = (canvas) => {
    const { chartArea: area, scales } = Chart.getChart(canvas ?? "") ?? {};
    return area?.width > 100 && area.height > 100 && Object.values(scales).every(({ ticks }) => ticks.length > 1);
  };
  const screen = { left: 0, right: document.documentElement.clientWidth };
  return [
    ...shown("main :is(table, td, svg, canvas, pre, p, input, select, button, a)").filter((each) =>
      sticksOut(each, screen)
    ),
    ...shown(".plot text").filter((each) => sticksOut(each, each.closest("svg").getBoundingClientRect())),
    ...shown("figure:is(.field, .regions, .heat):not(.blank) .plot").filter((each) =>
      !each.querySelector("[clip-path] *, g > rect")
    ),
    ...shown("figure:is(.chart, .cut) .plot").filter((each) => !isDrawn(each.querySelector("canvas"))),
  ].map((each) => each.outerHTML.slice(0, 200));
}

/** Runs in the page: the frame of a chart or of a field's panel on the screen, once it has been scrolled to. */
function frameOf(figure, panel) {
  const canvas = figure.querySelector("canvas"),
    shape = canvas ?? figure.querySelectorAll("svg > rect[fill=none]")[panel];
  shape.scrollIntoView({ block: "center" });
  const own = shape.getBoundingClientRect();
  const { left = 0, top = 0, width, height } = canvas
    ? Chart.getChart(canvas).chartArea
    : { width: own.width, height: own.height };
  return { x: own.x + left, y: own.y + top, width, height };
}

/** Runs in the page: what chart.js has on a canvas. */
function contentOf(canvas) {
  const { scales: { x, y }, data, tooltip } = Chart.getChart(canvas);
  return {
    window: [[x.min, x.max], [y.min, y.max]],
    ticks: [x, y].map(({ ticks }) => ticks.map(({ label }) => label).filter(Boolean)),
    lines: Object.fromEntries(
      data.datasets.map((each) => [each.label, `${each.borderColor} ${each.borderDash}`.trim()]),
    ),
    tip: tooltip.opacity > 0 ? tooltip.body.flatMap(({ lines }) => lines).join("\n") : undefined,
  };
}

/** With a mouse, or on a phone with fingers. */
export class Reader {
  /** `downloads` is a folder to watch, for a browser that does not tell Playwright of them. */
  constructor(page, isPhone, downloads) {
    Object.assign(this, { page, isPhone, downloads });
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
    await this.page.locator(`[name=${name}]`).selectText();
    await this.page.keyboard.press("Backspace");
    await this.page.keyboard.type(`${text}\n`);
  }

  texts(selector) {
    return this.page.locator(`${selector} >> visible=true`).allTextContents();
  }

  async chart(figure) {
    await this.settle();
    return await this.page.locator(`${figure} canvas >> visible=true`).first().evaluate(contentOf);
  }

  /** The places on the screen of points in a figure's panel, given as shares of its frame from the lower left. */
  async #placesIn(figure, panel, points) {
    const { x, y, width, height } = await this.page.locator(`${figure} >> visible=true`).first().evaluate(
      frameOf,
      panel,
    );
    return points.map(([across, up]) => ({ x: x + across * width, y: y + (1 - up) * height }));
  }

  /** Returns what the page says of that point. */
  async point(figure, at, panel = 0) {
    const [{ x, y }] = await this.#placesIn(figure, panel, [at]);
    // Any sooner, and it would make a double tap with the one before.
    if (this.isPhone) await this.page.waitForTimeout(500);
    // Firefox sends nothing for a mouse that stays in its place.
    else await this.page.mouse.move(x + 1, y);
    await (this.isPhone ? this.page.touchscreen.tap(x, y) : this.page.mouse.move(x, y));
    return (await this.texts(`${figure} .tip`))[0] ?? (await this.chart(figure)).tip;
  }

  /** A mouse holds `key` down. A finger first rests for `restMs`. */
  async drag(figure, from, to, { key, restMs } = {}) {
    const [start, end] = await this.#placesIn(figure, 0, [from, to]);
    if (this.isPhone) return await this.#touch([[start, end]], restMs);
    if (key) await this.page.keyboard.down(key);
    await this.page.mouse.move(start.x, start.y);
    await this.page.mouse.down();
    await this.page.mouse.move(end.x, end.y, { steps: 3 });
    await this.page.mouse.up();
    if (key) await this.page.keyboard.up(key);
  }

  /** Two fingers, each from one point to another. */
  async pinch(figure, ...ways) {
    const [a, b, c, d] = await this.#placesIn(figure, 0, ways.flat());
    await this.#touch([[a, b], [c, d]]);
  }

  /** The events carry their own times, so that a busy machine does not make a finger seem to rest. */
  async #touch(ways, restMs = 0) {
    const session = await this.page.context().newCDPSession(this.page), start = Date.now() - restMs;
    const send = (type, share, ms) => {
      const along = (from, to) => from + share * (to - from);
      const touchPoints = ways.map(([from, to], id) => ({ id, x: along(from.x, to.x), y: along(from.y, to.y) }));
      const timestamp = (start + ms) / 1000;
      return session.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: type === "touchEnd" ? [] : touchPoints,
        timestamp,
      });
    };
    await send("touchStart", 0, 0);
    for (const step of [1, 2, 3]) await send("touchMove", step / 3, restMs + step);
    // A finger that leaves while it moves starts a fling, and the next tap only stops that.
    await this.page.waitForTimeout(150);
    await send("touchEnd", 1, restMs + 150);
  }

  async save(figure, format) {
    const { name, path } = await this.#download(() => this.press(`${figure} [data-save=${format}] >> visible=true`));
    const bytes = Deno.readFileSync(path);
    Deno.removeSync(path);
    return { name, bytes, text: new TextDecoder().decode(bytes) };
  }

  async #download(start) {
    if (!this.downloads) {
      const [download] = await Promise.all([this.page.waitForEvent("download"), start()]);
      return { name: download.suggestedFilename(), path: await download.path() };
    }
    await start();
    // Firefox writes a second file, and renames it when it is whole.
    const files = () => readdirSync(this.downloads).map((name) => ({ name, path: join(this.downloads, name) }));
    const isWhole = ([file, other]) => file && !other && !file.name.endsWith(".part") && statOf(file.path)?.size > 0;
    await waitFor("the download", () => isWhole(files()));
    return files()[0];
  }

  async copy(format) {
    await this.press(`button:text-is("${format}"):not([data-save])`);
    return await this.page.evaluate(() => navigator.clipboard.readText());
  }
}
