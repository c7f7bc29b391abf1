/** Coefficients of the quasi-linear scheme of order r = 2ℓ − 1. Entry k of each list is the coefficient i = k + 1. */

export interface Coefficients {
  /** b_i = a_i + … + a_ℓ: the flux form of the central difference of order 2ℓ, whose coefficients are a_i. */
  central: number[];
  /** The artificial viscosity in flux form, for B = 1. */
  viscous: number[];
}

/** ℓ: how many cells the flux reads on each side of a face. */
export function reachOf(order: number): number {
  return (order + 1) / 2;
}

/** The paper's B*, which removes the shortest wave in one step. B = θ B*. */
export function optimalViscosity(order: number): number {
  return 4 ** -reachOf(order);
}

function binomial(n: number, k: number): number {
  return k === 0 ? 1 : binomial(n - 1, k - 1) * n / k;
}

export function coefficientsOf(order: number): Coefficients {
  const l = reachOf(order);
  const alternating = (term: (i: number) => number) =>
    Array.from({ length: l }, (_, k) => (k % 2 ? -1 : 1) * term(k + 1));
  const derivative = alternating((i) => binomial(2 * l, l + i) / (i * binomial(2 * l, l)));
  return {
    central: derivative.map((_, k) => derivative.slice(k).reduceRight((sum, a) => sum + a)),
    viscous: alternating((i) => binomial(2 * l - 1, l + i - 1)),
  };
}
