/** The low-dissipation central-upwind flux (docs/method.md, "Limited faces"). */
import { type Bits, max, min, sum, type Vec } from "../../engine/graph/vec.ts";
import { type Conserved, physicalFlux, primitives } from "../../euler/gas.ts";
import { minmod } from "../limiters.ts";

/** The flux between face values U⁻ and U⁺. Lanes in `diffusive` get no anti-diffusion, which leaves the HLL flux. */
export function ldcuFlux(left: Conserved, right: Conserved, diffusive: Bits, gamma: Vec): Conserved {
  // 1. One-sided speeds.
  const sides = [left, right].map((state) => {
    const gas = primitives(state, gamma);
    const [u, c] = [gas.velocity[0], gas.soundSquared.sqrt()];
    return { flux: physicalFlux(state, gas, 0), fast: u.add(c), slow: u.sub(c) };
  });
  const [fluxLeft, fluxRight] = sides.map((side) => side.flux);
  const aPlus = max(sides[0].fast, sides[1].fast, 0);
  const aMinus = min(sides[0].slow, sides[1].slow, 0);
  const perWidth = aPlus.sub(aMinus).reciprocal();

  // 2. The average over the Riemann fan, and the contact that splits it.
  const star = left.map((_, k) =>
    aPlus.mul(right[k]).sub(aMinus.mul(left[k])).sub(fluxRight[k].sub(fluxLeft[k])).mul(perWidth)
  );
  const uStar = star[1].div(star[0]);
  const [A, B] = [aPlus.sub(uStar), uStar.sub(aMinus)];
  const [perA, perB] = [A.reciprocal(), B.reciprocal()];

  // 3. The largest jumps across that contact which make no new extremum.
  const jump = (k: number) => minmod(B.mul(star[k].sub(left[k])), A.mul(right[k].sub(star[k])));
  const qRho = jump(0);
  const shear = star.slice(2, -1).map((m, k) => {
    const q = jump(k + 2);
    const ahead = m.add(q.mul(perA)).square().div(star[0].add(qRho.mul(perA)));
    const behind = m.sub(q.mul(perB)).square().div(star[0].sub(qRho.mul(perB)));
    return { q, energy: A.mul(B).mul(perWidth).mul(ahead.sub(behind)) };
  });
  const qEnergy = sum([uStar.square().mul(qRho), ...shear.map(({ energy }) => energy)]).mul(0.5);
  const antiDiffusion = [qRho, uStar.mul(qRho), ...shear.map(({ q }) => q), qEnergy];
  const alpha = uStar.below(0).select(aPlus.mul(perA), aMinus.neg().mul(perB));

  // 4. The central-upwind flux, plus the anti-diffusion.
  return left.map((_, k) => {
    const upwind = aPlus.mul(fluxLeft[k]).sub(aMinus.mul(fluxRight[k]));
    const central = upwind.add(aPlus.mul(aMinus).mul(right[k].sub(left[k]))).mul(perWidth);
    return central.add(diffusive.select(0, alpha.mul(antiDiffusion[k])));
  });
}
