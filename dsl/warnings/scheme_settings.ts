/** Warnings about the keys of one scheme. */
import type { Scheme } from "../../core/config.ts";
import { largestStableLambda } from "../../core/schemes/amplification.ts";
import { optimalViscosity } from "../../core/schemes/coefficients.ts";
import type { Doubt } from "../diagnostics.ts";
import { type Compiled, valueOf } from "../expressions/closures.ts";
import type { Assignment } from "../syntax/statements.ts";
import { wordOf } from "../syntax/tokens.ts";

type Given = Map<string, Assignment>;

/** Every order is stable up to here at the default damping, so the analysis can be skipped. */
const SAFE_CFL = 0.4;
/** The central-upwind flux's bound, from its derivation. */
const LDCU_CFL = 0.5;

const UNREAD: Record<Scheme["method"], (keyof Scheme)[]> = {
  adaptive: [],
  linear: ["c1", "c2", "guard", "rough"],
  ldcu: ["order", "c1", "c2", "guard", "damping"],
};

/** Each key that cannot matter, the key that makes it so, and how. */
function* overruled(scheme: Scheme, given: Given): Generator<[idle: string, by: string, how: string]> {
  const stepSeesOrder = given.get("dt")?.values[0].some((token) => wordOf(token) === "order");
  for (const name of UNREAD[scheme.method]) {
    if (name !== "order" || !stepSeesOrder) yield [name, "method", `with method = ${scheme.method}`];
  }
  if (scheme.dt) yield ["cfl", "dt", `on a scheme that has "dt"`];
  if (scheme.method === "adaptive" && scheme.guard < scheme.c1) yield ["guard", "c1", `below c1 = ${scheme.c1}`];
}

export function* idleSchemeKeys(scheme: Scheme, given: Given, overrides: Given): Generator<Doubt> {
  for (const [name, by, how] of overruled(scheme, given)) {
    // Overruling the file is what an override is for.
    if (!given.has(name) || (overrides.has(by) && !overrides.has(name))) continue;
    const span = given.get(name)!.key;
    yield { kind: "no-effect", span, cause: `${name} has no effect ${how}`, remedy: `Remove it, or change "${by}".` };
  }
}

/** A warning, not a refusal: users study instability on purpose. */
export function instability(scheme: Scheme, given: Given, dimensions: number, damping?: Compiled): Doubt[] {
  const place = given.get("cfl") ?? given.get("damping");
  if (!place || scheme.dt || (damping ? damping.uses.size > 0 : scheme.cfl <= SAFE_CFL)) return [];
  const theta = damping ? valueOf(damping) : 1 / dimensions;
  const limit = scheme.method === "ldcu"
    ? LDCU_CFL
    : largestStableLambda(scheme.order, theta * optimalViscosity(scheme.order), dimensions === 1 ? "line" : "sound");
  if (scheme.cfl <= limit) return [];
  const what = scheme.method === "ldcu" ? "the ldcu method" : `order ${scheme.order} at damping ${theta}`;
  return [{
    kind: "unstable",
    span: (limit > 0 ? place : given.get("damping") ?? place).key,
    cause: `cfl ${scheme.cfl} is past the stability limit ${limit.toFixed(3)} of ${what}`,
    remedy: `Lower ${limit > 0 ? "it" : "the damping"}. To pass the limit on purpose, give the step as "dt".`,
  }];
}
