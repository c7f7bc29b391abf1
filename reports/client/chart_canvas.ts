/** Draws a chart on the screen, with chart.js. */
import { Chart as ChartJs, type ChartDataset, type ChartOptions, type Plugin, type TooltipItem } from "chart.js";
import { areaOf, rulerOf } from "../drawing/axes.ts";
import { windowOf } from "../drawing/chart.ts";
import { abscissaOf, type Chart, type Interval, type Series, type Window } from "../drawing/figures.ts";
import { AREA_OPACITY, isFilled, marksOf, penOf, THIN } from "../drawing/series.ts";
import { digitsWithin, significant } from "../formats/labels.ts";
import { startGestures } from "./chart_gestures.ts";
import { scalesFor } from "./chart_scales.ts";

ChartJs.defaults.font.family = "Helvetica, Arial, 'Liberation Sans', sans-serif";

function datasetOf(series: Series): ChartDataset<"line"> {
  const { label, colour, style } = series, pen = penOf(series);
  return {
    label,
    // A value that was not a number has come through JSON as null, and makes a gap.
    data: series.y.map((y, k) => ({ x: abscissaOf(series, k), y })),
    showLine: pen !== undefined,
    borderColor: colour,
    borderWidth: pen?.width,
    borderDash: pen?.dash,
    borderJoinStyle: "round",
    fill: style === "area" && "start",
    backgroundColor: colour + Math.round(255 * AREA_OPACITY).toString(16),
    clip: 0,
    pointRadius: 0,
    pointHoverRadius: 4,
    pointBackgroundColor: colour,
  };
}

function windowIn({ scales: { x, y } }: ChartJs): Window {
  return [[x.min, x.max], [y.min, y.max]];
}

function readout({ chart, dataset, parsed: { x, y } }: TooltipItem<"line">): string {
  const digits = windowIn(chart).map((ends) => Math.min(digitsWithin(ends), 13));
  return `${dataset.label}: ${significant(x!, digits[0] + 2)}, ${significant(y!, digits[1] + 4)}`;
}

/** Error bars, which chart.js lacks, and markers, which must be spaced and shaped as in the saved figure. */
function marksPlugin(chartOf: () => Chart): Plugin<"line"> {
  let marks: { series: Series; markers: Path2D; bars: Path2D }[] = [];
  return {
    id: "marks",
    afterDatasetsUpdate(drawn) {
      const { x, y, series: all } = chartOf(), [xs, ys] = windowIn(drawn);
      const area = areaOf(drawn.chartArea, rulerOf(x, xs, 0, true), rulerOf(y, ys, 0, false));
      marks = all.map((series, k) => {
        const { markers, bars } = marksOf(series, area, k, all.length);
        return { series, markers: new Path2D(markers), bars: new Path2D(bars) };
      });
    },
    afterDatasetsDraw({ ctx, chartArea: { left, top, width, height } }) {
      const frame = new Path2D(`M${left} ${top}h${width}v${height}h${-width}Z`);
      for (const { series, markers, bars } of marks) {
        ctx.save();
        Object.assign(ctx, { strokeStyle: series.colour, fillStyle: series.colour, lineWidth: THIN });
        if (isFilled(series)) ctx.fill(markers);
        ctx.stroke(markers);
        ctx.clip(frame);
        ctx.stroke(bars);
        ctx.restore();
      }
    },
  };
}

/** Any narrower, and round-off would show in the ticks. */
function isResolved([low, high]: Interval): boolean {
  return high - low > 1e-14 * Math.max(Math.abs(low), Math.abs(high));
}

export class ChartCanvas {
  readonly #canvas = Object.assign(document.createElement("canvas"), { role: "img" });
  readonly #gestures: ReturnType<typeof startGestures>;
  readonly #onZoom: (window?: Window) => void;
  #drawn?: ChartJs<"line">;
  #shown!: { chart: Chart; whole: Window; window?: Window };

  /** `onZoom` hears of what the reader has zoomed to, which is already drawn. */
  constructor(holder: HTMLElement, onZoom: (window?: Window) => void) {
    holder.append(this.#canvas);
    this.#onZoom = onZoom;
    this.#gestures = startGestures(this.#canvas, {
      isZoomed: () => this.#shown.window !== undefined,
      onChange: () => this.#takeZoom(),
    });
  }

  show(chart: Chart, window: Window | undefined, width: number, height: number): void {
    this.#shown = { chart, whole: windowOf(chart), window };
    this.#canvas.ariaLabel = `${chart.y.label} against ${chart.x.label}`;
    const [data, options] = [{ datasets: chart.series.map(datasetOf) }, this.#options()];
    if (this.#drawn) {
      Object.assign(this.#drawn, { data, options });
      this.#drawn.tooltip?.setActiveElements([], { x: 0, y: 0 });
      this.#drawn.update();
    } else {
      Object.assign(this.#canvas, { width, height });
      const plugins = [marksPlugin(() => this.#shown.chart)];
      this.#drawn = new ChartJs(this.#canvas, { type: "line", data, options, plugins });
    }
    this.#resize(width, height);
    const excess = chart.square ? this.#drawn.chartArea.width - this.#drawn.chartArea.height : 0;
    this.#resize(width - Math.max(excess, 0), height + Math.min(excess, 0));
  }

  /** A phone has memory for only so many canvases. */
  release(): void {
    this.#drawn?.destroy();
    this.#drawn = undefined;
    Object.assign(this.#canvas, { width: 0, height: 0 });
  }

  #resize(width: number, height: number): void {
    const drawn = this.#drawn!;
    if (Math.abs(drawn.width - width) < 1 && Math.abs(drawn.height - height) < 1) return;
    drawn.resize(width, height);
    drawn.update();
  }

  #options(): ChartOptions<"line"> {
    const { chart, whole, window } = this.#shown;
    return {
      responsive: false,
      maintainAspectRatio: false,
      animation: false,
      layout: { autoPadding: false, padding: { top: 8, right: 8 } },
      interaction: { mode: "nearest", axis: "xy", intersect: false },
      scales: scalesFor(this.#canvas, chart, window ?? whole),
      plugins: {
        legend: { display: false },
        tooltip: { displayColors: false, callbacks: { title: () => "", label: readout } },
        zoom: this.#gestures(whole),
      },
    };
  }

  #takeZoom(): void {
    const drawn = this.#drawn!, window = windowIn(drawn), { whole } = this.#shown;
    if (!window.every(isResolved)) {
      drawn.options = this.#options();
      return drawn.update();
    }
    const isWhole = window.every(([low, high], axis) => low <= whole[axis][0] && high >= whole[axis][1]);
    this.#onZoom(this.#shown.window = isWhole ? undefined : window);
  }
}
