/** What the engine stores of a law, as its formulas show. It is plain data, so that helper threads can have it. */
import { inputs, numbering } from "../graph/interpret.ts";
import type { Vec } from "../graph/vec.ts";
import type { Formulas, Point } from "../laws/formulas.ts";
import type { Law } from "../laws/law.ts";
import { namesOf, positiveNames, type Quantity } from "../laws/vocabulary.ts";
import { BoundedCache } from "./bounded_cache.ts";

/** A value that is one of the conserved quantities is read from the state. Any other has an array in a ring of rows. */
export type Home = { conserved: number } | { array: number };

export interface Footprint extends Pick<Law, "name" | "digest" | "conserved" | "watched"> {
  /** Of the flux of each conserved quantity, along each axis. Equal fluxes share an array. */
  fluxes: Home[][];
  fluxArrays: number;
  /** The arrays that follow, for a method that reads the points' medium. */
  medium?: { sound: number; velocity: number[] };
  /** In its place, for a law without one: the array of each of its speeds along each axis. */
  speeds?: number[][];
  /** How many arrays either takes. */
  speedArrays: number;
  readings: Quantity[];
  readingHomes: Record<string, Home>;
  /** The roughness of each watched reading follows these. */
  readingArrays: number;
  hasSensors: boolean;
  /** The watched variables that may be 0 or negative, and so are measured against their range. */
  signed: string[];
  /** Whether a speed between two states can lie beyond both of theirs. */
  mayBend: boolean;
  /** For each wave, those that may be its image in a wall. */
  mirrorWaves: number[][];
  source?: { readsPlace: boolean };
}

export function readingsOf({ sensors }: Formulas, point: Point): Vec[] {
  return sensors?.read(point) ?? point.variables;
}

/** Without waves, only the outer two are ever read. */
export function storedSpeeds({ waves }: Formulas, point: Point, axis: number): Vec[] {
  return waves ? point.waveSpeeds!(axis) : point.speeds(axis);
}

function derivedFootprint(law: Law, dimensions: number): Footprint {
  const { name, digest, conserved, watched, readings = law.variables } = law;
  const state = inputs(namesOf(conserved, dimensions).length);
  // Not their values, since no value may make two formulas equal for the runs that share these kernels.
  const parameters = Object.fromEntries(
    Object.keys(law.parameters).map((key, k) => [key, inputs(1, state.length + k)[0]]),
  );
  const formulas = law.formulas({ dimensions, parameters, across: 0 }), point = formulas.atState(state);
  const inState = (value: Vec) => state.includes(value) ? { conserved: state.indexOf(value) } : undefined;

  const [numberOf, arrays] = [numbering(), new Map<number, number>()];
  const arrayOf = (flux: Vec) => {
    if (!arrays.has(numberOf(flux))) arrays.set(numberOf(flux), arrays.size);
    return { array: arrays.get(numberOf(flux))! };
  };
  const axes = Array.from({ length: dimensions }, (_, axis) => axis);
  const fluxes = axes.map((axis) => point.flux(axis).map((flux) => inState(flux) ?? arrayOf(flux)));
  const fluxArrays = arrays.size;
  const medium = point.medium && { sound: fluxArrays, velocity: axes.map((axis) => fluxArrays + 1 + axis) };
  const speeds = point.waveSpeeds &&
    axes.map((axis) => storedSpeeds(formulas, point, axis).map((speed) => arrayOf(speed).array));

  // A reading has the same array in 1-D as in 2-D.
  const [names, values] = [namesOf(readings, dimensions), readingsOf(formulas, point)];
  let readingArrays = 0;
  const readingHomes = Object.fromEntries(
    namesOf(readings).map((each) => [each, inState(values[names.indexOf(each)]) ?? { array: readingArrays++ }]),
  );
  const hasSensors = formulas.sensors !== undefined;
  return {
    name,
    digest,
    conserved,
    watched,
    fluxes,
    fluxArrays,
    medium,
    speeds,
    speedArrays: medium ? 1 + dimensions : arrays.size - fluxArrays,
    readings,
    readingHomes,
    readingArrays,
    hasSensors,
    signed: hasSensors ? [] : watched.filter((each) => !positiveNames(law).includes(each)),
    mayBend: formulas.speedsBetween !== undefined,
    mirrorWaves: state.map((_, k) => formulas.waves?.mirrorWaves?.slice(k, k + 1) ?? [...state.keys()]),
    source: formulas.source && { readsPlace: formulas.source.readsPlace },
  };
}

const known = new BoundedCache<Footprint>(64);

export function footprintOf(law: Law, dimensions: number): Footprint {
  return known.get(`${dimensions} ${law.name} ${law.digest}`, () => derivedFootprint(law, dimensions));
}
