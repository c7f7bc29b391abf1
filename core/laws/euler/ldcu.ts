/** The low-dissipation central-upwind flux (docs/method.md, "Limited faces"). */
import { type Bits, minmod, sum } from "../../graph/vec.ts";
import { centralUpwindFlux, oneSidedSpeeds } from "../fan.ts";
import type { Conserved } from "../formulas.ts";
import type { GasPoint } from "./gas.ts";

/** Lanes in `alongShock` get no anti-diffusion: along a strong shock it lets neighbouring rows drift apart. */
export function ldcuFlux(minus: GasPoint, plus: GasPoint, alongShock?: Bits): Conserved {
  // 1. One-sided speeds.
  const [left, right, fluxLeft, fluxRight] = [minus.state, plus.state, minus.flux(0), plus.flux(0)];
  const [aMinus, aPlus] = oneSidedSpeeds(minus, plus);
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
  return centralUpwindFlux(minus, plus).map((central, k) => {
    const sharpening = alpha.mul(antiDiffusion[k]);
    return central.add(alongShock?.select(0, sharpening) ?? sharpening);
  });
}
