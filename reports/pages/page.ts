/** A self-contained HTML page: its sections, its charts' data, and the scripts and libraries that draw them. */
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
// @ts-types="npm:@types/d3-scale-chromatic@3.1.0"
import { interpolateViridis } from "d3-scale-chromatic";
import { startCharts } from "../client/charts.ts";
import type { ChartData, PageData } from "../client/data.ts";
import { startExplorer } from "../client/explorer.ts";
import { startPictures } from "../client/pictures.ts";
import { startTables } from "../client/tables.ts";
import { type Content, Markup, markup } from "../formats/markup.ts";
import { tableMarkup, type Tone } from "../formats/render_table.ts";
import style from "./style.css" with { type: "text" };

/** Okabe and Ito's colours, which stay apart under colour blindness, and three more. */
const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7b3294", "#8c6d31", "#b2182b"];
export const INK = "#1c232b";
export const GREY = "#8a949e";

export function colour(index: number): string {
  return PALETTE[index % PALETTE.length];
}

/** Marks a page as this tool's own, so that it may be overwritten. */
export const GENERATOR = `<meta name="generator" content="Shockbench">`;

const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

/** The browser builds, which lie beside each package's entry point. */
function libraries(): string[] {
  const { resolve } = createRequire(import.meta.url);
  return [["chart.js", "chart.umd.min.js"], ["chartjs-plugin-zoom", "chartjs-plugin-zoom.min.js"]].map(([name, file]) =>
    Deno.readTextFileSync(join(dirname(resolve(name)), file)).replace(/^\/\/# sourceMappingURL=.*$/m, "")
  );
}

const START = `const data = JSON.parse(document.getElementById("data").textContent);
(${startTables})();
const charts = (${startCharts})(data);
(${startExplorer})(data, charts.draw);
Promise.all([charts.done, (${startPictures})(data)]).then(() => document.body.dataset.ready = "true");`;

function script(code: string): Markup {
  return new Markup(`<script>${code.replaceAll("</script", "<\\/script")}</script>\n`);
}

/** How many charts stand side by side, and how tall they are. */
export type RowShape = "wide" | "narrow" | "low";

export class Page {
  readonly data: PageData = {
    charts: [],
    pictures: [],
    colourMap: Array.from({ length: 256 }, (_, level) => interpolateViridis(level / 255)),
    regionColours: ["#ffffff", "#000000", "#e41a1c", "#9aa3ad"],
  };
  readonly #links: Markup[] = [];

  constructor(readonly title: string) {}

  chart(caption: string, data: ChartData): Markup {
    const index = this.data.charts.push(data) - 1;
    return markup`<figure><figcaption>${caption}</figcaption><div class="plot"><canvas data-chart="${index}" role="img" aria-label="${caption}"></canvas></div></figure>\n`;
  }

  /** Sections are listed in the navigation in the order in which they are made. */
  section(id: string, heading: Content, body: Content, link?: { text: string; tone: Tone }): Markup {
    this.#links.push(
      link
        ? markup`<a href="#${id}" class="${link.tone}">${link.text}</a>\n`
        : markup`<a href="#${id}">${heading}</a>\n`,
    );
    return markup`<section id="${id}"><h2>${heading}</h2>\n${body}</section>\n`;
  }

  environmentSection(created: string, environments: Record<string, string>[]): Markup {
    const rows = environments.map((environment) => [...Object.values(environment)]);
    const table = tableMarkup({
      caption: `Computed ${created.slice(0, 16).replace("T", " ")} UTC`,
      columns: Object.keys(environments[0]),
      rows,
    });
    return this.section("machine", "Version and machine", table);
  }

  render(body: Content): string {
    // In JSON, "<" occurs only inside strings, where the escape means the same.
    const json = JSON.stringify(this.data).replaceAll("<", "\\u003c");
    return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">${new Markup(GENERATOR)}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,"><title>${this.title}</title>
<style>${new Markup(style)}</style></head>
<body><nav><a href="#top">Overview</a>\n${this.#links}</nav>
<main id="top"><h1>${this.title}</h1>\n${body}</main>
<script type="application/json" id="data">${new Markup(json)}</script>
${this.data.charts.length > 0 && libraries().map(script)}${script(`{${START}}`)}</body></html>
`.text;
  }
}

export function row(shape: RowShape, charts: Content): Markup {
  return markup`<div class="row ${shape}">${charts}</div>\n`;
}

export function note(text: Content): Markup {
  return markup`<p class="note">${text}</p>\n`;
}

export function banner(tone: Tone, headline: string, detail: string): Markup {
  return markup`<p class="verdict ${tone}">${headline} <span>${detail}</span></p>\n`;
}
