/** The 2-D figures of a page: a field, its regions and a line cut, which follow one set of controls. */
import { drawField, type FieldView } from "../drawing/field.ts";
import type { Film, Interval, Point, Window } from "../drawing/figures.ts";
import { lineCut } from "../drawing/line_cut.ts";
import { REGIONS } from "../drawing/looks.ts";
import { fieldPrint, regionsPrint } from "../drawing/printing.ts";
import type { Quantity } from "../drawing/quantities.ts";
import { drawRegionMap, hasLimitedCells, regionPanels } from "../drawing/region_map.ts";
import { rangeOf, type Scene, sceneOf, type Shown } from "../drawing/scene.ts";
import { cellAt, centreOf, covers, indexAt, valueIn } from "../drawing/sheets.ts";
import { digitsWithin, significant } from "../formats/labels.ts";
import { startChart } from "./charts.ts";
import { all, controlIn, dataIn, once, one } from "./elements.ts";
import { type Choice, readChoice } from "./film_controls.ts";
import { fitted, refit } from "./fitting.ts";
import { Plot, type Pointing } from "./pointer.ts";
import { offerSaving, toImage } from "./saving.ts";

/** The cell under the pointer, in every scheme. */
function readout(scene: Scene, point: Point): string[] {
  const panels = scene.panels.filter(({ sheet }) => covers(sheet, point));
  if (panels.length === 0) return [];
  const [{ sheet }] = panels;
  const [x, y] = point.map((at, axis) =>
    significant(centreOf(sheet, axis, indexAt(sheet, axis, at)), digitsWithin(sheet.domain[axis]) + 2)
  );
  const lineOf = (panel: Shown) => {
    const cell = cellAt(panel.sheet, point), value = panel.plane ? valueIn(panel.plane, cell) : NaN;
    const region = regionPanels(scene).includes(panel) && REGIONS[panel.sheet.region[cell]].name;
    const name = scene.panels.length > 1 ? panel.label : scene.recipe.label;
    return `${name}: ${significant(value, 17)}${region ? ` (${region})` : ""}`;
  };
  return [`x = ${x}, y = ${y}`, ...panels.map(lineOf)];
}

function startFilm(form: HTMLFormElement): void {
  const film = once(() => dataIn<Film>(form));
  const [field, regions, cut] = [".field", ".regions", ".cut"].map((part) => one(`figure${part}`, form));
  const ranges = new Map<Quantity, Interval>();
  let choice: Choice, scene: Scene, view: FieldView;

  function read(): void {
    const before = choice;
    choice = readChoice(form, film().domain, before);
    const { quantity, step } = choice;
    if (quantity !== before?.quantity || step !== before.step) scene = sceneOf(film(), step, quantity);
    if (!ranges.has(quantity)) ranges.set(quantity, rangeOf(film(), quantity));
    const own = ranges.get(quantity)!;
    view = { ...choice, range: choice.range ?? own };
    controlIn(form, "range").placeholder = own.map((end) => significant(end, digitsWithin(own))).join(", ");
    controlIn(form, "complaints").value = choice.complaints.join(" ");
    one("figcaption b", field).textContent = scene.recipe.name;
    form.dataset.drag = controlIn(form, "drag").value;
    cut.hidden = !choice.cut;
    if (choice.cut) showCut(lineCut(scene, choice.cut), `${quantity}-cut${scene.suffix}`);
  }

  function update(): void {
    read();
    for (const redraw of redraws) redraw();
    refit();
  }

  function fillIn(name: string, pairs: Window | Point[] = []): void {
    controlIn(form, name).value = pairs.flat().join(", ");
    update();
  }

  const pointing: Pointing = {
    describe: (place, area) => readout(scene, area.pointAt(place)),
    onZoom: (window) => fillIn("zoom", window),
    cutter: () => form.dataset.drag === "cut" ? (ends) => fillIn("cut", ends.map(withinDomain)) : undefined,
  };
  const withinDomain = (point: Point) =>
    point.map((at, axis) => Math.min(Math.max(at, film().domain[axis][0]), film().domain[axis][1])) as Point;
  const showCut = startChart(cut);
  const redraws = [field, regions].filter(Boolean).map((figure) => {
    const [element, name] = [one(".plot", figure), `${form.closest("section")?.id}-${figure.className}`];
    const plot = new Plot(element, pointing);
    offerSaving(figure, () => figure === field ? fieldPrint(scene, view) : regionsPrint(scene, view.window));
    return fitted(element, (width) => {
      if (!choice) read();
      if (figure === field) return plot.show(drawField(scene, view, { name, width, toImage }));
      const isBlank = !hasLimitedCells(scene);
      figure.classList.toggle("blank", isBlank);
      if (!isBlank) plot.show(drawRegionMap(scene, view.window, { name, width, toImage }));
    });
  });

  form.oninput = ({ target }) => {
    const { name, type } = target as HTMLInputElement;
    // A range or a list of levels suits one quantity alone.
    for (const other of name === "quantity" ? ["range", "contours"] : []) {
      const control = controlIn(form, other);
      control.value = controlIn(form, name).value === film().show[0] ? control.defaultValue : "";
    }
    if (name === "contours" && controlIn(form, "look").value === "colour") controlIn(form, "look").value = "both";
    if (type !== "text") update();
  };
  form.onchange = ({ target }) => (target as HTMLInputElement).type === "text" && update();
  form.onsubmit = (event) => event.preventDefault();
  one("button.restart", form).onclick = () => {
    form.reset();
    (controlIn(form, "step") ?? controlIn(form, "drag")).dispatchEvent(new Event("input", { bubbles: true }));
  };
}

export function startFilms(): void {
  all<HTMLFormElement>("form.film").forEach(startFilm);
}
