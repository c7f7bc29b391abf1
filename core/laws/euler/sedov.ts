/** Sedov's point blast in a cold, uniform gas, in the closed form that Kamm and Timmes give. */
import type { Gas } from "../../config.ts";

/** The gas at one radius. All are logarithms of shares of the values at the shock. */
interface Similar {
  radius: number;
  rho: number;
  u: number;
  p: number;
  /** The derivative of `radius` by the parameter. */
  slope: number;
}

/** The range of the parameter, which reaches from the shock to the centre, and the steps of the table over it. */
const [FIRST, LAST, STEP] = [-60, 45, 1 / 16];
/** Within this share of the shock's radius, the gas counts as the centre's. */
const CENTRE = 1e-9;
/** At γ = 7 a spherical blast is a plain power law, which the general form only approaches. */
const SINGULAR = 1e-9;

/**
 * The profile behind the shock, by a parameter q. With w = u t (ν + 2) / 2r, which is 2/(γ + 1) at the shock, it is a
 * product of powers of w, γw − 1, 1 − ew and 1 − w. The second vanishes at the centre. In a sphere with γ > 7 the last
 * does first, at the edge of a vacuum. The one that vanishes is exp(−exp q) of its value at the shock.
 */
function profileOf(gamma: number, nu: number): (q: number) => Similar {
  const delta = 2 / (nu + 2), atShock = 2 / (gamma + 1);
  const [D, Q] = [2 + nu * (gamma - 1), 2 * (gamma - 1) + nu], e = D / (nu + 2);
  if (Math.abs(1 - e * atShock) < SINGULAR) {
    return (q) => {
      const s = -Math.exp(q);
      return { radius: s, rho: s, u: s, p: 3 * s, slope: s };
    };
  }
  const a2 = (gamma - 1) / Q, a1 = (nu * delta * (2 - gamma) + (nu + 2) * gamma * a2) / D;
  // The density's last two powers are infinite at γ = 2, but this part of their product is not, nor is `paired`.
  const unpaired = (2 * nu - ((nu * nu + 4) * gamma - (nu - 2) ** 2) / Q) / D;
  const isHollow = e * atShock > 1, span = (isHollow ? 1 : 1 / gamma) - atShock;
  // How each factor, as a share of its value at the shock, changes with w.
  const rates = [1 / atShock, gamma / (gamma * atShock - 1), -e / (1 - e * atShock), -1 / (1 - atShock)];
  const vanishing = isHollow ? 3 : 1;
  return (q) => {
    const s = -Math.exp(q), change = -span * Math.expm1(s);
    const [x1, x2, x3, x4] = rates.map((rate, k) => k === vanishing ? s : Math.log1p(rate * change));
    const [d1, d2, d3] = rates.map((rate, k) =>
      k === vanishing ? s : -rate * span * Math.exp(s) * s / (1 + rate * change)
    );
    const near2 = nu / (nu + 2) * change / ((1 - atShock - change) * (1 - e * atShock)), gap = 2 - gamma;
    const paired = Math.abs(gap) > 0.5 ? (x3 - x4) / gap : gap === 0 ? near2 : Math.log1p(gap * near2) / gap;
    const shared = unpaired * x3 + 2 * paired, radius = a2 * x2 - delta * x1 - a1 * x3;
    return {
      radius,
      rho: nu / Q * x2 + shared,
      u: x1 + radius,
      p: delta * nu * x1 - 2 * a1 * x3 + x4 + shared,
      slope: a2 * d2 - delta * d1 - a1 * d3,
    };
  };
}

export class Sedov {
  /** The energy is α ρ R^(ν + 2) / t². */
  readonly alpha: number;
  readonly #profile: (q: number) => Similar;
  readonly #table: Similar[];

  /** `nu` is 1 for a plane, with both of its sides; 2 for a cylinder of length 1; and 3 for a sphere. */
  constructor(readonly gamma: number, readonly nu: number, readonly energy: number, readonly ambient: Gas) {
    this.#profile = profileOf(gamma, nu);
    this.#table = Array.from({ length: (LAST - FIRST) / STEP + 1 }, (_, k) => this.#profile(FIRST + k * STEP));
    // The trapezoid rule, which is exact to round-off for a smooth integrand that dies away at both ends.
    const integral = this.#table.reduce(
      (sum, { radius, rho, u, p, slope }) =>
        sum - (Math.exp(rho + 2 * u) + Math.exp(p)) * Math.exp(nu * radius) * slope,
      0,
    );
    this.alpha = [2, 2 * Math.PI, 4 * Math.PI][nu - 1] * 8 / ((nu + 2) ** 2 * (gamma * gamma - 1)) * integral * STEP;
  }

  shockRadius(t: number): number {
    return (this.energy * t * t / (this.alpha * this.ambient.rho)) ** (1 / (this.nu + 2));
  }

  behindShock(t: number): Required<Omit<Gas, "v">> {
    const { gamma, nu, ambient: { rho } } = this;
    const speed = 2 / (nu + 2) * this.shockRadius(t) / t, u = 2 / (gamma + 1) * speed;
    return { rho: rho * (gamma + 1) / (gamma - 1), u, p: rho * u * speed };
  }

  /** `u` is the velocity outward. */
  at(r: number, t: number): Gas {
    const share = r / this.shockRadius(t);
    if (!(share < 1)) return this.ambient;
    const behind = this.behindShock(t), { rho, u, p } = this.#atRadius(Math.log(Math.max(share, CENTRE)));
    const outside = Number(share > CENTRE && rho > -1e9);
    return {
      rho: outside * behind.rho * Math.exp(rho),
      u: outside * behind.u * Math.exp(u),
      p: behind.p * Math.exp(p),
    };
  }

  /** Newton's method, kept between two rows of the table. Inside a vacuum it gives the last row. */
  #atRadius(radius: number): Similar {
    const table = this.#table;
    let low = 0, high = table.length - 1;
    if (radius <= table[high].radius) return table[high];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (table[middle].radius > radius) low = middle;
      else high = middle;
    }
    let q = FIRST + low * STEP, found = table[low];
    for (let round = 0; round < 8 && Math.abs(found.radius - radius) > 1e-15 * (1 - radius); round++) {
      q = Math.min(Math.max(q - (found.radius - radius) / found.slope, FIRST + low * STEP), FIRST + high * STEP);
      found = this.#profile(q);
    }
    return found;
  }
}
