/** A self-contained HTML page: its sections, its figures and tables, and the script that draws them. */
import { Buffer } from "node:buffer";
import { deflateSync } from "node:zlib";
import type { Chart, Figure, Film, HeatMap, WholeOf } from "../drawing/figures.ts";
import { type Content, Markup, markup, unbroken } from "../formats/markup.ts";
import { namer } from "../formats/names.ts";
import { type Table, tableMarkup, type Tone } from "../formats/render_table.ts";
import { pageScript } from "./scripts.ts";
import style from "./style.css" with { type: "text" };

/** Marks a page as this tool's own, so that it may be overwritten. */
export const GENERATOR = `<meta name="generator" content="Shockbench">`;

/** A figure or a table, with its place among the files of `--figures`. */
export type Exhibit = { section: string; name: string } & ({ table: Table } | { figure(wholeOf: WholeOf): Figure });

/** For a page that follows `solve --watch`. `news` is the script beside it that names the latest edition. */
export interface Live {
  edition: string;
  news: string;
}

export interface Report {
  html(live?: Live): string;
  exhibits: Exhibit[];
}

/** Data for the scripts of the element that holds it. */
export function packed(data: object): Markup {
  return new Markup(
    `<script type="text/plain">${Buffer.from(deflateSync(JSON.stringify(data))).toString("base64")}</script>`,
  );
}

const SAVE_BUTTONS = ["SVG", "PNG", "CSV"].map((format) =>
  markup`<button type="button" data-save="${format.toLowerCase()}" title="Save this figure as ${format}">${format}</button>`
);

/** The scripts fill it. */
export const LEGEND = markup`<div class="legend" role="group" aria-label="Show or hide"></div>`;

/** The scripts draw into it. */
export function figure(attributes: Markup, caption: Content, more?: Content): Markup {
  return markup`<figure ${attributes}><figcaption><b>${caption}</b> <span class="tools">${SAVE_BUTTONS}
<button type="button" class="reset" hidden>Undo zoom</button></span></figcaption>${LEGEND}<div class="plot"></div>${more}</figure>\n`;
}

/** How many charts stand side by side, and how tall they are. */
export type RowShape = "wide" | "narrow" | "low";

export class Page {
  /** Hiding a series hides those of its name in every chart. */
  hasOneLegend = false;
  /** What a saved chart names beside its caption, where that alone would not say whose it is. */
  subject?: string;
  readonly #links: Markup[] = [];
  readonly #exhibits: Exhibit[] = [];
  #scope = { section: "", nameOf: namer() };

  constructor(readonly title: string) {}

  /** `name` is that of its files, and must not change from run to run. A chart of fields is made from a `WholeOf`. */
  chart(name: string, caption: string, chart: Chart | HeatMap | ((wholeOf: WholeOf) => Chart)): Markup {
    const figureOf = (wholeOf: WholeOf) => {
      const made = typeof chart === "function" ? chart(wholeOf) : chart;
      return { ...made, note: made.note ?? [caption, this.subject].filter(Boolean).join("; ") };
    };
    const shown = figureOf(() => undefined);
    const attributes = markup`class="${shown.kind ?? "chart"}" data-name="${this.#add(name, { figure: figureOf })}"`;
    return figure(attributes, caption, packed(shown));
  }

  /** A section has at most one. Returns its data. */
  film(film: Film): Markup {
    this.#add("film", { figure: () => film });
    return packed(film);
  }

  table(table: Table): Markup {
    this.#add(`table-${table.name ?? table.caption.toLowerCase().replace(/[^a-z\d]+/g, " ")}`, { table });
    return tableMarkup(table);
  }

  #add(name: string, content: { table: Table } | { figure(wholeOf: WholeOf): Figure }): string {
    const { section, nameOf } = this.#scope;
    this.#exhibits.push({ section, name: nameOf(name), ...content });
    return this.#exhibits.at(-1)!.name;
  }

  /** Sections are listed in the navigation in the order in which they are made. One without a body is left out. */
  section(id: string, heading: Content, bodyOf: () => Content, link?: { text: string; tone: Tone }): Content {
    const outer = this.#scope;
    this.#scope = { section: id, nameOf: namer() };
    const body = bodyOf();
    this.#scope = outer;
    if (!body) return undefined;
    this.#links.push(
      link
        ? markup`<a href="#${id}" class="${link.tone}">${link.text}</a>\n`
        : markup`<a href="#${id}">${heading}</a>\n`,
    );
    return markup`<section id="${id}"><h2>${heading}</h2>\n${body}</section>\n`;
  }

  environmentSection(created: string, environments: Record<string, string>[]): Content {
    const columns = [...new Set(environments.flatMap(Object.keys))];
    const rows = environments.map((environment) => columns.map((name) => environment[name] ?? ""));
    const caption = `Computed ${created.slice(0, 16).replace("T", " ")} UTC`;
    return this.section(
      "machine",
      "Version and machine",
      () => this.table({ name: "machine", caption, columns, rows }),
    );
  }

  render(body: Content): Report {
    const html = (live?: Live) => {
      const scripts = live ? "'unsafe-inline' 'self' file:" : "'unsafe-inline'";
      const attributes = [
        this.hasOneLegend && markup` class="one-legend"`,
        live && markup` data-edition="${live.edition}" data-news="${live.news}"`,
      ];
      return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">${new Markup(GENERATOR)}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${scripts}; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,"><title>${this.title}</title>
<style>${new Markup(style)}</style></head>
<body${attributes}><button type="button" class="filter" hidden>Filter the problems</button>
<button type="button" class="contents" aria-expanded="false">Contents</button>
<main id="top"><h1>${this.title}</h1>\n${body}</main>
<nav aria-label="Contents"><a href="#top">Overview</a>\n${this.#links}</nav>
<script>${new Markup(pageScript())}</script></body></html>
`.text;
    };
    return { html, exhibits: this.#exhibits };
  }
}

export function row(shape: RowShape, charts: Content): Markup {
  return markup`<div class="row ${shape}">${charts}</div>\n`;
}

export function note(text: Content): Markup {
  return markup`<p class="note">${typeof text === "string" ? unbroken(text) : text}</p>\n`;
}

export function folded(summary: string, content: Content, isOpen = false): Markup {
  return markup`<details${isOpen && " open"}><summary>${summary}</summary>${content}</details>\n`;
}

export function banner(tone: Tone, headline: string, detail: string): Markup {
  return markup`<p class="verdict ${tone}">${headline} <span>${unbroken(detail)}</span></p>\n`;
}
