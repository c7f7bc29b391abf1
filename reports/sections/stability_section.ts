/** The von Neumann analysis: limits, the paper's figures, an explorer, and the check against the kernels. */
import type { Analysis, OrderAnalysis } from "../../verify/result_schemas.ts";
import { amplificationCharts, complexPlane, PHASE_ERROR, planeFor, WAVENUMBER } from "../drawing/amplification.ts";
import type { Series } from "../drawing/figures.ts";
import { INK, look } from "../drawing/looks.ts";
import { fixed, scientific } from "../formats/labels.ts";
import { type Content, type Markup, markup } from "../formats/markup.ts";
import { numeric, type Table } from "../formats/render_table.ts";
import { folded, note, packed, type Page, row } from "../pages/page.ts";
import { checksTable } from "./verdicts.ts";

const PAPERS_INTEGRATOR = "ssp3";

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
    name: "limits",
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
    note:
      "The diagonal columns are for a wave that is carried along the grid's diagonal, and the others in 2-D for sound. " +
      "The damping θ is B / B*. The paper uses θ = 1 throughout. The default here is 1 in 1-D, and ½ in 2-D.",
  };
}

const EXPLORED = {
  g: "g against the unit circle",
  amplitude: "Amplitude",
  phase: "Phase",
  region: "Stable region in 1-D",
};

function planeOf(orders: OrderAnalysis[]): ReturnType<typeof planeFor> {
  return planeFor(orders.flatMap(({ stableRegion }) => stableRegion.map(({ line }) => line)));
}

function explorer(page: Page, { orders, integrator = PAPERS_INTEGRATOR }: Analysis): Markup {
  const { charts: first } = amplificationCharts(orders.find(({ order }) => order === 9)!, integrator, 0.5, 1);
  const charts = Object.entries(EXPLORED).map(([name, caption], k) =>
    page.chart(`explorer-${name}`, caption, first[k])
  );
  return markup`<form class="explorer" data-integrator="${integrator}" autocomplete="off">${packed(orders)}<fieldset>
<label>Order <select name="order">
${orders.map(({ order }) => markup`<option${order === 9 && " selected"}>${order}</option>`)}
</select></label>
<label>λ <input type="range" name="lambda" min="0.01" max="${
    planeOf(orders).y.max
  }" step="0.01" value="0.5"><output name="lambdaValue"></output></label>
<label>B <input type="range" name="damping" min="0" max="2.1" step="0.01" value="1"><output name="dampingValue"></output></label>
<output name="verdict"></output></fieldset>${row("narrow", charts)}</form>`;
}

function paperFigures(page: Page, { figures }: Analysis): Content {
  return figures.map(({ order, varies, curves }) =>
    row(
      "narrow",
      curves.map(({ lambda, B, stable, g }, k) => {
        const setting = `λ = ${lambda}, B = ${varies === "B" ? B : "B*"}`;
        const dots: Series = {
          label: setting,
          x: g.map(([real]) => real),
          y: g.map(([, imaginary]) => imaginary),
          style: "dots",
          colour: look(stable ? 0 : 1).colour,
          marker: stable ? "circle" : "cross",
        };
        return page.chart(
          `order-${order}-by-${varies === "B" ? "b" : "lambda"}-${k + 1}`,
          `Order ${order}, ${stable ? "stable" : "unstable"}`,
          { ...complexPlane(dots), note: `order ${order}, ${PAPERS_INTEGRATOR}: ${stable ? "stable" : "unstable"}` },
        );
      }),
    )
  );
}

function comparisons(page: Page, { orders, dispersion, integrator = PAPERS_INTEGRATOR }: Analysis): Content {
  const byOrder = (points: (analysis: OrderAnalysis, index: number) => Pick<Series, "x" | "y">) =>
    orders.map((analysis, k): Series => ({
      label: `order ${analysis.order}`,
      ...points(analysis, k),
      style: "line",
      ...look(k),
    }));
  const plane = planeOf(orders);
  const against = (y: number[]) => ({ x: { first: 0, step: Math.PI / (y.length - 1) }, y });
  const cfl: Series = {
    label: `λ = ${dispersion.lambda}`,
    x: [0, plane.x.max],
    y: [dispersion.lambda, dispersion.lambda],
    style: "dashed",
    colour: INK,
  };
  const setting = `λ = ${dispersion.lambda}, B = B*`;
  const region = (waves: string, wave: "line" | "diagonal" | "sound") =>
    page.chart(`region-${wave}`, `Largest stable λ ${waves}`, {
      ...plane,
      note: `largest stable λ ${waves}, ${integrator}`,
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
      page.chart("amplitude", `Amplitude at ${setting}`, {
        note: `${integrator}, ${setting}`,
        x: WAVENUMBER,
        y: { label: "|g|", min: 0 },
        series: byOrder((_, k) => against(dispersion.amplitude[k])),
      }),
      page.chart("phase", `Phase at ${setting}`, {
        note: `${integrator}, ${setting}`,
        x: WAVENUMBER,
        y: { label: PHASE_ERROR.label },
        series: byOrder((_, k) => against(dispersion.phaseError[k])),
      }),
    ]),
    row("narrow", [
      region("in 1-D", "line"),
      region("for diagonal advection in 2-D", "diagonal"),
      region("for sound in 2-D", "sound"),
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

function polynomialMarkup([, , ...higher]: number[]): Markup {
  const term = (factor: number, k: number) =>
    factor !== 0 &&
    markup` ${factor < 0 ? "−" : "+"} z<sup>${k + 2}</sup>/${Number(Math.abs(1 / factor).toPrecision(6))}`;
  return markup`1 + z${higher.map(term)}`;
}

export function stabilityDetails(page: Page, analysis: Analysis): Content {
  const { integrator, orders: [{ polynomial }] } = analysis;
  return [
    markup`<p>One step multiplies a Fourier mode by the factor g = R(−iλ d(α)) − (B/B*) sin<sup>2ℓ</sup>(α/2).
The scheme is stable if |g| is at most 1 for every mode.</p>
<ul><li>α is the mode's wavenumber times Δx, and λ is the Courant number.</li>
<li>d(α) is the wavenumber that the central difference sees. It comes from the coefficients that the solver uses.</li>
<li>B is the strength of the viscosity, and B* is the strength that removes the shortest wave in one step. The order is 2ℓ − 1.</li>
<li>R(z) = ${polynomialMarkup(polynomial)} is the polynomial of the integrator ${
      integrator ?? PAPERS_INTEGRATOR
    }.</li></ul>
<p>In 2-D, each term is a sum over the two directions. For sound, d is instead the hypotenuse of its two values.</p>`,
    page.table(limitsTable(analysis)),
    markup`<h3>Try λ and B</h3>`,
    explorer(page, analysis),
    markup`<h3>The paper's four figures</h3>`,
    note(
      "Each dot is g at α = πk/20, for k = 0 to 40. The grey line is the unit circle." +
        (integrator ? ` These use the paper's integrator, ${PAPERS_INTEGRATOR}.` : ""),
    ),
    paperFigures(page, analysis),
    markup`<h3>All orders, in 1-D and 2-D</h3>`,
    comparisons(page, analysis),
    markup`<h3>The solver against the analysis</h3>`,
    page.table(checksTable(analysis.checks)),
    folded("Every mode", page.table(modesTable(analysis))),
  ];
}
