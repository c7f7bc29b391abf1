/** The stored results of `audit`. */
import * as v from "valibot";
import { LAWS } from "../../dsl/laws/library.ts";
import { caseSchema, SHARED, verifySchema } from "../result_schemas.ts";

export const AUDIT_VERSION = 1;

const { number, header, shard, warnings, description } = SHARED;
const text = v.string();
const outcome = v.picklist(["passed", "failed", "skipped"]);

/** The law of the library that it is audited on. There is none for the built-in gas. */
const equations = v.optional(v.picklist([...LAWS.keys()]));

const schemeSubject = v.object({
  name: text,
  equations,
  file: text,
  text,
  set: v.array(text),
  settings: SHARED.settings,
  /** What its formulas give on nonlinear flow, and on a density wave. */
  designOrder: v.number(),
  linearOrder: v.number(),
  /** Its integrator's. */
  orderInTime: v.optional(v.number(), 3),
  /** Whether its function reads as many cells ahead of the face as behind it. */
  isCentred: v.optional(v.boolean()),
  /** Whether it is meant to keep jumps from ringing: neither its method nor its function is linear. */
  limits: v.boolean(),
  /** From `--order` or `design_order`. */
  claimedOrder: v.optional(v.number()),
});

const solverSubject = v.object({ name: text, equations, solver: SHARED.solver, claimedOrder: v.optional(v.number()) });

const requirement = v.object({
  name: text,
  statement: text,
  /** Why every sound scheme meets it, and how that is judged. */
  reason: text,
  outcome,
  /** The first probe that failed, or else the one that came nearest, and what it showed. */
  example: v.optional(text),
  seen: text,
  /** The probe whose mirror image a failed example should have been, if that is another one. */
  twin: v.optional(text),
  /** What it is met with, if that is less than its statement says. */
  caveat: v.optional(text),
  /** What usually causes such a failure. */
  cause: v.optional(text),
  checks: v.array(v.object({ probe: text, outcome, seen: text, output: v.optional(text) })),
});

const trait = v.object({
  name: text,
  title: text,
  /** Both are absent until its runs are all here. */
  seen: v.optional(text),
  value: v.optional(number),
  /** What is measured, and what the exact solution has. */
  meaning: text,
  probes: v.array(text),
  /** The variable that shows it. */
  shows: v.optional(text),
});

export const auditSchema = v.object({
  kind: v.literal("audit"),
  ...header,
  formatVersion: v.literal(AUDIT_VERSION),
  shard: v.optional(shard),
  strict: v.optional(v.boolean()),
  /** The parts that `--only` named. */
  only: v.optional(v.array(text)),
  subject: v.union([schemeSubject, solverSubject]),
  verdict: v.picklist(["passed", "failed", "incomplete"]),
  /** For an incomplete audit of a solver: where it is sound even so, as in "in 1-D". */
  scope: v.optional(text),
  /** The requirements that have no meaning for the law. */
  leftOut: v.optional(v.array(v.object({ name: text, reason: text }))),
  /** Where the law cannot show all of the subject's order: the most that it can. */
  orderShown: v.optional(v.number()),
  warnings,
  strictness: verifySchema.entries.strictness,
  requirements: v.array(requirement),
  traits: v.array(trait),
  /** Their inputs leave out the scheme's text, which the subject has. */
  probes: v.array(v.object({ name: text, ...description, case: caseSchema })),
});

export type SchemeSubject = v.InferOutput<typeof schemeSubject>;
export type Subject = AuditResults["subject"];
export type RequirementResult = v.InferOutput<typeof requirement>;
export type TraitResult = v.InferOutput<typeof trait>;
export type AuditResults = v.InferOutput<typeof auditSchema>;
export type ProbeResult = AuditResults["probes"][number];
