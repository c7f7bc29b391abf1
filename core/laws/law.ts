/** A conservation law as a value. Everything outside a law's own folder knows it through this alone. */
import type { BoundaryRule, Config, Flow, Forcing } from "../config.ts";
import type { Step } from "../graph/steps.ts";
import { vec } from "../graph/vec.ts";
import type { AnyField } from "../mesh/field.ts";
import type { Grid } from "../mesh/grid.ts";
import type { Formulas, Viewpoint } from "./formulas.ts";
import type { Quantity, Vocabulary } from "./vocabulary.ts";

/** A law's variables by name. One that is absent is 0. */
export type State = Record<string, number | undefined>;

/** The public types, for any law. */
export type AnyFlow = Flow<State>;
export type AnyRule = BoundaryRule<State>;
export interface AnyForcing extends Forcing<State> {
  /** The same for the kernels, where they can compute it. `givenAt` has the values that are the same in every cell. */
  inKernels?: { program: ForcingProgram; givenAt(time: number): number[] };
}

/** Its `cell` steps are x and y. It has an output for each conserved quantity that 2-D has. */
export interface ForcingProgram {
  steps: readonly Step[];
  outputs: number[];
  givenCount: number;
}
export interface AnyConfig extends Omit<Config<State, State>, "gamma" | "forcing"> {
  forcing?: AnyForcing;
  law: Law;
}

export interface Flaw {
  variable: string;
  message: string;
}

/** Where the cells of a state lie in memory, in doubles. */
export interface Addressing {
  /** How many conserved quantities there are, and how far apart their fields lie. */
  variables: number;
  fieldSize: number;
  /** The layers of ghost cells. */
  ghosts: number;
  cell(i: number, j: number): number;
  stride(axis: number): number;
}

/** The image of the cell `mirrored` in the cell `ghost`, as a `Stratification`, behind a wall across `axis`. */
export type ImageVisitor = (
  mirrored: number,
  ghost: number,
  denser: number,
  warmer: number,
  wall: { axis: number; outward: number },
) => void;

/** Walls that gravity pulls across. A wall is given by the cell inside it, its axis, and its direction from that cell. */
export interface StratifiedWalls {
  /** Where this does not hold, the plain mirror image is in balance. */
  isPulled(i: number, j: number, axis: number, direction: number): boolean;
  /** Takes in the ghost cell that lies `layer` cells out from that wall. Inner layers come first. */
  add(i: number, j: number, axis: number, direction: number, layer: number): void;
  clear(): void;
  /** Turns the mirror images in the ghost cells of the state at index `state` into a continuation in balance. */
  apply(doubles: Float64Array, state: number): void;
  forEachImage(doubles: Float64Array, state: number, visit: ImageVisitor): void;
  /** Gives each image's sound speed, and its speed along each axis. It may be warmer than any cell. */
  forEachImageSpeed(
    doubles: Float64Array,
    state: number,
    visit: (axis: number, sound: number, speed: number) => void,
  ): void;
}

/** Sizes against which changes are judged, where a quantity's own size may be 0. */
export interface Scales {
  /** Of a quantity among the variables, and of one among the conserved ones. Nothing where its own size serves. */
  ofVariable(state: State, quantity: Quantity): number | undefined;
  ofConserved(state: State, quantity: Quantity): number | undefined;
  /** What to divide each conserved quantity by, to make them of like size. */
  units(conserved: ArrayLike<number>): number[];
}

/** How other solvers write the law's states. */
export interface Columns {
  /** For each quantity that a table may hold, its usual names, in lower case and without punctuation. */
  usualNames: Record<string, string[]>;
  /** Leaves in `found` only the columns that will be used. `nameOf` is the name by which a column was recognised. */
  choose(found: Map<string, number>, nameOf: (quantity: string) => string, dimensions: number): void;
  /** The variables that the chosen columns give, in the law's order. */
  variablesFrom(columns: Partial<Record<string, Float64Array>>): Record<string, Float64Array>;
}

export interface Law extends Vocabulary {
  /** Of the formulas of a law that was written as text. Laws with one name and one digest share their kernels. */
  digest?: string;
  /** The constants that are written into such formulas. */
  constants?: Record<string, number>;
  /** Constants that kernels read as they run, so that one build serves every value. */
  parameters: Record<string, number>;
  /** What the formulas' sensors read in each cell. Without sensors, that is the variables. */
  readings?: Quantity[];
  /** The readings whose roughness an indicator measures. */
  watched: string[];
  formulas(viewpoint: Viewpoint): Formulas;
  /** Why a state cannot be solved from, if it cannot. It must refuse values that are not finite. */
  flawOf(state: State): Flaw | undefined;
  /** What has happened to conserved quantities that are not admissible, as a clause. */
  explainLoss(conserved: number[]): string;

  /** A law whose formulas have `gravity` needs these. */
  stratifiedWalls?(addressing: Addressing, config: AnyConfig, grid: Grid): StratifiedWalls;
  /**
   * The longest step in which the speeds that a forcing adds travel at most `reach`. `largestRatio` is that of the forcing
   * of one conserved quantity to the value of another, over the grid.
   */
  forcedStep?(largestRatio: (forced: string, per: string) => number, reach: number, dimensions: number): number;
  scales?: Scales;
  /** The value of each of the `derived` quantities. */
  derive?: Record<string, (state: State) => number>;
  /** Signs that the truncation error has swamped a finished run. */
  symptoms?(config: AnyConfig, field: AnyField): Record<string, number | undefined>;
  /** Those that may come and go where faces are limited. A run is looked at now and then, and keeps the largest of each. */
  passingSymptoms?(config: AnyConfig, field: AnyField, isLimited: (cell: number) => boolean): Record<string, number>;
  /** Without these, a table's columns go by the variables' own names. */
  columns?: Columns;
}

/** The formulas along the grid's own axes, with the parameters' values written in. */
export function boundFormulas(law: Law, dimensions: number, isScalar = false): Formulas {
  const parameters = Object.fromEntries(Object.entries(law.parameters).map(([name, value]) => [name, vec(value)]));
  return law.formulas({ dimensions, parameters, across: 0, isScalar });
}
