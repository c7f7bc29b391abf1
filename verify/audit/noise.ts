/** The flow that tells whether a scheme is stable at a Courant number. */
import { type Probe, probeOf } from "./probe.ts";

/** As a share of the wave that carries it. */
export const NOISE = 1e-4;
export const WAVE_HEIGHT = 1e-6;
const NOISY_STEPS = 400;
/** A solver's Courant number is its own affair. Its run lasts as long as one at this. */
const USUAL_COURANT = 0.4;

/**
 * A long, faint sound wave with noise, on a flow with c = 1. Limiters and weights would hold noise alone in check, past the
 * limit of stability; on the wave's slopes they let it be. `noise` is what the pressure has besides that wave.
 */
export function noisy(cfl: number | undefined, dimensions: 1 | 2): Probe {
  const [cells, phase, v] = dimensions === 1 ? [[64], "2*pi * x", ""] : [[20, 20], "2*pi * (x + y)", "v = 0.5, "];
  const part = (shape: string) => `2 * total(height(p) * ${shape}(${phase}))^2`;
  return probeOf(`noise ${cfl ? `at the Courant number ${cfl}` : "on a faint wave"}, in ${dimensions}-D`, [cells], [
    `end = ${NOISY_STEPS} * ${cfl ?? USUAL_COURANT} / ${cells[0]} / 1.5`,
    `let height(p) = (p - 1) / ${WAVE_HEIGHT.toExponential()}`,
    `initial { p = 1 + ${WAVE_HEIGHT.toExponential()} * (sin(${phase}) + ${NOISE} * random(1)), u = 0.5, ${v}rho = gamma * p^(1 / gamma) }`,
    "boundary { all: periodic }",
    `measure { noise = sqrt(abs(total(height(p)^2) - total(height(p))^2 - ${part("sin")} - ${part("cos")})) }`,
  ], cfl ? { set: { cfl } } : {});
}

/** In steps of 0.1. */
export function courantLadder(dimensions: 1 | 2): Probe[] {
  return Array.from({ length: dimensions === 1 ? 22 : 12 }, (_, k) => noisy((k + 1) / 10, dimensions));
}
