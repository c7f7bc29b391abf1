/** What an audit knows of a law of the library. Every flow is stated once, as it runs along x, and the probes lay it out. */
import type { Axis } from "../probe.ts";

/** A number, or an expression of the language. */
export type Formula = number | string;
export type Values = Record<string, Formula>;

/** A flow's formulas call their coordinate this. It grows in the direction in which the flow is laid. */
export const PLACE = "from_start";

/** The first piece whose condition holds gives the state. The last has none. */
export interface Piece {
  where?: string;
  state: Values;
}

export interface Flow {
  name: string;
  end: Formula;
  /** In place of the law's usual one. */
  gamma?: Formula;
  lets?: string[];
}

/** A Riemann problem on the unit interval. Without `exact`, the language knows its solution. */
export interface Tube extends Flow {
  jump: number;
  left: Values;
  right: Values;
  exact?: Piece[];
  /**
   * Smearing it heats the fluid, which stirs the variables that do not jump. Their errors have a rate only once the smeared
   * waves have parted, on far finer meshes. So only those that jump are judged.
   */
  heats?: boolean;
}

/** A smooth solution of period 1. */
export interface Wave extends Flow {
  state: Values;
  /** It has no sound in it. */
  isShear?: boolean;
}

/** What only a law with a velocity has. */
export interface Walls {
  rest: Values;
  /** It moves along x, and has nothing that a wall along x would reverse. */
  duct: Values;
  /** A state that fits the walls of a box. */
  inBox(rho: number, u: Formula, v: Formula, p: number): Values;
  /** The totals that a wall keeps. */
  kept: string[];
  /** It leaves one wall behind a rarefaction, and a shock stops it at the other. */
  between: Flow & { initial: Values; exact: Piece[] };
}

/** The wave on which a scheme shows its order in space. */
export interface SlowWave {
  noun: string;
  /** The variable that it changes. */
  carrier: string;
  /** Whether the flux is linear on it, so that every kind of scheme can reach its order. */
  isLinear: boolean;
  /** Whether a faster wave sets the time step. If none does, a small Courant number must. */
  isOutrun: boolean;
  /** The carrier's mean is at the phase 2π (PLACE − speed t) + 1. `lets` define its value, `profile(PLACE)`. */
  drifting(wind: number): { speed: Formula; lets: string[]; state: Values };
}

export interface LawFacts {
  /** Those that are judged, with the headline first. */
  variables: string[];
  /** The variables that must stay above 0, as a sentence names them. */
  positive?: string;
  /** The constants that a solver must read. */
  constants?: string;
  gamma?: number;
  /** The same flow along y. */
  turn(state: Values): Values;
  /** The same flow in the other direction. It is its own inverse. A law that prefers a direction has none. */
  mirror?(state: Values): Values;
  /** The lines of the law that change in the mirror. */
  mirroredLaw?: string;
  /** Each conserved quantity and its flux along an axis. They stand here again, so that they owe nothing to the law's file. */
  balances(state: Values, axis: Axis): Record<string, [density: Formula, flux: Formula]>;

  /** A uniform state whose waves all run to the right, and any other. */
  stream: Values;
  calm: Values;
  /** A uniform state whose headline variable is raised by a share, and about its fastest speed. */
  raised(share: Formula): Values;
  speed: number;
  /** Inside a blast and around it. */
  blast: [Values, Values];
  /** Side by side, they make every kind of wave. */
  layers: Values[];
  walls?: Walls;

  slowWave: SlowWave;
  waves: Wave[];
  /** Their states are as the grid has them, where PLACE runs along (0.6, −0.8). */
  obliqueWaves: Wave[];

  /** Each component of the flux differs between their sides. */
  balanced: Tube[];
  /** The first is also the one whose overshoot is measured. */
  tubes: Tube[];
  /** It meets the jump conditions, but lowers the entropy. A linear law has none. */
  expansion?: Tube;
  /** A jump whose waves all run to the right, from the left end. */
  inflow: { entering: Values; ahead: Values; speed: Formula; end: Formula };
  /** A jump across a change of the flux's convexity. */
  compound?: Tube;
}

/** As a factor. */
export function term(formula: Formula): string {
  return /^[\w.]+$/.test(String(formula)) ? String(formula) : `(${formula})`;
}

export function negated(formula: Formula): Formula {
  return typeof formula === "number" ? 0 - formula : `-${term(formula)}`;
}

export function termsOf(state: Values): Record<string, string> {
  return Object.fromEntries(Object.entries(state).map(([name, formula]) => [name, term(formula)]));
}

/**
 * Defines `rise(s)`, the height w of a simple wave long before it breaks. It solves w = height sin(2π (s − speed(w) t) + 1), and
 * each round of the iteration gains a digit.
 */
export function simpleWaveLets(height: number, speedOf: (w: string) => Formula): string[] {
  return [
    `let nearer(s, w) = ${height} * sin(2*pi * (s - ${term(speedOf("w"))} * t) + 1)`,
    "let nearer4(s, w) = nearer(s, nearer(s, nearer(s, nearer(s, w))))",
    "let rise(s) = nearer4(s, nearer4(s, nearer4(s, nearer4(s, 0))))",
  ];
}
