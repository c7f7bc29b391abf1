/** Warnings about the keys of one scheme. */
import { holdsAverages, type Scheme } from "../../core/config.ts";
import { boundFormulas, type Law } from "../../core/laws/law.ts";
import { namesOf } from "../../core/laws/vocabulary.ts";
import { limitedMethodOf } from "../../core/schemes/methods.ts";
import type { Doubt } from "../diagnostics.ts";
import { type Given, namesRoughScheme } from "../schemes/origins.ts";
import type { Orders } from "../schemes/trials.ts";
import { wordOf } from "../syntax/tokens.ts";

const RECONSTRUCTS = "reconstructs from cell averages";
const INTERPOLATES = "interpolates point values";

/** What chooses between the two fluxes, and what the quasi-linear one reads. */
const OF_INDICATOR = ["c1", "c2", "guard", "indicator"] as const;
const OF_SMOOTH_FACES = ["order", "damping"] as const;

const UNREAD: Record<Scheme["method"], (keyof Scheme)[]> = {
  adaptive: ["values"],
  linear: [...OF_INDICATOR, "values"],
  ldcu: [...OF_SMOOTH_FACES, ...OF_INDICATOR, "values"],
  godunov: [...OF_SMOOTH_FACES, ...OF_INDICATOR],
  split: [...OF_SMOOTH_FACES, ...OF_INDICATOR, "values"],
  aweno: [...OF_SMOOTH_FACES, ...OF_INDICATOR, "values"],
  sharp: ["guard", "values"],
};

/** By the method of the limited faces. */
const UNREAD_WHERE_LIMITED: typeof UNREAD = {
  adaptive: ["splitting"],
  linear: ["rough", "reconstruction", "flux", "basis", "splitting"],
  ldcu: ["splitting"],
  godunov: ["splitting"],
  split: ["flux"],
  aweno: ["splitting"],
  sharp: ["rough", "basis", "splitting"],
};

/** Each key that cannot matter, the key that makes it so, and how. */
function* overruled(scheme: Scheme, given: Given): Generator<[idle: string, by: string, how: string]> {
  const stepSeesOrder = given.get("dt")?.values[0].some((token) => wordOf(token) === "order");
  for (const name of UNREAD[scheme.method]) {
    if (name !== "order" || !stepSeesOrder) yield [name, "method", `with method = ${scheme.method}`];
  }
  const limited = limitedMethodOf(scheme), isHybrid = limited !== scheme.method;
  for (const name of UNREAD_WHERE_LIMITED[limited]) {
    yield isHybrid
      ? [name, "rough", `where the limited faces take ${limited}`]
      : [name, "method", `with method = ${limited}`];
  }
  if (scheme.reconstruction && !namesRoughScheme(given) && !UNREAD_WHERE_LIMITED[limited].includes("rough")) {
    yield ["rough", "reconstruction", `on a scheme that has "reconstruction"`];
  }
  if (scheme.dt) yield ["cfl", "dt", `on a scheme that has "dt"`];
  if (scheme.method === "adaptive" && scheme.guard < scheme.c1) yield ["guard", "c1", `below c1 = ${scheme.c1}`];
}

/** Only a scheme's `own` keys count: one that it inherits may be idle by design. */
export function* idleSchemeKeys(scheme: Scheme, given: Given, own: Given, overrides: Given): Generator<Doubt> {
  for (const [name, by, how] of overruled(scheme, given)) {
    // Overruling the file is what an override is for.
    if (!own.has(name) || (overrides.has(by) && !overrides.has(name))) continue;
    const span = own.get(name)!.key;
    yield { kind: "no-effect", span, cause: `${name} has no effect ${how}`, remedy: `Remove it, or change "${by}".` };
  }
}

/** Without waves a law has no characteristic variables. */
export function idleBasis(scheme: Scheme, own: Given, law: Law): Doubt[] {
  const place = own.get("basis");
  if (!place || scheme.basis !== "characteristic" || namesOf(law.variables).length === 1) return [];
  if (boundFormulas(law, 1).waves) return [];
  const cause = `basis = characteristic has no effect: the law has no "waves"`;
  return [{ kind: "no-effect", span: place.key, cause, remedy: `Give the law its "waves", or remove this.` }];
}

/** A function for cell averages and one for point values differ at second order, so the wrong kind loses all above it. */
export function lostOrder(scheme: Scheme, own: Given, orders?: Orders): Doubt[] {
  const method = limitedMethodOf(scheme), place = own.get("reconstruction") ?? own.get("method");
  const takesAverages = method === "split" || holdsAverages(scheme);
  if (!place || !orders || (!takesAverages && method !== "aweno")) return [];
  const { reconstructs, interpolates } = orders;
  const [used, other] = takesAverages ? [reconstructs, interpolates] : [interpolates, reconstructs];
  if (used >= other) return [];
  const [does, needs] = takesAverages ? [INTERPOLATES, RECONSTRUCTS] : [RECONSTRUCTS, INTERPOLATES];
  return [{
    kind: "lost-order",
    span: place.key,
    cause: `the function ${does} to order ${other}, but ${method} needs one that ${needs}. ` +
      `The scheme is left with order ${used}`,
    remedy: `Use method = ${takesAverages ? "aweno" : "split"}, or another function.`,
  }];
}
