import type { Chart as ChartClass, ChartConfiguration, ChartDataset, Scale } from "chart.js";
import type {} from "chartjs-plugin-zoom";
import type { Axis, ChartData, DrawChart, PageData, Series } from "./data.ts";

declare const Chart: typeof ChartClass;

/** Draws the page's charts, those in view first, and returns the function that drew them. */
export function startCharts({ charts, linksLegends }: PageData): { draw: DrawChart; done: Promise<void> } {
  const label = (value: number, digits = 8) => {
    const rounded = Number(value.toPrecision(digits));
    return rounded !== 0 && (Math.abs(rounded) < 1e-3 || Math.abs(rounded) >= 1e6)
      ? rounded.toExponential()
      : String(rounded);
  };

  function logTicks({ min, max }: Scale): number[] {
    if (max / min < 2.5) {
      const decade = 10 ** Math.floor(Math.log10((max - min || max) / 3));
      const step = decade * ([1, 2, 5].find((factor) => (max - min) / (factor * decade) <= 8) ?? 10);
      return Array.from({ length: 9 }, (_, k) => step * (Math.ceil(min / step) + k)).filter((value) => value <= max);
    }
    const [low, high] = [Math.floor(Math.log10(min)), Math.ceil(Math.log10(max))];
    const stride = Math.ceil((high - low) / 8) || 1;
    const decades = Array.from({ length: high - low + 1 }, (_, k) => low + k).filter((power) => power % stride === 0);
    const leads = max / min < 10 ? [1, 1.5, 2, 3, 4, 5, 6, 8] : high - low <= 3 ? [1, 2, 5] : [1];
    return decades.flatMap((power) => leads.map((lead) => Number(`${lead}e${power}`))).filter((value) =>
      value >= min && value <= max
    );
  }

  function scaleOf({ label: text, log, min, max, ticks }: Axis) {
    return {
      type: log ? "logarithmic" as const : "linear" as const,
      min,
      max,
      title: { display: true, text },
      grid: { color: "#e9ecef" },
      ticks: { callback: (value: number | string) => label(Number(value)), maxRotation: 0, includeBounds: false },
      afterBuildTicks(scale: Scale) {
        if (ticks || log) scale.ticks = (ticks ?? logTicks(scale)).map((value) => ({ value }));
      },
    };
  }

  const hidden = new Set<string>();

  function toggleEverywhere(_: unknown, { text }: { text: string }): void {
    if (!hidden.delete(text)) hidden.add(text);
    for (const chart of Object.values(Chart.instances)) {
      for (const dataset of chart.data.datasets) dataset.hidden = hidden.has(dataset.label!);
      chart.update();
    }
  }

  function datasetOf({ label, x, y, style, colour, marker, dash }: Series): ChartDataset<"scatter"> {
    return {
      label,
      hidden: hidden.has(label),
      data: y.map((value, k) => ({ x: Array.isArray(x) ? x[k] : x.first + k * x.step, y: value })),
      borderColor: colour,
      backgroundColor: style === "area" ? `${colour}22` : colour,
      showLine: style !== "dots",
      fill: style === "area",
      borderWidth: style === "dots" && marker !== "crossRot" ? 0 : style === "dashed" ? 1 : 1.4,
      borderDash: style === "dashed" ? [5, 4] : dash ?? [],
      pointRadius: style === "both"
        ? (marker && y.length < 20 ? 4 : 3)
        : style === "dots"
        ? (y.length > 100 ? 1.7 : 2.8)
        : 0,
      pointHitRadius: 4,
      pointStyle: style === "dots" || style === "both" ? marker ?? "circle" : "line",
    };
  }

  function drawBars(chart: ChartClass, series: Series[]): void {
    const { ctx, chartArea: { left, top, width, height } } = chart;
    ctx.save();
    ctx.beginPath();
    ctx.rect(left - 4, top - 4, width + 8, height + 8);
    ctx.clip();
    ctx.lineWidth = 1;
    series.forEach(({ bars, colour }, index) => {
      if (!bars || !chart.isDatasetVisible(index)) return;
      ctx.strokeStyle = colour;
      ctx.beginPath();
      chart.getDatasetMeta(index).data.forEach(({ x, y }, k) => {
        if (!bars.ranges[k].every(Number.isFinite)) return;
        const [low, high] = bars.ranges[k].map((end) => chart.scales[bars.along].getPixelForValue(end));
        const at = (along: number, across: number): [number, number] =>
          bars.along === "y" ? [x + across, along] : [along, y + across];
        for (const [from, to] of [[at(low, 0), at(high, 0)], [at(low, -3), at(low, 3)], [at(high, -3), at(high, 3)]]) {
          ctx.moveTo(...from);
          ctx.lineTo(...to);
        }
      });
      ctx.stroke();
    });
    ctx.restore();
  }

  /** Makes an axis reach the ends of the bars along it. */
  function roomForBars(series: Series[], axis: "x" | "y") {
    const ends = series.flatMap(({ bars }) => bars?.along === axis ? bars.ranges.flat() : []).filter(Number.isFinite);
    return ends.length > 0 ? { suggestedMin: Math.min(...ends), suggestedMax: Math.max(...ends) } : {};
  }

  function configOf({ x, y, series, square, zoomable }: ChartData): ChartConfiguration<"scatter"> {
    const dashed = series.some(({ dash, style }) => dash?.length && style === "line");
    const labelsWithDashes = (chart: ChartClass) =>
      Chart.defaults.plugins.legend.labels.generateLabels(chart).map((item) => ({
        ...item,
        lineDash: (chart.data.datasets[item.datasetIndex!] as ChartDataset<"scatter">).borderDash as number[],
      }));
    const squareUp = (chart: ChartClass) => {
      const { width, height } = chart.chartArea;
      const padding = chart.options.layout!.padding as { right: number; top: number };
      const excess = width + padding.right - height - padding.top;
      if (Math.abs(width - height) < 1.5 || Math.min(width, height) < 50) return;
      chart.options.layout!.padding = { right: Math.max(excess, 0), top: Math.max(-excess, 0) };
      requestAnimationFrame(() => chart.update());
    };
    return {
      type: "scatter",
      data: { datasets: series.map(datasetOf) },
      plugins: [...square ? [{ id: "square", afterLayout: squareUp }] : [], {
        id: "bars",
        beforeDatasetsDraw: (chart) => drawBars(chart, series),
      }],
      options: {
        animation: false,
        maintainAspectRatio: false,
        layout: { padding: { right: square ? 0 : 8, top: 0 } },
        scales: {
          x: { ...scaleOf(x), ...roomForBars(series, "x") },
          y: { ...scaleOf(y), ...roomForBars(series, "y") },
        },
        plugins: {
          legend: {
            ...linksLegends && { onClick: toggleEverywhere },
            labels: {
              usePointStyle: true,
              boxHeight: 6,
              ...dashed && { pointStyleWidth: 22, generateLabels: labelsWithDashes },
              padding: 9,
              filter: (item) => !series[item.datasetIndex!].unlisted,
            },
          },
          tooltip: {
            callbacks: {
              label: ({ dataset, parsed }) => `${dataset.label}: ${label(parsed.x!, 5)}, ${label(parsed.y!, 6)}`,
            },
          },
          zoom: zoomable ? { zoom: { drag: { enabled: true }, mode: "xy" } } : {},
        },
      },
    };
  }

  const draw: DrawChart = (canvas, data) => {
    const drawn = Chart.getChart(canvas);
    if (drawn) {
      drawn.data.datasets = data.series.map(datasetOf);
      return drawn.update();
    }
    const chart = new Chart(canvas, configOf(data));
    if (data.zoomable) canvas.ondblclick = () => chart.resetZoom("none");
  };

  async function drawAll(): Promise<void> {
    const waiting = new Set(document.querySelectorAll<HTMLCanvasElement>("canvas[data-chart]"));
    const drawOnce = (canvas: HTMLCanvasElement) =>
      waiting.delete(canvas) && draw(canvas, charts[Number(canvas.dataset.chart)]);
    const observer = new IntersectionObserver((entries) =>
      entries.forEach(({ isIntersecting, target }) => isIntersecting && drawOnce(target as HTMLCanvasElement))
    );
    waiting.forEach((canvas) => observer.observe(canvas));
    let paused = performance.now();
    for (const canvas of waiting) {
      drawOnce(canvas);
      if (performance.now() - paused < 50) continue;
      await new Promise((resume) => setTimeout(resume));
      paused = performance.now();
    }
    observer.disconnect();
  }

  // A page without charts leaves the library out.
  if (charts.length > 0) Chart.defaults.color = "#3b4450";
  return { draw, done: drawAll() };
}
