/** What a requirement is made of. */
import { METHOD } from "../../core/schemes/methods.ts";
import type { RunResult } from "../result_schemas.ts";
import type { Subject } from "./audit_schemas.ts";
import type { Evidence } from "./evidence.ts";
import type { Probe } from "./probe.ts";

export interface Demand {
  probe: Probe;
  /** Another probe, whose runs decide how much is demanded. */
  given?: Probe;
  /** That one is its mirror image, and has no demand of its own. */
  isPair?: boolean;
  /** It sees only runs that finished. */
  judge(runs: RunResult[], given?: RunResult[]): Evidence;
}

export interface Requirement {
  statement: string;
  reason: string;
  demands(subject: Subject): Demand[];
  /** What usually makes it fail. */
  cause(subject: Subject): string;
}

export function demanding(probes: Probe[], judge: Demand["judge"]): Demand[] {
  return probes.map((probe) => ({ probe, judge }));
}

/** Whether its limited flux serves only some of the faces. Stored results may name a method that is not known here. */
export function isHybrid(subject: Subject): boolean {
  return "settings" in subject && METHOD[subject.settings.method]?.limits === "some";
}
