/** What a method sees of a limited face, and what it gives back. The face lies between cells 0 and 1. */
import type { FluxFunction, Scheme, StencilFunction } from "../config.ts";
import type { Given } from "../graph/steps.ts";
import { allOf, type Bits, type Vec } from "../graph/vec.ts";
import { sidesOf } from "../laws/fan.ts";
import { type Conserved, type Flux, type Formulas, isSound, type Point } from "../laws/formulas.ts";
import { hllFlux } from "./fluxes/hll.ts";
import { rusanovFlux } from "./fluxes/rusanov.ts";
import { writtenFlux } from "./fluxes/written.ts";

/** The settings that decide a limited flux. */
export interface Parts extends Pick<Scheme, "rough" | "flux" | "basis" | "splitting"> {
  reconstruction?: Given<StencilFunction>;
  fluxFunction?: Given<FluxFunction>;
}

/** Components normal to the face come first. */
export interface Face {
  formulas: Formulas;
  cell(index: number): Conserved;
  /** Its flux and its medium are computed once for each cell, for the methods that read them across their whole stencil. */
  point(index: number): Point;
  /** Whether one of cells −1 … 2 is a contact, under a method that finds them. */
  contact?(index: number): Bits;
  /** In 2-D: whether the face lies in a strong shock that travels along it. */
  alongShock?: Bits;
  /** Whether one of its cells lies in a slow shock, under a method that finds them. */
  inSlowShock: Bits;
  /** The widest range of a velocity component so far. */
  velocityRange: Vec;
  /** As `runsAway` takes it. */
  speedLimit: Vec;
  /** Under global splitting: each wave's largest speed over the grid. */
  globalSpeeds?: Vec[];
}

export interface FaceFlux {
  flux: Conserved;
  /** U⁻ and U⁺, if the method has them. */
  values?: Conserved[];
  /** Where they were admissible. Elsewhere the cells' own states took their place. */
  admissible?: Bits;
}

/** Those that every law has. */
const GENERAL_FLUXES: Record<string, (left: Point, right: Point, formulas: Formulas) => Conserved> = {
  hll: hllFlux,
  rusanov: rusanovFlux,
};

/** Nothing, if the law has no such flux. */
export function fluxCalled(name: string, formulas: Formulas): Flux | undefined {
  const general = GENERAL_FLUXES[name];
  return general ? (left, right) => general(left, right, formulas) : formulas.ownFluxes?.[name];
}

/** A law that lacks the gas's fluxes with a contact takes `hll` in their place. */
export function fluxFor(name: Scheme["flux"], { ownFluxes }: Formulas): Scheme["flux"] {
  return (name === "ldcu" || name === "hllc") && !ownFluxes?.[name] ? "hll" : name;
}

/** The scheme's flux between two reconstructed states. */
export function fluxBetween(reconstructed: Conserved[], face: Face, { flux, fluxFunction }: Parts): Required<FaceFlux> {
  const { formulas, cell, alongShock, speedLimit } = face;
  const admissible = allOf(reconstructed.map((value, side) => isSound(formulas, value, cell(side), speedLimit)));
  const values = reconstructed.map((value, side) => value.map((part, k) => admissible.select(part, cell(side)[k])));
  const [left, right] = sidesOf(formulas, values);
  const between = fluxFunction ? writtenFlux(fluxFunction) : fluxCalled(flux!, formulas)!;
  return { flux: between(left, right, alongShock), values, admissible };
}
