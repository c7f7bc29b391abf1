/** What another solver is told of a problem, and what comes back. `problem.json` is a stored format (docs/solvers.md). */
import { forEachSideGhost } from "../../core/boundaries/ghosts.ts";
import { hasGravity, isRadial, ruleAt, type Side } from "../../core/config.ts";
import type { AnyConfig, AnyRule, Law, State } from "../../core/laws/law.ts";
import { namesOf } from "../../core/laws/vocabulary.ts";
import type { AnyField } from "../../core/mesh/field.ts";
import { centreNearest, centreX, centreY, gridOf } from "../../core/mesh/grid.ts";
import type { TableField } from "../../tables/fit_field.ts";
import type { Setup } from "../../tables/table.ts";
import type { CaseResult, SolverDescription } from "../result_schemas.ts";

const PROTOCOL_VERSION = 1;
/** The exit code for "not for me", as in Automake's tests. */
export const DECLINED = 77;

/** A program, as the command line names it. */
export interface SolverCommand extends SolverDescription {
  /** Seconds for one run. */
  timeout: number;
  /** Changes with the files that the command names. */
  fingerprint: string;
}

export function descriptionOf({ name, command, averages }: SolverCommand): SolverDescription {
  return { name, command, averages };
}

/** Whose a case's result is. */
export function solverHeading(solver: SolverCommand): Pick<CaseResult, "scheme" | "solver"> {
  return { scheme: solver.name, solver: descriptionOf(solver) };
}

export type StatedSide = Extract<AnyRule["kind"], string> | State;

/** The content of `problem.json`. The law's parameters stand beside these. */
export interface Statement extends Pick<AnyConfig, "domain" | "cells" | "end"> {
  formatVersion: number;
  name: string;
  equations: string;
  sides: Partial<Record<Side, StatedSide>>;
  values: "points" | "averages";
  features: string[];
  gravity?: number[];
  /** For a law that was written as text. */
  variables?: string[];
  constants?: Law["constants"];
}

export interface Ending {
  status: "finished" | "declined" | "aborted" | "failed";
  /** Why it failed, as a clause. */
  cause?: string;
  /** The end of what it printed. */
  output: string;
  seconds: number;
  processorSeconds: number;
}

/** The folder of one run, with the problem in it. It is removed afterwards, unless it is kept. */
export interface RunFolder extends Disposable {
  run(signal?: AbortSignal): Promise<Ending>;
  /** A clause in its place says what is wrong with the solver's file. */
  readFinal(setup: Setup): TableField | string;
  /** Returns its path. */
  keep(): string;
}

export type OpenFolder = (statement: Statement, initial: AnyField) => RunFolder;

/** A side is the same all over if it is so in this many layers of ghost cells. */
const LAYERS = 3;

/** The different things that each side does. Behind a solid it does nothing. */
function behavioursOfSides(config: AnyConfig): Map<Side, Map<string, StatedSide>> {
  const { boundary, law, solid } = config, grid = gridOf(config), names = namesOf(law.variables, grid.dimensions);
  const found = new Map<Side, Map<string, StatedSide>>();
  forEachSideGhost(grid, LAYERS, (side, _axis, i, j) => {
    if (!found.has(side)) found.set(side, new Map());
    const [x, y] = [centreX(grid, i), centreY(grid, j)], kind = ruleAt(boundary[side], x, y, 0)?.kind;
    if (!kind || (kind !== "periodic" && solid?.(...centreNearest(grid, i, j)))) return;
    const stateOf = (state: State) => Object.fromEntries(names.map((name) => [name, state[name] ?? 0]));
    const stated = typeof kind === "string" ? kind : stateOf(kind(x, y, 0));
    found.get(side)!.set(JSON.stringify(stated), stated);
  });
  return found;
}

/** A text in its place says what the file cannot state. */
export function statementOf(name: string, config: AnyConfig, averages: boolean): Statement | string {
  const { law, domain, cells, end, boundary, gravity, geometry } = config;
  if (config.forcing) return "it has a forcing";
  if (config.gravityAt) return "its gravity varies from place to place";
  const sides: Statement["sides"] = {};
  for (const [side, behaviours] of behavioursOfSides(config)) {
    if (!boundary[side]!.every(({ steady }) => steady)) return `its ${side} side depends on the time`;
    if (behaviours.size > 1) return `its ${side} side varies from place to place`;
    sides[side] = [...behaviours.values()].at(0) ?? "wall";
  }
  const isWritten = law.digest !== undefined, { constants = {} } = law;
  const features = [
    isWritten && "equations",
    domain.length === 2 && "2-D",
    Object.values(sides).some((side) => typeof side !== "string") && "inflow",
    hasGravity(config) && "gravity",
    config.solid && "solid",
    isRadial(config) && geometry,
  ].filter((feature) => typeof feature === "string");
  return {
    formatVersion: PROTOCOL_VERSION,
    name,
    equations: law.name,
    ...law.parameters,
    ...Object.fromEntries(Object.entries(constants).filter(([name]) => name === "gamma")),
    domain,
    cells,
    end,
    sides,
    values: averages ? "averages" : "points",
    features,
    ...hasGravity(config) && { gravity },
    // Last, so that a search for a key such as "end" does not first find a constant of that name.
    ...isWritten && { variables: namesOf(law.variables), constants },
  };
}

/** Each key has a line, so that a program without a JSON library can find it. */
export function statementText(statement: Statement): string {
  const lines = Object.entries(statement).map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`);
  return `{\n${lines.join(",\n")}\n}\n`;
}
