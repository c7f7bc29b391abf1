/** The von Neumann analysis: limits, the paper's figures, an explorer, and the check against the kernels. */
import type { Analysis, OrderAnalysis } from "../../verify/result_schemas.ts";
import type { Axis, ChartData, Series } from "../client/data.ts";
import { fixed, scientific } from "../formats/labels.ts";
import { type Content, type Markup, markup } from "../formats/markup.ts";
import { numeric, type Table, tableMarkup } from "../formats/render_table.ts";
import { colour, GREY, INK, note, type Page, row } from "../pages/page.ts";
import { checksTable } from "./verdicts.ts";

const ANGLES = Array.from({ length: 121 }, (_, k) => Math.PI * k / 60);
const UNIT_CIRCLE: Series = {
  label: "|g| = 1",
  x: ANGLES.map(Math.cos),
  y: ANGLES.map(Math.sin),
  style: "line",
  colour: GREY,
  unlisted: true,
};
const WAVENUMBER: Axis = { label: "wavenumber α", min: 0, max: Math.PI };
const PHASE_ERROR: Axis = { label: "phase speed error", min: -1, max: 1 };
const PLANE = { x: { label: "B / B*", min: 0, max: 2.1 }, y: { label: "λ", min: 0, max: 1.4 } };

function complexPlane(series: Series[]): ChartData {
  const axis = (label: string) => ({ label, min: -1.3, max: 1.3, ticks: [-1, -0.5, 0, 0.5, 1] });
  return { x: axis("Re g"), y: axis("Im g"), series: [...series, UNIT_CIRCLE], square: true };
}

function limitsTable({ orders }: Analysis): Table {
  const rows = orders.map(({ order, optimalB, stableRegion }) => {
    const [full, half] = [1, 0.5].map((damping) => stableRegion.find((point) => point.damping === damping));
    const limits = [full?.line, full?.diagonal, full?.sound, half?.diagonal, half?.sound];
    return [
      numeric(order),
      numeric(optimalB, () => `1/${Math.round(1 / optimalB)}`),
      ...limits.map((limit) => numeric(limit, (value) => fixed(value, 4))),
    ];
  });
  return {
    caption: "B* and the largest stable λ",
    columns: [
      "Order",
      "B*",
      "1-D, θ = 1",
      "2-D diagonal, θ = 1",
      "2-D sound, θ = 1",
      "2-D diagonal, θ = ½",
      "2-D sound, θ = ½",
    ],
    rows,
    note: "B = θ B*. The paper uses θ = 1 throughout; the default here is θ = 1 in 1-D and ½ in 2-D.",
  };
}

function explorer(page: Page, { orders }: Analysis): Markup {
  page.data.orders = orders;
  const moving = (label: string, style: Series["style"], ink = colour(0)): Series => ({
    label,
    x: [],
    y: [],
    style,
    colour: ink,
    unlisted: true,
  });
  const charts = [
    page.chart("g against the unit circle", complexPlane([moving("g", "line")])),
    page.chart("Amplitude", {
      x: WAVENUMBER,
      y: { label: "|g|", min: 0, max: 1.4 },
      series: [moving("|g|", "line"), { ...UNIT_CIRCLE, x: [0, Math.PI], y: [1, 1] }],
    }),
    page.chart("Phase", { x: WAVENUMBER, y: PHASE_ERROR, series: [moving("phase error", "line")] }),
    page.chart("Stable region in 1-D", {
      ...PLANE,
      series: [moving("your setting", "both", colour(1)), moving("largest stable λ", "area")],
    }),
  ];
  return markup`<form id="explorer" autocomplete="off"><fieldset>
<label>Order <select name="order">
${orders.map(({ order }) => markup`<option${order === 9 && " selected"}>${order}</option>`)}
</select></label>
<label>λ <input type="range" name="lambda" min="0.01" max="1.4" step="0.01" value="0.5"><output name="lambdaValue"></output></label>
<label>B <input type="range" name="damping" min="0" max="2.1" step="0.01" value="1"><output name="dampingValue"></output></label>
<output name="verdict"></output></fieldset>${row("narrow", charts)}</form>`;
}

function paperFigures(page: Page, { figures }: Analysis): Content {
  return figures.map(({ order, varies, curves }) =>
    row(
      "narrow",
      curves.map(({ lambda, B, stable, g }) => {
        const caption = `Order ${order}, λ = ${lambda}, B = ${varies === "B" ? B : "B*"}`;
        const dots: Series = {
          label: stable ? "stable" : "unstable",
          x: g.map(([real]) => real),
          y: g.map(([, imaginary]) => imaginary),
          style: "dots",
          colour: colour(stable ? 0 : 1),
        };
        return page.chart(caption, complexPlane([dots]));
      }),
    )
  );
}

function comparisons(page: Page, { orders, dispersion }: Analysis): Content {
  const byOrder = (points: (analysis: OrderAnalysis, index: number) => Pick<Series, "x" | "y">) =>
    orders.map((analysis, k): Series => ({
      label: `order ${analysis.order}`,
      ...points(analysis, k),
      style: "line",
      colour: colour(k),
    }));
  const against = (y: number[]) => ({ x: { first: 0, step: Math.PI / (y.length - 1) }, y });
  const cfl: Series = {
    label: `λ = ${dispersion.lambda}`,
    x: [0, PLANE.x.max],
    y: [dispersion.lambda, dispersion.lambda],
    style: "dashed",
    colour: INK,
  };
  const region = (caption: string, wave: "line" | "diagonal" | "sound") =>
    page.chart(caption, {
      ...PLANE,
      series: [
        ...byOrder(({ stableRegion }) => ({
          x: stableRegion.map(({ damping }) => damping),
          y: stableRegion.map((point) => point[wave]),
        })),
        cfl,
      ],
    });
  return [
    row("wide", [
      page.chart(`Amplitude at λ = ${dispersion.lambda}, B = B*`, {
        x: WAVENUMBER,
        y: { label: "|g|", min: 0 },
        series: byOrder((_, k) => against(dispersion.amplitude[k])),
      }),
      page.chart(`Phase at λ = ${dispersion.lambda}, B = B*`, {
        x: WAVENUMBER,
        y: { label: PHASE_ERROR.label },
        series: byOrder((_, k) => against(dispersion.phaseError[k])),
      }),
    ]),
    row("narrow", [
      region("Stable below the curve: 1-D", "line"),
      region("2-D diagonal advection", "diagonal"),
      region("2-D sound", "sound"),
    ]),
  ];
}

function modesTable({ modes }: Analysis): Table {
  const complex = ([real, imaginary]: [number, number]) =>
    `${fixed(real, 9)} ${imaginary < 0 ? "−" : "+"} ${fixed(Math.abs(imaginary), 9)} i`;
  const rows = modes.map(({ order, wave, alpha, measured, predicted }) => [
    numeric(order),
    wave,
    numeric(alpha, (value) => fixed(value, 4)),
    complex(measured),
    complex(predicted),
    numeric(Math.hypot(measured[0] - predicted[0], measured[1] - predicted[1]), scientific),
  ]);
  return {
    caption: "One step of a Fourier mode",
    columns: ["Order", "Wave", "α", "Through the kernels", "g", "Difference"],
    rows,
  };
}

export function stabilitySection(page: Page, analysis: Analysis): Markup {
  return page.section("stability", "Stability", [
    markup`<p>One step multiplies a Fourier mode of wavenumber α by g = R(−iλ d(α)) − (B/B*) sin<sup>2ℓ</sup>(α/2), with
R(z) = 1 + z + z²/2 + z³/6. Here d and the sine come from the coefficients that the solver uses.
In 2-D both terms sum over the two directions; for sound, d is their hypotenuse.</p>`,
    tableMarkup(limitsTable(analysis)),
    markup`<h3>Try λ and B</h3>`,
    explorer(page, analysis),
    markup`<h3>The paper's four figures</h3>`,
    note("g at α = πk/20 for k = 0 to 40, against the unit circle."),
    paperFigures(page, analysis),
    markup`<h3>All orders, in 1-D and 2-D</h3>`,
    comparisons(page, analysis),
    markup`<h3>The solver against the analysis</h3>`,
    tableMarkup(checksTable(analysis.checks)),
    markup`<details><summary>Every mode</summary>${tableMarkup(modesTable(analysis))}</details>`,
  ]);
}
