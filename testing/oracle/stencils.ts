/** Reconstructions derived from their definitions: polynomials through the cells, and integrals of their derivatives. */
import { minmod, range, sum } from "./gas.ts";

function solveLinear(matrix, right) {
  const rows = matrix.map((row, k) => [...row, right[k]]);
  for (const n of rows.keys()) {
    const pivot = range(n, rows.length - 1).reduce((best, k) =>
      Math.abs(rows[k][n]) > Math.abs(rows[best][n]) ? k : best
    );
    [rows[n], rows[pivot]] = [rows[pivot], rows[n]];
    for (const k of rows.keys()) {
      const factor = rows[k][n] / rows[n][n];
      if (k !== n) rows[k] = rows[k].map((value, m) => value - factor * rows[n][m]);
    }
  }
  return rows.map((row, k) => row.at(-1) / row[k]);
}

/** What a cell holds of xⁿ. */
const AVERAGE = (cell, n) => ((cell + 0.5) ** (n + 1) - (cell - 0.5) ** (n + 1)) / (n + 1);
export const POINT = (cell, n) => cell ** n;

/** The coefficients of the polynomial with these values, from cell `first` on. */
function polynomial(first, values, sample) {
  return solveLinear(values.map((_, k) => values.map((_, n) => sample(first + k, n))), values);
}

const atFace = (coefficients) => sum(coefficients.map((c, n) => c / 2 ** n));

/** Σ ∫ (dˡp/dxˡ)² over the middle cell. */
function roughness(coefficients) {
  if (coefficients.length === 1) return 0;
  const slope = coefficients.slice(1).map((c, n) => c * (n + 1));
  return sum(slope.flatMap((a, n) => slope.map((b, m) => a * b * AVERAGE(0, n + m)))) + roughness(slope);
}

export function linearValue(values, sample = AVERAGE) {
  return atFace(polynomial((1 - values.length) / 2, values, sample));
}

/** The weights with which the small stencils' values add up to the large one's. */
function linearWeights(count, sample) {
  const unit = (length, place) => range(0, length - 1).map((k) => Number(k === place));
  const cells = range(0, count - 1);
  const shares = cells.map((cell) =>
    cells.map((k) => atFace(polynomial(k + 1 - count, unit(count, cell - k), sample)))
  );
  return solveLinear(shares, cells.map((cell) => linearValue(unit(2 * count - 1, cell), sample)));
}

/** `weigh` maps the linear weights and the roughnesses to weights. */
export function weno(values, weigh, sample = AVERAGE) {
  const count = (values.length + 1) / 2;
  const candidates = range(0, count - 1).map((k) => polynomial(k + 1 - count, values.slice(k, k + count), sample));
  const weights = weigh(linearWeights(count, sample), candidates.map(roughness));
  return sum(weights.map((weight, k) => weight * atFace(candidates[k]))) / sum(weights);
}

/** Castro, Costa and Don's combinations. */
const TAU = { 3: [1, 0, -1], 4: [1, 3, -3, -1], 5: [1, 2, -6, 2, 1] };
const tauOf = (betas) => Math.abs(sum(betas.map((beta, k) => beta * TAU[betas.length][k])));

export const WEIGHTS = {
  js: (linear, betas) => linear.map((d, k) => d / (betas[k] + 1e-6) ** 2),
  z: (linear, betas) => linear.map((d, k) => d * (1 + (tauOf(betas) / (betas[k] + 1e-40)) ** 2)),
  targeted(linear, betas) {
    const scores = betas.map((beta) => (1 + tauOf(betas) / (beta + 1e-40)) ** 6);
    return linear.map((d, k) => scores[k] / sum(scores) < 1e-5 ? 0 : d);
  },
};

/** Suresh and Huynh's bounds on a face value, from the five cells around. */
export function bounded(original, [far, behind, here, ahead, further]) {
  const [dBehind, d, dAhead] = [far - 2 * behind + here, behind - 2 * here + ahead, here - 2 * ahead + further];
  const UL = here + 4 * (here - behind);
  const MD = (here + ahead) / 2 - minmod(4 * d - dAhead, 4 * dAhead - d, d, dAhead) / 2;
  const LC = here + (here - behind) / 2 + 4 / 3 * minmod(4 * d - dBehind, 4 * dBehind - d, d, dBehind);
  const low = Math.max(Math.min(here, ahead, MD), Math.min(here, UL, LC));
  const high = Math.min(Math.max(here, ahead, MD), Math.max(here, UL, LC));
  return original + minmod(low - original, high - original);
}
