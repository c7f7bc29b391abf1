/** The exact solution of the Riemann problem for an ideal gas, vacuum included. Boundaries can impose it. */
import type { Gas } from "../../config.ts";

type State = Required<Gas>;

/** The states beside the contact. In a vacuum p is 0, and the two edges of the gas move at different speeds. */
export interface Star {
  p: number;
  uLeft: number;
  uRight: number;
  rhoLeft: number;
  rhoRight: number;
}

function soundSpeed({ rho, p }: State, gamma: number): number {
  return Math.sqrt(gamma * p / rho);
}

/** The loss of velocity across the left-facing wave that takes `state` to pressure exp(logP). */
function slowdown(state: State, logP: number, gamma: number): number {
  const logRatio = logP - Math.log(state.p);
  const c = soundSpeed(state, gamma);
  if (logRatio <= 0) return 2 * c / (gamma - 1) * Math.expm1(logRatio * (gamma - 1) / (2 * gamma));
  const excess = Math.expm1(logRatio);
  return c * excess / (gamma * Math.sqrt(1 + excess * (gamma + 1) / (2 * gamma)));
}

function densityBehind(state: State, p: number, gamma: number): number {
  const ratio = p / state.p, mu = (gamma - 1) / (gamma + 1);
  return state.rho * (ratio > 1 ? (ratio + mu) / (mu * ratio + 1) : ratio ** (1 / gamma));
}

export function starOf(left: State, right: State, gamma: number): Star {
  const gap = (logP: number) => right.u - left.u + slowdown(left, logP, gamma) + slowdown(right, logP, gamma);
  // Bisection in log p needs no first guess and cannot leave the positive pressures, over any number of decades.
  let logP = -Infinity;
  if (gap(logP) < 0) {
    let low = Math.log(Math.min(left.p, right.p)), high = Math.log(Math.max(left.p, right.p));
    for (let stride = 1; gap(low) > 0; stride *= 2) low -= stride;
    while (gap(high) < 0) high += 1;
    for (let halving = 0; halving < 100; halving++) {
      logP = (low + high) / 2;
      if (gap(logP) < 0) low = logP;
      else high = logP;
    }
  }
  const p = Math.exp(logP);
  let uLeft = left.u - slowdown(left, logP, gamma), uRight = right.u + slowdown(right, logP, gamma);
  if (logP > -Infinity) {
    // The two agree to round-off, which is smaller on the side with the slower sound.
    const [cLeft, cRight] = [soundSpeed(left, gamma), soundSpeed(right, gamma)];
    uLeft = uRight = (cRight * uLeft + cLeft * uRight) / (cLeft + cRight);
  }
  return { p, uLeft, uRight, rhoLeft: densityBehind(left, p, gamma), rhoRight: densityBehind(right, p, gamma) };
}

/** The gas at x/t = `speed`, between the state on the left and the state `behind` its wave. */
function sampleLeft(ahead: State, behind: State, speed: number, gamma: number): State {
  const c = soundSpeed(ahead, gamma), ratio = behind.p / ahead.p;
  if (ratio > 1) return speed < ahead.u - c * Math.sqrt(1 + (ratio - 1) * (gamma + 1) / (2 * gamma)) ? ahead : behind;
  if (speed <= ahead.u - c) return ahead;
  if (speed >= behind.u - (c + (gamma - 1) / 2 * (ahead.u - behind.u))) return behind;
  const fan = Math.max(0, (2 * c + (gamma - 1) * (ahead.u - speed)) / (gamma + 1));
  const expansion = (fan / c) ** (2 / (gamma - 1));
  return { rho: ahead.rho * expansion, u: speed + fan, v: ahead.v, p: ahead.p * expansion ** gamma };
}

function mirrored(state: State): State {
  return { ...state, u: -state.u };
}

/** The solution as a function of x/t. `v` is carried with the flow. Inside a vacuum, u is x/t by continuity. */
export function riemannSolution(left: State, right: State, gamma: number): (speed: number) => State {
  const { p, uLeft, uRight, rhoLeft, rhoRight } = starOf(left, right, gamma);
  return (speed) => {
    if (speed <= uLeft) return sampleLeft(left, { rho: rhoLeft, u: uLeft, v: left.v, p }, speed, gamma);
    if (speed < uRight) return { rho: 0, u: speed, v: 0, p: 0 };
    return mirrored(sampleLeft(mirrored(right), { rho: rhoRight, u: -uRight, v: right.v, p }, -speed, gamma));
  };
}
