/**
 * The approximate dispersion relation of Pirozzoli (2006): a sinusoid takes one very short step through the real kernels,
 * and the change of its own Fourier coefficient gives the modified wavenumber Φ. A perfect scheme has Φ = φ.
 */
import type { Config, Scheme } from "../../core/config.ts";
import { withGasLaw } from "../../core/laws/euler/law.ts";
import { States } from "../../core/laws/states.ts";
import { Simulation } from "../../core/stepping/simulation.ts";
import { DEFAULT_GAMMA } from "../../dsl/keys.ts";
import type { Dispersion } from "../comparison/compare_schemas.ts";
import { emptyStatistics } from "../../core/stepping/statistics.ts";

/** Twice a prime. With more divisors, some waves would meet the cells at a few phases only, and show as spikes. */
const CELLS = 202;
/** The share of a cell that the wave moves. The step's own error is of this size, and round-off of 1e-16 over it. */
const SHIFT = 1e-5;
/** So that no cell lies on a zero or a crest, where round-off would decide a limiter's branch. */
const PHASE = 0.3;
/** Nonlinear schemes treat a faint ripple and a strong one differently. */
const AMPLITUDES = [0.001, 0.1];
/** A wave counts as resolved while |Φ − φ| is at most this share of φ. */
const RESOLVED = 0.01;

const DX = 1 / CELLS;
const DT = SHIFT * DX;
const MEAN = { rho: 1, u: 1, p: 1 };

/** A `damping` that is given for each step must act at the rate that it has at the scheme's own step. */
function withShortStep(scheme: Scheme): Scheme {
  const { damping, dt, cfl } = scheme;
  return {
    ...scheme,
    dt: () => DT,
    damping: damping && ((scales, step) => {
      const own = dt?.(scales) ?? cfl * scales.dx / scales.speed;
      return damping(scales, own) * step / own;
    }),
  };
}

function coefficientOf(rho: Float64Array, phi: number): [number, number] {
  return rho.reduce<[number, number]>(
    ([real, imaginary], value, j) => [
      real + (value - MEAN.rho) * Math.cos(phi * j),
      imaginary - (value - MEAN.rho) * Math.sin(phi * j),
    ],
    [0, 0],
  );
}

/** Φ as [real, imaginary], from the factor exp(−iΦ·shift) by which one step multiplies the wave. */
function modifiedWavenumber(simulation: Simulation, phi: number, amplitude: number): [number, number] {
  const rho = Float64Array.from({ length: CELLS }, (_, j) => MEAN.rho + amplitude * Math.cos(phi * j + PHASE));
  const conserved = new Float64Array(3 * CELLS);
  const states = States.of(simulation.config.law, 1);
  rho.forEach((value, j) => states.store({ ...MEAN, rho: value }, conserved, j, CELLS));
  simulation.breakdown = undefined;
  const clock = { ...simulation.clock, time: 0, steps: 0, velocityRange: 0, statistics: emptyStatistics() };
  simulation.restore({ clock, conserved });
  simulation.step(true);
  if (simulation.breakdown) return [NaN, NaN];
  const [[a, b], [c, d]] = [coefficientOf(simulation.field().values.rho, phi), coefficientOf(rho, phi)];
  const shift = MEAN.u * simulation.clock.time / DX;
  return [-Math.atan2(b * c - a * d, a * c + b * d) / shift, Math.log(Math.hypot(a, b) / Math.hypot(c, d)) / shift];
}

/** Where the error first passes the bound, between two samples. NaN if even the longest wave is not resolved. */
function resolvedUpTo(phis: number[], modified: [number, number][]): number {
  const errors = modified.map(([real, imaginary], k) => Math.hypot(real - phis[k], imaginary) / phis[k]);
  const k = errors.findIndex((error) => !(error <= RESOLVED));
  return phis[k - 1] + (phis[k] - phis[k - 1]) * (RESOLVED - errors[k - 1]) / (errors[k] - errors[k - 1]);
}

/** For density waves in a gas with ρ = u = p = 1, at each of `AMPLITUDES`. */
export async function dispersionOf(scheme: Scheme): Promise<Dispersion[]> {
  const periodic = [{ kind: "periodic" as const }];
  const config: Config = {
    gamma: DEFAULT_GAMMA,
    domain: [[0, 1]],
    cells: [CELLS],
    end: DT,
    snapshots: [],
    gravity: [0],
    initial: () => MEAN,
    boundary: { left: periodic, right: periodic },
    scheme: withShortStep(scheme),
  };
  const phi = Array.from({ length: CELLS / 2 }, (_, k) => 2 * Math.PI * (k + 1) / CELLS);
  const simulation = await Simulation.start(withGasLaw(config), { threads: 1, backend: "wasm" });
  try {
    return AMPLITUDES.map((amplitude) => {
      const modified = phi.map((each) => modifiedWavenumber(simulation, each, amplitude));
      const [real, imaginary] = [0, 1].map((part) => modified.map((each) => each[part]));
      return { amplitude, phi, real, imaginary, resolved: resolvedUpTo(phi, modified) };
    });
  } finally {
    simulation.close();
  }
}
