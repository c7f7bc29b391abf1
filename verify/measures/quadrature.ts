/** The mean of a function over an interval, where the function may jump or bend sharply at unknown places. */

/** Its components should be of like size, since the largest sets the scale of all. */
export type Integrand = (at: number) => number[];

/** Lobatto's rule has nodes at both ends, so no jump can hide beside an edge. With 9 nodes it is exact to degree 15. */
const DEGREE = 8;

/**
 * A panel's error is about its roughness at a kink, and about the square of that where it is smooth. So this gives
 * round-off on smooth flow.
 */
const SMOOTH_ENOUGH = 1e-10;
/** What is still rough after this many halvings has a kink or a singular point. */
const SMOOTH_DEPTH = 3;
/** Bounds the work on noise, and on waves too short for the interval. */
const MOST_PANELS = 400;

function legendre(degree: number, x: number): number {
  let [before, value] = [0, 1];
  for (let n = 0; n < degree; n++) [before, value] = [value, ((2 * n + 1) * x * value - n * before) / (n + 1)];
  return value;
}

/** On [−1, 1], by Newton's method on (1 − x²) P′(x). */
const NODES = Array.from({ length: DEGREE + 1 }, (_, k) => {
  let x = -Math.cos(Math.PI * k / DEGREE);
  for (let round = 0; round < 20; round++) {
    x -= (x * legendre(DEGREE, x) - legendre(DEGREE - 1, x)) / ((DEGREE + 1) * legendre(DEGREE, x));
  }
  return x;
});
const WEIGHTS = NODES.map((x) => 1 / (DEGREE * (DEGREE + 1) * legendre(DEGREE, x) ** 2));
/** These give the two highest Legendre coefficients, which are small only where the function is smooth. */
const ROUGHNESS = [DEGREE - 1, DEGREE].map((n) => NODES.map((x, k) => (2 * n + 1) * WEIGHTS[k] * legendre(n, x)));

function weighted(weights: number[], samples: number[][], component: number): number {
  let sum = 0;
  for (let k = 0; k <= DEGREE; k++) sum += weights[k] * samples[k][component];
  return sum;
}

function distance(a: number[], b: number[]): number {
  let most = 0;
  for (let k = 0; k < a.length; k++) most = Math.max(most, Math.abs(a[k] - b[k]));
  return most;
}

/** Relative to the largest sample. NaN where all are 0. */
function roughnessOf(samples: number[][]): number {
  let roughness = 0, size = 0;
  for (let component = 0; component < samples[0].length; component++) {
    for (const weights of ROUGHNESS) roughness = Math.max(roughness, Math.abs(weighted(weights, samples, component)));
    for (const sample of samples) size = Math.max(size, Math.abs(sample[component]));
  }
  return roughness / size;
}

/** Closes in on the largest change between samples. If that melts away on the way, there was no jump. */
function findJump(f: Integrand, places: number[], samples: number[][]): [number, number] | undefined {
  const changes = samples.slice(1).map((sample, k) => distance(sample, samples[k]));
  const largest = Math.max(...changes), k = changes.indexOf(largest);
  let [left, right, atLeft, atRight] = [places[k], places[k + 1], samples[k], samples[k + 1]];
  for (let round = 0; round < 50; round++) {
    const middle = (left + right) / 2;
    if (middle === left || middle === right) break;
    const atMiddle = f(middle);
    if (distance(atLeft, atMiddle) > distance(atMiddle, atRight)) [right, atRight] = [middle, atMiddle];
    else [left, atLeft] = [middle, atMiddle];
    if (distance(atLeft, atRight) < largest / 4) return undefined;
  }
  return [left, right];
}

/** It cuts the interval at each jump, and halves it at a kink until that costs under `atKinks` of the mean. */
export function meanOver(f: Integrand, low: number, high: number, atKinks = SMOOTH_ENOUGH): number[] {
  // Breadth first, so that the last panels allowed are no coarser than the first.
  const panels = [{ from: low, to: high, depth: 0 }], sums: number[] = [];
  let covered = 0;
  for (const { from, to, depth } of panels) {
    const places = NODES.map((node, k) => k === DEGREE ? to : from + (to - from) * (node + 1) / 2);
    const samples = places.map((at) => f(at)), share = (to - from) / (high - low);
    const tolerance = depth < SMOOTH_DEPTH ? SMOOTH_ENOUGH : atKinks;
    if (roughnessOf(samples) * share > tolerance && panels.length < MOST_PANELS) {
      const [left, right] = findJump(f, places, samples) ?? [(from + to) / 2, (from + to) / 2];
      if (left > from) panels.push({ from, to: left, depth: depth + 1 });
      if (right < to) panels.push({ from: right, to, depth: depth + 1 });
      continue;
    }
    samples[0].forEach((_, k) => sums[k] = (sums[k] ?? 0) + share * weighted(WEIGHTS, samples, k));
    covered += share;
  }
  return covered > 0 ? sums.map((sum) => sum / covered) : f(low);
}
