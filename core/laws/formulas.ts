/** A law's arithmetic. It computes nothing: it builds a graph, from which kernels and scalar functions are made. */
import type { Patch } from "../graph/patch.ts";
import { type Bits, max, min, type Vec } from "../graph/vec.ts";

/** The conserved quantities, in the order of the law's names. */
export type Conserved = Vec[];

/** What formulas are wanted for. */
export interface Viewpoint {
  dimensions: number;
  parameters: Record<string, Vec>;
  /** The grid's axis that they call axis 0. Every vector's components are ordered by `normalFirst` to match. */
  across: number;
  /** For one state at a time, where a division costs little. */
  isScalar?: boolean;
}

/** A moving medium, through which the fastest waves travel alike in all directions. */
export interface Medium {
  velocity: Vec[];
  sound: Vec;
}

/** All that follows from one state. A law may add what its own fluxes need. */
export interface Point {
  state: Conserved;
  variables: Vec[];
  flux(axis: number): Conserved;
  /** Of the slowest and the fastest wave. */
  speeds(axis: number): [slow: Vec, fast: Vec];
  medium?: Medium;
  /** Without a medium, all the speeds that the law states. Where it has waves, each has one. */
  waveSpeeds?(axis: number): Vec[];
}

/** The flux across axis 0 between two sides. Lanes in `alongShock` lie in a strong shock that travels along the face. */
export type Flux<Side extends Point = Point> = {
  // A method, so that a law's own fluxes may take its own points.
  between(left: Side, right: Side, alongShock?: Bits): Conserved;
}["between"];

/** A basis of waves across axis 0. */
export interface Waves {
  /** The left eigenvectors times a state, a jump or a flux. */
  project(values: Vec[]): Vec[];
  /** The right eigenvectors times the amplitudes. */
  combine(amplitudes: Vec[]): Vec[];
}

/** The waves at a face, as each kind of method takes them. */
export interface WaveRules {
  /** In the conserved quantities. With `evenUnits`, a threshold in a user's function means the same for every wave. */
  ofStates(left: Conserved, right: Conserved, evenUnits: boolean): Waves;
  /** In the variables, and in even units. `velocityRange` is as in `Levels`. Without it, `sharp` takes `ofStates`. */
  ofVariables?(left: Vec[], right: Vec[], velocityRange: Vec): Waves;
  /** For splitting fluxes: in the conserved quantities and in even units, with each wave's speed at a point. */
  upwind(left: Point, right: Point): Waves & { speedsAt(point: Point): Vec[] };
  /** For each of those waves, the one that is its image in a wall. Without them, any may be. */
  mirrorWaves?: number[];
  /** Which of the waves of the variables is a contact, and the positive value whose ratio across one is its strength. */
  contact?: { wave: number; carried(state: Conserved): Vec };
}

/** The law's readings around a cell, by name. */
export type Around = (reading: string) => Patch;

/** The thresholds of a scheme, and the widest range of velocities so far. */
export type Levels = Record<"c1" | "c2" | "guard" | "velocityRange", Vec>;

/** Whether a measure passes its level, and a cheaper test that holds wherever it does. */
export interface Finding {
  found: Bits;
  suspect: Bits;
}

/** How `sharp` tells whether the mesh resolves a reading along one axis. */
export interface Gauge {
  /** The values that it looks at. */
  line(q: Patch): Vec[];
  /** Ripples well below the share `filter` of the value do not count. All the values count as higher by `lift`. */
  ofPositive(q: Patch, level: Vec, options?: { filter?: number; lift?: Vec }): Finding;
  /** For a reading that may be 0, and so needs a `scale`. */
  ofSigned(q: Patch, scale: Vec, level: Vec): Finding;
}

export interface Regions {
  rough: Bits;
  /** It takes precedence. */
  contact?: Bits;
}

/** A law's own ways to sort cells. Without them, a cell is rough where a watched variable is. */
export interface Sensors<Own extends Point = Point> {
  /** The values of the law's `readings`. */
  read(point: Own): Vec[];
  /** For `adaptive`, from the indicator of each watched reading. No quasi-linear stencil may include a `steep` cell. */
  regions(around: Around, roughness: (watched: string) => Vec, levels: Levels): Regions & { steep: Bits };
  /** For `sharp`, along the gauge's axis. A cell is in neither region unless it is `suspect`. */
  regionsAlong(around: Around, gauge: Gauge, levels: Levels): Regions & { suspect: Bits };
  inStrongShock(around: Around, axis: number): Bits;
  /** It may read two cells to each side. */
  inSlowShock(around: Around, axis: number): Finding;
  /** Whether its faces should limit the variables themselves, and not the waves. */
  isCold(around: Around, levels: Levels): Bits;
}

/** Under gravity, a cell's image in a wall is `denser` times as dense as the cell, and its p/ρ is higher by `warmer`. */
export interface Stratification {
  denser: Vec;
  warmer: Vec;
}

export interface Gravity {
  /** What an acceleration adds to each conserved quantity, if anything. */
  source(state: Conserved, acceleration: Vec[]): (Vec | undefined)[];
  stratifyState(image: Conserved, change: Stratification): Conserved;
  stratifyReadings(image: Vec[], change: Stratification): Vec[];
}

export interface Radial<Own extends Point = Point> {
  /** The part of the flux that spreads with the area of a face. */
  carried(point: Own): Conserved;
  /**
   * What the geometry adds to the difference of the `fluxes` through a cell's inner and outer face. `flare` is by how much
   * the one is smaller, and the other larger, than the cell's mean area, as shares of that.
   */
  spreading(state: Conserved, fluxes: Conserved[], flare: Vec[]): Conserved;
}

/** What the law itself adds to each conserved quantity, for each unit of time. */
export interface Source {
  /** `place` is x, y and t. */
  terms(point: Point, place: Vec[]): Vec[];
  /** About the fastest rate at which those terms change the state. */
  rate(point: Point, place: Vec[]): Vec;
  readsPlace: boolean;
}

export interface Formulas<Own extends Point = Point> {
  atState(state: Conserved): Own;
  atVariables(variables: Vec[]): Own;
  admissible(state: Conserved): Bits;
  /** Where a state that comes `from` another has thinned, and is faster than `limit`. Repairs treat it as not admissible. */
  runsAway?(state: Conserved, from: Conserved, limit: Vec): Bits;

  /** Without these, methods reconstruct the variables, and split the conserved quantities with one speed for all. */
  waves?: WaveRules;
  /** The edges of the Riemann fan, where the law knows better ones than the two sides' own speeds. */
  fan?(left: Own, right: Own): [slow: Vec, fast: Vec];
  /** For a law of one variable whose speed need not be monotone: the extreme speeds of the states between two. */
  speedsBetween?(left: Own, right: Own): [slow: Vec, fast: Vec];
  /** Beside those that every law has. */
  ownFluxes?: Record<string, Flux<Own>>;
  sensors?: Sensors<Own>;
  gravity?: Gravity;
  radial?: Radial<Own>;
  source?: Source;
}

export function extremesOf([first, ...rest]: Vec[]): [slow: Vec, fast: Vec] {
  return [min(first, ...rest), max(first, ...rest)];
}

/** The largest magnitude of any wave's speed along an axis. */
export function topSpeed({ medium, speeds }: Point, axis: number): Vec {
  if (medium) return medium.velocity[axis].abs().add(medium.sound);
  const [slow, fast] = speeds(axis);
  return max(fast.abs(), slow.abs());
}

/** Whether a state that comes `from` another needs no repair. */
export function isSound({ admissible, runsAway }: Formulas, state: Conserved, from: Conserved, speedLimit: Vec): Bits {
  return runsAway ? admissible(state).unless(runsAway(state, from, speedLimit)) : admissible(state);
}

/** The image of a list of values in a wall, which reverses the components at `normals`. */
export function mirrored(values: Vec[], normals: number[]): Vec[] {
  return values.map((value, k) => normals.includes(k) ? value.neg() : value);
}
