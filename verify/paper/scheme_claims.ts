/** The paper's claims about the scheme itself, which the von Neumann analysis settles. */
import type { Analysis, OrderAnalysis } from "../result_schemas.ts";
import { limitsAt } from "../stability/analysis.ts";
import type { ClaimTest } from "./examine.ts";
import { PRINTED_SCHEMES } from "./printed.ts";

function orderOf({ orders }: Analysis, order: number): OrderAnalysis {
  return orders.find((each) => each.order === order)!;
}

function sameValues(a: number[], b: number[]): boolean {
  return a.length === b.length && a.every((value, k) => Math.abs(value - b[k]) <= 1e-12 * Math.abs(b[k]));
}

/** The largest stable λ of orders 7 and 9. */
function limits(analysis: Analysis, wave: "line" | "sound", damping = 1): number[] {
  return [7, 9].map((order) => limitsAt(orderOf(analysis, order), damping)[wave]);
}

function pair(values: number[]): string {
  return values.map((value) => value.toFixed(4)).join(" and ");
}

export const schemeClaims: ClaimTest<Analysis>[] = [{
  topic: "Scheme",
  claim: "The fluxes and viscosities of orders 7 and 9 have the printed coefficients.",
  known: "reproduced",
  test(analysis) {
    const derived = PRINTED_SCHEMES.map((printed) => {
      const { central, viscous } = orderOf(analysis, printed.order);
      const whole = central.map((b) => b * printed.denominator);
      const text = `(${whole.map((value) => Number(value.toFixed(4))).join(", ")})/${printed.denominator} and (` +
        `${viscous.join(", ")})`;
      return { text, same: sameValues(whole, printed.central) && sameValues(viscous, printed.viscous) };
    });
    return { measured: derived.map(({ text }) => text).join("; "), holds: derived.every(({ same }) => same) };
  },
}, {
  topic: "Scheme",
  claim: "In general the viscosity ω sums F(U) with the sign (−1)^(i+ℓ).",
  known: "erratum",
  test(analysis) {
    const [first] = orderOf(analysis, 7).viscous;
    const general = (-1) ** (1 + orderOf(analysis, 7).viscous.length) * Math.abs(first);
    const measured =
      `At order 7 that gives the first weight ${general}. The explicit formula and the solver sum U, with ${first}.`;
    return { measured, holds: general === first };
  },
}, {
  topic: "Stability",
  claim: "g(π) = 0 gives B* = 1/256 at order 7, and 1/1024 at order 9.",
  known: "reproduced",
  test(analysis) {
    const derived = PRINTED_SCHEMES.map(({ order }) => orderOf(analysis, order).optimalB);
    const measured = derived.map((B) => `1/${Number((1 / B).toFixed(6))}`).join(" and ");
    return { measured, holds: sameValues(derived, PRINTED_SCHEMES.map(({ optimalB }) => optimalB)) };
  },
}, {
  topic: "Stability",
  claim:
    "At λ = 0.5, order 7 is stable at B = 0.002 and 0.006 but not 0.008; order 9 at 0.0005 and 0.0015 but not 0.002.",
  known: "reproduced",
  test({ figures }) {
    const byOrder = figures.filter(({ varies }) => varies === "B").map(({ order, curves }) => ({
      order,
      curves: curves.filter(({ B }) => B > 0),
    }));
    const words = byOrder.map(({ order, curves }) =>
      `order ${order}: ${curves.map(({ stable }) => stable ? "stable" : "unstable").join(", ")}`
    );
    return {
      measured: words.join("; "),
      holds: byOrder.every(({ curves }) => curves.every(({ stable }, k) => stable === k < 2)),
    };
  },
}, {
  topic: "Stability",
  claim: "At B*, the schemes are stable up to λ = 0.75, and unstable at larger Courant numbers.",
  known: "reproduced",
  test(analysis) {
    const found = limits(analysis, "line");
    return {
      measured: `Orders 7 and 9 are stable up to ${pair(found)}.`,
      holds: found.every((limit) => limit >= 0.75 && limit < 1),
    };
  },
}, {
  topic: "Stability",
  claim: "Order 9 has a larger stability region than order 7.",
  known: "contradicted",
  test(analysis) {
    const [seventh, ninth] = limits(analysis, "line");
    return {
      measured: `The largest stable λ is ${ninth.toFixed(4)} at order 9, and ${seventh.toFixed(4)} at order 7.`,
      holds: ninth > seventh,
    };
  },
}, {
  topic: "Stability",
  claim: "The 1-D value of B* serves in 2-D too, at Courant number 0.4.",
  known: "contradicted",
  test(analysis) {
    const [full, half] = [limits(analysis, "sound"), limits(analysis, "sound", 0.5)];
    return {
      measured: `Sound waves are stable only up to λ = ${pair(full)} at orders 7 and 9; at B*/2, up to ${pair(half)}.`,
      holds: full.every((limit) => limit >= 0.4),
      asKnown: half.every((limit) => limit >= 0.4),
    };
  },
}];
