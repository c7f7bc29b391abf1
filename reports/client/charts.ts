/** The charts and heat maps of a page, with their legends and buttons. */
import { withoutHidden } from "../drawing/chart.ts";
import type { Chart, HeatMap, Window } from "../drawing/figures.ts";
import { drawHeatMap } from "../drawing/heat_map.ts";
import { chartPrint, heatMapPrint } from "../drawing/printing.ts";
import { ChartCanvas } from "./chart_canvas.ts";
import { all, dataIn, offerUndo, once, one } from "./elements.ts";
import { fitted } from "./fitting.ts";
import { type Hidden, newHidden, startLegend } from "./legends.ts";
import { offerSaving, toImage } from "./saving.ts";
import { Shared } from "./sharing.ts";

/** What the reader has done to a chart, and to those that go with it. */
export interface Viewing {
  zoom: Shared<Window | undefined>;
  hidden: Hidden;
}

export function newViewing(): Viewing {
  return { zoom: new Shared<Window | undefined>(undefined), hidden: newHidden() };
}

/** Returns the function that gives it another chart, under the same zoom. */
export function startChart(figure: HTMLElement, { zoom, hidden }: Viewing): (chart: Chart, name?: string) => void {
  const [element, reset] = [".plot", "button.reset"].map((part) => one(part, figure));
  let chart = once(() => dataIn<Chart>(figure));
  const fillLegend = startLegend(one(".legend", figure), hidden);
  const canvas = once(() =>
    new ChartCanvas(element, (window) => {
      zoom.change(window, redraw);
      reset.hidden = !window;
    })
  );
  const redraw: () => void = fitted(element, (width) => {
    const height = Math.min(parseFloat(getComputedStyle(element).getPropertyValue("--height")), width);
    fillLegend(chart().series.filter(({ unlisted }) => !unlisted));
    canvas().show(withoutHidden(chart(), hidden.value), zoom.value, width, height);
    reset.hidden = !zoom.value;
  }, () => canvas().release());
  zoom.follow(redraw);
  hidden.follow(redraw);
  element.ondblclick = () => zoom.change(undefined);
  offerUndo(figure, () => zoom.change(undefined));
  offerSaving(figure, () => chartPrint(figure.dataset.name!, chart(), { window: zoom.value, hidden: hidden.value }));
  return (other, name = figure.dataset.name) => {
    chart = () => other;
    figure.dataset.name = name;
    redraw();
  };
}

function startHeatMap(figure: HTMLElement): void {
  const [element, name, map] = [one(".plot", figure), figure.dataset.name!, dataIn<HeatMap>(figure)];
  // The page has a caption in place of the note.
  fitted(element, (width) => element.innerHTML = drawHeatMap({ ...map, note: "" }, { name, width, toImage }).svg);
  offerSaving(figure, () => heatMapPrint(name, map));
}

/** The charts of one quantity at several times are viewed alike. */
export function startCharts(): Map<HTMLElement, (chart: Chart) => void> {
  all("figure.heat").forEach(startHeatMap);
  const viewings = new Map<HTMLElement, Viewing>();
  return new Map(
    all("figure.chart").map((figure) => {
      const step = figure.closest(".step");
      const first = step ? all("figure", step.parentElement!)[all("figure", step).indexOf(figure)] : figure;
      if (!viewings.has(first)) viewings.set(first, newViewing());
      return [figure, startChart(figure, viewings.get(first)!)];
    }),
  );
}
