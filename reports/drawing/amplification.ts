/** The charts of the stability explorer, for one order, λ and B. */
import type { OrderAnalysis } from "../../verify/result_schemas.ts";
import type { Axis, Chart, Series } from "./figures.ts";
import { GREY, look } from "./looks.ts";

const ANGLES = Array.from({ length: 121 }, (_, k) => Math.PI * k / 60);
const UNIT_CIRCLE: Series = {
  label: "|g| = 1",
  x: ANGLES.map(Math.cos),
  y: ANGLES.map(Math.sin),
  style: "line",
  colour: GREY,
  unlisted: true,
};
export const WAVENUMBER: Axis = { label: "wavenumber α", min: 0, max: Math.PI };
export const PHASE_ERROR: Axis = { label: "phase speed error", min: -1, max: 1 };

/** The axes of a stable region, with room for these values of λ. */
export function planeFor(limits: number[]): Record<"x" | "y", Required<Pick<Axis, "label" | "min" | "max">>> {
  const max = Math.max(1.4, Math.ceil(10 * Math.max(...limits)) / 10);
  return { x: { label: "B / B*", min: 0, max: 2.1 }, y: { label: "λ", min: 0, max } };
}

export function complexPlane(series: Series): Chart {
  const axis = (label: string) => ({ label, min: -1.3, max: 1.3, ticks: [-1, -0.5, 0, 0.5, 1] });
  return { x: axis("Re g"), y: axis("Im g"), series: [series, UNIT_CIRCLE], square: true };
}

/** The curve of g, its size, its phase and the stable region; and the largest |g|. */
export function amplificationCharts(
  { order, d, theta, optimalB, polynomial, stableRegion }: OrderAnalysis,
  integrator: string,
  lambda: number,
  damping: number,
): { charts: Chart[]; largest: number } {
  const alpha = d.map((_, k) => Math.PI * k / (d.length - 1));
  // The real and the imaginary part of R(−iy), in which the powers of −i repeat after four.
  const part = (signs: number[], y: number) =>
    polynomial.reduce((sum, factor, n) => sum + signs[n % 4] * factor * y ** n, 0);
  const real = d.map((value, k) => part([1, 0, -1, 0], lambda * value) - damping * optimalB * theta[k]);
  const imaginary = d.map((value) => part([0, -1, 0, 1], lambda * value));
  const size = real.map((value, k) => Math.hypot(value, imaginary[k]));
  const phaseError = alpha.map((a, k) =>
    k === 0 ? 0 : k === alpha.length - 1 ? NaN : -Math.atan2(imaginary[k], real[k]) / (lambda * a) - 1
  );
  const curve = (label: string, x: number[], y: number[], style: Series["style"] = "line", ink = 0): Series => (
    { label, x, y, style, colour: look(ink).colour, unlisted: true }
  );
  const mirrored = imaginary.toReversed().map((value) => -value);
  const limits = [stableRegion.map((point) => point.damping), stableRegion.map(({ line }) => line)];
  const charts: Chart[] = [
    complexPlane(curve("g", [...real, ...real.toReversed()], [...imaginary, ...mirrored])),
    {
      x: WAVENUMBER,
      y: { label: "|g|", min: 0, max: 1.4 },
      series: [curve("|g|", alpha, size), { ...UNIT_CIRCLE, x: [0, Math.PI], y: [1, 1] }],
    },
    { x: WAVENUMBER, y: PHASE_ERROR, series: [curve("phase error", alpha, phaseError)] },
    {
      ...planeFor(limits[1]),
      series: [
        curve("your setting", [damping], [lambda], "dots", 1),
        curve("largest stable λ", limits[0], limits[1], "area"),
      ],
    },
  ];
  const note = `order ${order}, ${integrator}, λ = ${lambda}, B = ${damping === 1 ? "" : `${damping} `}B*`;
  return { charts: charts.map((chart) => ({ ...chart, note })), largest: Math.max(...size) };
}
