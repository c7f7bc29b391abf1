/** What a subject is held to, which depends on its law. */
import type { Subject } from "./audit_schemas.ts";
import type { LawFacts } from "./laws/facts.ts";
import { EULER, ISOTHERMAL, WATER } from "./laws/fluids.ts";
import { MHD } from "./laws/mhd.ts";
import { orderShown, requirementsOf } from "./laws/requirements.ts";
import { ADVECTION, BUCKLEY_LEVERETT, BURGERS, KPP } from "./laws/scalars.ts";
import { traitsOf } from "./laws/traits.ts";
import { orderOf } from "./order.ts";
import { REQUIREMENT_NAMES, type RequirementName } from "./parts.ts";
import type { Requirement } from "./requirement.ts";
import { REQUIREMENTS } from "./requirements.ts";
import { type Trait, TRAITS } from "./traits.ts";

export interface Standard {
  /** In their order. */
  requirements: Map<RequirementName, Requirement>;
  /** The requirements that have no meaning for the law. */
  leftOut?: { name: RequirementName; reason: string }[];
  traits: Record<string, Trait>;
  /** Where the law cannot show all of the subject's order: the most that it can. */
  orderShown?: number;
  /** For sentences: what repairs keep positive, what a solver must read, and where a fault of 2-D alone may lie. */
  words: { positive: string; constants?: string; inPlane: string };
}

const GAS: Standard = {
  requirements: new Map(REQUIREMENT_NAMES.map((name) => [name, REQUIREMENTS[name]])),
  traits: TRAITS,
  words: { positive: "the density or the pressure", constants: "gamma", inPlane: "the tangential velocity" },
};

/** By the names of the library. */
export const LAW_FACTS = new Map<string, LawFacts>(Object.entries({
  advection: ADVECTION,
  burgers: BURGERS,
  "buckley-leverett": BUCKLEY_LEVERETT,
  kpp: KPP,
  water: WATER,
  isothermal: ISOTHERMAL,
  mhd: MHD,
  euler: EULER,
}));

export function standardOf(subject: Subject): Standard {
  const { equations: name } = subject;
  if (name === undefined) return GAS;
  const law = { ...LAW_FACTS.get(name)!, name }, all = requirementsOf(law), shown = orderShown(law, subject);
  const requirements: Standard["requirements"] = new Map(), leftOut: Standard["leftOut"] = [];
  for (const name of REQUIREMENT_NAMES) {
    const found = all[name];
    if (typeof found === "string") leftOut.push({ name, reason: found });
    else requirements.set(name, found);
  }
  return {
    requirements,
    leftOut,
    traits: traitsOf(law, subject),
    orderShown: shown < orderOf(subject) ? shown : undefined,
    words: {
      positive: law.positive ?? "the state",
      constants: law.constants,
      inPlane: law.walls ? GAS.words.inPlane : "the flux along y",
    },
  };
}
