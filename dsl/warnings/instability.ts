/** Warns of a step that is past the stability limit of a scheme and its integrator. It never refuses: users study instability on purpose. */
import type { Scheme } from "../../core/config.ts";
import { growthOf, largestStableLambda, upwindGrowth } from "../../core/schemes/amplification.ts";
import { optimalViscosity } from "../../core/schemes/coefficients.ts";
import { tableauOf } from "../../core/schemes/integrators.ts";
import { METHOD } from "../../core/schemes/methods.ts";
import { factsOf, lastHolding, stabilityPolynomial } from "../../core/schemes/tableau_analysis.ts";
import { DIAGONAL_SHARE, runsDiagonally } from "../../core/stepping/time_step.ts";
import { type Doubt, spanOf, textOf } from "../diagnostics.ts";
import { type Compiled, valueOf } from "../expressions/closures.ts";
import type { Compiler } from "../expressions/compiler.ts";
import type { Given } from "../schemes/origins.ts";

/** Under `ssp3` every order is stable up to here at the default damping, so the analysis can be skipped. */
const SAFE_CFL = 0.4;
/** The central-upwind flux's bound for an Euler step, from its derivation. */
const LDCU_CFL = 0.5;
/** Summed over the axes: under `ssp3` a wave then crosses at most one cell in a step. The true limit depends on the function. */
const UPWIND_CFL = 1;
const NEUTRAL = 1e-12;
/** An integrator that is unstable on the whole imaginary axis makes some wave grow even at this Courant number, or none. */
const SMALL_CFL = 0.15;

/** The cautious bound of a method that limits every face, from the linear scheme of its order. */
function upwindLimit(scheme: Scheme, order: number, dimensions: number): number {
  const isLdcu = scheme.method === "ldcu";
  if (scheme.integrator === "ssp3") return isLdcu ? LDCU_CFL : UPWIND_CFL / dimensions;
  const [own, usual] = [tableauOf(scheme), tableauOf({})].map((tableau) => {
    const growth = upwindGrowth(order, stabilityPolynomial(tableau));
    return lastHolding((lambda) => growth(lambda) <= NEUTRAL, 2 * tableau.length);
  });
  if (isLdcu) return Math.min(own, LDCU_CFL * Math.max(1, factsOf(tableauOf(scheme)).sspCoefficient));
  return Math.min(own, UPWIND_CFL * Math.max(1, own / usual)) / dimensions;
}

/** No shorter step cures an integrator that amplifies the long waves more than the flux damps them. */
function growingWaves(scheme: Scheme, given: Given, order: number, theta: number): Doubt | undefined {
  const tableau = tableauOf(scheme), polynomial = stabilityPolynomial(tableau);
  if (factsOf(tableau).imaginaryLimit > 0) return undefined;
  const growth = METHOD[scheme.method].limits === "all"
    ? upwindGrowth(order, polynomial)
    : (cfl: number) => growthOf(order, theta * optimalViscosity(order), cfl, polynomial);
  if (growth(SMALL_CFL) <= NEUTRAL) return undefined;
  const share = growth(scheme.cfl).toExponential(1), tokens = given.get("integrator")!.values[0];
  return {
    kind: "unstable",
    span: spanOf(tokens),
    cause: `with a flux of order ${order}, this integrator makes smooth waves grow at any cfl. ` +
      `At cfl ${scheme.cfl}, a wave gains up to ${share} of its height in each step`,
    remedy: "A limiter may hide the growth. To avoid it, use an integrator under which an undamped wave does not " +
      "grow, such as ssp3.",
  };
}

/** `order` is the scheme's on a linear wave. */
export function instability(
  scheme: Scheme,
  given: Given,
  { names, dimensions }: Pick<Compiler, "names" | "dimensions">,
  order: number,
  damping?: Compiled,
): Doubt[] {
  const isUsual = scheme.integrator === "ssp3";
  const place = given.get("cfl") ?? given.get("damping") ?? given.get("integrator");
  if (!place || scheme.dt || (damping ? damping.uses.size > 0 : isUsual && scheme.cfl <= SAFE_CFL)) return [];
  const theta = damping ? valueOf(damping) : 1 / dimensions;
  const growing = isUsual ? undefined : growingWaves(scheme, given, order, theta);
  if (growing) return [growing];
  const isQuasiLinear = METHOD[scheme.method].limits !== "all", polynomial = stabilityPolynomial(tableauOf(scheme));
  const wave = dimensions === 1 ? "line" : runsDiagonally(names, scheme, dimensions) ? "diagonal" : "sound";
  const limit = isQuasiLinear
    ? largestStableLambda(order, theta * optimalViscosity(order), wave, polynomial) /
      (wave === "diagonal" ? DIAGONAL_SHARE : 1)
    : upwindLimit(scheme, order, dimensions);
  // The search ends a little to either side of a limit such as 1.
  if (scheme.cfl <= limit * (1 + 1e-9)) return [];
  const bound = isQuasiLinear || scheme.method === "ldcu" ? "stability limit" : "cautious bound";
  const what = isQuasiLinear ? `order ${order} at damping ${theta}` : `the ${scheme.method} method`;
  const under = isUsual ? "" : `, with the integrator ${textOf(given.get("integrator")!.values[0]).slice(0, 80)}`;
  return [{
    kind: "unstable",
    span: (limit > 0 ? place : given.get("damping") ?? place).key,
    cause: `cfl ${scheme.cfl} is past the ${bound} ${limit.toFixed(3)} of ${what}${under}`,
    remedy: `The run may be unstable. Lower ${limit > 0 ? "cfl" : "the damping"}. ` +
      `To pass the limit on purpose, give the step as "dt".`,
  }];
}
