/** The limited flux of each method. `cell(k)` is the state of cell k, and the face lies between cells 0 and 1. */
import { FLUXES } from "./fluxes.ts";
import {
  characteristicMaps,
  conservedOf,
  each,
  gasOf,
  minmod,
  physicalFlux,
  range,
  remember,
  roeAverage,
  speedsOf,
  sum,
} from "./gas.ts";
import { shockSpeed } from "./sharp_cells.ts";
import { bounded } from "./stencils.ts";

/** The value at the face after the middle one of five cells. */
function faceValue([far, behind, here, ahead, further], contact, rough) {
  if (contact || rough === "minmod2") {
    const [a, b] = [here - behind, ahead - here];
    const [s, S] = [Math.min(Math.abs(a), Math.abs(b)), Math.max(Math.abs(a), Math.abs(b))];
    return here + (a * b <= 0 ? 0 : Math.sign(a) * Math.min(2 * s, S + (contact ? -0.25 : 0.5) * (s - S))) / 2;
  }
  const original = (2 * far - 13 * behind + 47 * here + 27 * ahead - 3 * further) / 60;
  return bounded(original, [far, behind, here, ahead, further]);
}

/** The maps from a state to its primitive variables, and back. */
function primitiveMaps(gamma) {
  return [
    (U) => ["rho", "u", "v", "p"].map((name) => gasOf(U, gamma)[name]),
    ([rho, u, v, p]) => conservedOf({ rho, u, v, p }, gamma),
  ];
}

/** The primitive variables, projected on the waves of the two cells' mean primitive state. In a cold gas they are only scaled. */
function primitiveWaveMaps(cell, gamma, widest) {
  const [primitive, conserved] = primitiveMaps(gamma);
  const [density, , , pressure] = each((k) => (primitive(cell(0))[k] + primitive(cell(1))[k]) / 2);
  const c = Math.sqrt(gamma * pressure / density);
  const speed = Math.max(...[0, 1].map((k) => Math.hypot(...primitive(cell(k)).slice(1, 3))));
  if (c < Math.min(widest, speed) / 7) {
    const scaled = ([rho, u, v, p]) => [p / c ** 2, rho, density * v / c, density * u / c];
    const unscaled = ([p, rho, v, u]) => [rho, u * c / density, v * c / density, p * c ** 2];
    return [(U) => scaled(primitive(U)), (waves) => conserved(unscaled(waves))];
  }
  const there = (
    [rho, u, v, p],
  ) => [(p / c - density * u) / (2 * c), rho - p / c ** 2, density * v / c, (p / c + density * u) / (2 * c)];
  const back = (
    [slow, entropy, shear, fast],
  ) => [slow + entropy + fast, (fast - slow) * c / density, shear * c / density, (slow + fast) * c ** 2];
  return [(U) => there(primitive(U)), (waves) => conserved(back(waves))];
}

function thinc(behind, here, ahead) {
  const [a, b] = [here - behind, ahead - here];
  if (a * b <= 0) return here;
  return here + (a + b) * ((1 - Math.exp(-3.4 * a / (a + b))) / (1 - Math.exp(-3.4)) - a / (a + b));
}

/** The value at the face after cell 0 of a line, by the scheme's function of the values if it has one. */
function valueAfter(line, { reconstruction, rough }, contact = false) {
  if (!reconstruction) return faceValue(range(-2, 2).map(line), contact, rough);
  const ahead = Math.floor(reconstruction.length / 2);
  return reconstruction(...range(ahead + 1 - reconstruction.length, ahead).map(line));
}

const towardsFace = (side, at) => (k) => at(side === 0 ? k : 1 - k);

const UNCHANGED = [(U) => U, (U) => U];

export function splitSpeed(gases, wave, { basis }) {
  return Math.max(
    ...gases.map((gas) => basis === "conserved" ? Math.abs(gas.u) + gas.c : Math.abs(speedsOf(gas)[wave])),
  );
}

/** `overGrid` gives a wave's speed under global splitting. */
function splitFlux(cell, gamma, scheme, overGrid) {
  const isConserved = scheme.basis === "conserved";
  const [there, back] = isConserved ? UNCHANGED : characteristicMaps(roeAverage(cell(0), cell(1), gamma), gamma);
  const gases = range(-2, 3).map((k) => gasOf(cell(k), gamma));
  const [states, fluxes] = [(U) => U, (U) => physicalFlux(U, gamma)].map((of) => remember((k) => there(of(cell(k)))));
  return back(each((wave) => {
    const alpha = Math.max(splitSpeed(gases, wave, scheme), scheme.splitting === "global" ? overGrid(wave) : 0);
    const part = (sign) => (k) => (fluxes(k)[wave] + sign * alpha * states(k)[wave]) / 2;
    return valueAfter(towardsFace(0, part(1)), scheme) + valueAfter(towardsFace(1, part(-1)), scheme);
  }));
}

export function limitedFlux(cell, { contact, cold, alongFront, inSlowShock, widest, overGrid }, gamma, scheme) {
  const { method, roughMethod, basis } = scheme;
  if (roughMethod && ["adaptive", "sharp"].includes(method)) {
    const flags = { contact: () => false, cold: cold && method === "adaptive", alongFront, overGrid };
    return limitedFlux(cell, flags, gamma, { ...scheme, method: roughMethod });
  }
  if (method === "split") return splitFlux(cell, gamma, scheme, overGrid);
  const [there, back] = method === "sharp"
    ? primitiveWaveMaps(cell, gamma, widest)
    : basis === "primitive" || (cold && (method === "adaptive" || method === "ldcu"))
    ? primitiveMaps(gamma)
    : basis === "conserved"
    ? UNCHANGED
    : characteristicMaps(gasOf(each((k) => (cell(0)[k] + cell(1)[k]) / 2), gamma), gamma);
  const waves = remember((k) => there(cell(k)));
  const speed = inSlowShock ? shockSpeed(gasOf(cell(-2), gamma), gasOf(cell(3), gamma), "u") : 0;
  const motion = speed < 0.04 ? 0 : speed < 0.1 ? (speed - 0.04) / 0.06 : 1;
  const values = [0, 1].map((side) =>
    back(each((wave) => {
      const line = towardsFace(side, (k) => waves(k)[wave]);
      const [behind, here, ahead] = [line(-1), line(0), line(1)];
      const value = inSlowShock
        ? here + minmod(here - behind, ahead - here) * (1 + motion) / 4
        : valueAfter(line, scheme, contact(side));
      if (method !== "sharp" || wave !== 1) return value;
      const between = contact(side - 1) && contact(side + 1);
      const densities = range(side - 2, side + 2).map((k) => cell(k)[0]);
      if (contact(side) || (between && Math.max(...densities) > 2 * Math.min(...densities))) {
        return thinc(behind, here, ahead);
      }
      return between ? here + minmod(value - here, 4 * (here - behind), ahead - here) : value;
    }))
  );
  const isPhysical = values.every((U) => U[0] > 0 && gasOf(U, gamma).p > 0);
  const fluxBy = (name) => FLUXES[name](...isPhysical ? values : [cell(0), cell(1)], gamma, !alongFront);
  const flux = fluxBy(scheme.flux);
  if (motion > 0) return each((k) => (1 - motion) * flux[k] + motion * fluxBy("hll")[k]);
  if (method !== "aweno" || !isPhysical) return flux;
  const weighted = (k, weights) => sum(weights.map((weight, n) => weight * physicalFlux(cell(n - 2), gamma)[k]));
  return each((k) =>
    flux[k] - weighted(k, [-5, 39, -34, -34, 39, -5]) / 1152 + 7 * weighted(k, [1, -3, 2, 2, -3, 1]) / 11520
  );
}
