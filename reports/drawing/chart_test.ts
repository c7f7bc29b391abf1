import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Folder, rowsOf } from "../../testing/cli.ts";
import { SOD } from "../../testing/problems.ts";
import { windowOf } from "./chart.ts";
import { extentOf } from "./figures.ts";
import { look } from "./looks.ts";
import { chartPrint } from "./printing.ts";
import { thinnedLine } from "./thinning.ts";

function chartOf(series, y = {}) {
  return { x: { label: "x" }, y: { label: "y", ...y }, series: [{ label: "a", style: "line", ...look(0), ...series }] };
}

Deno.test("short error bars fit the frame, and long ones do not flatten the line", () => {
  const heightOf = (ranges, log) =>
    windowOf(chartOf({ x: [1, 2], y: [10, 20], bars: { along: "y", ranges } }, { log }))[1];
  for (const log of [false, true]) {
    const [[low, high], [lowest, highest]] = [[[8, 12], [17, 23]], [[-900, 12], [17, 9000]]].map((each) =>
      heightOf(each, log)
    );
    assert.ok(low < 8 && high > 23, `${low}, ${high}`);
    assert.ok(lowest > 3 && highest < 35, `${lowest}, ${highest}`);
  }
});

Deno.test("a chart's CSV has the points within its zoom, with those on the frame", () => {
  const chart = chartOf({ x: { first: 0, step: 0.1 }, y: [1, 2, 9, 4, 5, 6] });
  const xsOf = (print) => rowsOf([...print.csv()].join("")).map(([, x]) => x);
  assert.deepEqual(xsOf(chartPrint("a", chart)), [0, 0.1, 0.2, 0.3, 0.4, 0.5]);
  assert.deepEqual(xsOf(chartPrint("a", chart, { window: [[0.1, 0.3], [0, 8]] })), [0.1, 0.3]);
  assert.deepEqual(xsOf(chartPrint("a", { ...chart, x: { label: "x", min: 0.35, max: 1 } })), [0.4, 0.5]);
});

Deno.test("a thinned line keeps its ends and its order, and every pixel's extremes", () => {
  const steps = fc.array(fc.tuple(fc.integer({ min: -2, max: 9 }), fc.integer({ min: 0, max: 99 })), {
    minLength: 1,
    size: "large",
  });
  fc.assert(
    fc.property(steps, (moves) => {
      let x = 0;
      const points = moves.map(([step, y]) => [(x += step) / 100 + 0.001, y]), kept = thinnedLine(points);
      assert.deepEqual([kept[0], kept.at(-1)], [points[0], points.at(-1)]);
      assert.deepEqual(kept, points.filter((point) => kept.includes(point)));
      const extremes = (line) =>
        [...Map.groupBy(line, ([x]) => Math.floor(x / 0.8)).values()].map((some) => extentOf(some.map(([, y]) => y)));
      assert.deepEqual(extremes(kept), extremes(points));
    }),
    { seed: 31 },
  );
});

Deno.test("a line or dots on very many cells make a small file, which shows a spike of one cell", () => {
  const cells = 200_000, y = Array.from({ length: cells }, (_, k) => k === 77_777 ? 9 : Math.sin(k / 1e4));
  for (const style of ["line", "dots"]) {
    const { svg } = chartPrint("a", chartOf({ x: { first: 0, step: 1 }, y, style })).draw();
    assert.ok(svg.length < 200_000, `${style}: ${svg.length} bytes`);
    const heights = [...svg.matchAll(/[ML]1[56]\d[.\d]* ([\d.]+)/g)].map(([, top]) => Number(top));
    assert.ok(extentOf(heights)[0] < 40, style);
  }
});

Deno.test("a saved profile states its time and mesh, and a lone scheme's settings", async () => {
  using folder = new Folder({
    "tube.ivp": `${SOD}snapshots = 0.1, history { mass = total(rho) }, scheme { order = 7 }`,
  });
  await folder.run("solve tube.ivp --figures svg --out .");
  const wordsOf = (name) => folder.text(`figures/${name}.svg`).replace(/<[^>]*>/g, "").replace(/\s+/g, " ");
  assert.match(wordsOf("density-t0_1"), /t = 0.1; 100 cells; adaptive, order 7,.* cfl = 0.4/);
  assert.match(wordsOf("pressure"), /t = 0.2; 100 cells/);
  assert.match(wordsOf("history-mass"), /mass over time/);
});
