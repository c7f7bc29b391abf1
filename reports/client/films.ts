/** The 2-D figures of a page: a field, its regions and a line cut, which follow one set of controls. */
import { drawField, type FieldView, timeOf } from "../drawing/field.ts";
import type { Film, Interval, Point, Window } from "../drawing/figures.ts";
import { extentOfCut, lineCut } from "../drawing/line_cut.ts";
import { REGIONS } from "../drawing/looks.ts";
import { fieldPrint, regionsPrint } from "../drawing/printing.ts";
import { drawRegionMap, hasLimitedCells, regionPanels } from "../drawing/region_map.ts";
import { rangeOf, type Scene, sceneOf, type Shown } from "../drawing/scene.ts";
import { cellAt, centreOf, covers, indexAt, valueIn } from "../drawing/sheets.ts";
import { digitsWithin, significant } from "../formats/labels.ts";
import { newViewing, startChart } from "./charts.ts";
import { all, controlIn, dataIn, offerUndo, once, one } from "./elements.ts";
import { FieldPlot, type Pointing } from "./field_pointer.ts";
import { type Choice, readChoice, settingsByQuantity } from "./film_controls.ts";
import { fitted, refit } from "./fitting.ts";
import { startLegend } from "./legends.ts";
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

/** With only the schemes that are shown. A time may be left with none. */
function without(film: Film, hidden: Set<string>): Film {
  return { ...film, steps: film.steps.map((panels) => panels.filter(({ label }) => !hidden.has(label))) };
}

/** The window after a drag between two points. It stops at the domain's sides. */
function panned(window: Window, domain: Window, [from, to]: Point[]): Window {
  return window.map((ends, axis) => {
    const by = Math.min(Math.max(from[axis] - to[axis], domain[axis][0] - ends[0]), domain[axis][1] - ends[1]);
    return ends.map((end) => Number((end + by).toPrecision(13)));
  }) as Window;
}

function startFilm(form: HTMLFormElement): void {
  const whole = once(() => dataIn<Film>(form)), viewing = newViewing();
  const [field, regions, cut] = [".field", ".regions", ".cut"].map((part) => one(`figure${part}`, form));
  const fillLegend = startLegend(one(":scope > .legend", form), viewing.hidden);
  const showCut = startChart(cut, viewing), swapSettings = settingsByQuantity(form);
  // Scales cover all times, so that they stand still while the snapshots play.
  const ranges = new Map<string, Interval>();
  let film: Film | undefined, choice: Choice, scene: Scene | undefined, view: FieldView;

  function rangeFor(key: string, compute: () => Interval): Interval {
    if (!ranges.has(key)) ranges.set(key, compute());
    return ranges.get(key)!;
  }

  function readCut(before?: Choice): void {
    const { quantity, cut: ends } = choice, key = `${quantity} ${ends}`;
    cut.hidden = !ends;
    if (!ends || !scene) return;
    const chart = lineCut(scene, ends), including = rangeFor(key, () => extentOfCut(film!, quantity, ends));
    showCut({ ...chart, y: { ...chart.y, including } }, `${quantity}-cut${scene.suffix}`);
    one("figcaption b", cut).textContent = `Line cut at ${timeOf(scene)}`;
    if (key !== `${before?.quantity} ${before?.cut}`) viewing.zoom.change(undefined);
  }

  function read(): void {
    const [before, isNew] = [choice, !film];
    film ??= without(whole(), viewing.hidden.value);
    choice = readChoice(form, film.domain, before);
    const { quantity, step } = choice, isEmpty = film.steps[step].length === 0;
    if (isNew || quantity !== before.quantity || step !== before.step) {
      scene = isEmpty ? undefined : sceneOf(film, step, quantity);
    }
    const own = rangeFor(quantity, () => rangeOf(film!, quantity));
    view = { ...choice, range: choice.range ?? own };
    const labels = [...new Set(whole().steps.flat().map(({ label }) => label))];
    fillLegend(labels.length > 1 || isEmpty ? labels : []);
    controlIn(form, "range").placeholder = own.map((end) => significant(end, digitsWithin(own))).join(", ");
    controlIn(form, "complaints").value = choice.complaints.join(" ");
    one("figcaption b", field).textContent = film.recipes[quantity].name;
    form.classList.toggle("empty", isEmpty);
    for (const { reset } of maps) reset.hidden = String(choice.window) === String(film.domain);
    readCut(before);
  }

  function update(): void {
    const before = String(choice?.cut);
    read();
    for (const { redraw } of maps) redraw();
    refit();
    if (choice.cut && String(choice.cut) !== before) cut.scrollIntoView({ block: "nearest" });
  }

  function fillIn(name: string, pairs: Window | Point[] = []): void {
    controlIn(form, name).value = pairs.flat().join(", ");
    update();
  }

  const pointing: Pointing = {
    describe: (point) => readout(scene!, point),
    onZoom: (window) => fillIn("zoom", window),
    lineTaker(isShifted) {
      if (isShifted) return (ends) => fillIn("zoom", panned(view.window, film!.domain, ends));
      return controlIn(form, "drag").value === "cut" ? (ends) => fillIn("cut", ends.map(withinDomain)) : undefined;
    },
  };
  const withinDomain = (point: Point) =>
    point.map((at, axis) => Math.min(Math.max(at, whole().domain[axis][0]), whole().domain[axis][1])) as Point;
  const maps = [field, regions].filter(Boolean).map((figure) => {
    const [element, name] = [one(".plot", figure), `${form.closest("section")?.id}-${figure.className}`];
    const [plot, reset] = [new FieldPlot(element, pointing), one("button.reset", figure)];
    offerUndo(figure, () => pointing.onZoom());
    offerSaving(figure, () => figure === field ? fieldPrint(scene!, view) : regionsPrint(scene!, view.window));
    const redraw = fitted(element, (width) => {
      if (!film) read();
      if (!scene) return;
      if (figure === field) return plot.show(drawField(scene, view, { name, width, toImage }));
      const isBlank = !hasLimitedCells(scene);
      figure.classList.toggle("blank", isBlank);
      if (!isBlank) plot.show(drawRegionMap(scene, view.window, { name, width, toImage }));
    });
    return { reset, redraw };
  });

  viewing.hidden.follow(() => {
    if (!film) return;
    film = undefined;
    ranges.clear();
    update();
  });
  form.oninput = ({ target }) => {
    const { name, type } = target as HTMLInputElement;
    if (name === "quantity") swapSettings();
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
