/** What sound schemes differ in, on a law of the library. */
import type { Subject } from "../audit_schemas.ts";
import { brief, rateOf, variable } from "../evidence.ts";
import { ownSlowWave } from "../order.ts";
import { LINE } from "../probe.ts";
import { LEAST_RATE } from "../requirements.ts";
import { courantTrait, orderIn, type Trait, TRAITS } from "../traits.ts";
import type { Tube } from "./facts.ts";
import { noisyFlow } from "./invariants.ts";
import { type AuditedLaw, Layout } from "./layout.ts";
import { orderFlowsOf } from "./requirements.ts";
import { tubeProbe } from "./solutions.ts";

const OVERSHOOT_CELLS = 200;

function compoundTrait(law: AuditedLaw, tube: Tube): Trait {
  const [headline] = law.variables;
  return {
    title: "Flux that is not convex",
    meaning: "The L1 error and its rate, where a jump opens into shocks that touch a fan.",
    probes: () => [tubeProbe(tube, new Layout(law, LINE))],
    shows: headline,
    read([runs]) {
      const { rate } = rateOf(runs, variable(headline, headline)), { errors, cells } = runs.at(-1)!;
      const kind = rate >= 2 * LEAST_RATE.jumps
        ? "converges"
        : rate >= LEAST_RATE.jumps
        ? "converges slowly"
        : "stalls";
      const error = brief(errors![headline].l1);
      return { value: rate, seen: `${kind}: error ${error} on ${cells[0]} cells, at a rate of ${rate.toFixed(2)}` };
    },
  };
}

export function traitsOf(law: AuditedLaw, subject: Subject): Record<string, Trait> {
  const { variables: [headline], slowWave: { noun, carrier, isLinear, isOutrun }, tubes: [tube], compound } = law;
  const atExtrema = `The order on the whole of ${noun}, which is about 2 for a scheme that clips crests` +
    (isLinear ? "." : " or uses the godunov method.");
  const ringing = tubeProbe({ ...tube, name: `the overshoot of ${tube.name}` }, new Layout(law, LINE), [
    OVERSHOOT_CELLS,
  ]);
  return {
    "order-at-extrema": {
      title: TRAITS["order-at-extrema"].title,
      meaning: atExtrema,
      forSolvers: isOutrun ? undefined : `${atExtrema} The solver's order in time bounds it too.`,
      probes: () => [ownSlowWave(subject, orderFlowsOf(law))],
      read: orderIn(variable(carrier, carrier)),
    },
    overshoot: {
      ...TRAITS.overshoot,
      meaning: `How far ${headline} rings past the exact solution of ${tube.name}, as a share of its range.`,
      probes: () => [{ ...ringing, trial: { headline: [OVERSHOOT_CELLS] } }],
      shows: headline,
    },
    ...compound && { "non-convex": compoundTrait(law, compound) },
    "courant-1d": courantTrait(1, noisyFlow(law, subject)),
    "courant-2d": courantTrait(2, noisyFlow(law, subject)),
  };
}
