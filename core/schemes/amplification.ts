/** Von Neumann analysis of the quasi-linear scheme, from the solver's own coefficients. */
import { type Coefficients, coefficientsOf } from "./coefficients.ts";

/** The symbols of the two flux differences at wavenumber α: i·d for the central one, −Θ for the viscous one. */
export function symbolsOf({ central, viscous }: Coefficients, alpha: number): { d: number; theta: number } {
  let d = 0, theta = 0;
  for (let k = 0; k < central.length; k++) {
    d += 4 * Math.sin(alpha / 2) * central[k] * Math.cos((k + 0.5) * alpha);
    theta += 4 * Math.sin(alpha / 2) * viscous[k] * Math.sin((k + 0.5) * alpha);
  }
  return { d, theta };
}

/** g = R(−iy) − loss as [real, imaginary], with R(z) = 1 + z + z²/2 + z³/6. */
export function stepFactor(y: number, loss: number): [number, number] {
  return [1 - y * y / 2 - loss, y * y * y / 6 - y];
}

/** 1-D advection; 2-D advection along the diagonal; 2-D sound waves. */
export type Wave = "line" | "diagonal" | "sound";

/** Round-off in |g| at the longest waves, where it is 1. */
const NEUTRAL = 1 + 1e-12;

/** The largest λ below which every mode has |g| ≤ 1, to about four digits. */
export function largestStableLambda(order: number, B: number, wave: Wave): number {
  const stencil = coefficientsOf(order);
  const samples = wave === "line" ? 720 : 120;
  const symbols = Array.from({ length: samples + 1 }, (_, k) => symbolsOf(stencil, Math.PI * k / samples));
  const modes = wave === "line" ? symbols : symbols.flatMap((a, k) =>
    symbols.slice(k).map((b) => ({
      d: wave === "sound" ? Math.hypot(a.d, b.d) : a.d + b.d,
      theta: a.theta + b.theta,
    }))
  );
  const stable = (lambda: number) =>
    modes.every(({ d, theta }) => {
      const [real, imaginary] = stepFactor(lambda * d, B * theta);
      return real * real + imaginary * imaginary <= NEUTRAL;
    });
  if (!stable(0)) return 0;
  let low = 0, high = 2;
  while (high - low > 1e-6) {
    const middle = (low + high) / 2;
    if (stable(middle)) low = middle;
    else high = middle;
  }
  return low;
}
