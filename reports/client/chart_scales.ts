/** The axes of chart.js, with the ticks and the titles of our saved figures. */
import { Chart as ChartJs, type ChartComponent, LinearScale, LogarithmicScale, type Scale, type Tick } from "chart.js";
import zoomPlugin from "chartjs-plugin-zoom";
import { rulerOf } from "../drawing/axes.ts";
import type { Axis } from "../drawing/figures.ts";
import { INK } from "../drawing/looks.ts";

/** What each chart's axes stand for. */
const axesOf = new WeakMap<HTMLCanvasElement, Record<string, Axis>>();

function ruled(Base: new (config: never) => Scale, id: string): ChartComponent {
  return class extends Base {
    static id = id;

    override buildTicks(): Tick[] {
      const across = this.isHorizontal(), axis = axesOf.get(this.chart.canvas)![this.id];
      const ruler = rulerOf(axis, [this.min, this.max], 0.85 * (across ? this.maxWidth : this.maxHeight), across);
      Reflect.get(this.options, "title").text = ruler.title;
      return ruler.ticks.toSorted((a, b) => a.share - b.share)
        .map(({ share, label = "" }) => ({ value: ruler.valueAt(share), label }));
    }

    override generateTickLabels(): void {}

    /** The library's own stops at 16 bits, which bends the lines in a deep zoom. */
    override getPixelForDecimal(share: number): number {
      return this.isHorizontal() ? this.left + share * this.width : this.bottom - share * this.height;
    }
  };
}

ChartJs.register(zoomPlugin, ruled(LinearScale, "ruled"), ruled(LogarithmicScale, "ruledLog"));
for (const table of [zoomPlugin.zoomFunctions, zoomPlugin.panFunctions]) table.ruledLog = table.logarithmic;

/** The options of both axes of the chart on a canvas. */
export function scalesFor(canvas: HTMLCanvasElement, axes: Record<"x" | "y", Axis>, window: number[][]): object {
  axesOf.set(canvas, axes);
  const optionsOf = ({ log }: Axis, [min, max]: number[]) => ({
    type: log ? "ruledLog" : "ruled",
    min,
    max,
    title: { display: true, color: INK, padding: 2 },
    ticks: { color: INK, autoSkip: false, maxRotation: 0, major: { enabled: false } },
    grid: { color: "#eef1f4", tickColor: INK, tickLength: 4 },
    border: { color: INK },
  });
  return { x: optionsOf(axes.x, window[0]), y: optionsOf(axes.y, window[1]) };
}
