/** What a method sees of a limited face, and what it gives back. The face lies between cells 0 and 1. */
import type { Scheme } from "../config.ts";
import type { Bits, Vec } from "../graph/vec.ts";
import { type Conserved, isPhysical } from "../laws/euler/gas.ts";
import { hllcFlux } from "../laws/euler/hllc.ts";
import { ldcuFlux } from "../laws/euler/ldcu.ts";
import { roeFlux } from "../laws/euler/roe.ts";
import { hllFlux } from "./fluxes/hll.ts";
import { rusanovFlux } from "./fluxes/rusanov.ts";
import { type FaceSide, sideOf } from "./fluxes/sides.ts";

/** The settings that decide a limited flux. */
export type Parts = Pick<Scheme, "rough" | "reconstruction" | "flux">;

/** What is computed once for each cell, for the methods that read it across their whole stencil. */
export interface Point {
  flux: Conserved;
  velocity: Vec[];
  sound: Vec;
}

/** Components normal to the face come first. */
export interface Face {
  gamma: Vec;
  cell(index: number): Conserved;
  point(index: number): Point;
  /** Whether one of cells −1 … 2 is a contact, under a method that finds them. */
  contact?(index: number): Bits;
  /** In 2-D: whether the face lies in a strong shock that travels along it. */
  alongShock?: Bits;
  /** Whether one of its cells lies in a slow shock, under a method that finds them. */
  inSlowShock: Bits;
}

export interface FaceFlux {
  flux: Conserved;
  /** U⁻ and U⁺, if the method has them. */
  values?: Conserved[];
  /** Where they were physical. Elsewhere the cells' own states took their place. */
  physical?: Bits;
}

type Flux = (left: FaceSide, right: FaceSide, gamma: Vec, alongShock?: Bits) => Conserved;

export const FLUX: Record<NonNullable<Scheme["flux"]>, Flux> = {
  ldcu: ldcuFlux,
  hllc: hllcFlux,
  hll: hllFlux,
  roe: roeFlux,
  rusanov: rusanovFlux,
};

/** The scheme's flux between two reconstructed states. */
export function fluxBetween(reconstructed: Conserved[], face: Face, { flux }: Parts): Required<FaceFlux> {
  const physical = isPhysical(reconstructed[0]).and(isPhysical(reconstructed[1]));
  const values = reconstructed.map((value, side) => value.map((part, k) => physical.select(part, face.cell(side)[k])));
  const [left, right] = values.map((value) => sideOf(value, face.gamma));
  return { flux: FLUX[flux!](left, right, face.gamma, face.alongShock), values, physical };
}
