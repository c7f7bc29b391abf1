/** Plots of solutions: profiles in 1-D, density and region maps in 2-D. */
import type { Description, Frame, Picture, Profile } from "../../verify/result_schemas.ts";
import type { Look, Series } from "../client/data.ts";
import { significant, VARIABLE_LABELS } from "../formats/labels.ts";
import { type Content, type Markup, markup } from "../formats/markup.ts";
import { colour, INK, note, type Page, row } from "../pages/page.ts";

export interface Plotted<Kind extends Frame = Frame> {
  label: string;
  frame: Kind;
  /** A table from another solver has no regions. */
  withoutRegions?: boolean;
  /** By default, the next colour. */
  look?: Look;
}

function seriesOf(
  label: string,
  { x, dx, values }: Profile,
  variable: string,
  style: Series["style"],
  look: Look,
): Series[] {
  return values[variable] ? [{ label, x: { first: x, step: dx }, y: values[variable], style, ...look }] : [];
}

/** The flagged cells, in the colours of the 2-D region maps. */
function regionSeries(page: Page, { x, dx, values, region = [] }: Profile): Series[] {
  return ["rough", "contact"].flatMap((label, k): Series[] => {
    const cells = region.flatMap((flag, i) => flag === k + 1 ? [i] : []);
    const series: Series = {
      label,
      x: cells.map((i) => x + i * dx),
      y: cells.map((i) => values.rho[i]),
      style: "dots",
      colour: page.data.regionColours[k + 1],
    };
    return cells.length > 0 ? [series] : [];
  });
}

function profiles(page: Page, problem: Description, plotted: Plotted<Profile>[], truth?: Profile): Content {
  const time = `t = ${significant(plotted[0].frame.time)}`;
  const chart = (variable: string, caption: string, [min, max]: [number, number], dotted: boolean) => {
    const series = [
      ...plotted.length === 1 && variable === "rho" && !plotted[0].withoutRegions
        ? regionSeries(page, plotted[0].frame)
        : [],
      ...plotted.flatMap(({ label, frame, look }, k) =>
        seriesOf(
          label,
          frame,
          variable,
          dotted ? (max - min < 80 * frame.dx ? "both" : "dots") : "line",
          look ?? { colour: colour(k) },
        )
      ),
      ...truth ? seriesOf(problem.truth!, truth, variable, "line", { colour: INK }) : [],
    ];
    return page.chart(caption, {
      x: { label: problem.geometry ? `x, the ${problem.geometry} radius` : "x", min, max },
      y: { label: VARIABLE_LABELS[variable] },
      series,
      zoomable: true,
    });
  };
  const [domain] = problem.domain;
  // Dots show the resolution, but several schemes' dots hide each other.
  const dotted = truth !== undefined && plotted.length <= 3 &&
    plotted.every(({ frame }) => frame.values.rho.length <= 300);
  const density = chart("rho", `Density at ${time}`, domain, dotted);
  const zoom = problem.zoom &&
    chart(
      "rho",
      `Density, zoom on [${problem.zoom.join(", ")}]`,
      problem.zoom,
      problem.zoom[1] - problem.zoom[0] < 80 * plotted[0].frame.dx,
    );
  const others = [chart("u", `Velocity at ${time}`, domain, dotted), chart("p", `Pressure at ${time}`, domain, dotted)];
  return [row("wide", [density, zoom]), row("narrow", others)];
}

/** In CSS pixels: the room for a row of panels, and for one panel. */
const ROOM = { row: 1000, width: 640, height: 440, margins: 62 };

function panel({ domain }: Description, label: string, { nx, ny }: Picture, attribute: Markup, across: number): Markup {
  const [[x0, x1], [y0, y1]] = domain;
  const aspect = (x1 - x0) / (y1 - y0);
  const shared = aspect > 2 ? ROOM.row : ROOM.row / Math.min(across, 3);
  const width = Math.min(shared - ROOM.margins, aspect > 2 ? ROOM.row : ROOM.width, ROOM.height * aspect);
  // Sharp pixels suit a map that is enlarged. In one that is shrunk they would drop thin lines.
  const kind = width >= nx && width / aspect >= ny ? "panel enlarged" : "panel";
  return markup`<div class="${kind}" style="--width:${width.toFixed(1)}px;--aspect:${aspect}">
<b>${label}</b>
<span class="y-label">y</span>
<span class="y-ticks"><span>${significant(y0)}</span><span>${significant(y1)}</span></span>
<canvas ${attribute} width="${nx}" height="${ny}" role="img" aria-label="${label}"></canvas>
<span class="x-ticks"><span>${significant(x0)}</span><i>x</i><span>${significant(x1)}</span></span></div>\n`;
}

function colourBar(view: string, label: string, colours: string[], ticks: string[]): Markup {
  return markup`<div class="key ${view}">${label}<div class="bar"><div style="background:linear-gradient(to right,${colours.join()})"></div>
<div>${ticks.map((tick) => markup`<span>${tick}</span>`)}</div></div></div>`;
}

function pictures(page: Page, problem: Description, plotted: Plotted<Picture>[]): Markup {
  const { data } = page;
  const [[x0, x1], [y0, y1]] = problem.domain;
  const [low, high] = [
    Math.min(...plotted.map(({ frame }) => frame.low)),
    Math.max(...plotted.map(({ frame }) => frame.high)),
  ];
  const first = data.pictures.length;
  for (const { frame } of plotted) {
    data.pictures.push({
      picture: frame,
      scale: [low, high],
      cellAspect: (x1 - x0) * frame.ny / ((y1 - y0) * frame.nx),
    });
  }
  const flagged = plotted.filter(({ withoutRegions }) => !withoutRegions);
  // Four make a square, where three in a row would leave one alone.
  const across = plotted.length === 1 || plotted.length === 4 ? 2 : plotted.length;
  const panels = (shown: Plotted<Picture>[], kind: string) => {
    const attribute = (each: Plotted<Picture>) => markup`data-${kind}="${first + plotted.indexOf(each)}"`;
    const made = shown.map((each) => panel(problem, each.label, each.frame, attribute(each), across));
    return markup`<div class="panels">${made}</div>`;
  };
  // Enough digits to tell the ticks apart, however little the density varies.
  const digits = Math.min(15, Math.max(3, Math.ceil(Math.log10(high / (high - low || high))) + 2));
  const ticks = (digits > 6 ? [0, 1] : [0, 0.25, 0.5, 0.75, 1]).map((share) =>
    significant(low + share * (high - low), digits)
  );
  const view = (value: string, checked: boolean) =>
    markup`<label><input type="radio" name="view${first}" value="${value}" autocomplete="off"
${checked && "checked"}> ${value}</label> `;
  const density = markup`<div>${panels(plotted, "density")}
${colourBar("density", "ρ", data.colourMap.filter((_, level) => level % 15 === 0), ticks)}
${colourBar("schlieren", "exp(−15 |∇ρ| / max |∇ρ|)", ["#000", "#fff"], ["0", "1"])}</div>`;
  const swatches = ["smooth", "rough", "contact", ...plotted.some(({ frame }) => frame.hasSolids) ? ["solid"] : []].map(
    (name, flag) =>
      markup`<span><span class="swatch" style="background:${data.regionColours[flag]}"></span>${name}</span>`,
  );
  const regions = flagged.length > 0 &&
    markup`<div>${panels(flagged, "regions")}<div class="key">${swatches}</div></div>`;
  return markup`<figure class="pictures"><figcaption>Density${flagged.length > 0 && " and regions"}
at t = ${significant(plotted[0].frame.time)}
<span class="tools">${view("density", true)}${view("schlieren", false)}</span></figcaption>
<div class="panels">${density}${regions}</div></figure>\n`;
}

/** One figure for each time, with all that was computed at that time side by side. */
export function fieldPlots(page: Page, problem: Description, plotted: Plotted[], truths: Profile[]): Content {
  const byTime = [...Map.groupBy(plotted, ({ frame }) => frame.time)].sort(([a], [b]) => a - b);
  if (problem.domain.length === 2) {
    return byTime.map(([, group]) => pictures(page, problem, group as Plotted<Picture>[]));
  }
  const figures = byTime.map(([time, group]) =>
    profiles(page, problem, group as Plotted<Profile>[], truths.find((truth) => truth.time === time))
  );
  return [figures, figures.length > 0 && note("Drag across a plot to zoom, and double-click to go back.")];
}
