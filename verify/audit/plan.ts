/** The cases of an audit. */
import { expectedStep } from "../../core/stepping/expected_step.ts";
import { compileProblem } from "../../dsl/problem.ts";
import type { SchemeText } from "../../dsl/schemes/library.ts";
import { type Case, solverCase } from "../batch/cases.ts";
import { schemeOfTrial } from "../comparison/trial.ts";
import type { SolverCommand } from "../solver/protocol.ts";
import type { SchemeSubject, Subject } from "./audit_schemas.ts";
import type { RequirementName } from "./parts.ts";
import type { Probe } from "./probe.ts";
import type { Requirement } from "./requirement.ts";
import { standardOf } from "./standard.ts";
import type { Trait } from "./traits.ts";

/** A sound run takes at most about twice the steps that its first one suggests. One that takes this many times more has gone wrong. */
const MOST_STEPS = 8;

/** A solver with a floor under its pressure may crawl through a trait, which is small and decides nothing. */
const TRAIT_SECONDS = 60;

export function chosenRequirements(subject: Subject, only?: string[]): [RequirementName, Requirement][] {
  return [...standardOf(subject).requirements].filter(([name]) =>
    !only || only.includes(name) || only.includes("requirements")
  );
}

export function chosenTraits(subject: Subject, only?: string[]): [string, Trait][] {
  const all = !only || only.includes("traits") ? Object.entries(standardOf(subject).traits) : [];
  if (!("solver" in subject)) return all;
  return all.filter(([, { forSolvers }]) => forSolvers !== null)
    .map(([name, trait]) => [name, { ...trait, meaning: trait.forSolvers ?? trait.meaning }]);
}

function probesOf(subject: Subject, only?: string[]): Probe[] {
  const demands = chosenRequirements(subject, only).flatMap(([, requirement]) => requirement.demands(subject));
  const all = [
    ...demands.flatMap(({ probe, given }) => given ? [given, probe] : [probe]),
    ...chosenTraits(subject, only).flatMap(([, trait]) => trait.probes(subject)),
  ];
  return [...new Map(all.map((probe) => [probe.name, probe])).values()];
}

/** A `dt` was written for some problem's meshes and speeds, so the Courant number takes its place. */
function overridesOf({ meshes, set }: Probe, { settings }: SchemeSubject): string[] {
  const step = `${set?.cfl ?? settings.cfl} * ${meshes[0].length === 1 ? "dx" : "min(dx, dy)"} / speed`;
  return Object.entries({ ...set, ...settings.dt && { dt: step } }).map(([key, value]) => `${key}=${value}`);
}

/** Each case's label is its probe's name. */
export function auditCases(subject: SchemeSubject, source: SchemeText, only?: string[]): Case[] {
  return probesOf(subject, only).map((probe) => {
    const { name, text, meshes, trial } = probe, set = [...subject.set, ...overridesOf(probe, subject)];
    const problem = compileProblem({ file: "probe.ivp", text, suite: "quick", set, with: source }, "again");
    const scheme = trial ? schemeOfTrial(problem, problem.schemes[0], meshes, trial) : problem.schemes[0];
    const finest = problem.config(scheme.scheme, meshes.at(-1)!);
    const maxSteps = Math.ceil(MOST_STEPS * finest.end / expectedStep(finest));
    return { label: name, problem, scheme, meshes, trial, maxSteps };
  });
}

export function solverAuditCases(subject: Subject, solver: SolverCommand, only?: string[]): Case[] {
  const required = new Set(probesOf(subject, ["requirements"]).map(({ name }) => name));
  const hurried = { ...solver, timeout: Math.min(solver.timeout, TRAIT_SECONDS) };
  return probesOf(subject, only).map(({ name, text, meshes, trial }) => {
    const problem = compileProblem({ file: "probe.ivp", text, suite: "quick", set: [] }, "again");
    return {
      label: name,
      ...solverCase(problem, { solver: required.has(name) ? solver : hurried, name }),
      meshes,
      trial,
    };
  });
}
