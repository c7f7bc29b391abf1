/** Von Neumann analysis of the quasi-linear scheme, from the solver's own coefficients. */
import { type Coefficients, coefficientsOf, reachOf } from "./coefficients.ts";
import { tableauOf } from "./integrators.ts";
import { stabilityPolynomial } from "./tableau_analysis.ts";

const OF_SSP3 = stabilityPolynomial(tableauOf({}));

/** The symbols of the two flux differences at wavenumber α: i·d for the central one, −Θ for the viscous one. */
export function symbolsOf({ central, viscous }: Coefficients, alpha: number): { d: number; theta: number } {
  let d = 0, theta = 0;
  for (let k = 0; k < central.length; k++) {
    d += 4 * Math.sin(alpha / 2) * central[k] * Math.cos((k + 0.5) * alpha);
    theta += 4 * Math.sin(alpha / 2) * viscous[k] * Math.sin((k + 0.5) * alpha);
  }
  return { d, theta };
}

/** R(x + iy) as [real, imaginary]. */
export function valueAt(polynomial: number[], x: number, y: number): [number, number] {
  let real = 0, imaginary = 0;
  for (let k = polynomial.length - 1; k >= 0; k--) {
    const next = real * x - imaginary * y + polynomial[k];
    imaginary = real * y + imaginary * x;
    real = next;
  }
  return [real, imaginary];
}

/** g = R(−iy) − loss, where R is the integrator's stability polynomial. */
export function stepFactor(y: number, loss: number, polynomial = OF_SSP3): [number, number] {
  const [real, imaginary] = valueAt(polynomial, 0, -y);
  return [real - loss, imaginary];
}

/** 1-D advection; 2-D advection along the diagonal; 2-D sound waves. */
export type Wave = "line" | "diagonal" | "sound";

/** Round-off in |g| at the longest waves, where it is 1. */
const NEUTRAL = 1 + 1e-12;

/** The largest λ below which every mode has |g| ≤ 1, to about four digits. */
export function largestStableLambda(order: number, B: number, wave: Wave, polynomial = OF_SSP3): number {
  const symbols = lineModes(order, wave === "line" ? 720 : 120);
  const modes = wave === "line" ? symbols : symbols.flatMap((a, k) =>
    symbols.slice(k).map((b) => ({
      d: wave === "sound" ? Math.hypot(a.d, b.d) : a.d + b.d,
      theta: a.theta + b.theta,
    }))
  );
  const stable = (lambda: number) =>
    modes.every(({ d, theta }) => {
      const [real, imaginary] = stepFactor(lambda * d, B * theta, polynomial);
      return real * real + imaginary * imaginary <= NEUTRAL;
    });
  if (!stable(0)) return 0;
  let low = 0, high = Math.max(2, polynomial.length - 2);
  while (high - low > 1e-6) {
    const middle = (low + high) / 2;
    if (stable(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/** The largest |g| − 1 of any 1-D mode at the Courant number `lambda`, for the quasi-linear flux. */
export function growthOf(order: number, B: number, lambda: number, polynomial: number[]): number {
  return Math.max(
    ...lineModes(order).map(({ d, theta }) => Math.hypot(...stepFactor(lambda * d, B * theta, polynomial))),
  ) - 1;
}

/**
 * The same as a function of the Courant number, for the usual upwind-biased stencil of an order: Fromm's for order 2, and
 * for any other even order that of the odd one below it.
 */
export function upwindGrowth(order: number, polynomial: number[]): (lambda: number) => number {
  const odd = order === 2 ? 3 : order - 1 + order % 2, reach = reachOf(odd);
  // Such a stencil is the central one of the next order, and this multiple of the viscous one.
  const viscosity = order === 2 ? 1 / 8 : Math.abs(coefficientsOf(odd).central[reach - 1]);
  const modes = lineModes(odd).map(({ d, theta }, k, all) => {
    const alpha = Math.PI * k / (all.length - 1);
    return { d: order === 2 ? Math.sin(alpha) * (3 - Math.cos(alpha)) / 2 : d, loss: viscosity * theta };
  });
  return (lambda) =>
    Math.max(...modes.map(({ d, loss }) => Math.hypot(...valueAt(polynomial, -lambda * loss, -lambda * d)))) - 1;
}

/** The symbols at evenly spaced wavenumbers from 0 to π. */
function lineModes(order: number, samples = 180): { d: number; theta: number }[] {
  const stencil = coefficientsOf(order);
  return Array.from({ length: samples + 1 }, (_, k) => symbolsOf(stencil, Math.PI * k / samples));
}
