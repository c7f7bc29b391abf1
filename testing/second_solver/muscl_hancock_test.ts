import assert from "node:assert/strict";
import { riemannSolution } from "../../core/laws/euler/riemann.ts";
import { musclHancock } from "./muscl_hancock.ts";

/** The L1 errors of ρ, u, v and p on `n` cells along `axis`. `exact` gives them, normal velocity first, at a place and time. */
function errors(exact, axis, n) {
  const turned = ({ rho, u, v, p }) => axis === 0 ? { rho, u, v, p } : { rho, u: v, v: u, p };
  const cells = axis === 0 ? [n, 2] : [2, n], end = 0.2;
  const initial = (...place) => turned(exact(place[axis], 0));
  const gas = musclHancock({ gamma: 1.4, domain: [[-1, 1], [-1, 1]], cells, end, initial });
  return ["rho", "u", "v", "p"].map((name, k) => {
    let sum = 0;
    for (let i = 0; i < n; i++) {
      sum += Math.abs(gas[4 * i * (1 + axis) + k] - turned(exact((2 * i + 1) / n - 1, end))[name]);
    }
    return sum * 2 / n;
  });
}

for (const [axis, name] of ["x", "y"].entries()) {
  Deno.test(`the second solver converges to a sheared shock tube along ${name}`, () => {
    const [left, right] = [{ rho: 1, u: 0.75, v: 0.3, p: 1 }, { rho: 0.125, u: 0, v: -0.2, p: 0.1 }];
    const solution = riemannSolution(left, right, 1.4);
    const exact = (s, t) => t > 0 ? solution(s / t) : s < 0 ? left : right;
    const [coarse, fine] = [200, 800].map((n) => errors(exact, axis, n));
    // A second-order scheme spreads a contact as Δx^(2/3).
    coarse.forEach((error, k) => assert.ok(error / fine[k] > 4 ** (2 / 3), `${coarse} against ${fine}`));
  });

  Deno.test(`the second solver carries a smooth bump along ${name} at second order`, () => {
    const exact = (s, t) => ({ rho: 1 + Math.exp(-40 * (s + t) ** 2), u: -1, v: 0.5, p: 1 });
    const rate = Math.log2(errors(exact, axis, 200)[0] / errors(exact, axis, 400)[0]);
    assert.ok(Math.abs(rate - 2) < 0.2, `${rate}`);
  });
}
