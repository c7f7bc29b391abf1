/** The figures of 2-D fields, with their controls. */
import type { Description } from "../../verify/result_schemas.ts";
import type { Film, Panel, Window } from "../drawing/figures.ts";
import { hasValuesFor, type Quantity } from "../drawing/quantities.ts";
import { type Content, markup } from "../formats/markup.ts";
import { headlineOf } from "../formats/variables.ts";
import { figure, LEGEND, note, type Page } from "../pages/page.ts";
import { player } from "./player.ts";
import { recipesFor } from "./recipes.ts";

function menu(label: string, name: string, options: string[][], chosen: string): Content {
  const items = options.map(([value, text]) =>
    markup`<option value="${value}"${value === chosen && " selected"}>${text}</option>`
  );
  return markup`<label>${label} <select name="${name}">${items}</select></label>\n`;
}

function entry(label: string, name: string, hint: string, size: number, value = ""): Content {
  return markup`<label>${label} <input type="text" name="${name}" size="${size}" placeholder="${hint}" value="${value}"></label>\n`;
}

function controls({ recipes, show, range, contours }: Film, known: Quantity[]): Content {
  const looks = [["colour", "colours"], ["contours", "contours"], ["both", "both"]];
  return markup`<div class="controls">${[
    menu("Show", "quantity", known.map((quantity) => [quantity, recipes[quantity].name]), show[0]),
    menu("as", "look", looks, contours ? "contours" : "colour"),
    entry("Range", "range", "low, high", 14, range?.join(", ")),
    entry("Contours", "contours", "count, or levels", 13, contours?.toString()),
    menu("Drag to", "drag", [["zoom", "zoom"], ["cut", "cut a line"]], "zoom"),
    entry("Zoom", "zoom", "x from, to, y from, to", 20),
    entry("Cut", "cut", "from x, y, to x, y", 20),
  ]}<button type="button" class="restart">Reset</button><output name="complaints" class="failed"></output></div>\n`;
}

/** `steps` has the panels of each time. */
export function picturePlots(page: Page, problem: Description, steps: Panel[][]): Content {
  const panels = steps.flat(), domain = problem.domain as Window;
  const [recipes, { name: headline, noun }] = [recipesFor(problem), headlineOf(problem)];
  const known = Object.keys(recipes).filter((quantity) =>
    panels.some(({ picture }) => hasValuesFor(picture, headline, recipes[quantity]))
  );
  const { show: wanted = [noun], range, contours } = problem;
  const show = wanted.filter((quantity) => known.includes(quantity));
  // A range is meant for the first quantity that the problem names.
  const film: Film = show[0] === wanted[0]
    ? { kind: "film", domain, steps, headline, recipes, show, range, contours }
    : { kind: "film", domain, steps, headline, recipes, show: show.length > 0 ? show : [noun] };
  const [[x0, x1], [y0, y1]] = domain, aspect = (x1 - x0) / (y1 - y0);
  const areBeside = steps.at(-1)!.length === 1 ? aspect <= 2 : steps.at(-1)!.length * aspect <= 1;
  const regions = panels.some(({ withoutRegions }) => !withoutRegions) &&
    figure(markup`class="regions"`, "Regions", note("Every cell of the flow is smooth."));
  return markup`<form class="film" autocomplete="off">${page.film(film)}
${controls(film, known)}${player(steps.map(([{ picture }]) => picture.time))}
${LEGEND}<p class="note none">Every scheme that reached this time is hidden.</p>
<div class="maps${areBeside && " beside"}">${figure(markup`class="field"`, recipes[film.show[0]].name)}
${figure(markup`class="cut" hidden`, "Line cut")}${regions}</div></form>\n`;
}
