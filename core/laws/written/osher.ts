/** The Riemann problem of one variable, for any flux, by Osher's formula (1984). */
import { bisect } from "./bisect.ts";

/** The flux and its derivative, as functions of the conserved quantity. */
export interface ScalarFlux {
  flux(q: number): number;
  slope(q: number): number;
}

/** The flux's hull is found on the ends of this many equal parts, and each value is then refined between them. */
const PARTS = 2048;

/** The solution at x/t = `speed` is the value between the two at which flux − speed · value is least, or across a fall greatest. */
export function osherSolution({ flux, slope }: ScalarFlux, left: number, right: number): (speed: number) => number {
  const sign = Math.sign(right - left);
  const values = Float64Array.from(
    { length: PARTS + 1 },
    (_, k) => k === PARTS ? right : left + (right - left) * k / PARTS,
  );
  const fluxes = values.map(flux), hull = [0];
  const chord = (from: number, to: number) => (fluxes[to] - fluxes[from]) / (values[to] - values[from]);
  for (let k = 1; k <= PARTS; k++) {
    while (hull.length > 1 && !(chord(hull.at(-2)!, hull.at(-1)!) < chord(hull.at(-1)!, k))) hull.pop();
    hull.push(k);
  }
  return (speed) => {
    const isPast = (q: number) => slope(q) > speed;
    const refined = (k: number) => {
      const [before, after] = [values[Math.max(k - 1, 0)], values[Math.min(k + 1, PARTS)]];
      return isPast(before) || !isPast(after) ? values[k] : bisect(before, after, isPast)[0];
    };
    let [low, high] = [0, hull.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (chord(hull[middle], hull[middle + 1]) > speed) high = middle;
      else low = middle + 1;
    }
    // Beside a shock, the hull of the samples may choose the wrong side.
    const others = [hull[low - 1], hull[low + 1]].filter((k) => Math.abs(k - hull[low]) > 1);
    const cost = (q: number) => sign * (flux(q) - speed * q);
    return [hull[low], ...others].map(refined).reduce((best, q) => cost(q) < cost(best) ? q : best);
  };
}
