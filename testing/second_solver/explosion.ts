/**
 * Prints the reference table of Toro's cylindrical explosion (Riemann Solvers and Numerical Methods for Fluid Dynamics,
 * chapter 17), from the second solver's flux and limiter on a radial mesh.
 *
 *     deno run testing/second_solver/explosion.ts > problems/flows/explosion.csv
 *
 * The cells are rings, so mass and energy are conserved to round-off. Volumes and totals are for one radian.
 */
import { hllc, slope } from "./muscl_hancock.ts";

const GAMMA = 1.4;
const CHARGE = 0.4;
const INSIDE = { rho: 1, p: 1 };
const OUTSIDE = { rho: 0.125, p: 0.1 };
const END = 0.25;
const RADIUS = 1.5;
const FINE_CELLS = 12000;
const TABLE_CELLS = 1500;
const COURANT = 0.8;

/** The volume of ring `i` of `count`. */
export function volume(i, count) {
  return (i + 0.5) * (RADIUS / count) ** 2;
}

function primitive(rho, momentum, energy) {
  return { rho, u: momentum / rho, p: (GAMMA - 1) * (energy - momentum ** 2 / rho / 2) };
}

/** Fills `gas` with (ρ, u, 0, p) of each ring, after one ghost cell, and returns the fastest wave's speed. */
function decode({ mass, momentum, energy }, gas) {
  let speed = 0;
  for (let i = 0, n = 4; i < mass.length; i++, n += 4) {
    const { rho, u, p } = primitive(mass[i], momentum[i], energy[i]);
    gas[n] = rho, gas[n + 1] = u, gas[n + 3] = p;
    speed = Math.max(speed, Math.abs(u) + Math.sqrt(GAMMA * p / rho));
  }
  // The axis is a mirror, and the rim is free.
  gas.copyWithin(0, 4, 8).copyWithin(-4, -8, -4);
  gas[1] = -gas[1];
  return speed;
}

/** One step of MUSCL–Hancock, where `ratio` is Δt/Δr. Radii are counted in cells. */
function advance({ mass, momentum, energy }, ratio, { gas, low, high, flux }) {
  const count = mass.length;
  for (let i = 0, n = 4; i < count; i++, n += 4) {
    const rho = gas[n], u = gas[n + 1], p = gas[n + 3];
    const dRho = slope(rho - gas[n - 4], gas[n + 4] - rho) / 2, dU = slope(u - gas[n - 3], gas[n + 5] - u) / 2;
    const dP = slope(p - gas[n - 1], gas[n + 7] - p) / 2;
    const spreading = dU + u / (i + 0.5) / 2;
    high[n] = (low[n] = rho - ratio * (u * dRho + rho * spreading) - dRho) + 2 * dRho;
    high[n + 1] = (low[n + 1] = u - ratio * (u * dU + dP / rho) - dU) + 2 * dU;
    high[n + 3] = (low[n + 3] = p - ratio * (u * dP + GAMMA * p * spreading) - dP) + 2 * dP;
    // The face on the axis has no area, and needs no flux.
    if (i > 0) hllc(GAMMA, high, n - 4, low, n, flux);
  }
  hllc(GAMMA, high, 4 * count, gas, 4 * count + 4, flux);
  for (let i = 0, n = 4; i < count; i++, n += 4) {
    const scale = ratio / (i + 0.5), sidePressure = (low[n + 3] + high[n + 3]) / 2;
    mass[i] -= scale * ((i + 1) * flux[n + 4] - i * flux[n]);
    momentum[i] -= scale * ((i + 1) * flux[n + 5] - i * flux[n + 1] - sidePressure);
    energy[i] -= scale * ((i + 1) * flux[n + 7] - i * flux[n + 3]);
  }
}

/** The mass, momentum and energy per volume of `count` rings at the end. A multiple of 15 puts the jump on a face. */
export function explosion(count) {
  const width = RADIUS / count;
  const states = Array.from({ length: count }, (_, i) => (i + 0.5) * width < CHARGE ? INSIDE : OUTSIDE);
  const rings = {
    mass: Float64Array.from(states, ({ rho }) => rho),
    momentum: new Float64Array(count),
    energy: Float64Array.from(states, ({ p }) => p / (GAMMA - 1)),
  };
  const array = () => new Float64Array(4 * (count + 2));
  const scratch = { gas: array(), low: array(), high: array(), flux: array() };
  for (let left = END, step = 1; left > 0; step++) {
    const speed = decode(rings, scratch.gas);
    if (!Number.isFinite(speed)) throw new Error(`the gas has no speed of sound at t = ${END - left}`);
    // The first steps are shorter, since the gas at rest does not show how fast its waves will be.
    const dt = Math.min(Math.min(step / 5, 1) * COURANT * width / speed, left);
    advance(rings, dt / width, scratch);
    left -= dt;
  }
  return rings;
}

/** (r, ρ, u, p) of `count` wider rings, from the averages by volume of mass, momentum and energy. */
export function table({ mass, momentum, energy }, count) {
  const group = mass.length / count;
  return Array.from({ length: count }, (_, i) => {
    const average = (values) => {
      let sum = 0;
      for (let k = i * group; k < (i + 1) * group; k++) sum += values[k] * volume(k, mass.length);
      return sum / volume(i, count);
    };
    return { r: (i + 0.5) * RADIUS / count, ...primitive(average(mass), average(momentum), average(energy)) };
  });
}

if (import.meta.main) {
  console.log(
    `# Toro's cylindrical explosion at t = ${END}: radial MUSCL-Hancock with HLLC on ${FINE_CELLS} cells, ` +
      "averaged by volume. Made by: deno run testing/second_solver/explosion.ts",
  );
  console.log("r,rho,u,p");
  for (const { r, rho, u, p } of table(explosion(FINE_CELLS), TABLE_CELLS)) {
    // Gas that no wave has reached moves only by round-off.
    console.log([r, rho, Math.abs(u) < 1e-12 ? 0 : u, p].map((value) => +value.toPrecision(6)).join(","));
  }
}
