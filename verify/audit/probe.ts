/** The problems of an audit, as text, and the ways of laying one along an axis. */
import type { Trial } from "../comparison/trial.ts";

/** One problem on its meshes. Requirements and traits that name the same probe share its runs. */
export interface Probe {
  /** Unique, and a part of sentences: "two shocks, along y". */
  name: string;
  text: string;
  meshes: number[][];
  /** Scheme keys that it changes. */
  set?: Record<string, string | number>;
  trial?: Trial;
}

/** A state of a flow along one axis. `across` is the velocity along the other, which 1-D lacks. */
export interface State<Value = number | string> {
  rho: Value;
  along: Value;
  across: Value;
  p: Value;
}

/** How a flow that varies along one axis is laid out: on a line, or on a periodic strip whose cells are far from square. */
export interface Axis {
  name: string;
  coordinate: "x" | "y";
  along: "u" | "v";
  across?: "u" | "v";
  ends: string;
  /** The sides that are not its ends. */
  flanks?: string;
}

export const LINE: Axis = { name: "in 1-D", coordinate: "x", along: "u", ends: "left, right" };
export const ALONG_X: Axis = { ...LINE, name: "along x", across: "v", flanks: "bottom, top" };
export const ALONG_Y: Axis = {
  name: "along y",
  coordinate: "y",
  along: "v",
  across: "u",
  ends: "bottom, top",
  flanks: "left, right",
};
export const AXES = [LINE, ALONG_X, ALONG_Y];

const STRIP_CELLS = 4;

export function meshesAlong({ across, coordinate }: Axis, counts: number[]): number[][] {
  return counts.map((n) => !across ? [n] : coordinate === "x" ? [n, STRIP_CELLS] : [STRIP_CELLS, n]);
}

export function stateAlong({ along, across }: Axis, state: State): string {
  return `rho = ${state.rho}, ${along} = ${state.along}, ${
    across ? `${across} = ${state.across}, ` : ""
  }p = ${state.p}`;
}

/** The lines of a flow whose state is both its start and its exact solution. */
export function exactly(state: string): string[] {
  return [`state flow { ${state} }`, "initial { flow }", "exact { flow }"];
}

export function sidesAlong({ ends, flanks }: Axis, kind: string): string {
  return `boundary { ${ends}: ${kind}${flanks ? `; ${flanks}: periodic` : ""} }`;
}

/** Adds the keys that follow from the meshes. The domain is the unit interval or square, unless `lines` state one. */
export function probeOf(name: string, meshes: number[][], lines: string[], more?: Partial<Probe>): Probe {
  const finest = meshes.at(-1)!;
  const hasDomain = lines.some((line) => line.startsWith("domain"));
  const head = [
    `title = "${name[0].toUpperCase()}${name.slice(1)}"`,
    ...hasDomain ? [] : [`domain = ${finest.map(() => "[0, 1]").join(", ")}`],
    `cells = ${finest.join(", ")}`,
  ];
  return { name, meshes, text: `${[...head, ...lines].join("\n")}\n`, ...more };
}

/** The same problem with the scheme's limited flux on every face, so that a hybrid's smooth faces cannot hide a fault in it. */
export function limitedEverywhere(probe: Probe): Probe {
  return { ...probe, name: `${probe.name}, with every face limited`, set: { ...probe.set, method: "godunov" } };
}

/** The same problem with one part of the scheme replaced. Capitals reach the key, and not a `let` that has its name. */
export function withPart(probe: Probe, key: "integrator" | "basis", word: string): Probe {
  const set = { ...probe.set, [key.toUpperCase()]: word.toUpperCase() };
  return { ...probe, name: `${probe.name}, with ${key} = ${word}`, set };
}
