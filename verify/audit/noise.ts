/** The flow that tells whether a scheme is stable at a Courant number. */
import { type Probe, probeOf } from "./probe.ts";

/** As a share of the wave that carries it. */
export const NOISE = 1e-4;
export const WAVE_HEIGHT = 1e-6;
const NOISY_STEPS = 400;
/** A solver's Courant number is its own affair. Its run lasts as long as one at this. */
const USUAL_COURANT = 0.4;

/** A uniform flow with a faint wave on it. */
export interface NoisyFlow {
  /** The variable whose noise is measured, and about the flow's fastest speed. */
  carrier: string;
  speed: number;
  /** The cells along each axis in 2-D. */
  side?: number;
  /** The end, `height(carrier)` in units of the wave, and a start at which the carrier is raised by `share`. */
  lines(end: string, share: string, dimensions: number): string[];
}

/** A sound wave on a flow with c = 1. */
const NOISY_GAS: NoisyFlow = {
  carrier: "p",
  speed: 1.5,
  lines: (end, share, dimensions) => [
    `end = ${end}`,
    `let height(p) = (p - 1) / ${WAVE_HEIGHT.toExponential()}`,
    `initial { p = 1 + ${share}, u = 0.5, ${dimensions > 1 ? "v = 0.5, " : ""}rho = gamma * p^(1 / gamma) }`,
  ],
};

/**
 * A long, faint wave with noise. Limiters and weights would hold noise alone in check, past the limit of stability; on the
 * wave's slopes they let it be. `noise` is what the carrier has besides that wave.
 */
export function noisy(
  cfl: number | undefined,
  dimensions: 1 | 2,
  { carrier, speed, side = 20, lines } = NOISY_GAS,
): Probe {
  const [cells, phase] = dimensions === 1 ? [[64], "2*pi * x"] : [[side, side], "2*pi * (x + y)"];
  const height = `height(${carrier})`, part = (shape: string) => `2 * total(${height} * ${shape}(${phase}))^2`;
  return probeOf(`noise ${cfl ? `at the Courant number ${cfl}` : "on a faint wave"}, in ${dimensions}-D`, [cells], [
    ...lines(
      `${NOISY_STEPS} * ${cfl ?? USUAL_COURANT} / ${cells[0]} / ${speed}`,
      `${WAVE_HEIGHT.toExponential()} * (sin(${phase}) + ${NOISE} * random(1))`,
      dimensions,
    ),
    "boundary { all: periodic }",
    `measure { noise = sqrt(abs(total(${height}^2) - total(${height})^2 - ${part("sin")} - ${part("cos")})) }`,
  ], cfl ? { set: { cfl } } : {});
}

/** The highest Courant numbers that are tried, in 1-D and 2-D. */
export const HIGHEST_COURANT = [2.2, 1.2];

/** In steps of 0.1. */
export function courantLadder(dimensions: 1 | 2, flow?: NoisyFlow): Probe[] {
  const length = Math.round(10 * HIGHEST_COURANT[dimensions - 1]);
  return Array.from({ length }, (_, k) => noisy((k + 1) / 10, dimensions, flow));
}
