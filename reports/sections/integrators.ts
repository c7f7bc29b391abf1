/** Each compared scheme's integrator, and what one of its steps does to a wave. */
import type { CompareResults, StepAnalysis } from "../../verify/comparison/compare_schemas.ts";
import type { Series } from "../drawing/figures.ts";
import { INK } from "../drawing/looks.ts";
import { lookOf } from "../figures/comparison_plots.ts";
import { fixed, significant } from "../formats/labels.ts";
import { type Content, markup } from "../formats/markup.ts";
import { numeric } from "../formats/render_table.ts";
import { type Page, row } from "../pages/page.ts";

export function integratorsSection(page: Page, results: CompareResults): Content {
  const schemes = results.schemes.flatMap(({ name, settings, step }) =>
    step ? [{ name, settings: settings!, step }] : []
  );
  const lines = (pointsOf: (step: StepAnalysis) => Pick<Series, "x" | "y">) =>
    schemes.map(({ name, step }): Series => ({
      label: name,
      ...pointsOf(step),
      style: "line",
      ...lookOf(results, name),
    }));
  const limit = (value: number) => numeric(value, (each) => fixed(each, 3));
  return schemes.length > 0 && page.section("stability", "Stability in time", () => [
    markup`<p>The first plot is about the time integrator alone. There z is the time step times an eigenvalue of the scheme in
space. The integrator is stable where z lies under its curve.</p>
<p>The second plot is about the whole scheme, at its own Courant number. One step multiplies the height of a faint sound wave
by |g|, so the wave grows where |g| is above 1. The wave has the wavenumber k, and Δx is the width of a cell.</p>`,
    row("wide", [
      page.chart("region", "The integrator's region of stability", {
        x: { label: "Re z" },
        y: { label: "Im z", min: 0 },
        series: lines(({ region }) => ({
          x: region.map(([real]) => real),
          y: region.map(([, imaginary]) => imaginary),
        })),
      }),
      page.chart("step", "What one step multiplies a sound wave by", {
        x: { label: "φ = k Δx", min: 0, max: Math.PI },
        y: { label: "|g|", min: 0 },
        series: [
          ...lines(({ phi, gain }) => ({ x: [0, ...phi], y: [1, ...gain.map((value) => Number(value.toFixed(4)))] })),
          { label: "exact", x: [0, Math.PI], y: [1, 1], style: "dashed", colour: INK },
        ],
      }),
    ]),
    page.table({
      name: "integrators",
      caption: "Integrators",
      columns: [
        "Scheme",
        "Integrator",
        "Stages",
        "Order",
        "Imaginary limit",
        "Real limit",
        "SSP coefficient",
        "Courant number",
      ],
      rows: schemes.map(({ name, settings, step }) => [
        name,
        settings.integrator,
        numeric(step.stages),
        numeric(step.order),
        limit(step.imaginaryLimit),
        limit(step.realLimit),
        step.sspCoefficient > 0 ? limit(step.sspCoefficient) : "not SSP",
        numeric(step.courant, (value) => significant(value, 2)),
      ]),
      note: "The limits are the largest stable |z| on the imaginary axis and on the negative real axis. " +
        "An SSP (strong-stability-preserving) integrator keeps every bound that a forward Euler step keeps. " +
        "Its step may be longer than Euler's by the SSP coefficient.",
    }),
  ]);
}
